"""Parquet files, whose column names are the headings."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from valuation_core.errors import UserError
from valuation_core.files.tables.grid import Grid, check_size
from valuation_core.files.tables.layout.headings import Headings


def read_parquet(raw: bytes, headings: Headings, shown_as: str) -> Grid:
    """The grid, with rows numbered as if the column names were row 1."""
    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(raw))
        check_size(shown_as, file.metadata.num_rows, file.metadata.num_columns)
        table = file.read()
    except MemoryError:  # Arrow's is also an ArrowException
        raise
    except (pa.ArrowException, OSError, UnicodeError):
        raise UserError.at(shown_as, "This Parquet file is damaged. Export it again.") from None
    header = headings.find([table.column_names])
    if not header.score:
        raise headings.not_found(shown_as)
    columns = table.columns
    for at, column in enumerate(columns):
        fractional = pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
        if fractional and headings.source.decimal == "comma":
            columns[at] = pc.replace_substring(column.cast(pa.string()), ".", ",")
    numbers = np.arange(2, len(table) + 2, dtype=np.int32)
    return Grid(shown_as, header.headings, 1, [], columns, numbers)
