"""What a sheet shows beyond its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from valuation_core.errors import UserError
from valuation_core.files.tables.grid import Merge
from valuation_core.files.tables.schema import cell_name

Cell: TypeAlias = tuple[int, int]
"""A row and a column, from 0."""
Picture: TypeAlias = tuple[str | None, ...]
"""A number format for ids: literal text, with None for each place of a digit."""

MAX_CELLS = 50_000_000
"""In the rectangle from a sheet's first cell to its last value, all of which is held in memory."""
ERROR_CODES = {
    0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!",
    0x2A: "#N/A",
}  # fmt: skip
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|([-/ ()A-Z])|(0)|\[[^<>=\]]*\]|_.|#|(.)')


@dataclass
class Survey:
    """Of one sheet."""

    errors: dict[Cell, str] = field(default_factory=dict)
    unsaved: list[Cell] = field(default_factory=list)
    """Formulas with no result."""
    zeros: list[Cell] = field(default_factory=list)
    """Formulas whose result is 0 or empty, which is what programs save in place of one."""
    has_results: bool = False
    """Some formula has another result."""
    pictures: dict[Cell, Picture] = field(default_factory=dict)
    merges: list[Merge] | None = None
    """For the formats whose merged cells the library does not give."""
    rows: int = 0
    columns: int = 0
    """As far as the last value, where that could be too far."""

    def add_formula(self, cell: Cell, result: str | float | None) -> None:
        if result is None:
            self.unsaved.append(cell)
        elif result in (0, "", "0", "0.0"):
            self.zeros.append(cell)
        else:
            self.has_results = True

    def reach(self, cell: Cell) -> None:
        self.rows, self.columns = max(self.rows, cell[0] + 1), max(self.columns, cell[1] + 1)

    @property
    def is_too_large(self) -> bool:
        return self.rows * self.columns > MAX_CELLS

    def refuse_if_too_large(self, shown_as: str) -> None:
        if self.is_too_large:
            raise UserError.at(
                shown_as,
                f"The sheet reaches cell {cell_name(self.rows - 1, self.columns - 1)}, past the "
                f"limit of {MAX_CELLS:,} cells. Delete stray cells, or save the sheet as CSV.",
            )


@dataclass(frozen=True)
class Surveyor:
    """Of one workbook."""

    survey: Callable[[str], Survey]
    """By the sheet's name."""
    is_calculated: bool = True
    """False if it was written by a program that leaves formulas to be calculated on opening."""
    counts_from_1904: bool = False
    peek: Callable[[str, int], list[list[str]]] | None = None
    """The first rows of a sheet that is too large to hold, to tell whether it is ours."""


def picture_of(number_format: str) -> Picture | None:
    """The picture of a format such as 000000 or "K"00-0000; None for amounts and dates."""
    picture: list[str | None] = []
    for quoted, escaped, plain, zero, other in _TOKEN.findall(number_format.partition(";")[0]):
        if other:
            return None
        if zero or quoted or escaped or plain:
            picture.append(None if zero else quoted or escaped or plain)
    return tuple(picture) if None in picture and len(picture) > 1 else None


def pictured(digits: str, picture: Picture) -> str:
    """A whole number as the sheet shows it. Digits with no place go before the first."""
    places = picture.count(None)
    digits = digits.zfill(places)
    extra = len(digits) - places + 1
    filling = iter([digits[:extra], *digits[extra:]])
    return "".join(next(filling) if part is None else part for part in picture)
