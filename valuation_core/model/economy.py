"""Yearly rates as arrays. Any leading axis counts paths; the last counts years."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.case import Case


@dataclass(frozen=True, eq=False)
class Economy:
    """One future, or many."""

    investment_return: Floats
    tuition_growth: dict[str, Floats]
    crediting_rate: Floats
    inflation: Floats


def assumed_economy(case: Case, years: int) -> Economy:
    assumed, first = case.assumptions, case.year + 1
    first_increase = case.calendar.first_increase_year
    return Economy(
        np.array(assumed.investment_return.over(first, years)),
        {
            index: np.array(rates.over(first_increase, years))
            for index, rates in assumed.tuition_growth.items()
        },
        np.array(assumed.crediting_rate.over(first, years)),
        np.array(assumed.inflation.over(first, years)),
    )


def accumulation(rates: Floats) -> Floats:
    """What $1 grows to after 0, 1, ... n years."""
    grown = np.ones_like(rates, float, shape=(*rates.shape[:-1], rates.shape[-1] + 1))
    if rates.ndim == 1:
        np.cumprod(1 + rates, out=grown[1:])
        return grown
    for k in range(rates.shape[-1]):  # cumprod takes one path at a time, which is far slower
        np.multiply(grown[..., k], 1 + rates[..., k], out=grown[..., k + 1])
    return grown
