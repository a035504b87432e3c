"""What doubts are drawn from, and how one is sized: by valuing the other reading."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.inputs.data.census_file import spread_over
from valuation_core.inputs.load import Inputs
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.settings import Settings
from valuation_core.model.case import Case
from valuation_core.model.grouping import group_by
from valuation_core.model.result import Result, value
from valuation_core.studies.data_review.review import DataReview
from valuation_core.studies.doubts.doubt import Size

MOST_VALUED = 20_000
"""Up to this many rows are valued again for one doubt. Of more, a sample is."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """A valuation's inputs and its result, which is None if there is nothing to value."""

    inputs: Inputs
    case: Case
    result: Result | None
    review: DataReview
    last_year_end: YearEnd | None

    @property
    def settings(self) -> Settings:
        return self.inputs.settings

    def size_of_case(self, reading: str, other: Case) -> Size | None:
        """Another reading that changes the whole case."""
        if self.result is None:
            return None
        return _size(reading, self._values(other) - self._values(self.case))

    def size_of_rows(self, reading: str, rows: Integers, **other: Any) -> Size | None:
        """Another reading, in which some of the census file's rows have other values."""
        if self.result is None or (file := self.inputs.census) is None:
            return None
        if len(file.census) <= MOST_VALUED:
            changed = file.census.changed(rows, **other)
            return self.size_of_case(reading, self.holding(file.contracts(changed)))
        those = file.census[rows]
        readings = (those, those.changed(np.arange(len(rows)), **other))
        rest = self._longest_lasting(file.census, without=rows)
        before, after = (self._part(_sample(each) + rest) for each in readings)
        return _size(reading, after - before, is_exact=False)

    def size_without(self, reading: str, rows: Integers) -> Size | None:
        return self.size_of_rows(reading, rows, status=Status.CANCELLED)

    def size_of_adding(self, reading: str, more: Census) -> Size | None:
        """Contracts that the census lacks."""
        if self.result is None or (census := self.case.census) is None:
            return None
        if len(census) + len(more) <= MOST_VALUED:
            return self.size_of_case(reading, self.holding(census + more))
        rest = self._longest_lasting(census, without=np.arange(0))
        return _size(reading, self._part(_sample(more) + rest) - self._part(rest), is_exact=False)

    def holding(self, census: Census) -> Case:
        """The case with other contracts in force."""
        if (options := self.inputs.payment_options) is not None:
            census = spread_over(census, options, self.case.year)
        return replace(self.case, census=census, projections={})

    @cached_property
    def entered(self) -> Flags:
        """The census file's rows whose first term has passed."""
        years = self.inputs.census.census.entrance_year if self.inputs.census else np.arange(0)
        return self.case.calendar.fall_payment(years) < 0

    def _part(self, census: Census) -> Floats:
        """Supplied installments belong to the whole census, so a part of it is valued without."""
        return self._values(replace(self.holding(census[census.in_force]), contract_payments=None))

    def _values(self, case: Case) -> Floats:
        """The liability and the installments. For a simulated median, at its equivalent return."""
        found = value(case).measured_like(self.result) if self.result else value(case)
        return np.array([found.liability, found.pv_contract_payments])

    def _longest_lasting(self, census: Census, without: Integers) -> Census:
        """A budget runs until the last contract ends, so the last of the others stay in view."""
        expenses = self.case.assumptions.expenses
        if not (expenses.administrative or expenses.one_time):
            return census[np.arange(0)]
        others = census.in_force & (census.count > 0)
        others[without] = False
        rows = np.flatnonzero(others)
        years_left = np.ceil(census.units_remaining[rows] / self.case.plan.unit.per_year)
        kinds = group_by(census.entrance_year[rows], years_left.astype(np.int64))
        return census[rows[kinds.example]]


def _size(reading: str, changes: Floats, is_exact: bool = True) -> Size:
    return Size(reading, float(changes[0]), is_exact, float(changes[1]))


def _sample(census: Census) -> Census:
    """Evenly spaced rows, weighted to stand for them all."""
    picked = census[np.arange(0, len(census), len(census) // MOST_VALUED + 1)]
    weight = census.count.sum() / (picked.count.sum() or 1)
    return replace(picked, count=picked.count * weight)
