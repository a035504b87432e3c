"""Weighted average tuition recomputed, and the bias in participants' choice of school."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Flags
from valuation_core.inputs.data.schools import Schools
from valuation_core.studies.tuition import weighted_average, whole_dollars

_LARGE_SCHOOL, _FAR_TOO_FEW = 0.05, 1 / 50


@dataclass(frozen=True)
class Averages:
    """One payout's tuition, weighted in each way."""

    all_students: float
    latest_year: float
    """By the latest year's enrollment alone."""
    participants: float | None
    share_at_listed_schools: float

    @classmethod
    def of(cls, schools: Schools, share_at_listed_schools: float) -> "Averages":
        own = schools.participants
        return cls(
            weighted_average(schools),
            weighted_average(schools, schools.enrollment[0]),
            None if own is None else weighted_average(schools, own),
            share_at_listed_schools,
        )

    @property
    def adopted(self) -> float:
        return whole_dollars(self.all_students)

    @property
    def bias(self) -> float | None:
        return None if self.participants is None else self.participants / self.adopted - 1

    @property
    def pricing_load(self) -> float:
        """No credit is taken for a favorable bias, which may not last."""
        return max(self.bias or 0, 0)

    @property
    def valuation_load(self) -> float:
        """Benefits paid elsewhere are based on the average itself, and so have no bias."""
        return self.pricing_load * self.share_at_listed_schools


def doubtful_counts(schools: Schools) -> Flags:
    """Large schools with so few participants that the count may be a fault in the records."""
    if schools.participants is None:
        return np.zeros(len(schools.names), bool)
    students = schools.enrollment.mean(axis=0)
    share, own = students / students.sum(), schools.participants / schools.participants.sum()
    doubtful: Flags = (share >= _LARGE_SCHOOL) & (own < share * _FAR_TOO_FEW)
    return doubtful


def bias_without(schools: Schools, left_out: Flags) -> float:
    """The bias among the other schools."""
    assert schools.participants is not None
    students, own = schools.enrollment.mean(axis=0) * ~left_out, schools.participants * ~left_out
    return weighted_average(schools, own) / weighted_average(schools, students) - 1
