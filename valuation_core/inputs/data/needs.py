"""The facts that the terms and assumptions need of a census."""

from collections.abc import Iterator

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.errors import Problems
from valuation_core.inputs.data.census import UNKNOWN, Census, Status
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.inputs.data.rows import Rows
from valuation_core.inputs.params.assumptions import Assumptions, overlay
from valuation_core.inputs.params.formulas import Amount, Formula
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.params.plan import Terms
from valuation_core.inputs.settings import Settings

_NEEDS = {
    "balance": ("paid_in", "Refunds need paid_in or account_balance."),
    "paid_in": ("paid_in", "A benefit of this contract rests on paid_in. Give it."),
    "frozen_value": ("frozen_value", "This contract is frozen. Give its value."),
}


def check_needs(
    settings: Settings, file: CensusFile, options: Floats | None, last: YearEnd | None = None
) -> None:
    """Refuse a census that lacks a fact needed by this year's bases or, if given, last year's."""
    valuation, census, rows = settings.valuation, file.census, Rows(file.table, Problems())
    varied = [overlay(valuation.assumptions, s.set) for s in valuation.scenarios.values() if s.set]
    bases = [last.assumptions] if last else [valuation.assumptions, *varied]
    terms = last.terms if last else settings.terms
    why = " Gain and loss revalues it on last year's basis." if last else ""
    live = census.in_force & (census.count > 0)
    to_entrance = census.entrance_year - settings.calendar.academic_year
    no_mix = True if options is None else options.sum(axis=0)[census.contract_type] == 0
    if len(settings.plan.payment_plans) > 1 and any(basis.cancellation_rates for basis in bases):
        lacking = live & (to_entrance > 0) & (census.payment_plan == UNKNOWN) & no_mix
        rows.refuse(lacking, "payment_plan", f"Cancellation rates need a payment plan.{why}")
    if not valuation.data.schedule:
        for name, lacking in _lacking(settings, terms, bases, census, live).items():
            column, message = _NEEDS[name]
            rows.refuse(lacking, column, message + why)
    rows.problems.raise_any()


def _lacking(
    settings: Settings, terms: Terms, bases: list[Assumptions], census: Census, live: Flags
) -> dict[str, Flags]:
    """For each fact, the rows that need it and do not have it."""
    lacking = {name: np.zeros(len(census), bool) for name in _NEEDS}
    no_payments, no_value = np.isnan(census.paid_in), np.isnan(census.frozen_value)
    for code, name in enumerate(settings.plan.contract_types):
        its = terms.of(name)
        unsure = no_payments | no_value if its.value_frozen_after_years else no_payments
        if not len(rows := np.flatnonzero(live & unsure & (census.contract_type == code))):
            continue
        theirs = census[rows]
        no_balance = no_payments[rows] & np.isnan(theirs.account_balance)
        for basis in bases:
            for formula, may in _formulas(settings, name, its, basis, theirs):
                if formula.bases & {"balance", "balance_at_fund_return"}:
                    lacking["balance"][rows] |= may & no_balance
                if "paid_in" in formula.bases:
                    lacking["paid_in"][rows] |= may & no_payments[rows]
        if years := its.value_frozen_after_years:
            frozen = theirs.entrance_year + years <= settings.calendar.academic_year
            lacking["frozen_value"][rows] = frozen & no_value[rows] & (theirs.units_remaining > 0)
    return lacking


def _formulas(
    settings: Settings, name: str, terms: Terms, basis: Assumptions, census: Census
) -> Iterator[tuple[Formula, Flags]]:
    """Each formula, with the contracts of one type that may be paid under it."""
    calendar, plan = settings.calendar, settings.plan
    for outcome in basis.outcomes_of(name):
        yield outcome.formula, np.ones(len(census), bool)

    to_entrance = census.entrance_year - calendar.academic_year
    cancels = (to_entrance > 0) & bool(basis.cancellation_rates)
    idle = (census.units_used == 0) | (census.status == Status.INACTIVE)
    entered = to_entrance * calendar.terms < calendar.first_term
    unused = entered & idle & bool(basis.refunds.dormant)
    unused |= bool(basis.leaves_units or any(basis.refunds.rates) or terms.closes)
    end = np.full(len(census), terms.closes or np.inf)
    if terms.expires_after_years:
        end = np.minimum(end, census.entrance_year + terms.expires_after_years)
        unused |= _last_year_of_use(settings, name, basis, census) > end
    yield terms.cancellation_formula, cancels
    yield terms.refund_formula, unused

    # Tuition goes back only on the share paid for, which takes a balance to find.
    per_year = np.array([*(each.per_year for each in plan.payment_plans.values()), 12])
    years = census.payments_remaining * (census.installment > 0) / per_year[census.payment_plan]
    if "tuition" in terms.cancellation_formula.bases:
        yield Amount("balance"), cancels & (years > 1)
    if "tuition" in terms.refund_formula.bases:
        yield Amount("balance"), years > np.maximum(end - settings.year, 1)


def _last_year_of_use(
    settings: Settings, name: str, basis: Assumptions, census: Census
) -> Integers:
    """The latest fiscal year in which each contract could draw, if nothing stopped it."""
    use, calendar, plan = basis.utilization, settings.calendar, settings.plan
    payouts = plan.contract_types[name].years
    full_time = min(use.units_per_year.get(payout, plan.unit.per_year) for payout in payouts)
    in_a_term = (use.units_drawn_per_year or full_time) / calendar.terms
    terms = np.ceil(census.units_remaining / in_a_term).astype(np.int64) + len(payouts) - 1
    delay = max((len(band.rates) for band in use.start_rates), default=1) - 1
    start = calendar.fall_payment(census.entrance_year + delay)
    overdue = max(len(use.overdue_start_rates), 1) * calendar.terms - 1
    missed = calendar.fall_payment(census.entrance_year) < 0
    start = np.where(missed, np.maximum(start, overdue), start)
    last = settings.year + 1 + (start + terms - 1) // calendar.terms
    return np.asarray(last * (census.units_remaining > 0))
