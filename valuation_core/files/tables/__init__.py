"""The one reader of tables, in whatever form they were saved.

`forms` makes a grid of text from each file or sheet; `layout` finds our columns and the rows of
data in it; `values` types the cells and checks the totals; `combining` makes one table of them.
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
