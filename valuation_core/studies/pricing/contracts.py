"""New contracts as a case that the model can value."""

from collections.abc import Sequence

import numpy as np

from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.inputs.params.pricing import SelectRates
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.benefits.prices import levels_paid, tuition_levels
from valuation_core.model.case import Case
from valuation_core.model.economy import assumed_economy
from valuation_core.studies.expenses import with_costs_times, without_budget


def new_business(case: Case, years_later: int) -> Case:
    """The plan on a day of sale, with tuition grown as assumed and nothing already owed.

    The administrative budget is left out, since one more contract does not add to it.
    """
    economy, expenses = assumed_economy(case, years_later), case.assumptions.expenses
    levels = zip(case.plan.payouts, tuition_levels(case, economy), strict=True)
    date = case.plan.valuation_date(case.year + years_later)
    tuition = {name: float(level[-1]) for name, level in levels}
    paid = {name: float(level[-1]) for name, level in levels_paid(case, economy).items()}
    capped = {name: paid[name] for name in case.terms.growth_caps}
    empty = Case(case.plan, date, case.terms, case.assumptions, tuition, tuition_paid=capped)
    inflated = float(np.prod(1 + economy.inflation + expenses.growth_over_inflation))
    return with_costs_times(without_budget(empty), inflated)


def paid_up(
    case: Case,
    types: Sequence[str],
    entrance_year: int | Sequence[int],
    paid_in: float | Sequence[float],
    count: float | Sequence[float] = 1,
) -> Census:
    """Contracts bought on the case's date, each for one sum."""
    plan = case.plan
    lump_sums = (i for i, each in enumerate(plan.payment_plans.values()) if not each.payments)
    return Census.of(
        contract_type=[list(plan.contract_types).index(name) for name in types],
        entrance_year=entrance_year,
        units_bought=[units_in(case, name) for name in types],
        count=count,
        payment_plan=next(lump_sums, UNKNOWN),
        years_since_purchase=0,
        paid_in=paid_in,
    )


def units_in(case: Case, contract_type: str) -> float:
    return sum(case.plan.contract_types[contract_type].years.values()) * case.plan.unit.per_year


def at_select_rates(case: Case, select: SelectRates) -> Case:
    """Rates by years since purchase, placed in the calendar for a purchase on the case's date."""
    first_increase = case.calendar.first_increase_year
    growth = {index: _dated(x, first_increase) for index, x in select.tuition_growth.items()}
    case = case.assuming(tuition_growth=case.assumptions.tuition_growth | growth)
    if select.investment_return:
        return case.assuming(investment_return=_dated(select.investment_return, case.year + 1))
    return case


def _dated(rates: Sequence[float], first_year: int) -> Rates:
    return Rates.model_construct({**dict(enumerate(rates[:-1], first_year)), "ultimate": rates[-1]})
