"""Intervals, limited-fluctuation credibility, and the blend of experience with an assumption."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.studies.experience.cells import Pool, Sums

CONFIDENCE = 0.95
TOLERANCE = 0.05
"""Experience is fully credible when its interval is within this share of it."""
_TAIL = (1 - CONFIDENCE) / 2
_NORMAL = NormalDist().inv_cdf(1 - _TAIL)
_POWERS = np.linspace(-3, 3, 601)


@dataclass(frozen=True)
class Observed:
    """An actual total, with the limits of what its true mean may be."""

    actual: float
    limits: tuple[float, float] | None
    credibility: float

    def blended(self, assumed: float) -> float:
        """Z * actual + (1 - Z) * assumed, but never a figure that the experience rules out."""
        return self.within(self.credibility * self.actual + (1 - self.credibility) * assumed)

    def within(self, amount: float) -> float:
        return min(max(amount, self.limits[0]), self.limits[1]) if self.limits else amount


def of_events(sums: Sums) -> Observed:
    """Jeffreys' binomial interval, which keeps its coverage when events are few."""
    from scipy.special import betaincinv

    actual, exposure = sums["actual"], sums["exposure"]
    if not exposure:
        return Observed(0, None, 0)
    others = max(exposure - actual, 0)
    low, high = betaincinv(actual + 0.5, others + 0.5, [_TAIL, 1 - _TAIL]) * exposure
    limits = (float(low) if actual else 0, float(high) if others else exposure)
    margin = _NORMAL * math.sqrt(actual * others / exposure)
    return Observed(actual, limits, _credibility(actual, margin))


def of_amounts(actual: float, squared_errors: float, observations: float) -> Observed:
    """Student's interval, from the squares of each observation less its share of the total."""
    from scipy.special import stdtrit

    if observations < 2:
        return Observed(actual, None, 0)
    variance = max(squared_errors, 0) * observations / (observations - 1)
    margin = float(stdtrit(observations - 1, 1 - _TAIL)) * math.sqrt(variance)
    return Observed(
        actual, (max(actual - margin, 0), actual + margin), _credibility(actual, margin)
    )


def _credibility(actual: float, margin: float) -> float:
    """For events, this is sqrt(actual / (1,537 * (1 - rate)))."""
    return min(TOLERANCE * actual / margin, 1) if margin else float(actual > 0)


def credible_events(groups: Mapping[int, Sequence[Pool]]) -> dict[int, list[float]]:
    """The events to assume in each pool of each group.

    The whole sets the level, and the groups and then the pools share it out. Blending each pool
    with its own assumption alone would leave a clear general difference mostly unmended.
    """
    totals = [Sums.of(pool.sums for pool in pools) for pools in groups.values()]
    whole = Sums.of(totals)
    levels = _shared_out(of_events(whole).blended(whole["current"]), totals, _as_assumed(totals))
    return {
        group: _shared_out(level, [pool.sums for pool in pools], _graduated(pools))
        for (group, pools), level in zip(groups.items(), levels, strict=True)
    }


def _as_assumed(parts: Sequence[Sums]) -> Floats:
    """How today's assumption shares out the events, or else the exposure does."""
    by = "current" if any(part["current"] for part in parts) else "exposure"
    shares: Floats = np.array([part[by] for part in parts])
    return shares / float(shares.sum() or 1)


def _graduated(pools: Sequence[Pool]) -> Floats:
    """Today's shares, tilted by a power of the years if the events lean by more than chance.

    Raising a whole table for an excess in its later years would overstate its first ones.
    """
    sums, years = [pool.sums for pool in pools], np.log1p([pool.first for pool in pools])
    shares = _as_assumed(sums)
    actual = np.array([each["actual"] for each in sums]) * (shares > 0)
    spread = shares @ (years - shares @ years) ** 2
    lean = actual @ (years - shares @ years)
    if lean**2 <= _NORMAL**2 * actual.sum() * spread + 1e-9:
        return shares
    tilted = shares * np.exp(np.outer(_POWERS, years))
    tilted /= tilted.sum(axis=1, keepdims=True)
    return np.asarray(tilted[np.abs(tilted @ years - actual @ years / actual.sum()).argmin()])


def _shared_out(events: float, parts: Sequence[Sums], shares: Floats) -> list[float]:
    """The parts that are least credible make up the difference from the total."""
    seen = [of_events(part) for part in parts]
    blends = [x.blended(events * share) for x, share in zip(seen, shares.tolist(), strict=True)]
    slack = [blend * (1 - x.credibility) for x, blend in zip(seen, blends, strict=True)]
    short = (events - sum(blends)) / (sum(slack) or math.inf)
    return [x.within(b + short * s) for x, b, s in zip(seen, blends, slack, strict=True)]
