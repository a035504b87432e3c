"""Measuring a case on the plan's own basis: the assumed rates, or the simulated median."""

from dataclasses import dataclass

from valuation_core.errors import UserError
from valuation_core.model.case import Case
from valuation_core.model.result import Result, value
from valuation_core.studies.roots import solve_rate
from valuation_core.studies.simulation import Simulator


@dataclass(frozen=True)
class Measure:
    """Call it to value a case. With a simulator, the liability is the median required fund."""

    simulator: Simulator | None = None

    def __call__(self, case: Case) -> Result:
        result = value(case)
        if self.simulator is None:
            return result
        median = self.simulator.median_solvent_fund(case)
        return result.at_return(equivalent_return(result, median))

    def surplus(self, case: Case) -> float:
        if self.simulator is None:
            return value(case).surplus
        return case.assets - self.simulator.median_solvent_fund(case)


def equivalent_return(result: Result, solvent_fund: float) -> float:
    """The level return at which the given assets are just enough for the expected cash flows."""
    rate = solve_rate(
        lambda rate: result.at_return(rate).solvent_fund[0] - solvent_fund,
        near=result.case.assumptions.investment_return.ultimate,
    )
    if rate is None:
        raise UserError.at(
            "simulation",
            "No level return reproduces the median required fund. Check the variables' means, "
            "or turn off `sets_liability`.",
        )
    return rate
