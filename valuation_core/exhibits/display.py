"""How an exhibit leaves a notebook cell: as data, which each output draws in its own way."""

import json
from dataclasses import is_dataclass
from typing import Any

MIME = "application/vnd.prepaid.exhibits.v1+json"


class Displayed:
    """Base of everything that a notebook cell can show."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        exhibits = self if isinstance(self, tuple) else [self]
        return {MIME: {"exhibits": json.loads(json.dumps(exhibits, default=_plain))}}


def _plain(value: Any) -> Any:
    """An exhibit's parts as mappings, and NumPy's numbers as Python's."""
    return vars(value) if is_dataclass(value) else value.tolist()
