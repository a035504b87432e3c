"""The figures in a set of results, each by name, and which of them have moved."""

import math
from collections.abc import Iterator
from typing import Any

RESULTS_FORMAT = 1
"""That of results.json."""

_ROW_NAMES = ("fiscal_year", "label", "funding_level")
_MOST_LISTED = 12
_LEAST_AMOUNT = 100  # a smaller figure may be a rate


def figures(value: Any, name: str = "", years: Any = ()) -> Iterator[tuple[str, Any]]:
    """Rows are named by their year or label, so that two valuations line up."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from figures(inner, f"{name}.{key}".lstrip("."), value.get("fiscal_years", years))
    elif isinstance(value, list):
        for position, inner in enumerate(value):
            if isinstance(inner, dict):
                row = next((inner[key] for key in _ROW_NAMES if key in inner), position)
            else:
                row = years[position] if len(value) == len(years) else position
            yield from figures(inner, f"{name}[{row}]", years)
    else:
        yield name, value


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def changed_figures(recorded: dict[str, Any], now: dict[str, Any]) -> list[str]:
    """A line for each recorded figure that is now different, the main ones first.

    A later release may add figures, and another machine may differ in the last decimal places.
    """
    new = dict(figures(now))
    found = [
        (name, was) for name, was in figures(recorded) if not is_same(name, was, new.get(name))
    ]
    found.sort(key=lambda each: each[0].count(".") + each[0].count("["))
    lines = [
        f"Figure {name}: was {_shown(name, was)}, is now {_shown(name, new.get(name))}."
        for name, was in found[:_MOST_LISTED]
    ]
    if unlisted := len(found) - len(lines):
        lines.append(f"{unlisted:,} more figures differ.")
    return lines


def is_same(name: str, was: Any, now: Any) -> bool:
    if not (is_number(was) and is_number(now)):
        return bool(was == now)
    return math.isclose(was, now, rel_tol=1e-9, abs_tol=0.005 if is_amount(name, was) else 1e-6)


def is_amount(name: str, value: float) -> bool:
    """A gain is a difference of large sums, so even a small one is good only to the cent."""
    return abs(value) >= _LEAST_AMOUNT or name.startswith("gain_loss")


def _shown(name: str, value: Any) -> str:
    if isinstance(value, float):
        small = "z.0f" if value.is_integer() else "z.6f"  # a count, or a rate
        return format(value, "z,.2f" if is_amount(name, value) else small)
    return "none" if value is None else str(value)
