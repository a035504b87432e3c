"""The contracts in force as a fiscal year opened, and what became of each."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.accounts import joined
from valuation_core.inputs.data.census import Census, Status
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.model.case import Case
from valuation_core.studies.data_review.reconciliation import Reconciliation
from valuation_core.studies.units import movements

_ROUNDING = 1e-4


@dataclass(frozen=True, eq=False)
class Records:
    """A row is a contract, or an account in a plan that sells units. Units are for one."""

    census: Census
    opening_row: Integers
    closing_row: Integers
    """In the later census; -1 if it vanished."""
    drawn: Floats
    """Units paid as tuition. NaN if either census does not tell."""
    returned: Floats
    """Units given up, with or without a refund."""
    ended: Floats
    """1 if it was canceled or refunded, or the share of an account's units that was."""
    no_status: Floats
    """1 if the later census could not show that."""

    def __getitem__(self, rows: Flags) -> Self:
        if rows.all():
            return self
        at = np.flatnonzero(rows)
        return replace(self, **{x.name: getattr(self, x.name)[at] for x in fields(self)})

    @cached_property
    def followed(self) -> Floats:
        """The number of contracts, if they are in the later census."""
        return self.census.count * (self.closing_row >= 0)

    @cached_property
    def vanished(self) -> Floats:
        return self.census.count - self.followed


def follow(matched: Reconciliation, closing: Case) -> tuple[Records, float]:
    """With the units drawn in the year by every account, new ones included."""
    census, opening_row = _accounts(matched.last)
    found = np.flatnonzero(matched.once)
    closing_row = np.full(len(matched.last.census), -1)
    closing_row[matched.last_row[found]] = found
    closing_row = closing_row[opening_row]
    seen, now, moved = closing_row >= 0, matched.now, movements(matched, closing)

    def each(units: Floats) -> Floats:
        units = seen * units[closing_row] / np.maximum(now.count[closing_row], _ROUNDING)
        return np.where(units > _ROUNDING, units, 0)

    status, left = now.status[closing_row], census.units_remaining
    closed, drawn = seen & (status >= Status.CANCELLED), each(moved["redeemed"])
    untold = seen & np.isnan(now.units_used[closing_row])
    drawn = np.where(untold & (status == Status.DEPLETED), left, np.where(untold, np.nan, drawn))
    drawn[np.isnan(census.units_used)] = np.nan
    # A contract that is made smaller has not ended. An account may give up one purchase of several.
    returned = each(moved["refunded"] + moved["expired"]) * (closed | closing.plan.sells_units)
    ended = np.where(closed, 1, np.minimum(returned / np.maximum(left, _ROUNDING), 1))
    no_status = np.full(len(census), float("status" not in matched.this.table))
    records = Records(census, opening_row, closing_row, drawn, returned, ended, no_status)
    all_drawn = records.followed @ np.nan_to_num(drawn) + moved["redeemed"][matched.new].sum()
    return records, float(all_drawn)


def _accounts(file: CensusFile) -> tuple[Census, Integers]:
    """What is in force under each id, with that id's first row. A repeated row counts once."""
    first = file.accounts.first_with_id
    live = file.census.in_force & (file.census.count > 0)
    rows = np.flatnonzero(live & (file.accounts.first_in_account == first))
    if file.accounts.leads.all():
        return file.census[rows], rows
    _, leads, account = np.unique(first[rows], return_index=True, return_inverse=True)
    return joined(file.census[rows], leads[account]), first[rows][np.sort(leads)]
