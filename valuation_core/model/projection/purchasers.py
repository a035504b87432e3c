"""Contracts before entrance: installments, cancellations and forfeitures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.model.benefits.stakes import Dates, Stakes, when_unfinished
from valuation_core.model.case import Case
from valuation_core.model.economy import accumulation
from valuation_core.model.grouping import Groups, distinct, group_by, padded
from valuation_core.model.installments import Installments
from valuation_core.model.projection.cohorts import Cohorts
from valuation_core.model.projection.courses import years_to_end
from valuation_core.model.projection.expected import Expected


@dataclass(frozen=True, eq=False)
class Purchasers:
    """Arrays run by cohort and fiscal year. Those in force as a year opens pay all through it."""

    case: Case
    census: Census
    owed: Installments
    collected: Installments
    """None falls due after closure or expiry."""
    cohorts: Groups
    in_force: Floats
    """The chance, at the start of each year and at the end of the last."""
    cancelled: Floats
    forfeited: Floats

    @property
    def years(self) -> int:
        return int(self.cancelled.shape[1])

    @cached_property
    def installments(self) -> Floats:
        due = self.collected.due(self.cohorts, self.census.count)
        return padded((due * self.in_force[:, : due.shape[1]]).sum(axis=0), self.years)

    @property
    def reaching_entrance(self) -> Floats:
        """For each row, the number of contracts."""
        return self.census.count * self.in_force[:, -1][self.cohorts.of_row]


def years_open_to_cancel(case: Case, census: Census) -> Integers:
    """The fiscal years before entrance. A student who has begun early is past cancelling."""
    begun = census.units_used > 0
    return np.where(begun, 0, case.calendar.fiscal_years_before(census.entrance_year))


def follow_purchasers(case: Case, census: Census, owed: Installments) -> Purchasers:
    to_entrance, duration = years_open_to_cancel(case, census), _duration(case, census)
    cohorts = group_by(census.payment_plan, duration, to_entrance)
    plan, duration, to_entrance = (
        column[cohorts.example, None] for column in (census.payment_plan, duration, to_entrance)
    )
    collected = owed.until(np.maximum(years_to_end(case, census.entrance_year), 1))
    longest = max(to_entrance.max(), collected.years.max(), 1)
    years = int(min(longest, case.years_to_closure or longest))

    before_entrance = np.arange(years) < to_entrance
    cancelling = _cancellation_rates(case, plan, duration + np.arange(years)) * before_entrance
    forfeiting = (1 - cancelling) * case.assumptions.forfeiture_rate * before_entrance
    in_force = accumulation(-cancelling - forfeiting).clip(min=0)
    cancelled, forfeited = in_force[:, :-1] * cancelling, in_force[:, :-1] * forfeiting
    return Purchasers(case, census, owed, collected, cohorts, in_force, cancelled, forfeited)


def project_purchasers(purchasers: Purchasers, students: Cohorts) -> Expected:
    """What they pay, and what those who leave get back."""
    case, census, cohorts = purchasers.case, purchasers.census, purchasers.cohorts
    expected = Expected.nothing(len(case.plan.payouts), purchasers.years, case.calendar.terms)
    expected.installments[:] = purchasers.installments
    leaving = purchasers.cancelled + purchasers.forfeited
    expected.closing_contracts[:] = cohorts.sum(census.count) @ leaving
    units = cohorts.sum(census.count * students.units_left)
    fate = "refunded" if case.terms.cancellation_formula.bases else "forfeited"
    expected.units[fate] += float(units @ purchasers.cancelled.sum(axis=1))
    expected.units["forfeited"] += float(units @ purchasers.forfeited.sum(axis=1))
    if purchasers.cancelled.any():
        _add_cancellations(expected, purchasers, students)
    return expected


def _add_cancellations(expected: Expected, purchasers: Purchasers, students: Cohorts) -> None:
    case, census, cancelled = purchasers.case, purchasers.census, purchasers.cancelled
    formula, cohort = case.terms.cancellation_formula, purchasers.cohorts.of_row
    dates = Dates.of("cancellation", case, purchasers.years)
    may_cancel = np.flatnonzero((cancelled.sum(axis=1) > 0)[cohort])

    def stakes(rows: Integers) -> Stakes:
        held = students.units_left[rows]
        years = students.years_in_a_unit(case, rows, 0) if "tuition" in formula.bases else {}
        units = census.count[rows] * held
        return Stakes(case, dates, census, purchasers.collected, rows, units, held, years)

    if "tuition" not in formula.bases:
        expected.refunds.add(formula, stakes(may_cancel), cohort[may_cancel], cancelled)
        return
    last_payment = purchasers.owed.years[may_cancel] - 1
    for year in distinct(last_payment):
        rows = may_cancel[last_payment == year]
        finished = cancelled * (dates.fiscal_year >= year)
        expected.refunds.add(formula, stakes(rows), cohort[rows], finished)
    for year in range(min(last_payment.max(), purchasers.years)):
        rows = may_cancel[last_payment > year]
        paying = stakes(rows).unfinished(purchasers.owed, year + 1, students.units_left[rows])
        in_year = cancelled * (dates.fiscal_year == year)
        expected.refunds.add(when_unfinished(formula), paying, cohort[rows], in_year)


def _duration(case: Case, census: Census) -> Integers:
    """Years since purchase, up to the ultimate one, which an unknown date also takes."""
    ultimate = max(map(len, case.assumptions.cancellation_rates.values()), default=1) - 1
    years = census.years_since_purchase
    return np.where(years == UNKNOWN, ultimate, np.minimum(years, ultimate))


def _cancellation_rates(case: Case, plan: Integers, duration: Integers) -> Floats:
    """A table's last rate continues. An unknown payment plan takes the last row."""
    rates = case.assumptions.cancellation_rates
    width = max(map(len, rates.values()), default=1)
    codes = list(case.plan.payment_plans)
    unknown = codes[0] if len(codes) == 1 else ""  # a plan's only way to pay needs no column
    rows = [rates.get(code, (0,)) for code in [*codes, unknown]]
    table = np.array([np.pad(row, (0, width - len(row)), "edge") for row in rows], float)
    return table[plan, np.minimum(duration, width - 1)]
