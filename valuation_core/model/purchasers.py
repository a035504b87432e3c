"""Contracts before entrance: installments, cancellations and forfeitures."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.data.census import UNKNOWN, Census, Status
from valuation_core.model.case import Case
from valuation_core.model.economy import accumulation
from valuation_core.model.grouping import Groups, group_by


@dataclass(frozen=True, eq=False)
class Purchasers:
    """What purchasers pay and get back, and what they hand on to students."""

    installments: Floats
    """By fiscal year."""
    refunded_deposits: Floats
    """Dollars, by the year from which they earn interest and the year of refund."""
    leaving: Floats
    """Contracts cancelled or forfeited, by fiscal year."""
    units_refunded: float
    units_forfeited: float
    survival: Floats
    """For each row, the chance of reaching entrance."""
    balance: Floats
    """For each row, its account balance with the value of the installments still to come."""


def project_purchasers(case: Case, census: Census) -> Purchasers:
    """Arrays run by cohort and fiscal year. Those in force as a year opens pay all through it."""
    # A student who has begun early is past cancelling.
    begun = census.units_used > 0
    to_entrance = np.where(begun, 0, case.calendar.fiscal_years_before(census.entrance_year))
    duration = _duration(case, census)
    cohorts = group_by(census.payment_plan, duration, to_entrance)
    plan, duration, to_entrance = (
        column[cohorts.example, None] for column in (census.payment_plan, duration, to_entrance)
    )
    # An unknown payment plan has the code -1, which picks the last entry: monthly.
    per_year = np.array([*(p.per_year for p in case.plan.payment_plans.values()), 12])
    installment, remaining = _caught_up(case, census, per_year[census.payment_plan])
    year_due = np.arange(remaining.max()) // per_year[plan]
    longest = max(to_entrance.max(), np.ceil(remaining / per_year[census.payment_plan]).max(), 1)
    years = int(min(longest, case.years_to_closure or longest))

    before_entrance = np.arange(years) < to_entrance
    cancelling = _cancellation_rates(case, plan, duration + np.arange(years)) * before_entrance
    forfeiting = (1 - cancelling) * case.assumptions.forfeiture_rate * before_entrance
    in_force = accumulation(-cancelling - forfeiting)
    cancelled, forfeited = in_force[:, :-1] * cancelling, in_force[:, :-1] * forfeiting

    due = _due(cohorts, census.count * installment, remaining, year_due, years)
    to_come = installment * _annuities(case, year_due, years)[cohorts.of_row, remaining]
    balance = np.nan_to_num(census.balance)
    units = cohorts.sum(census.count * census.units_remaining)
    return Purchasers(
        installments=(due * in_force[:, :-1]).sum(axis=0),
        refunded_deposits=_deposits(cohorts.sum(census.count * balance), due, cancelled),
        leaving=cohorts.sum(census.count) @ (cancelled + forfeited),
        units_refunded=float(units @ cancelled.sum(axis=1)),
        units_forfeited=float(units @ forfeited.sum(axis=1)),
        survival=in_force[:, -1][cohorts.of_row],
        balance=balance + to_come,
    )


def _due(
    cohorts: Groups, installments: Floats, remaining: Integers, year_due: Integers, years: int
) -> Floats:
    """Each year's installments if no contract left. `year_due` dates a cohort's nth payment."""
    by_remaining = np.zeros((len(cohorts), year_due.shape[1] + 1))
    np.add.at(by_remaining, (cohorts.of_row, remaining), installments)
    # The nth payment comes from every contract that has n or more to make.
    nth_payment = np.cumsum(by_remaining[:, :0:-1], axis=1)[:, ::-1]
    return np.transpose([(nth_payment * (year_due == k)).sum(axis=1) for k in range(years)])


def _annuities(case: Case, year_due: Integers, years: int) -> Floats:
    """By cohort, the balance today that is worth 0, 1, 2... installments of $1.

    Each is credited at the end of its year. None falls due after closure.
    """
    credited = accumulation(np.array(case.assumptions.crediting_rate.over(case.year + 1, years)))
    worth = np.append(1 / credited[1:], 0)[np.minimum(year_due, years)]
    return np.cumsum(np.pad(worth, [(0, 0), (1, 0)]), axis=1)


def _caught_up(case: Case, census: Census, per_year: Integers) -> tuple[Floats, Integers]:
    """A delinquent contract's debt, spread over the payments that fit before its entrance."""
    if not case.assumptions.catch_up:
        return census.installment, census.payments_remaining
    months = 12 * (census.entrance_year - case.year) - case.calendar.months_since_july
    possible = np.maximum(months * per_year // 12, 1).astype(np.int64)
    behind = (census.status == Status.DELINQUENT) & (census.payments_remaining > possible)
    raised = census.installment * census.payments_remaining / possible
    return (
        np.where(behind, raised, census.installment),
        np.where(behind, possible, census.payments_remaining),
    )


def _duration(case: Case, census: Census) -> Integers:
    """Years since purchase, up to the ultimate one, which an unknown date also takes."""
    ultimate = max(map(len, case.assumptions.cancellation_rates.values()), default=1) - 1
    years = census.years_since_purchase
    return np.where(years == UNKNOWN, ultimate, np.minimum(years, ultimate))


def _cancellation_rates(case: Case, plan: Integers, duration: Integers) -> Floats:
    """A table's last rate continues. An unknown payment plan takes the last row, of zeros."""
    rates = case.assumptions.cancellation_rates
    width = max(map(len, rates.values()), default=1)
    rows = [rates.get(code, (0,)) for code in [*case.plan.payment_plans, ""]]
    table = np.array([np.pad(row, (0, width - len(row)), "edge") for row in rows], float)
    return table[plan, np.minimum(duration, width - 1)]


def _deposits(balance: Floats, due: Floats, cancelled: Floats) -> Floats:
    """Dollars paid back, by the year from which they earn interest and the year of refund."""
    deposits = np.zeros((due.shape[1], due.shape[1]))
    deposits[0] = balance @ cancelled
    for year, installments in enumerate(due.T):
        # Installments earn nothing in their own year, and interest from the next.
        refunded = installments @ cancelled
        deposits[year, year] += refunded[year]
        deposits[year + 1 : year + 2, year + 1 :] += refunded[year + 1 :]
    return deposits
