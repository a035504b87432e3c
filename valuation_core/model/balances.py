"""The account balances behind each tuition payment, kept so that any cap can be applied exactly.

The lesser of a balance and a cap cannot be found from a cohort's total. But summed over
contracts it is a broken line in the cap, with a corner at each balance, so the corners serve
for every cap on every path.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.case import Case
from valuation_core.model.cohorts import Cohorts, Leg
from valuation_core.model.courses import Course
from valuation_core.model.term_table import Holdings


@dataclass(frozen=True, eq=False)
class Balances:
    """Of contracts that draw on one payout at one payment."""

    payout: int
    payment: int
    corners: Floats
    """Each contract's balance for a year of tuition, smallest first."""
    totals: Floats
    """What they all draw when the cap stands at that corner."""

    @classmethod
    def of(cls, payout: int, payment: int, ascending: Floats, years: Floats) -> Self:
        """From each contract's balance for a year of tuition, and the years that it draws."""
        corners = np.append(0.0, ascending)
        # From one corner to the next, the total rises by the years that are still capped.
        years_capped = np.cumsum(years[::-1])[::-1]
        totals = np.zeros_like(corners)
        np.cumsum(np.diff(corners) * years_capped, out=totals[1:])
        return cls(payout, payment, corners, totals)

    def capped(self, cap: Floats | float) -> Floats:
        """The sum over contracts of years drawn times the lesser of balance and cap."""
        return np.asarray(np.interp(cap, self.corners, self.totals))


def balances_drawn(
    case: Case, cohorts: Cohorts, leg: Leg, held: Holdings, courses: list[Course], years: int
) -> Iterator[Balances]:
    """For each of a leg's payouts and each payment, the balances that may be drawn on."""
    terms = case.calendar.terms
    any_term, last_term = _chances(cohorts, leg, courses, years * terms)
    year_balance = held.unit_balance * leg.term_units * terms
    for payout in range(len(case.plan.payouts)):
        rows = np.flatnonzero((leg.payout == payout) & (leg.terms > 0))
        rows = rows[np.argsort(year_balance[rows])]
        cohort, balance = cohorts.groups.of_row[rows], year_balance[rows]
        term_years = held.count[rows] / terms
        short_by = 1 - leg.last_units[rows] / leg.term_units[rows]
        for payment in range(years * terms):
            if len(i := np.flatnonzero((any_term[payment] > 0)[cohort])):
                theirs = cohort[i]
                drawn = any_term[payment][theirs] - last_term[payment][theirs] * short_by[i]
                yield Balances.of(payout, payment, balance[i], drawn * term_years[i])


def _chances(
    cohorts: Cohorts, leg: Leg, courses: list[Course], payments: int
) -> tuple[Floats, Floats]:
    """By payment and cohort, the chance of drawing any term of a leg, and of drawing its last."""
    payment, terms = np.arange(payments)[:, None], cohorts.terms(leg)
    any_term, last_term = np.zeros((2, payments, len(cohorts)))
    for course in courses:
        term = payment - course.start - leg.terms_before[cohorts.groups.example]
        chance = course.chance * (course.draws(payment) & (term >= 0) & (term < terms))
        any_term += chance
        last_term += chance * (term == terms - 1)
    return any_term, last_term
