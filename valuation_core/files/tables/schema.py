"""What a caller asks of a table, and what it gets back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from valuation_core.files.tables.cells import Positions

Kind = Literal["text", "id", "code", "number", "rate", "year", "academic_year", "date"]


@dataclass(frozen=True, eq=False)
class Field:
    """A column that we read."""

    name: str
    kind: Kind
    required: bool = False
    """The column must exist and have no missing cell."""
    choices: Mapping[str, Sequence[str] | str] | None = None
    """Each valid code, with its other accepted spellings."""
    additive: bool = False
    """The column is checked against a totals row."""
    exact: bool = False
    """The column may be absent, but a heading that nearly names it is refused as a slip."""


@dataclass(frozen=True)
class Wide:
    """Also accept one column for each code of `across`, whose cells hold `values`."""

    across: str
    values: str


@dataclass(frozen=True, eq=False)
class TableData:
    """Typed columns, which remember the cell that each value came from."""

    shown_as: str
    columns: Mapping[str, Any]
    headings: Mapping[str, str | Sequence[str]]
    """The file's heading for each column; for an unpivoted one, a heading for each row."""
    row_numbers: Positions
    """As a spreadsheet numbers them."""
    notes: tuple[str, ...]
    """What was passed over or inferred. Never the contents of a cell."""
    totals: Mapping[str, float]
    """What the file's totals row gave."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Any:
        """A NumPy array or, for text and ids, a pandas string array."""
        column = self.columns[name]
        if isinstance(column, np.ndarray):
            return column
        import pandas as pd  # slow to import, and most tables have no text

        return pd.array(column, dtype="str")

    def locate(self, index: int, name: str | None = None) -> str:
        """The file, row and column of a value."""
        heading = self.headings.get(name or "")
        if not (heading is None or isinstance(heading, str)):
            heading = heading[index]
        return place(self.shown_as, int(self.row_numbers[index]), heading)


def place(shown_as: str, row: int, heading: str | None = None) -> str:
    """A row or a cell, as messages name it."""
    return f"{shown_as}, row {row}" + (f", column '{heading}'" if heading else "")


def counted(number: int, noun: str) -> str:
    """1 row, or 2,000 rows."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(row_numbers: Sequence[int] | Positions) -> str:
    """The first few of some rows: row 4, or rows 4, 9, ..."""
    shown = ", ".join(str(number) for number in row_numbers[:5])
    return f"row{'s' * (len(row_numbers) > 1)} {shown}{', ...' * (len(row_numbers) > 5)}"
