"""Break-even rates and measures of the plan's maturity."""

from valuation_core.inputs.rates import Rates
from valuation_core.model.case import Case
from valuation_core.model.fund import Fund
from valuation_core.model.valuation import Result
from valuation_core.studies.measure import Measure
from valuation_core.studies.roots import solve_rate

_BASIS_POINT = 1e-4


def break_even_return(case: Case, measure: Measure) -> float | None:
    """The level return at which the surplus is zero."""
    return solve_rate(
        lambda rate: measure.surplus(case.assuming(investment_return=Rates.level(rate))),
        near=case.assumptions.investment_return.ultimate,
    )


def break_even_tuition(case: Case, measure: Measure) -> dict[str, float] | None:
    """The level growth at which the surplus is zero. The indexes keep their ultimate gaps."""
    ultimate = {i: case.assumptions.tuition_growth[i].ultimate for i in case.plan.tuition_indexes}
    principal = next(iter(ultimate.values()))

    def growth(rate: float) -> dict[str, float]:
        return {index: rate + assumed - principal for index, assumed in ultimate.items()}

    def surplus(rate: float) -> float:
        level = {index: Rates.level(each) for index, each in growth(rate).items()}
        return measure.surplus(case.assuming(tuition_growth=level))

    rate = solve_rate(surplus, near=principal)
    return None if rate is None else growth(rate)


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
