"""Inputs that can be valued, but are more likely to be slips than to be meant."""

import filecmp
from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation_core.errors import Problem
from valuation_core.inputs.settings import Settings

if TYPE_CHECKING:
    from valuation_core.api.valuation import Valuation

_LEAST_TUITION = 500
_LARGEST_TUITION_CHANGE = 0.25
_LEAST_RATE, _GREATEST_RATE = 0.002, 0.15


def doubts(valuation: "Valuation") -> Iterator[Problem]:
    yield from _tuition(valuation)
    yield from _rates(valuation.settings)
    yield from _census(valuation.settings)


def _tuition(valuation: "Valuation") -> Iterator[Problem]:
    """A stray digit, 12.600 for 12,600, or the value of a unit in place of a year's."""
    last = valuation.last_year_end.tuition if valuation.last_year_end else {}
    for payout, value in valuation.case.tuition.items():
        where, said = valuation.settings.locate("tuition", payout), f"tuition.{payout}: "
        if value < _LEAST_TUITION:
            yield Problem(where, f"{said}${value:,.2f} is very low for a whole year.")
        elif abs(change := value / last.get(payout, value) - 1) > _LARGEST_TUITION_CHANGE:
            yield Problem(where, f"{said}${value:,.0f} is {change:+.0%} on last year's.")


def _rates(settings: Settings) -> Iterator[Problem]:
    """0.055% for 5.5%, or 0.25 for 0.25%."""
    assumed = settings.valuation.assumptions
    named: dict[tuple[str, ...], float] = {
        ("investment_return",): assumed.investment_return.ultimate
    }
    named |= {("tuition_growth", k): rates.ultimate for k, rates in assumed.tuition_growth.items()}
    for keys, rate in named.items():
        if rate and not _LEAST_RATE <= rate <= _GREATEST_RATE:
            yield Problem(
                settings.locate("assumptions", *keys),
                f"assumptions.{'.'.join(keys)}: {rate * 100:g}% is an unusual long-term rate.",
            )


def _census(settings: Settings) -> Iterator[Problem]:
    """Last year's file, copied in and never replaced."""
    last, now = settings.last_year, settings.valuation.data.census
    if not (last and now and now == last.valuation.data.census):
        return
    for before, path in zip(last.paths(now), settings.paths(now), strict=True):
        if before.is_file() and filecmp.cmp(before, path, shallow=False):
            yield Problem(settings.workspace.shown(path), "is the same as last year's census.")
