"""What a caller asks of a table, and what it gets back."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from valuation_core.errors import Problem
from valuation_core.files.tables.cells import Positions

MAX_LISTED = 10
"""Faults of one kind that are listed. The rest are counted."""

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
    endings: tuple[str, ...] = ()
    """The codes that mark a row as over, so that its other cells need no value."""
    second_to: str = ""
    """The column that makes this one needless, in a row that fills it."""


@dataclass(frozen=True)
class Wide:
    """Also accept one column for each code of `across`, whose cells hold `values`."""

    across: str
    values: str


@dataclass(frozen=True)
class IgnoredColumn:
    """A heading whose cells were not read."""

    where: str
    """The file, and the sheet if it has several."""
    heading: str
    resembles: str | None = None
    """A field of ours that the file lacks, unless the heading is listed under `ignore`."""


@dataclass(frozen=True)
class IgnoredSheet:
    """A sheet of a workbook, or a file in an archive, that was not read."""

    where: str
    name: str
    hidden: bool = False
    resembles: bool = False
    """It seems to hold rows of this table, and is not listed under `ignore`."""
    beside: tuple[str, ...] = ()
    """The workbook's sheets that were read."""


@dataclass(frozen=True)
class IgnoredRows:
    """Rows of one kind that were not read as data."""

    where: str
    kind: str
    """A singular noun, such as title row, footnote or totals row."""
    row_numbers: Sequence[int] | Positions

    def __str__(self) -> str:
        return f"{so_many(len(self.row_numbers), self.kind)} ({_first_rows(self.row_numbers)})"


@dataclass(frozen=True)
class Part:
    """The rows that one file or sheet gave, of a table that has several."""

    start: int
    shown_as: str
    headings: Mapping[str, str | Sequence[str]]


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
    """What was checked or inferred. Never the contents of a cell."""
    totals: Mapping[str, float]
    """What the file's totals row gave."""
    ignored_columns: tuple[IgnoredColumn, ...] = ()
    ignored_sheets: tuple[IgnoredSheet, ...] = ()
    ignored_rows: tuple[IgnoredRows, ...] = ()
    guesses: tuple[Problem, ...] = ()
    """Cells that were read as other than they are written, such as 9999-12-31 as no date."""
    parts: tuple[Part, ...] = ()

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

    def file_of(self, index: int) -> str:
        """The file, and the sheet if it has several, that a row came from."""
        return self._part(index).shown_as

    def _part(self, index: int) -> Part:
        if not self.parts:
            return Part(0, self.shown_as, self.headings)
        return self.parts[bisect_right(self.parts, index % len(self), key=lambda p: p.start) - 1]

    def locate_rows(self, indexes: Positions, most: int = 5) -> str:
        """The first few of some rows, under their files: c.csv, rows 4, 9 and 12 more."""
        by_file: dict[str, list[str]] = {}
        for index in indexes[:most]:
            by_file.setdefault(self.file_of(index), []).append(str(self.row_numbers[index]))
        more = f" and {len(indexes) - most:,} more" * (len(indexes) > most)
        places = (
            f"{file}, row{'s' * (len(rows) > 1)} {', '.join(rows)}"
            for file, rows in by_file.items()
        )
        return "; ".join(places) + more

    def locate(self, index: int, name: str | None = None) -> str:
        """The file, row and column of a value."""
        part = self._part(index)
        heading = part.headings.get(name or "")
        if not (heading is None or isinstance(heading, str)):
            heading = heading[index - part.start]
        return place(part.shown_as, int(self.row_numbers[index]), heading)


def place(shown_as: str, row: int, heading: str | None = None) -> str:
    """A row or a cell, as messages name it."""
    return f"{shown_as}, row {row}" + (f", column '{heading}'" if heading else "")


def cell_name(row: int, column: int) -> str:
    """As a spreadsheet names it: B3 for row 2 and column 1."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def so_many(number: int, noun: str) -> str:
    """1 row, or 2,000 rows: always in figures, as messages count."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _first_rows(row_numbers: Sequence[int] | Positions) -> str:
    """The first few of some rows: row 4, or rows 4, 9, ..."""
    shown = ", ".join(str(number) for number in row_numbers[:5])
    return f"row{'s' * (len(row_numbers) > 1)} {shown}{', ...' * (len(row_numbers) > 5)}"
