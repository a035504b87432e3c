"""A set of assumptions against the plan: the valuation's, a scenario's or a price's."""

from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.consistency.terms import check_formula
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import Terms
from valuation_core.inputs.settings import Settings


def check_assumptions(settings: Settings, given: Assumptions, terms: Terms, at: Place) -> None:
    plan, calendar = settings.plan, Calendar(settings.date, given.timing.tuition)
    for name in ("investment_return", "crediting_rate", "inflation"):
        (at / name).starts_in(getattr(given, name), settings.year + 1)
    growth = at / "tuition_growth"
    growth.keys_match(given.tuition_growth, plan.tuition_indexes, "tuition indexes")
    for index, rates in given.tuition_growth.items():
        (growth / index).starts_in(rates, calendar.first_increase_year)
    if calendar.academic_year != settings.calendar.academic_year:
        (at / "timing" / "tuition").refuse(
            "moves the next payment into another academic year, for which `tuition` is not given."
        )
    check_by_payout(settings, given, at)
    if given.cancellation_rates:
        place = at / "cancellation_rates"
        place.keys_match(given.cancellation_rates, plan.payment_plans, "payment plans")
    by_type = (terms.of(name) for name in plan.contract_types)
    if not all(its.closes or its.expires_after_years for its in by_type):
        if given.leaves_units and given.refunds.after_years is None:
            (at / "refunds").refuse("some units go unused, so say when: add `after_years`.")
        if given.refunds.past_due == "at_closure":
            (at / "refunds" / "past_due").refuse("needs `terms.closes` in plan.yaml.")
    per_contract = given.expenses.per_contract or given.expenses.per_paying_contract
    if per_contract and settings.valuation.data.schedule and not settings.valuation.data.census:
        (at / "expenses").refuse("per-contract expenses need a census to count the contracts.")
    balances_read = settings.valuation.assumptions.pays_balances
    if given.pays_balances and settings.valuation.data.schedule and not balances_read:
        (at / "outcomes").refuse("with a schedule, can pay balances only if `assumptions` do too.")


def _check_outcomes(settings: Settings, given: Assumptions, at: Place) -> None:
    types, schedule = settings.plan.contract_types, settings.valuation.data.schedule
    known = len(at.problems.found)
    for i, outcome in enumerate(given.outcomes):
        check_formula(settings, outcome.formula, at / i / "pays")
        for n, name in enumerate(outcome.types):
            (at / i / "types" / n).name_in(name, types, "contract types")
        if schedule and outcome.types:
            (at / i / "types").refuse("a schedule has no contract types. Give one mix for all.")
        if schedule and "paid_in" in outcome.formula.bases:
            (at / i / "pays").refuse("a schedule gives balances, but not what was paid in.")
    left_out = [name for name in types if given.outcomes and not given.outcomes_of(name)]
    if left_out and len(at.problems.found) == known:
        share = sum(outcome.share for outcome in given.outcomes if not outcome.types)
        at.refuse(
            f"The shares for {', '.join(left_out)} add up to {share * 100:g}%. "
            "Give each contract type outcomes that add up to 100%."
        )


def check_by_payout(settings: Settings, given: Assumptions, at: Place) -> None:
    payouts, unit = settings.plan.payouts, settings.plan.unit
    (at / "bias_load").keys_in(given.bias_load, payouts, "payouts")
    _check_outcomes(settings, given, at / "outcomes")
    if (pace := given.utilization.units_drawn_per_year) and not 0.05 <= pace / unit.per_year <= 20:
        (at / "utilization" / "units_drawn_per_year").refuse(
            f"{pace:g} is far from the {unit.per_year:g} in a contract year. "
            f"Give it in {unit.name}, or correct `unit` in plan.yaml."
        )
    for name in ("units_per_year", "part_term_units"):
        place, by_payout = at / "utilization" / name, getattr(given.utilization, name)
        place.keys_in(by_payout, payouts, "payouts")
        for payout, units in by_payout.items():
            if not 0.1 <= units / unit.per_year <= 4:
                (place / payout).refuse(
                    f"{units:g} is far from the {unit.per_year:g} in a contract year. "
                    f"Give it in {unit.name}, or correct `unit` in plan.yaml."
                )
