"""Contracts from entrance on: the terms that they draw, and refunds of what is left.

A cohort has a run of terms left (`cohorts`) and may take several courses (`courses`).
Together they give each term a payment number, at which it is drawn or else left for a refund.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.benefits.stakes import Dates, Stakes, when_unfinished
from valuation_core.model.case import Case
from valuation_core.model.economy import accumulation
from valuation_core.model.grouping import distinct, totals
from valuation_core.model.projection.cohorts import Cohorts, Leg, units_per_year
from valuation_core.model.projection.courses import Course, courses, refund_rates
from valuation_core.model.projection.expected import Expected
from valuation_core.model.projection.purchasers import Purchasers


@dataclass(frozen=True, eq=False)
class _Students:
    """Those of each row that reach entrance, on courses that agree on what is left today."""

    purchasers: Purchasers
    cohorts: Cohorts
    courses: list[Course]
    count: Floats
    held: Floats
    """The units that one contract has left today."""
    staying: Floats
    """By cohort, the chance of outlasting the yearly refunds of 0, 1, ... n fiscal years."""

    def stakes(
        self, dates: Dates, rows: Integers, units: Floats | float, years: dict[str, Floats | float]
    ) -> Stakes:
        case, census, due = self.purchasers.case, self.purchasers.census, self.purchasers.collected
        units = self.count[rows] * units
        return Stakes(case, dates, census, due, rows, units, self.held[rows], years)


def project_students(purchasers: Purchasers, cohorts: Cohorts) -> Expected:
    case, count = purchasers.case, purchasers.reaching_entrance
    possible = courses(case, cohorts)
    years = 1 + max(int(_last_year(case, cohorts, course).max()) for course in possible)
    expected = Expected.nothing(len(case.plan.payouts), years, case.calendar.terms)
    staying = accumulation(-refund_rates(case, cohorts, years))
    everyone = _Students(purchasers, cohorts, possible, count, cohorts.units_left, staying)
    for students in _by_terms_gone(everyone):
        for leg in cohorts.legs:
            _add_tuition(expected, case, students, leg)
        _add_refunds(expected, case, students)

    contracts = cohorts.groups.sum(count) * (cohorts.total_terms > 0)
    for course in possible:
        _add_contracts(expected, case, everyone, course, contracts)
    return expected


def _by_terms_gone(everyone: _Students) -> Iterator[_Students]:
    """Where use is unknown, a course that began earlier leaves fewer units behind a balance."""
    gone = [course.terms_gone * (course.chance > 0) for course in everyone.courses]
    if not np.any(gone):
        yield everyone
        return
    for terms in distinct(np.concatenate(gone)):
        theirs = [
            replace(course, chance=course.chance * (its == terms))
            for course, its in zip(everyone.courses, gone, strict=True)
        ]
        held = np.sum([leg.units_from(terms) for leg in everyone.cohorts.legs], axis=0)
        yield replace(everyone, courses=[c for c in theirs if c.chance.any()], held=held)


def _add_tuition(expected: Expected, case: Case, students: _Students, leg: Leg) -> None:
    """The full terms of a leg are alike. A last part term is paid apart from them."""
    cohorts, dates = students.cohorts, Dates.of("tuition", case, expected.years)
    chance = _chances(students, leg, dates)
    formulas = case.assumptions.formulas.items()
    by_formula = {formula: chance if share == 1 else share * chance for formula, share in formulas}
    drawing, cohort = chance[: len(cohorts)].any(axis=1), cohorts.groups.of_row
    payout_of = leg.payout[cohorts.groups.example]
    for code in distinct(payout_of[drawing]):
        payout = list(case.plan.payouts)[code]
        rows = np.flatnonzero((drawing & (payout_of == code))[cohort])
        years: dict[str, Floats | float] = {payout: 1 / units_per_year(case)[code]}
        has_part = leg.has_part_term[rows]
        full = students.stakes(dates, rows, leg.term_units[rows[0]], years)
        draws = [(full, cohort[rows] + len(cohorts) * has_part)]
        if len(rows := rows[has_part]):
            part = students.stakes(dates, rows, leg.last_units[rows], years)
            billed = replace(part, billed=leg.last_billed[rows])
            draws.append((billed, cohort[rows] + 2 * len(cohorts)))
        for stakes, place in draws:
            units = totals(place, stakes.units, len(chance)) @ chance
            expected.tuition_years[code] += units * years[payout]
            expected.units["paid"] += float(units.sum())
            for formula, its_chance in by_formula.items():
                expected.tuition.add(formula, stakes, place, its_chance, payout)


def _chances(students: _Students, leg: Leg, dates: Dates) -> Floats:
    """By cohort and payment, the chance of drawing a term of a leg, in three tables end to end.

    They are for contracts with no part term, the full terms of the others, and their part terms.
    """
    cohorts, payment = students.cohorts, np.arange(len(dates.fiscal_year))[:, None]
    chances = np.zeros((len(payment), 3, len(cohorts)))
    any_term, full_term, last_term = chances.swapaxes(0, 1)
    before, terms = leg.terms_before[cohorts.groups.example], cohorts.terms(leg)
    for course in students.courses:
        first = course.start + before
        last = first + terms - 1
        drawn = course.draws(payment) & (payment >= first) & (payment <= last)
        np.add(any_term, course.chance, out=any_term, where=drawn)
        np.add(last_term, course.chance, out=last_term, where=drawn & (payment == last))
    chances *= students.staying.T[dates.fiscal_year + 1, None]
    np.subtract(any_term, last_term, out=full_term)
    return chances.reshape(len(payment), -1).T


def _add_refunds(expected: Expected, case: Case, students: _Students) -> None:
    """The terms that fall after a course stops are refunded together, under one formula."""
    cohorts, purchasers, formula = students.cohorts, students.purchasers, case.terms.refund_formula
    dates, cohort = Dates.of("refund", case, expected.years), cohorts.groups.of_row
    for first, chance in _chances_of_refund(case, students).items():
        refunded = np.flatnonzero((chance.sum(axis=1) > 0)[cohort])
        paying = purchasers.owed.years[refunded] > purchasers.collected.years[refunded]
        paying &= "tuition" in formula.bases
        for rows, is_paying in (refunded[~paying], False), (refunded[paying], True):
            if not len(rows):
                continue
            left = np.sum([leg.units_from(first, rows) for leg in cohorts.legs], axis=0)
            years = cohorts.years_in_a_unit(case, rows, first) if "tuition" in formula.bases else {}
            stakes, pays = students.stakes(dates, rows, left, years), formula
            if is_paying:
                stakes = stakes.unfinished(purchasers.owed, purchasers.collected.years[rows], left)
                pays = when_unfinished(formula)
            expected.refunds.add(pays, stakes, cohort[rows], chance)
            units = stakes.units @ chance.sum(axis=1)[cohort[rows]]
            expected.units["refunded" if formula.bases else "forfeited"] += float(units)


def _chances_of_refund(case: Case, students: _Students) -> dict[int, Floats]:
    """By the first term that is left, the chance for each cohort and fiscal year."""
    chances: dict[int, Floats] = {}
    for course in students.courses:
        for chance, stop in _endings(case, students, course):
            first_left = np.broadcast_to(np.maximum(stop - course.start[:, None], 0), chance.shape)
            leaves = (chance > 0) & (first_left < students.cohorts.total_terms[:, None])
            for first in distinct(first_left[leaves]):
                chances[first] = chances.get(first, 0) + chance * (leaves & (first_left == first))
    return chances


def _endings(case: Case, students: _Students, course: Course) -> Iterator[tuple[Floats, Integers]]:
    """By cohort and fiscal year, the chance of ending then, and the first payment not drawn.

    A contract sees its course out, unless the yearly refunds take it first.
    """
    staying = course.chance[:, None] * students.staying
    year, stop = np.arange(staying.shape[1] - 1), course.stop[:, None]
    last_year = _last_year(case, students.cohorts, course)[:, None]
    yield staying[:, 1:] * (year == last_year), stop
    if case.assumptions.refunds.rates:
        leaving = -np.diff(staying) * (year <= last_year)
        yield leaving, np.minimum(stop, year * case.calendar.terms)


def _add_contracts(
    expected: Expected, case: Case, students: _Students, course: Course, contracts: Floats
) -> None:
    """Count the contracts that end in each fiscal year, and those that draw tuition in it."""
    for chance, _ in _endings(case, students, course):
        expected.closing_contracts[:] += contracts @ chance
    payment = np.arange(expected.years * case.calendar.terms)[:, None]
    position = payment - course.start
    drawing = course.draws(payment) & (position >= 0) & (position < students.cohorts.total_terms)
    in_year = drawing.reshape(expected.years, case.calendar.terms, -1).any(axis=1)
    paying = in_year * students.staying[:, 1:].T
    expected.paying_contracts[:] += paying @ (course.chance * contracts)


def _last_year(case: Case, cohorts: Cohorts, course: Course) -> Integers:
    """The fiscal year of each cohort's last payment or refund."""
    last = course.start + cohorts.total_terms - 1
    year = np.where(course.leaves(last), course.refund_year, last // case.calendar.terms)
    return np.where((course.chance > 0) & (cohorts.total_terms > 0), year, 0)
