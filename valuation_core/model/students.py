"""Contracts from entrance on: years of tuition drawn, and refunds of what is left.

A cohort has a run of terms left (`term_table`) and may take several courses (`courses`).
Together they give each term a payment number, at which it is drawn or else left for a refund.
"""

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census
from valuation_core.model.balances import balances_drawn
from valuation_core.model.case import Case
from valuation_core.model.cohorts import Cohorts, form_cohorts
from valuation_core.model.courses import NEVER, Course, courses
from valuation_core.model.expected import Expected
from valuation_core.model.grouping import totals
from valuation_core.model.term_table import Holdings, TermTable, term_table


def project_students(case: Case, census: Census, count: Floats, balance: Floats) -> Expected:
    """`count` is the number of each row's contracts that reach entrance, each with `balance`."""
    cohorts = form_cohorts(case, census)
    possible = courses(case, cohorts)
    years = 1 + max(int(_last_year(case, cohorts, course).max()) for course in possible)
    expected = Expected.nothing(len(case.plan.payouts), years, case.calendar.terms)

    units = np.where(census.units_remaining > 0, census.units_remaining, np.inf)
    held = Holdings(count, balance / units, np.nan_to_num(census.frozen_value) / units)
    for leg in cohorts.legs:
        terms = term_table(cohorts, leg, held)
        last_growth = _last_year_of_growth(case, cohorts.entrance_year[terms.cohort])
        for course in possible:
            _add_tuition(expected, case, terms, course[terms.cohort], last_growth)
            _add_refunds(expected, case, terms, course[terms.cohort], last_growth)
        if case.assumptions.pays_balances:
            expected.balances.extend(balances_drawn(case, cohorts, leg, held, possible, years))

    contracts = cohorts.groups.sum(count) * (cohorts.total_terms > 0)
    for course in possible:
        _add_contracts(expected, case, cohorts, course, contracts)
    return expected


def _add_tuition(
    expected: Expected, case: Case, terms: TermTable, course: Course, last_growth: Integers
) -> None:
    """A term is priced in its own academic year, or in the last year of growth if earlier."""
    payment = course.start + terms.position
    drawn = course.draws(payment)
    priced = np.minimum(case.calendar.academic_years_to(payment), last_growth)
    years = course.chance * terms.tuition_terms / case.calendar.terms
    frozen = last_growth < 0
    _add(expected.tuition_years, drawn & ~frozen, years, terms.payout, priced, payment)
    _add(expected.frozen_tuition, drawn & frozen, course.chance * terms.frozen_value, payment)
    expected.units["paid"] += float((course.chance * terms.units)[drawn].sum())


def _add_refunds(
    expected: Expected, case: Case, terms: TermTable, course: Course, last_growth: Integers
) -> None:
    """Terms that fall after the course stops pay their balance, their tuition value or nothing."""
    chance, year = course.chance, course.refund_year
    left = course.leaves(course.start + terms.position)
    fate = "forfeited" if case.terms.refund == "nothing" else "refunded"
    expected.units[fate] += float((chance * terms.units)[left].sum())
    if case.terms.refund == "account_balance":
        _add(expected.refunded_deposits[0], left, chance * terms.balance, year)
    elif case.terms.refund == "tuition_value":
        priced, frozen = np.minimum(year, last_growth), last_growth < 0
        years = chance * terms.units / case.plan.unit.per_year
        _add(expected.refunded_years, left & ~frozen, years, terms.payout, priced, year)
        _add(expected.fixed_refunds, left & frozen, chance * terms.frozen_value, year)


def _add_contracts(
    expected: Expected, case: Case, cohorts: Cohorts, course: Course, contracts: Floats
) -> None:
    """Count the contracts that end in each fiscal year, and those that draw tuition in it."""
    count, last_year = course.chance * contracts, _last_year(case, cohorts, course)
    expected.closing_contracts[:] += totals(last_year, count, expected.years)
    payment = np.arange(expected.years * case.calendar.terms)[:, None]
    position = payment - course.start
    drawing = course.draws(payment) & (position >= 0) & (position < cohorts.total_terms)
    in_year = drawing.reshape(expected.years, case.calendar.terms, -1).any(axis=1)
    expected.paying_contracts[:] += in_year @ count


def _last_year(case: Case, cohorts: Cohorts, course: Course) -> Integers:
    """The fiscal year of each cohort's last payment or refund."""
    last = course.start + cohorts.total_terms - 1
    year = np.where(course.leaves(last), course.refund_year, last // case.calendar.terms)
    return np.where((course.chance > 0) & (cohorts.total_terms > 0), year, 0)


def _last_year_of_growth(case: Case, entrance_year: Integers) -> Integers:
    """In academic years from the current one; negative if the value is already frozen."""
    years = case.terms.value_frozen_after_years or NEVER
    return entrance_year + years - 1 - case.calendar.academic_year


def _add(into: Floats, where: Flags, amounts: Floats, *indexes: Integers) -> None:
    """into[indexes] += amounts, for the chosen entries."""
    np.add.at(into, tuple(index[where] for index in indexes), amounts[where])
