"""A case with its expenses changed, as several studies need it."""

from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.model.case import Case

GROWING_COSTS = ("per_contract", "per_paying_contract")
"""Stated in dollars for each contract, at the prices of the valuation date."""


def cost_growth(assumed: Assumptions, fiscal_year: int) -> float:
    """What $1 of those costs becomes over one year."""
    return 1 + assumed.inflation.at(fiscal_year) + assumed.expenses.growth_over_inflation


def with_costs_times(case: Case, factor: float) -> Case:
    expenses = case.assumptions.expenses
    scaled = {name: getattr(expenses, name) * factor for name in GROWING_COSTS}
    return case.assuming(expenses=expenses.model_copy(update=scaled))


def without_budget(case: Case) -> Case:
    """With only the expenses that contracts themselves bring."""
    own = case.assumptions.expenses.model_copy(update={"administrative": {}, "one_time": {}})
    return case.assuming(expenses=own)
