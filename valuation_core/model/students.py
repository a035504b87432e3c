"""Contracts from entrance on: years of tuition drawn, and refunds of what is left."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from valuation_core.inputs.arrays import Flags, Floats, Integers
from valuation_core.inputs.census import Census
from valuation_core.model.balances import Balances
from valuation_core.model.case import Case
from valuation_core.model.cohorts import Cohorts, Leg, form_cohorts
from valuation_core.model.courses import Course, courses
from valuation_core.model.expected import Expected
from valuation_core.model.grouping import totals

_NEVER = 1 << 30


def project_students(case: Case, census: Census, count: Floats, balance: Floats) -> Expected:
    """`count` is the number of each row's contracts that reach entrance."""
    cohorts = form_cohorts(case, census)
    ways = courses(case, cohorts)
    last_years = [_last_year(case, cohorts, course) for course in ways]
    years = 1 + max((int(last.max()) for last in last_years), default=0)
    expected = Expected.nothing(len(case.plan.payouts), years, case.calendar.terms)

    units = np.maximum(census.units_remaining, 1e-300)
    rows = _Rows(count, balance / units, np.nan_to_num(census.frozen_value) / units)
    for leg, first in zip(cohorts.legs, _first_positions(cohorts), strict=True):
        run = _Run.of(cohorts, leg, first, rows)
        for course in ways:
            _add_tuition(expected, case, cohorts, run, course)
            _add_refunds(expected, case, cohorts, run, course)
    contracts = cohorts.groups.sum(count) * (cohorts.total_terms > 0)
    for course, last_year in zip(ways, last_years, strict=True):
        _add_contracts(expected, case, cohorts, course, contracts, last_year)
    if case.assumptions.pays_balances:
        expected.balances.update(_balances(case, cohorts, ways, rows, years))
    return expected


@dataclass(frozen=True, eq=False)
class _Rows:
    count: Floats
    unit_balance: Floats
    unit_frozen_value: Floats


@dataclass(frozen=True, eq=False)
class _Run:
    """One leg's terms, by cohort and term, summed over each cohort's contracts."""

    payout: Integers
    position: Integers
    """The term's place among all that the contract has left."""
    cost: Floats
    """In full terms of tuition."""
    units: Floats
    balance: Floats
    frozen_value: Floats

    @classmethod
    def of(cls, cohorts: Cohorts, leg: Leg, first: Integers, rows: _Rows) -> "_Run":
        terms, example = cohorts.terms(leg)[:, None], cohorts.groups.example
        term = np.arange(terms.max(initial=0))

        def by_term(weight: Floats, full: Floats | float, last: Floats) -> Floats:
            sums = [cohorts.groups.sum(weight * amount)[:, None] for amount in (full, last)]
            return np.select([term < terms - 1, term == terms - 1], sums)

        return cls(
            leg.payout[example, None],
            first[:, None] + term,
            by_term(rows.count, 1.0, leg.last_cost),
            by_term(rows.count, leg.term_units, leg.last_units),
            by_term(rows.count * rows.unit_balance, leg.term_units, leg.last_units),
            by_term(rows.count * rows.unit_frozen_value, leg.term_units, leg.last_units),
        )


def _first_positions(cohorts: Cohorts) -> Integers:
    terms = np.array([cohorts.terms(leg) for leg in cohorts.legs])
    return np.cumsum(terms, axis=0) - terms


def _last_year(case: Case, cohorts: Cohorts, course: Course) -> Integers:
    """The fiscal year of each cohort's last payment or refund."""
    end = course.start + cohorts.total_terms
    last = np.where(
        end > np.maximum(course.stop, 0), course.refund_year, (end - 1) // case.calendar.terms
    )
    return np.where((course.chance > 0) & (cohorts.total_terms > 0), np.maximum(last, 0), 0)


def _frozen_from(case: Case, cohorts: Cohorts) -> Integers:
    """The last academic year of growth, counted from the current one; negative if it has passed."""
    years = case.terms.value_frozen_after_years or _NEVER
    return (cohorts.entrance_year + years - 1 - case.calendar.academic_year)[:, None]


def _drawn(run: _Run, course: Course) -> tuple[Integers, Flags]:
    """Each term's payment number, and whether it is drawn."""
    payment = course.start[:, None] + run.position
    possible = (run.units > 0) & (course.chance[:, None] > 0)
    return payment, possible & (payment >= 0) & (payment < course.stop[:, None])


def _add(into: Floats, where: Flags, amounts: Floats, *indexes: Integers | int) -> None:
    chosen = tuple(np.broadcast_to(index, where.shape)[where] for index in indexes)
    np.add.at(into, chosen, amounts[where])


