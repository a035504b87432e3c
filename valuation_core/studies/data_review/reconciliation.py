"""Last year's contracts followed, by id, into this year's census."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.inputs.data.census_file import CensusFile


@dataclass(frozen=True, eq=False)
class Reconciliation:
    """Two censuses that both have ids. An account of several rows is followed by its first."""

    last: CensusFile
    this: CensusFile

    @cached_property
    def before(self) -> Census:
        return self.last.accounts.whole(self.last.census)

    @cached_property
    def now(self) -> Census:
        return self.this.accounts.whole(self.this.census)

    @cached_property
    def last_row(self) -> Integers:
        """For each of this year's rows, last year's first row with its id, or -1."""
        return self.this.accounts.rows_in(self.last.accounts)

    @cached_property
    def followed(self) -> Flags:
        """This year's rows whose contract was in force last year."""
        was_in_force = (self.last_row >= 0) & self.before.in_force[self.last_row]
        return was_in_force & self.this.accounts.leads

    @cached_property
    def new(self) -> Flags:
        """Not in last year's file, and not known to have been bought earlier."""
        unseen = (self.last_row < 0) & (self.now.years_since_purchase <= 0)
        return unseen & self.this.accounts.leads

    @property
    def appeared(self) -> Flags:
        """In force now, though neither new nor in force last year."""
        return self.now.in_force & self.this.accounts.leads & ~self.followed & ~self.new

    @cached_property
    def vanished(self) -> Flags:
        """Last year's rows that were in force, and whose id is on no row now."""
        seen = np.zeros(len(self.before), bool)
        seen[self.last_row[self.last_row >= 0]] = True
        return self.last.census.in_force & ~seen[self.last.accounts.first_with_id]

    @cached_property
    def once(self) -> Flags:
        """The followed rows, without those that repeat an id."""
        is_first: Flags = self.this.accounts.first_with_id == np.arange(len(self.now))
        return self.followed & is_first

    @cached_property
    def lines(self) -> dict[str, Floats]:
        """Contracts not yet in payment, and in payment. All but the last add up to the last."""
        last, census = self.before, self.now
        was_paying = self.followed & _in_payment(last)[self.last_row]
        known = self.once | self.new
        began = known & ~was_paying & (_in_payment(census) | (census.status == Status.DEPLETED))
        paying = was_paying | began
        opening = _tally(last, last.in_force & self.last.accounts.leads, _in_payment(last))
        closing = _tally(census, census.in_force & self.this.accounts.leads, _in_payment(census))
        moves = {
            "new": np.array([census.count[self.new].sum(), 0]),
            "began_payment": census.count[began].sum() * np.array([-1, 1]),
            "depleted": -_tally(census, known & (census.status == Status.DEPLETED), paying),
            "cancelled": -_tally(census, known & (census.status == Status.CANCELLED), paying),
        }
        if (expired := known & (census.status == Status.EXPIRED)).any():
            moves["expired"] = -_tally(census, expired, paying)
        unexplained = closing - opening - sum(moves.values())
        return {"opening": opening, **moves, "unexplained": unexplained, "closing": closing}


def _in_payment(census: Census) -> Flags:
    return census.units_used > 0


def _tally(census: Census, rows: Flags, paying: Flags) -> Floats:
    return np.array([census.count[rows & ~paying].sum(), census.count[rows & paying].sum()])
