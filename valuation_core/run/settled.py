"""Tells a kernel the report's standing, on which its prose depends."""

from pydantic import TypeAdapter

import valuation_core
from valuation_core.inputs.records.issued import SETTLED, Standing
from valuation_core.workspace import Workspace

_JSON = TypeAdapter(Standing)


def settling(plan: str, year: int, standing: Standing) -> str:
    """The code for the kernel to run."""
    arguments = f"{plan!r}, {year}, {_JSON.dump_json(standing)!r}"
    return f"__import__({__name__!r}, fromlist=['settle']).settle({arguments})"


def settle(plan: str, year: int, standing: bytes) -> None:
    SETTLED[Workspace.find().year_folder(plan, year)] = _JSON.validate_json(standing)
    cached = vars(valuation_core.load(plan, year))
    for name in ("standing", "figures"):
        cached.pop(name, None)
