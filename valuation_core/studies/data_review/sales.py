"""This year's census, divided into what continues from last year and what was sold since."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation_core.arrays import Flags, Floats
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.model.case import Case
from valuation_core.studies.data_review.reconciliation import Reconciliation

_ROUNDING = 0.005


@dataclass(frozen=True, eq=False)
class Sold:
    """New contracts, and units added to older accounts."""

    new: Flags
    """The rows of the case's census that are wholly new."""
    continuing: Census
    """That census as it would be had nothing been sold."""
    paid_in: float
    """Dollars received for what was sold. NaN if the census does not tell."""
    any: bool

    @classmethod
    def of_rows(cls, census: Census, new: Flags) -> Self:
        sold = census[new]
        return cls(new, census[~new], float(sold.count @ _paid(sold)), bool(new.any()))


def sold_in_year(case: Case, file: CensusFile, matched: Reconciliation | None) -> Sold | None:
    """By purchase date or, where that is not given, by an id that last year's census lacks."""
    census, is_dated = case.census, "purchase_date" in file.table
    if census is None:
        return None
    if matched and case.plan.sells_units and census is file.in_force:
        return _with_top_ups(case, matched)
    if is_dated:
        return Sold.of_rows(census, np.equal(census.years_since_purchase, 0))
    if matched and census is file.in_force:
        return Sold.of_rows(census, matched.new[file.census.in_force])
    return None


def _with_top_ups(case: Case, matched: Reconciliation) -> Sold:
    """A purchase may have a dated row of its own, or only raise its account's units bought."""
    file, account = matched.this, matched.this.accounts.first_in_account
    census, is_followed = file.census, matched.followed[account]
    if "purchase_date" in file.table:
        # Where every row of an old account has a new date, that is the date of the last purchase.
        redated = is_followed & (matched.now.years_since_purchase[account] == 0)
        new = (census.years_since_purchase == 0) & ~redated
    else:
        new = matched.new[account]
    added = matched.now.units_bought - matched.before.units_bought[matched.last_row]
    topped_up = matched.once & (added > _ROUNDING) & (file.accounts.total(new * 1.0) == 0)
    topped_up &= matched.now.contract_type == matched.before.contract_type[matched.last_row]
    share = np.divide(added, matched.now.units_bought, np.zeros(len(census)), where=topped_up)[
        account
    ]
    rows = np.flatnonzero(share > 0)
    paid = _paid_for_top_ups(case, matched, share)[rows] if len(rows) else np.zeros(0)
    before, was_paying = census[rows], matched.last.accounts.total(_owed(matched.last.census)) > 0
    older = census.changed(
        rows,
        units_bought=before.units_bought * (1 - share[rows]),
        paid_in=before.paid_in - paid,
        account_balance=np.maximum(before.account_balance - paid, 0),
        payments_remaining=before.payments_remaining * was_paying[matched.last_row[rows]],
    )
    sold = census[new & census.in_force]
    received = sold.count @ _paid(sold) + before.count[before.in_force] @ paid[before.in_force]
    marked = replace(census, years_since_purchase=(~new).astype(np.int64))
    continuing = file.contracts(replace(older, count=older.count * ~new))
    return Sold(
        np.equal(file.contracts(marked).years_since_purchase, 0),
        continuing[continuing.count > 0],
        float(received),
        bool(len(sold) or len(rows)),
    )


def _paid_for_top_ups(case: Case, matched: Reconciliation, share: Floats) -> Floats:
    """The rise in what an account has paid in, less the installments that were due anyway.

    With only a balance to go by, the new units take their share of it.
    """
    this, last = matched.this, matched.last
    per_year = np.array([*(each.per_year for each in case.plan.payment_plans.values()), 12])
    due = np.minimum(last.census.payments_remaining, per_year[last.census.payment_plan])
    expected = last.accounts.total(last.census.paid_in + due * last.census.installment)
    total = this.accounts.total(this.census.paid_in)[this.accounts.first_in_account]
    rise = np.maximum(total - expected[matched.last_row], 0)
    by_rise = rise * this.census.paid_in / np.where(total > 0, total, 1)
    units = this.census.units_bought * share
    by_balance = this.census.balance * units / np.maximum(this.census.units_remaining, _ROUNDING)
    return np.where(np.isnan(by_rise), by_balance, by_rise)


def _paid(census: Census) -> Floats:
    return np.where(np.isnan(census.paid_in), census.balance, census.paid_in)


def _owed(census: Census) -> Floats:
    return census.installment * census.payments_remaining
