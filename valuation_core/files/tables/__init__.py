"""The one reader of tables, in whatever form they were saved.

`delimited`, `workbook` and `parquet` each make a grid of text; `headings` finds our columns in it;
`rows` tells data from titles, totals and notes; `convert` types the cells; `totals` checks them.
"""

from valuation_core.files.tables.reader import read_table
from valuation_core.files.tables.schema import (
    Field,
    IgnoredColumn,
    IgnoredRows,
    IgnoredSheet,
    TableData,
    Wide,
)

__all__ = [
    "Field",
    "IgnoredColumn",
    "IgnoredRows",
    "IgnoredSheet",
    "TableData",
    "Wide",
    "read_table",
]
