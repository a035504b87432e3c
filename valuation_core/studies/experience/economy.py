"""Return and tuition growth against those assumed. A few years support no proposal."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from valuation_core.inputs.load import Inputs
from valuation_core.model.asset_year import AssetYear
from valuation_core.studies.base_case import asset_year
from valuation_core.studies.experience.years import Year
from valuation_core.studies.gain_loss.year_end import money_weighted_return
from valuation_core.studies.tuition import past_increases


@dataclass(frozen=True)
class Record:
    """One rate's history."""

    key: str
    label: str
    years: dict[int, tuple[float, float]]
    """By fiscal year, the actual rate and the one assumed a year earlier."""
    ultimate: float
    """Today's assumption for the long term."""
    long_run: tuple[float, float] | None = None
    """The lowest and highest compound increase over five years, ten, and so on."""

    @property
    def actual(self) -> float:
        return _compound([actual for actual, _ in self.years.values()])

    @property
    def assumed(self) -> float:
        return _compound([assumed for _, assumed in self.years.values()])

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"assumption": self.key, "fiscal_year": year, "actual": actual, "assumed": assumed}
            for year, (actual, assumed) in self.years.items()
        ]


def records(years: list[Year], inputs: Inputs) -> Iterator[Record]:
    """From every two consecutive valuations, with or without their censuses."""
    plan, today = inputs.settings.plan, inputs.settings.valuation.assumptions
    pairs = [(a, b) for a, b in pairwise(years) if b.year == a.year + 1]
    returns = {
        after.year: (earned, before.basis.assumptions.investment_return.at(after.year))
        for before, after in pairs
        if (earned := _earned(before, after)) is not None
    }
    if returns:
        yield Record(
            "investment_return", "Investment return", returns, today.investment_return.ultimate
        )
    for index, label in plan.tuition_indexes.items():
        payouts = [name for name, payout in plan.payouts.items() if payout.index == index]
        growth = {
            after.year: (
                after.basis.tuition[name] / before.basis.tuition[name] - 1,
                before.basis.assumptions.tuition_growth[index].at(
                    before.basis.calendar.first_increase_year
                ),
            )
            for before, after in pairs
            for name in payouts[:1]
            if before.basis.tuition[name]
        }
        past = [x for name in payouts for x in past_increases(inputs.tuition_history, name)]
        if growth:
            ultimate, long_run = (
                today.tuition_growth[index].ultimate,
                (min(past), max(past)) if past else None,
            )
            yield Record(
                f"tuition_growth.{index}", f"Tuition growth: {label}", growth, ultimate, long_run
            )


def _earned(before: Year, after: Year) -> float | None:
    """Net or gross of fees, as the assumption was."""
    if after.issued and after.issued.position.actual_return is not None:
        return after.issued.position.actual_return
    year = asset_year(after.settings)
    return money_weighted_return(AssetYear(year.statement, before.basis, year.scheduled))


def _compound(rates: Sequence[float]) -> float:
    return float(math.prod(1 + rate for rate in rates) ** (1 / len(rates)) - 1)
