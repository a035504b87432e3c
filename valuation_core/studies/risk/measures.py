"""Break-even rates and measures of the plan's maturity."""

from collections.abc import Callable

from valuation_core.inputs.params.rates import Rates
from valuation_core.model.case import Case
from valuation_core.model.fund import Fund
from valuation_core.model.result import Result
from valuation_core.studies.measure import Measure
from valuation_core.studies.roots import solve_rate

_BASIS_POINT = 1e-4


def break_even_return(case: Case, measure: Measure) -> float | None:
    """The level return at which the surplus is zero."""
    return _break_even(
        lambda rate: case.assuming(investment_return=Rates.level(rate)),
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
    rate = solve_rate(lambda rate: Measure().surplus(case_at(rate)), near)
    if measure.simulator is None:
        return rate
    # Each trial is a whole simulation, so start near the answer and stop well inside its error.
    start = near if rate is None else rate
    return solve_rate(lambda rate: measure.surplus(case_at(rate)), start, within=_BASIS_POINT / 100)


def duration(result: Result) -> float:
    """The liability's relative fall for a rise in every year's discount rate, in years."""
    lower, higher = (
        _liability(result, Fund(result.assumed.returns + shift, result.case.assumptions))
        for shift in (-_BASIS_POINT, _BASIS_POINT)
    )
    return (lower - higher) / (_BASIS_POINT * (lower + higher))


def liability_at(result: Result, rate: float) -> float:
    """The same payments, discounted at one level rate."""
    return _liability(result, result.at_return(rate).fund)


def net_cash_flow(result: Result) -> float:
    """Next year's contract payments less its tuition, refunds and expenses."""
    outgo = result.paid("tuition", "refunds")[0] + result.expenses[0]
    return float(result.paid("contract_payments")[0] - outgo)


def _liability(result: Result, fund: Fund) -> float:
    return Result(result.case, result.streams, fund, fund).liability
