"""A what-if, asked in a notebook or at the command line, is checked as a scenario in params is."""

import numbers
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from valuation_core.errors import Problem, Problems, UserError
from valuation_core.files.yaml.document import Document
from valuation_core.files.yaml.tree import Node
from valuation_core.inputs.consistency.assumptions import check_assumptions
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.scenarios import Scenario
from valuation_core.inputs.settings import Settings


def read_what_if(settings: Settings, base: Assumptions, asked: Mapping[str, Any]) -> Scenario:
    """`asked` is written as a scenario is, but one rate may serve for every tuition index."""
    asked = _plain(asked)
    growth = asked["set"].get("tuition_growth")
    if isinstance(growth, str | int | float) or (isinstance(growth, dict) and "ultimate" in growth):
        asked["set"]["tuition_growth"] = dict.fromkeys(settings.plan.tuition_indexes, growth)
    problems = Problems()
    at = Place(Document(base, "", _node(asked)), problems)
    try:
        scenario = Scenario.model_validate(asked)
    except ValidationError as error:
        at.refuse_invalid(error, Scenario)
    else:
        (at / "contributions").after(scenario.contributions, settings.year)
        if changed := (at / "set").overlaid(base, scenario.set):
            check_assumptions(settings, changed, settings.terms, at / "set")
    if problems.found:
        faults = (each.message.removeprefix("set.") for each in problems.found)
        raise UserError(*(Problem("What-if:", fault) for fault in dict.fromkeys(faults)))
    return scenario


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values as YAML would give them."""
    if hasattr(value, "items"):
        return {_plain(key): _plain(inner) for key, inner in value.items()}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    is_exotic = isinstance(value, numbers.Real) and not isinstance(value, int | float)
    return float(value) if is_exotic else value


def _node(value: Any) -> Node:
    parts = enumerate(value) if isinstance(value, list) else ()
    items = value.items() if isinstance(value, dict) else parts
    return Node(value, 0, {str(key): _node(inner) for key, inner in items})
