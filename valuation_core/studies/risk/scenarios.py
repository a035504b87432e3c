"""Scenarios: the same case with an overlay on its assumptions."""

from dataclasses import replace

from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.scenarios import Scenario, Shift
from valuation_core.model.case import Case


def under(case: Case, scenario: Scenario) -> Case:
    """The scenario's replacements come first, and then its shifts."""
    case = replace(case, assumptions=overlay(case.assumptions, scenario.set))
    return shifted(case.contributing(scenario.contributions), scenario.shift)


def shifted(case: Case, shift: Shift) -> Case:
    assumed, first_increase = case.assumptions, case.calendar.first_increase_year
    if shift.investment_return:
        returns = assumed.investment_return.shifted(
            shift.investment_return, case.year + 1, shift.years
        )
        case = case.assuming(investment_return=returns)
    if shift.tuition_growth:
        growth = {
            index: rates.shifted(shift.tuition_growth, first_increase, shift.years)
            for index, rates in assumed.tuition_growth.items()
        }
        case = case.assuming(tuition_growth=growth)
    if shift.bias_load:
        # A plan that assumes no load at all is tested with one on every payout.
        loads = assumed.bias_load or dict.fromkeys(case.plan.payouts, 0.0)
        case = case.assuming(bias_load={p: load + shift.bias_load for p, load in loads.items()})
    return case
