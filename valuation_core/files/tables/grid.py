"""The cells beneath a table's headings, whichever kind of file held them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from valuation_core.errors import Problem, UserError
from valuation_core.files.tables.cells import Cells, Positions, pick, strings
from valuation_core.files.tables.schema import IgnoredRows, IgnoredSheet, cell_name

MAX_ROWS = 20_000_000
MAX_COLUMNS = 16_384
MAX_BYTES = 8_000_000_000


@dataclass(frozen=True)
class Merge:
    """A block of merged cells, by its first and last rows and columns, from 0."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{cell_name(self.top, self.left)}:{cell_name(self.bottom, self.right)}"


@dataclass
class Grid:
    """A header row and every row below it."""

    shown_as: str
    headings: list[str]
    header_row: int
    above: list[list[str]]
    """The rows before the headings."""
    columns: list[Any]
    """One for each heading, then any that have none: its cells, or a chunked Arrow array."""
    row_numbers: Positions
    separator: str | None = None
    """Between the cells of a text file."""
    widths: Positions | None = None
    """How many cells each row of a text file has, when they differ."""
    notes: list[str] = field(default_factory=list)
    ignored_sheets: list[IgnoredSheet] = field(default_factory=list)
    ignored_rows: list[IgnoredRows] = field(default_factory=list)
    guesses: list[Problem] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    counts_from_1904: bool = False
    """The workbook numbers its days as Excel for the Mac once did."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def cells(self, column: int) -> Cells:
        if not isinstance(cells := self.columns[column], Cells):
            cells = self.columns[column] = Cells.of(cells)
        return cells

    def rewrite(self, column: int, texts: dict[int, str]) -> None:
        """Give some rows of a column other texts."""
        old, new = self.cells(column), Cells.of(pa.chunked_array([strings(list(texts.values()))]))
        index = old.index.astype(np.int32)
        index[list(texts)] = len(old.texts) + new.index.astype(np.int32)
        self.columns[column] = Cells(pa.concat_arrays([old.texts, new.texts]), index)

    def across(self, rows: Positions) -> list[Cells]:
        """Every column of these rows, including those that we do not read."""
        return [self.column_at(at, rows) for at in range(len(self.columns))]

    def column_at(self, at: int, rows: Positions) -> Cells:
        """A few rows of a column, given in order, without converting the rest of it."""
        column = self.columns[at]
        return column.at(rows) if isinstance(column, Cells) else Cells.of(_rows_of(column, rows))


def _rows_of(column: Any, rows: Positions) -> Any:
    """Chunk by chunk, since Arrow would first copy the whole column into one."""
    starts = np.cumsum([0, *map(len, column.chunks)])
    by_chunk = zip(
        column.chunks, starts, np.split(rows, rows.searchsorted(starts[1:])), strict=False
    )
    picked = [pick(chunk, its - start) for chunk, start, its in by_chunk if len(its)]
    return pa.chunked_array(picked, column.type)


def columns_of(rows: list[list[str]], width: int) -> list[Any]:
    """Rows of text as columns, with short rows filled out."""
    return [
        pa.chunked_array([strings([row[at] if at < len(row) else "" for row in rows])])
        for at in range(width)
    ]


def check_size(shown_as: str, rows: int, columns: int) -> None:
    for size, limit, noun in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if size > limit:
            raise UserError.at(shown_as, f"The table has {size:,} {noun}; the limit is {limit:,}.")
