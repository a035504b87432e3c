"""The kinds of exhibit, and reading them back from a cell's output."""

from functools import cache
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.display import Displayed
from valuation_core.exhibits.table import Table

Exhibit = Table | Chart | Headlines


class Several(Displayed, tuple[Exhibit, ...]):
    """Any number of exhibits, shown by one cell."""


def from_json(data: dict[str, Any]) -> list[Exhibit]:
    """The exhibits in a cell's output of type `MIME`."""
    return _reader().validate_python(data["exhibits"])


@cache
def _reader() -> TypeAdapter[list[Exhibit]]:
    return TypeAdapter(list[Annotated[Exhibit, Field(discriminator="kind")]])