def _add_tuition(
    expected: Expected, case: Case, cohorts: Cohorts, run: _Run, course: Course
) -> None:
    calendar, chance = case.calendar, course.chance[:, None]
    payment, drawn = _drawn(run, course)
    priced = np.minimum(
        (payment + calendar.first_term) // calendar.terms, _frozen_from(case, cohorts)
    )
    years = chance * run.cost / calendar.terms
    _add(expected.tuition_years, drawn & (priced >= 0), years, run.payout, priced, payment)
    _add(expected.frozen_tuition, drawn & (priced < 0), chance * run.frozen_value, payment)
    expected.units["paid"] += float((chance * run.units)[drawn].sum())


def _add_refunds(
    expected: Expected, case: Case, cohorts: Cohorts, run: _Run, course: Course
) -> None:
    chance, year = course.chance[:, None], course.refund_year[:, None]
    payment = course.start[:, None] + run.position
    left = (run.units > 0) & (chance > 0) & (payment >= np.maximum(course.stop, 0)[:, None])
    fate = "forfeited" if case.terms.refund == "nothing" else "refunded"
    expected.units[fate] += float((chance * run.units)[left].sum())
    if case.terms.refund == "account_balance":
        _add(expected.refunded_deposits, left, chance * run.balance, 0, year)
    elif case.terms.refund == "tuition_value":
        priced = np.minimum(year, _frozen_from(case, cohorts))
        years = chance * run.units / case.plan.unit.per_year
        _add(expected.refunded_years, left & (priced >= 0), years, run.payout, priced, year)
        _add(expected.fixed_refunds, left & (priced < 0), chance * run.frozen_value, year)


def _add_contracts(
    expected: Expected,
    case: Case,
    cohorts: Cohorts,
    course: Course,
    contracts: Floats,
    last_year: Integers,
) -> None:
    terms, k = case.calendar.terms, np.arange(expected.years)
    count = course.chance * contracts
    first = np.maximum(course.start, 0)[:, None]
    end = np.minimum(course.start + cohorts.total_terms, course.stop)[:, None]
    drawing = np.maximum(first, k * terms) < np.minimum(end, (k + 1) * terms)
    expected.closing_contracts[:] += totals(last_year, count, expected.years)
    expected.paying_contracts[:] += count @ drawing


def _balances(
    case: Case, cohorts: Cohorts, ways: list[Course], rows: _Rows, years: int
) -> Iterator[tuple[tuple[int, int], Balances]]:
    """For each payout and payment, the balances of the contracts that draw it."""
    terms, cohort_of = case.calendar.terms, cohorts.groups.of_row
    draws: dict[int, list[tuple[Floats, Floats, Integers, Floats]]] = defaultdict(list)
    for leg, first in zip(cohorts.legs, _first_positions(cohorts), strict=True):
        run = _Run.of(cohorts, leg, first, rows)
        is_last = run.position == (first + cohorts.terms(leg) - 1)[:, None]
        chances = np.zeros((years * terms, 2, len(cohorts)))
        for course in ways:
            payment, drawn = _drawn(run, course)
            chance = np.broadcast_to(course.chance[:, None], drawn.shape)
            _add(
                chances,
                drawn,
                chance,
                payment,
                is_last.astype(int),
                np.arange(len(cohorts))[:, None],
            )
        for payout in np.unique(run.payout):
            mine = np.flatnonzero((leg.payout == payout) & (leg.terms > 0))
            year_balance = (rows.unit_balance * leg.term_units * terms)[mine]
            sizes = np.array([np.ones(len(mine)), (leg.last_units / leg.term_units)[mine]])
            draws[int(payout)].append(
                (year_balance, sizes * rows.count[mine] / terms, cohort_of[mine], chances)
            )
    for payout, legs in draws.items():
        balance = np.concatenate([leg[0] for leg in legs])
        order = np.argsort(balance)
        balance, sizes = balance[order], np.hstack([leg[1] for leg in legs])[:, order]
        cohort = np.concatenate([leg[2] + i * len(cohorts) for i, leg in enumerate(legs)])[order]
        for number, chances in enumerate(np.concatenate([leg[3] for leg in legs], axis=-1)):
            if len(drawing := np.flatnonzero(chances.any(axis=0)[cohort])):
                drawn_years = (chances[:, cohort[drawing]] * sizes[:, drawing]).sum(axis=0)
                yield (payout, number), Balances.of(balance[drawing], drawn_years)
