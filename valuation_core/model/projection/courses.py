"""The courses that a cohort may take: when it starts to draw, stops, and is refunded."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.model.case import Case
from valuation_core.model.grouping import padded
from valuation_core.model.projection.cohorts import Cohorts, Use

NEVER = 1 << 30


@dataclass(frozen=True, eq=False)
class Course:
    """For each cohort. Tuition payments are numbered from 0, the next one."""

    chance: Floats
    start: Integers
    """The number of its first payment; negative if drawing began earlier."""
    stop: Integers
    """The first payment that it may no longer draw."""
    refund_year: Integers
    """When units undrawn are refunded; 0 is the first projected year."""

    @property
    def terms_gone(self) -> Integers:
        """Those that it drew before the valuation date."""
        return np.maximum(np.minimum(self.stop, 0) - self.start, 0)

    def draws(self, payment: Integers) -> Flags:
        """Whether a term that falls at this payment is still to be paid."""
        return (self.chance > 0) & (payment >= 0) & (payment < self.stop)

    def leaves(self, payment: Integers) -> Flags:
        """Whether it comes too late, and is left for the refund."""
        return (self.chance > 0) & (payment >= self.stop)


def courses(case: Case, cohorts: Cohorts) -> list[Course]:
    """Every course with any chance. Each cohort's chances add up to one."""
    now, stop = np.zeros(len(cohorts), np.int64), _stop(case, cohorts)
    dormant, dormant_refund_year = _dormancy(case, cohorts)
    using = (1 - dormant) * case.assumptions.utilization.share_using
    refund_year = _refund_year(case, cohorts)
    after_drawing = np.maximum(refund_year, (stop - 1) // case.calendar.terms)
    found = [
        Course(dormant, now, now, dormant_refund_year),
        Course(1 - dormant - using, now, now, refund_year),
        *(
            Course(using * chance, start, stop, after_drawing)
            for chance, start in _starts(case, cohorts, stop)
        ),
    ]
    return [course for course in found if course.chance.any()]


def refund_rates(case: Case, cohorts: Cohorts, years: int) -> Floats:
    """By cohort and fiscal year, the share of those left, on any course, that draws no more.

    A student who began early is past canceling, and takes the first rate until entrance.
    """
    rates = np.array(case.assumptions.refunds.rates or (0,), float)
    entrance = case.calendar.fall_payment(cohorts.entrance_year) // case.calendar.terms
    since = np.arange(years) - entrance[:, None]
    exposed = (since >= 0) | cohorts.has_drawn[:, None]
    return np.where(exposed, rates[since.clip(0, len(rates) - 1)], 0)


def years_to_end(case: Case, entrance_year: Integers) -> Integers:
    """The fiscal years left before closure or expiry: zero or less if benefits have expired."""
    to_closure = case.years_to_closure or NEVER
    if case.terms.expires_after_years is None:
        return np.broadcast_to(to_closure, entrance_year.shape)
    return np.minimum(entrance_year + case.terms.expires_after_years - case.year, to_closure)


def _last_refund_year(case: Case, cohorts: Cohorts) -> Integers:
    return np.maximum(years_to_end(case, cohorts.entrance_year) - 1, 0)


def _stop(case: Case, cohorts: Cohorts) -> Integers:
    """At closure or expiry or, if earlier, when the contract's own years have run out."""
    at_end = years_to_end(case, cohorts.entrance_year) * case.calendar.terms
    if not case.assumptions.utilization.within_contract_years:
        return at_end
    window_ends = case.calendar.fall_payment(cohorts.entrance_year + cohorts.contract_years)
    return np.minimum(at_end, window_ends)


def _dormancy(case: Case, cohorts: Cohorts) -> tuple[Floats, Integers]:
    """The share that is never used again, and the year of its refund."""
    calendar, rule = case.calendar, case.assumptions.refunds.dormant
    if rule is None:
        return np.zeros(len(cohorts)), np.zeros(len(cohorts), np.int64)
    entered = calendar.fall_payment(cohorts.entrance_year) < 0
    idle = (cohorts.use == Use.UNUSED) | cohorts.inactive
    due = calendar.fiscal_years_before(cohorts.entrance_year + rule.anniversary)
    return rule.share * (entered & idle), np.minimum(due, _last_refund_year(case, cohorts))


def _refund_year(case: Case, cohorts: Cohorts) -> Integers:
    refunds, latest = case.assumptions.refunds, _last_refund_year(case, cohorts)
    ends = case.terms.closes or case.terms.expires_after_years
    at_end = latest if ends else np.zeros_like(latest)
    if refunds.after_years is None:
        return at_end
    due = cohorts.entrance_year + refunds.after_years - (case.year + 1)
    due = np.where(due >= 0, due, at_end if refunds.past_due == "at_closure" else 0)
    return np.minimum(due, latest)


def _starts(case: Case, cohorts: Cohorts, stop: Integers) -> Iterator[tuple[Floats, Integers]]:
    """The chance and the payment number of each possible start."""
    calendar, overdue_rates = case.calendar, case.assumptions.utilization.overdue_start_rates
    early = cohorts.use == Use.EARLY
    begun = cohorts.has_drawn
    yield begun.astype(float), early * calendar.fall_payment(cohorts.entrance_year)

    rates, start = _starts_still_possible(case, cohorts, stop)
    total = rates.sum(axis=0)
    missed_entrance = (cohorts.use == Use.UNUSED) & (start[0] < 0)
    overdue = ~begun & ((total == 0) | (missed_entrance & bool(overdue_rates)))
    by_table = ~begun & ~overdue
    yield from zip(rates / np.where(by_table, total, np.inf), start, strict=True)

    waiting, next_fall = overdue.astype(float), -calendar.first_term % calendar.terms
    for year, rate in enumerate(overdue_rates or (1,)):
        yield waiting * rate, np.full(len(cohorts), next_fall + year * calendar.terms)
        waiting = waiting * (1 - rate)


def _starts_still_possible(case: Case, cohorts: Cohorts, stop: Integers) -> tuple[Floats, Integers]:
    """By years of delay and cohort: the start rates that the census allows, and their payments.

    An unused contract starts on a date still to come. Where use is unknown, any start is
    possible that would have left the contract with a term today.
    """
    tables = [band.rates for band in case.assumptions.utilization.start_rates] or [(1.0,)]
    delays = max(map(len, tables))
    rates = np.array([padded(np.array(table), delays) for table in tables])[cohorts.size_band].T
    start = case.calendar.fall_payment(cohorts.entrance_year + np.arange(delays)[:, None])
    has_a_term_left = start + cohorts.total_terms > np.minimum(stop, 0)
    return rates * np.where(cohorts.use == Use.UNKNOWN, has_a_term_left, start >= 0), start
