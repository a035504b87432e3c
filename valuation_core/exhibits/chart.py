"""Charts and headline figures as data."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.formats import TEXT, YEAR, Format
from valuation_core.exhibits.table import Column, Figure, Row, Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Series:
    """One value for each of the chart's categories; None leaves a gap."""

    label: str
    values: tuple[float | None, ...]
    emphasis: bool = False


@dataclass(frozen=True)
class Mark:
    """A labeled reference line."""

    label: str
    value: float


@dataclass(frozen=True, repr=False)
class Chart(Displayed):
    """A chart whose title states its finding.

    `shape` says how the series are read:

    - lines: one line each over the categories; `marks` are levels.
    - fan: an odd number of percentiles, lowest first; the middle one is the line.
    - columns: stacked over the categories; `marks` are levels.
    - bars: stacked and horizontal, with each category's total labeled.
    - waterfall: one series; the first and last values are levels and the rest are steps.
    - tornado: one series of changes from zero, as horizontal bars in the order given.
    - histogram: one series over numeric categories (bin centers); `marks` stand on that axis.
    - intervals: a row each, from four series: an estimate, its lower and upper limits, and what
      it is set against.
    """

    id: str
    title: str
    shape: Literal[
        "lines", "fan", "columns", "bars", "waterfall", "tornado", "histogram", "intervals"
    ]
    categories: tuple[float | str, ...]
    series: tuple[Series, ...]
    format: Format
    description: str
    """What the chart shows, in words. With the title, this is its alt text."""
    unit: str = ""
    category_label: str = ""
    category_format: Format | None = None
    marks: tuple[Mark, ...] = ()
    notes: tuple[str, ...] = ()
    compact: bool = False
    kind: Literal["chart"] = "chart"

    def __post_init__(self) -> None:
        if fault := self._fault():
            raise ValueError(f"{self.title}: {fault}")

    def as_table(self) -> Table:
        """The figures that it draws."""
        plain = TEXT if isinstance(self.categories[0], str) else YEAR
        categories = Column(self.category_label, self.category_format or plain)
        columns = (categories, *(Column(series.label, self.format) for series in self.series))
        values = zip(self.categories, *(series.values for series in self.series), strict=True)
        rows = [Row(cells) for cells in values]
        style = categories.format if self.shape == "histogram" else self.format
        blanks = [None] * (len(columns) - 2)
        rows += [Row((mark.label, Figure(mark.value, style), *blanks)) for mark in self.marks]
        return Table(self.id, self.title, columns, tuple(rows), self.notes, self.unit)

    def to_frame(self) -> "pd.DataFrame":
        """The categories, and a column for each series."""
        return replace(self, marks=()).as_table().to_frame()

    def _fault(self) -> str:
        figures = [(mark.label, mark.value) for mark in self.marks]
        figures += [("a category", x) for x in self.categories if not isinstance(x, str)]
        for series in self.series:
            if len(series.values) != len(self.categories):
                return f"{series.label} does not have one value per category"
            figures += [(series.label, value) for value in series.values if value is not None]
        for label, value in figures:
            if not math.isfinite(value):
                return f"{label} holds {value}, which cannot be drawn"
        if not (self.series and self.categories):
            return "there is nothing to draw"
        if self.shape in ("waterfall", "tornado", "histogram") and len(self.series) > 1:
            return f"a {self.shape} takes one series"
        if self.shape == "waterfall" and len(self.categories) < 2:
            return "a waterfall needs an opening and a closing level"
        if self.shape == "intervals" and len(self.series) != 4:
            return "intervals take an estimate, its two limits and a comparison"
        if self.shape == "fan" and len(self.series) % 2 == 0:
            return "a fan takes an odd number of series"
        return ""


@dataclass(frozen=True)
class Headline:
    """One large figure, with a line of comparison under it."""

    label: str
    value: str
    note: str = ""
    figure: Figure | None = None
    """The number behind the value, unrounded."""


@dataclass(frozen=True, repr=False)
class Headlines(Displayed):
    """The row of four or five figures that opens a summary."""

    id: str
    items: tuple[Headline, ...]
    kind: Literal["headlines"] = "headlines"
    title: str = ""
    notes: tuple[str, ...] = ()

    def as_table(self) -> Table:
        columns = tuple(map(Column, ("Measure", "Figure", "As printed", "Comparison")))
        rows = tuple(Row((x.label, x.figure, x.value, x.note)) for x in self.items)
        return Table(self.id, self.title or "Headline figures", columns, rows, self.notes)

    def to_frame(self) -> "pd.DataFrame":
        return self.as_table().to_frame()
