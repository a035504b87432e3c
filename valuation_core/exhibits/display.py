"""How an exhibit shows itself in a notebook, and how it travels from the kernel to the build."""

import json
from collections.abc import Collection
from dataclasses import is_dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias, cast

if TYPE_CHECKING:
    from pydantic import TypeAdapter

    from valuation_core.exhibits.chart import Chart, Headlines
    from valuation_core.exhibits.table import Table

Exhibit: TypeAlias = "Table | Chart | Headlines"
MIME = "application/vnd.prepaid.exhibits.v1+json"


class Displayed:
    """Base of everything that a notebook cell can show."""

    def _repr_mimebundle_(
        self, include: Collection[str] | None = None, exclude: Collection[str] | None = None
    ) -> dict[str, Any]:
        exhibits = list(self) if isinstance(self, Several) else [cast(Exhibit, self)]
        bundle = {MIME: {"exhibits": json.loads(json.dumps(exhibits, default=_plain))}}
        if (not include or "text/html" in include) and "text/html" not in (exclude or ()):
            from valuation_core.outputs.html.in_notebook import notebook_html

            return {**bundle, "text/html": notebook_html(exhibits)}
        return bundle


class Several(Displayed, tuple[Exhibit, ...]):
    """Any number of exhibits, shown by one cell."""


def from_json(data: dict[str, Any]) -> list[Exhibit]:
    """The exhibits in a cell's output of type `MIME`."""
    return _reader().validate_python(data["exhibits"])


@cache
def _reader() -> "TypeAdapter[list[Exhibit]]":
    from typing import Annotated

    from pydantic import Field, TypeAdapter

    from valuation_core.exhibits.chart import Chart, Headlines
    from valuation_core.exhibits.table import Table

    return TypeAdapter(list[Annotated[Table | Chart | Headlines, Field(discriminator="kind")]])


def _plain(value: Any) -> Any:
    """An exhibit's parts as mappings, and NumPy's numbers as Python's."""
    return vars(value) if is_dataclass(value) else value.tolist()
