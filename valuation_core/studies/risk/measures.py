"""Break-even rates and measures of the plan's maturity."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from valuation_core.inputs.params.rates import Rates
from valuation_core.inputs.params.scenarios import Shift
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import PAID_OUT
from valuation_core.model.result import Result, value
from valuation_core.studies.measure import Measure
from valuation_core.studies.risk.scenarios import shifted
from valuation_core.studies.roots import refine_rate, solve_rate

_BASIS_POINT = 1e-4
_CLOSE = _BASIS_POINT / 1000


def break_even_return(case: Case, measure: Measure) -> float | None:
    """The level return at which the surplus is zero."""
    return _break_even(
        partial(_earning, case),
        measure,
        near=case.assumptions.investment_return.ultimate,
    )


def break_even_tuition(case: Case, measure: Measure) -> dict[str, float] | None:
    """The level growth at which the surplus is zero. The indexes keep their ultimate gaps."""
    ultimate = {i: case.assumptions.tuition_growth[i].ultimate for i in case.plan.tuition_indexes}
    principal = next(iter(ultimate.values()))

    def growth(rate: float) -> dict[str, float]:
        return {index: rate + assumed - principal for index, assumed in ultimate.items()}

    def case_at(rate: float) -> Case:
        level = {index: Rates.level(each) for index, each in growth(rate).items()}
        return case.assuming(tuition_growth=level)

    rate = _break_even(case_at, measure, near=principal)
    return None if rate is None else growth(rate)


def _break_even(case_at: Callable[[float], Case], measure: Measure, near: float) -> float | None:
    def assumed(rate: float) -> float:
        return Measure().surplus(case_at(rate))

    rate = solve_rate(assumed, near)
    if measure.simulator is None:
        return rate
    simulated = cache(lambda rate: measure.surplus(case_at(rate)))
    # Each trial is a simulation, so start from the root on the assumed rates, and with its slope.
    if rate is not None:
        slope = (assumed(rate + _BASIS_POINT) - assumed(rate)) / _BASIS_POINT
        near = rate
        if (found := refine_rate(simulated, rate, slope, _CLOSE)) is not None:
            return found
    return solve_rate(simulated, near, within=_CLOSE)


def duration(case: Case) -> float:
    """The liability's relative fall for a rise in every year's return, in years.

    Benefits that follow the fund move with the return, as they do in a scenario.
    """
    lower, higher = (
        value(shifted(case, Shift(investment_return=shift))).liability
        for shift in (-_BASIS_POINT, _BASIS_POINT)
    )
    return (lower - higher) / (_BASIS_POINT * (lower + higher))


def average_wait(result: Result) -> float:
    """The years until tuition, refunds and expenses are paid, weighted by present value."""
    fund = result.assumed
    streams = [*result.of(*PAID_OUT), fund.investment_expenses(result.solvent_fund)]
    values = np.array([fund.present_values([stream]) for stream in streams])
    times = np.array([stream.at + np.arange(len(fund.returns)) for stream in streams])
    return float(np.average(times, weights=values))


def at_level_return(case: Case, rate: float) -> Result:
    """The plan if its fund earned one sure rate, which then discounts both sides."""
    return value(_earning(case, rate))


def net_cash_flow(result: Result) -> float:
    """Next year's contract payments less its tuition, refunds and expenses."""
    outgo = result.paid("tuition", "refunds")[0] + result.expenses[0]
    return float(result.paid("contract_payments")[0] - outgo)


def _earning(case: Case, rate: float) -> Case:
    return case.assuming(investment_return=Rates.level(rate))
