"""Last year's contracts followed, by id, into this year's census."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.inputs.data.census_file import CensusFile


@dataclass(frozen=True, eq=False)
class Reconciliation:
    """Two censuses that both have ids. Where an id is repeated, its first row stands for it."""

    last: CensusFile
    this: CensusFile

    @cached_property
    def last_row(self) -> Integers:
        """For each of this year's rows, last year's row with its id, or -1."""
        ids, last_ids = self.this.table.columns["id"], self.last.table.columns["id"]
        found = pc.index_in(ids, value_set=last_ids, skip_nulls=True)
        return np.asarray(found.fill_null(-1), np.int64)

    @cached_property
    def followed(self) -> Flags:
        """This year's rows whose contract was in force last year."""
        return (self.last_row >= 0) & self.last.census.in_force[self.last_row]

    @cached_property
    def new(self) -> Flags:
        """Not in last year's file, and not known to have been bought earlier."""
        return (self.last_row < 0) & (self.this.census.years_since_purchase <= 0)

    @property
    def appeared(self) -> Flags:
        """In force now, though neither new nor in force last year."""
        return self.this.census.in_force & ~self.followed & ~self.new

    @cached_property
    def vanished(self) -> Flags:
        """Last year's rows that were in force and have no row now."""
        missing = self.last.census.in_force.copy()
        missing[self.last_row[self.last_row >= 0]] = False
        return missing

    @cached_property
    def lines(self) -> dict[str, Floats]:
        """Contracts not yet in payment, and in payment. All but the last add up to the last."""
        last, census = self.last.census, self.this.census
        was_paying = self.followed & _in_payment(last)[self.last_row]
        known = (self.followed & _first_of_each(self.last_row)) | self.new
        began = known & ~was_paying & (_in_payment(census) | (census.status == Status.DEPLETED))
        paying = was_paying | began
        opening = _tally(last, last.in_force, _in_payment(last))
        closing = _tally(census, census.in_force, _in_payment(census))
        moves = {
            "new": np.array([census.count[self.new].sum(), 0]),
            "began_payment": census.count[began].sum() * np.array([-1, 1]),
            "depleted": -_tally(census, known & (census.status == Status.DEPLETED), paying),
            "cancelled": -_tally(census, known & (census.status == Status.CANCELLED), paying),
        }
        unexplained = closing - opening - sum(moves.values())
        return {"opening": opening, **moves, "unexplained": unexplained, "closing": closing}


def _first_of_each(last_row: Integers) -> Flags:
    position = np.arange(len(last_row))
    first = np.full(last_row.max() + 2, len(last_row))
    np.minimum.at(first, last_row + 1, position)
    return np.equal(first[last_row + 1], position)


def _in_payment(census: Census) -> Flags:
    return census.units_used > 0


def _tally(census: Census, rows: Flags, paying: Flags) -> Floats:
    return np.array([census.count[rows & ~paying].sum(), census.count[rows & paying].sum()])
