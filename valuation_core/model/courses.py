"""The courses that a cohort may take: when it starts to draw, stops, and is refunded."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from valuation_core.inputs.arrays import Flags, Floats, Integers
from valuation_core.model.case import Case
from valuation_core.model.cohorts import Cohorts, Use
from valuation_core.model.grouping import padded
from valuation_core.model.purchasers import years_to_entrance

_NEVER = 1 << 30


@dataclass(frozen=True, eq=False)
class Course:
    """For each cohort. Tuition payments are numbered from the valuation date."""

    chance: Floats
    start: Integers
    """The number of its first payment; negative if drawing began earlier."""
    stop: Integers
    """The first payment that it may no longer draw."""
    refund_year: Integers
    """When units undrawn are refunded; 0 is the first projected year."""


def courses(case: Case, cohorts: Cohorts) -> list[Course]:
    """Every course with any chance. Each cohort's chances add up to one."""
    calendar, assumed = case.calendar, case.assumptions
    entrance = (cohorts.entrance_year - calendar.academic_year) * calendar.terms
    entrance -= calendar.first_term
    closure = case.years_to_closure or _NEVER
    stop = np.full(len(cohorts), closure * calendar.terms)
    if assumed.utilization.within_contract_years:
        stop = np.minimum(stop, entrance + cohorts.contract_years * calendar.terms)
    refund_year, now = _refund_year(case, cohorts), np.zeros(len(cohorts), np.int64)

    found, awake = [], np.ones(len(cohorts))
    if rule := assumed.refunds.dormant:
        dormant = rule.share * ((entrance < 0) & np.isin(cohorts.use, [Use.UNUSED, Use.PAUSED]))
        due = years_to_entrance(case, cohorts.entrance_year + rule.anniversary)
        found.append(Course(dormant, now, now, np.minimum(due, closure - 1)))
        awake -= dormant
    using = awake * assumed.utilization.share_using
    found.append(Course(awake - using, now, now, refund_year))
    after_drawing = np.maximum(refund_year, (stop - 1) // calendar.terms)
    for chance, start in _starts(case, cohorts, entrance):
        found.append(Course(using * chance, start, stop, after_drawing))
    return [course for course in found if course.chance.any()]


def _refund_year(case: Case, cohorts: Cohorts) -> Integers:
    refunds = case.assumptions.refunds
    at_closure = (case.years_to_closure or 1) - 1
    if refunds.after_years is None:
        return np.full(len(cohorts), at_closure)
    due = cohorts.entrance_year + refunds.after_years - (case.year + 1)
    due = np.where(due >= 0, due, at_closure if refunds.past_due == "at_closure" else 0)
    return np.minimum(due, at_closure) if case.years_to_closure else due


def _starts(case: Case, cohorts: Cohorts, entrance: Integers) -> Iterator[tuple[Floats, Integers]]:
    """The chance and the payment number of each possible start."""
    calendar, utilization = case.calendar, case.assumptions.utilization
    tables = [np.array(band.rates) for band in utilization.start_rates] or [np.ones(1)]
    width = max(map(len, tables))
    rates = np.array([padded(table, width) for table in tables])[cohorts.size_band]
    start = entrance[:, None] + np.arange(width) * calendar.terms

    # An unused contract starts on a date still to come. Where use is unknown, any start is
    # possible that would have left the contract open today.
    unknown = (cohorts.use == Use.UNKNOWN)[:, None]
    rates = rates * np.where(unknown, start + cohorts.total_terms[:, None] > 0, start >= 0)
    begun: Flags = np.isin(cohorts.use, [Use.DRAWING, Use.PAUSED])
    overdue = (entrance < 0) & (cohorts.use == Use.UNUSED) & bool(utilization.overdue_start_rates)
    overdue = ~begun & (overdue | (rates.sum(axis=1) == 0))
    rates[begun | overdue] = 0
    rates /= np.maximum(rates.sum(axis=1, keepdims=True), 1e-300)
    yield from zip(rates.T, start.T, strict=True)

    yield begun.astype(float), np.zeros(len(cohorts), np.int64)
    waiting, next_fall = overdue.astype(float), -calendar.first_term % calendar.terms
    for year, rate in enumerate(utilization.overdue_start_rates or (1,)):
        yield waiting * rate, np.full(len(cohorts), next_fall + year * calendar.terms)
        waiting = waiting * (1 - rate)
