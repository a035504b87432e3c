"""The kinds of exhibit, and reading them back from a cell's output."""

from functools import cache
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, TypeAdapter

from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.exhibits.table import Table

if TYPE_CHECKING:
    import pandas as pd

Exhibit = Table | Chart | Headlines | Plot | Pages | PageBreak


class Several(Displayed, tuple[Exhibit, ...]):
    """Any number of exhibits, shown by one cell."""

    def to_frame(self) -> "pd.DataFrame":
        """Each one's rows, under its title."""
        import pandas as pd

        frames = {x.title: x.to_frame() for x in self if not isinstance(x, PageBreak)}
        return pd.concat(frames) if frames else pd.DataFrame()


def from_json(data: dict[str, Any]) -> list[Exhibit]:
    """The exhibits in a cell's output of type `MIME`."""
    return _reader().validate_python(data["exhibits"])


@cache
def _reader() -> TypeAdapter[list[Exhibit]]:
    return TypeAdapter(list[Annotated[Exhibit, Field(discriminator="kind")]])
