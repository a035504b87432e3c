"""A table as data. Every output format renders this one object."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.formats import TEXT, Format

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Figure:
    """A number with a format of its own, in place of its row's or column's."""

    value: float
    format: Format
    text: str = ""
    """How the author wrote it, if not as the format would."""


@dataclass(frozen=True)
class Look:
    """A cell's colors, as #rrggbb, and its weight."""

    fill: str = ""
    color: str = ""
    bold: bool = False


Cell = float | str | Figure | None
RowStyle = Literal["line", "detail", "heading", "subtotal", "total"]


@dataclass(frozen=True)
class Column:
    """`group` spans neighboring headings. `adds` and `less` name the columns that it totals."""

    heading: str
    format: Format = TEXT
    group: str = ""
    adds: tuple[int, ...] = ()
    less: tuple[int, ...] = ()


@dataclass(frozen=True)
class Row:
    """The first cell heads the row. `adds` and `less` name the rows that it totals."""

    cells: tuple[Cell, ...]
    style: RowStyle = "line"
    format: Format | None = None
    adds: tuple[int, ...] = ()
    less: tuple[int, ...] = ()


@dataclass(frozen=True, repr=False)
class Table(Displayed):
    """A table that is known to foot. Cross-references name its `id`; with none it is unnumbered."""

    id: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    unit: str = ""
    landscape: bool = False
    tolerance: float = 0.01
    kind: Literal["table"] = "table"
    looks: tuple[tuple[int, int, Look], ...] = ()
    """Each with its row and column."""
    splits: bool = False
    """Whether columns that no page can hold may go on in another panel."""

    def __post_init__(self) -> None:
        for r, row in enumerate(self.rows):
            if len(row.cells) != len(self.columns):
                raise ValueError(f"{self.title}: row {r + 1} does not have one cell per column")
            for c, cell in enumerate(row.cells):
                if (value := number(cell)) is not None:
                    self._check(value, r, c)

    def to_frame(self) -> "pd.DataFrame":
        """The unrounded values, column for column. Rows that are only headings become the index."""
        import pandas as pd

        values, headings, heading = [], [], ""
        for row in self.rows:
            if row.style == "heading" and not any(row.cells[1:]):
                heading = str(row.cells[0] or "")
                continue
            values.append([cell.value if isinstance(cell, Figure) else cell for cell in row.cells])
            headings.append("" if row.style == "total" and row is self.rows[-1] else heading)
        frame = pd.DataFrame(values, headings if heading else None, range(len(self.columns)))
        for c, column in enumerate(self.columns):
            if column.format.kind == "year" and frame[c].dtype == float and not any(frame[c] % 1):
                frame[c] = frame[c].astype(int)
        frame.columns = pd.Index([f"{c.group}: {c.heading}".strip(": ") for c in self.columns])
        return frame

    def format_at(self, r: int, c: int) -> Format:
        cell, row = self.rows[r].cells[c], self.rows[r]
        if isinstance(cell, Figure):
            return cell.format
        return row.format if row.format and c > 0 else self.columns[c].format

    def terms_at(self, r: int, c: int) -> list[tuple[int, int, int]]:
        """The (sign, row, column) of each cell that this one totals; empty if it is no total."""
        return next(iter(self._sums_at(r, c)), [])

    def _sums_at(self, r: int, c: int) -> list[list[tuple[int, int, int]]]:
        row, column = self.rows[r], self.columns[c]
        if c == 0 or not (row.adds or column.adds) or not isinstance(row.cells[c], int | float):
            return []
        down = [(sign, term, c) for sign, term in _signed(row.adds, row.less)]
        across = [(sign, r, term) for sign, term in _signed(column.adds, column.less)]
        return [terms for terms in (down, [] if row.format else across) if terms]

    def _check(self, value: float, r: int, c: int) -> None:
        place = f"{self.title}: row {self.rows[r].cells[0]!r}, column {self.columns[c].heading!r}"
        if not math.isfinite(value):
            raise ValueError(f"{place} is {value}")
        for terms in self._sums_at(r, c):
            total = sum(sign * (number(self.rows[i].cells[j]) or 0) for sign, i, j in terms)
            if not math.isclose(value, total, rel_tol=1e-10, abs_tol=self.tolerance):
                raise ValueError(f"{place} does not foot: {value:,.2f} against {total:,.2f}")


def number(cell: Cell) -> float | None:
    """A cell's value, if it is a number."""
    if isinstance(cell, Figure):
        return cell.value
    return None if cell is None or isinstance(cell, str) else cell


def _signed(adds: Sequence[int], less: Sequence[int]) -> list[tuple[int, int]]:
    return [(1, term) for term in adds] + [(-1, term) for term in less]


@dataclass
class TableBuilder:
    """Adds rows in order. Each method returns the row's index, for a later total to name."""

    columns: Sequence[Column]
    rows: list[Row] = field(default_factory=list)

    def line(self, *cells: Cell, style: RowStyle = "line", format: Format | None = None) -> int:
        return self._add(Row(self._padded(cells), style, format))

    def heading(self, text: str) -> int:
        return self.line(text, style="heading")

    def total(
        self,
        *cells: Cell,
        adds: Iterable[int],
        less: Iterable[int] = (),
        style: RowStyle = "total",
        format: Format | None = None,
    ) -> int:
        """Give the figures to have them checked, or only a label to have them summed."""
        adds, less = tuple(adds), tuple(less)
        if len(cells) == 1:
            sums = (self._sum(c, _signed(adds, less)) for c in range(1, len(self.columns)))
            cells = (*cells, *sums)
        return self._add(Row(self._padded(cells), style, format, adds, less))

    def table(
        self,
        id: str,
        title: str,
        *notes: str,
        unit: str = "",
        landscape: bool = False,
        tolerance: float = 0.01,
    ) -> Table:
        """The finished table. Empty notes are dropped."""
        kept = tuple(note for note in notes if note)
        return Table(
            id, title, tuple(self.columns), tuple(self.rows), kept, unit, landscape, tolerance
        )

    def _sum(self, c: int, terms: list[tuple[int, int]]) -> float | None:
        values = [(sign, number(self.rows[r].cells[c])) for sign, r in terms]
        present = [sign * value for sign, value in values if value is not None]
        return math.fsum(present) if present else None

    def _padded(self, cells: Sequence[Cell]) -> tuple[Cell, ...]:
        # NumPy scalars become floats, so that the table is plain data.
        plain = (c if c is None or isinstance(c, str | Figure) else float(c) for c in cells)
        return (*plain, *[None] * (len(self.columns) - len(cells)))

    def _add(self, row: Row) -> int:
        self.rows.append(row)
        return len(self.rows) - 1
