"""The assumed return against investment consultants' outlooks."""

import math
from dataclasses import dataclass
from statistics import NormalDist, fmean

from valuation_core.inputs.params.audit import CapitalMarkets, Consultant


@dataclass(frozen=True)
class Range:
    """The compound yearly return over a horizon: its quartiles, and its chance of sufficing."""

    lower: float
    median: float
    upper: float
    probability: float


def normalized_return(consultant: Consultant, inflation: float) -> float:
    """The consultant's real return plus a common rate of inflation."""
    return consultant.expected_return - consultant.inflation + inflation


def return_range(mean: float, deviation: float, years: int, target: float) -> Range:
    """Yearly returns are independent and lognormal, with this arithmetic mean and deviation."""
    variance = math.log1p((deviation / (1 + mean)) ** 2)
    average = NormalDist(math.log1p(mean) - variance / 2, math.sqrt(variance / years))
    lower, median, upper = map(math.expm1, average.quantiles(4))
    return Range(lower, median, upper, 1 - average.cdf(math.log1p(target)))


@dataclass(frozen=True)
class Horizon:
    """Every consultant's range over one number of years."""

    years: int
    target: float
    """The assumed return, compounded over those years."""
    ranges: dict[str, Range]

    @classmethod
    def of(cls, markets: CapitalMarkets, assumed: list[float]) -> "Horizon":
        """`assumed` is the valuation's return in each year of the horizon."""
        years, target = len(assumed), math.expm1(fmean(map(math.log1p, assumed)))
        ranges = {
            name: return_range(normalized_return(x, markets.inflation), x.deviation, years, target)
            for name, x in markets.consultants.items()
        }
        return cls(years, target, ranges)

    @property
    def average(self) -> Range:
        columns = zip(*(vars(each).values() for each in self.ranges.values()), strict=True)
        return Range(*map(fmean, columns))

    @property
    def within_range(self) -> bool:
        return self.average.lower <= self.target <= self.average.upper

    @property
    def above_median(self) -> bool:
        return self.target > self.average.median
