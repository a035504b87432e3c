"""What an author adds besides tables: a plot, pages of another PDF, and a page break."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.table import Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Plot(Displayed):
    """A matplotlib figure, drawn already. Without an `id` it has no number."""

    id: str
    title: str
    description: str
    svg: str
    """Empty if the plot has so many shapes that the bitmap prints better."""
    png: str
    """In base 64."""
    width: float
    """In points."""
    data: Table
    notes: tuple[str, ...] = ()
    unit: str = ""
    landscape: bool = False
    serial: int = field(default=0, compare=False)
    """The same for each showing of one figure."""
    kind: Literal["plot"] = "plot"

    @property
    def alt_text(self) -> str:
        return ". ".join(filter(None, (self.title.rstrip("."), self.description)))

    def to_frame(self) -> "pd.DataFrame":
        """The figures that are plotted."""
        return self.data.to_frame()


@dataclass(frozen=True)
class Page:
    """One page of another PDF: its number there, its size in points, its words and its picture."""

    number: int
    width: float
    height: float
    text: str
    png: str


@dataclass(frozen=True, repr=False)
class Pages(Displayed):
    """Pages of another PDF. `pdf` holds just these, in base 64."""

    id: str
    title: str
    pdf: str
    pages: tuple[Page, ...]
    kind: Literal["pages"] = "pages"

    def to_frame(self) -> "pd.DataFrame":
        """The words on each page."""
        import pandas as pd

        return pd.DataFrame([(p.number, p.text) for p in self.pages], columns=["Page", "Text"])


@dataclass(frozen=True, repr=False)
class PageBreak(Displayed):
    """Starts a page. Landscape pages run to the next break, or to the end of the section."""

    landscape: bool = False
    id: str = ""
    kind: Literal["break"] = "break"
