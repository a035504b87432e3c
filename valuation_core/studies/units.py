"""A plan's position in units: how many are outstanding, their value, and the year's movements."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.brief import brief
from valuation_core.inputs.data.census import Census, Status
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.model.case import Case
from valuation_core.model.result import Result
from valuation_core.studies.data_review.reconciliation import Reconciliation

LEAVING = ("redeemed", "refunded", "expired")


@brief("outstanding")
@dataclass(frozen=True, eq=False)
class Units:
    """What `Valuation.units` holds."""

    result: Result
    file: CensusFile
    matched: Reconciliation | None

    @cached_property
    def remaining(self) -> Floats:
        """For each row in force, the units of all its contracts, less any use on record."""
        return self.file.in_force.count * self.file.in_force.units_remaining

    @property
    def outstanding(self) -> float:
        return float(self.remaining.sum())

    @property
    def may_be_overstated(self) -> bool:
        """Some accounts past entrance do not show their use."""
        census = self.file.in_force
        entered = self.result.case.calendar.fall_payment(census.entrance_year) < 0
        return bool((entered & np.isnan(census.units_used)).any())

    @cached_property
    def _holdings(self) -> list[tuple[str, float, float]]:
        """For each contract type and payout: the payout, its units, and what one pays today.

        Units already used came from a contract's first payouts.
        """
        case, census, found = self.result.case, self.file.in_force, []
        paid = {name: min(x, case.tuition_paid.get(name, x)) for name, x in case.tuition.items()}
        remaining = census.units_remaining
        for position, (code, kind) in enumerate(case.plan.contract_types.items()):
            rows = np.flatnonzero(census.contract_type == position)
            left, bought = remaining[rows], census.units_bought[rows]
            fees = sum(paid[name] for name in case.terms.of(code).also_pays)
            for payout, years in reversed(kind.years.items()):
                units = np.minimum(left, bought * years / sum(kind.years.values()))
                left = left - units
                per_year = case.assumptions.utilization.units_per_year.get(payout)
                worth = (paid[payout] + fees) / (per_year or case.plan.unit.per_year)
                found.append((payout, float(census.count[rows] @ units), worth))
        return found

    @cached_property
    def by_payout(self) -> dict[str, float]:
        """Units outstanding, for the payouts that have any."""
        held = dict.fromkeys(self.result.case.plan.payouts, 0.0)
        for payout, units, _ in self._holdings:
            held[payout] += units
        return {payout: units for payout, units in held.items() if units > 0}

    @cached_property
    def values(self) -> dict[str, float]:
        """What one of those pays at today's tuition, with any fees that are paid beside it."""
        return {
            payout: sum(x * worth for name, x, worth in self._holdings if name == payout) / units
            for payout, units in self.by_payout.items()
        }

    @property
    def total_value(self) -> float:
        """What all would pay if they were used today."""
        return sum(units * self.values[payout] for payout, units in self.by_payout.items())

    @property
    def average_value(self) -> float:
        return self.total_value / self.outstanding

    @property
    def liability_per_unit(self) -> float:
        return self.result.liability / self.outstanding

    @property
    def assets_per_unit(self) -> float:
        return self.result.total_assets / self.outstanding

    @cached_property
    def roll_forward(self) -> dict[str, float] | None:
        """Opening + sold - redeemed - refunded - expired + unexplained = closing."""
        if not (matched := self.matched):
            return None
        files = (matched.last, matched.this)
        if not all(file.shows_use or file.balances_only for file in files):
            return None
        opening = float(matched.last.in_force.count @ matched.last.in_force.units_remaining)
        known, moved = matched.once | matched.new, movements(matched, self.result.case)
        moves = {name: float(units[known].sum()) for name, units in moved.items()}
        explained = opening + moves["sold"] - sum(moves[name] for name in LEAVING)
        lines = {"opening": opening, **moves, "unexplained": self.outstanding - explained}
        return {
            key: round(x, 4) + 0.0 for key, x in (lines | {"closing": self.outstanding}).items()
        }

    def results(self) -> dict[str, Any]:
        """Its part of results.json."""
        return {
            "name": self.result.case.plan.unit.name,
            "outstanding": self.outstanding,
            "outstanding_by_payout": self.by_payout,
            "unit_value": self.values,
            "total_value": self.total_value,
            "liability_per_unit": self.liability_per_unit,
            "assets_per_unit": self.assets_per_unit,
            "roll_forward": self.roll_forward,
        }


def movements(matched: Reconciliation, case: Case) -> dict[str, Floats]:
    """Units on each of this year's rows. They hold for an account that is new or was in force."""
    this, account = matched.this, matched.now
    now = _Ledger.of(this)
    was = _Ledger.of(matched.last).at(matched.last_row, matched.once)
    entered = case.calendar.fall_payment(account.entrance_year) < 0
    is_closed = account.status >= Status.CANCELLED
    grown = now.bought - was.bought
    sold = np.maximum(grown, 0)
    if this.balances_only or matched.last.balances_only:
        # Only the net change shows. After entrance a fall is use, and before it a refund.
        change = now.held + now.ended - was.held - was.ended
        sold = np.maximum(change, 0)
        redeemed = np.maximum(-change, 0) * ((entered | ~account.in_force) & ~is_closed)
    else:
        # A closed account's balance of nothing does not mean that its units were used.
        redeemed = np.maximum(now.used - was.used, 0) * ("units_used" in this.table or ~is_closed)
    left = was.held + sold - redeemed - now.held
    accounted = is_closed | (now.ended > was.ended) | (grown < 0)
    gone = np.maximum(left, 0) * accounted
    expired = np.where(
        (account.status == Status.EXPIRED) | (is_closed & _is_past_expiry(case, account)),
        gone,
        np.clip(now.expired - was.expired, 0, gone),
    )
    return {"sold": sold, "redeemed": redeemed, "refunded": gone - expired, "expired": expired}


@dataclass(frozen=True, eq=False)
class _Ledger:
    """Each account's units to date, on its first row."""

    bought: Floats
    used: Floats
    held: Floats
    ended: Floats
    """Left on purchases that were canceled or expired."""
    expired: Floats

    @classmethod
    def of(cls, file: CensusFile) -> "_Ledger":
        census, left = file.census, file.census.units_remaining
        columns = (
            census.units_bought,
            census.units_bought - left,
            left * census.in_force,
            left * (census.status >= Status.CANCELLED),
            left * (census.status == Status.EXPIRED),
        )
        return cls(*(file.accounts.total_by_id(census.count * units) for units in columns))

    def at(self, rows: Integers, known: Flags) -> "_Ledger":
        return _Ledger(*(units[rows] * known for units in vars(self).values()))


def _is_past_expiry(case: Case, accounts: Census) -> Flags:
    lives = [case.terms.of(code).expires_after_years or np.inf for code in case.plan.contract_types]
    last_year: Floats = accounts.entrance_year + np.array(lives)[accounts.contract_type]
    return last_year <= case.year
