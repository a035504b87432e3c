"""All that a benefit takes from the economy: levels of tuition, and the growth of an account."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.case import Case
from valuation_core.model.economy import Economy, accumulation


class Price(NamedTuple):
    """A series by year. `billed` is tuition with its bias load."""

    of: Literal["dollars", "tuition", "billed", "balance", "balance_at_fund_return"]
    payout: str = ""


def tuition_levels(case: Case, economy: Economy) -> list[Floats]:
    """For each payout, a year's tuition in the current academic year and each one after."""
    grown = {index: accumulation(rates) for index, rates in economy.tuition_growth.items()}
    return [case.tuition[name] * grown[payout.index] for name, payout in case.plan.payouts.items()]


def levels_paid(case: Case, economy: Economy) -> dict[str, Floats]:
    """Tuition, but under a growth cap paid(a) = min(tuition(a), paid(a - 1) * (1 + cap))."""
    levels = dict(zip(case.plan.payouts, tuition_levels(case, economy), strict=True))
    for name in levels.keys() & case.terms.growth_caps.keys():
        ceiling = (1 + case.terms.growth_caps[name]) ** np.arange(levels[name].shape[-1])
        lowest = np.minimum.accumulate(levels[name] / ceiling, axis=-1)
        levels[name] = np.minimum(lowest, case.tuition_paid.get(name, np.inf)) * ceiling
    return levels


class Prices:
    """The prices of one economy. Any leading axis counts paths."""

    def __init__(self, case: Case, economy: Economy) -> None:
        self._loads = case.assumptions.bias_load
        self._levels = levels_paid(case, economy)
        self._economy = economy
        series = (*self._levels.values(), economy.crediting_rate, economy.investment_return)
        self.paths = max(len(each) if each.ndim > 1 else 0 for each in series)
        """0 where there is one future, and so no axis for paths."""

    def worth(self, price: Price, holdings: Floats, fiscal_year: Integers) -> Floats:
        """Dollars at each date, where the dates fall in the given fiscal years.

        `holdings` runs by year and date. For tuition, it is years of tuition by the academic year
        that prices them. For an account, it is deposits by the year from which they earn.
        """
        if price.of == "dollars":
            return np.asarray(holdings.sum(axis=0))
        if price.payout:
            load = self._loads.get(price.payout, 0) if price.of == "billed" else 0
            return _product(self._levels[price.payout], holdings * (1 + load))
        grown, discounted = self._credited if price.of == "balance" else self._invested
        return grown[..., fiscal_year] * _product(discounted, holdings)

    @cached_property
    def _credited(self) -> tuple[Floats, Floats]:
        return (grown := accumulation(self._economy.crediting_rate)), 1 / grown

    @cached_property
    def _invested(self) -> tuple[Floats, Floats]:
        return (grown := accumulation(self._economy.investment_return)), 1 / grown


def _product(series: Floats, holdings: Floats) -> Floats:
    """Years past the end of either hold nothing. Like the series, it is stored year by year."""
    years = min(series.shape[-1], len(holdings))
    return (holdings[:years].T @ series[..., :years].T).T
