"""The simulation's random draws, and a median that prices only the paths near it."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.progress import advanced

T = TypeVar("T")

# Each stream of draws is seeded apart, so its size is part of what a seed means.
_STREAM = 1000
# Paths are priced a block at a time, so that the arrays stay in the processor's cache.
_BLOCK = 4 * _STREAM
_THREADS = 2
_MOST_KEPT = 30_000_000
"""Draws that are kept for the next case, rather than made again: 240 MB."""
_CLEAR = 250
"""The fewest paths, at each end of those priced, that must all fall on the side foreseen."""
_FIRST_REACH = 10
"""In typical errors of the forecast. As a rule it is far enough, and no second pass is needed."""
_ALIKE = 0.1
"""Two cases are alike if knowing one's errors leaves only this much of the other's."""
_PER_FACTOR = 5
_RIDGE = 1e-6
"""Lets the regression be solved where two variables are perfectly correlated."""


class Draws:
    """Correlated standard normals, in blocks by variable, year and path."""

    def __init__(self, settings: Simulation) -> None:
        self.key = settings.seed, settings.paths, settings.correlation_matrix()
        self._seed, self._count, correlations = self.key
        values, vectors = np.linalg.eigh(correlations)
        # The symmetric square root is unique, and exists for a singular matrix too.
        self._root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        self.guide: Floats | None = None
        """What each path cost in the first case that was priced on them all."""
        self._kept: Floats | None = None
        self._errors = np.full(settings.paths, np.nan)
        """Price less forecast in an earlier case, for the paths that it priced."""

    def are_kept(self, years: int) -> bool:
        return self._kept is not None and self._kept.shape[1] >= years

    def by_block(
        self, work: Callable[[Floats], T], years: int, paths: Integers | None = None
    ) -> Iterator[T]:
        """The work's result for each block of every path or, once they are kept, of those chosen.

        The blocks are the same on any machine, so the threads change no figure.
        """
        count = self._count if paths is None else len(paths)
        kept, shape = self._kept, (len(self._root), years, count)
        are_kept = self.are_kept(years)
        if not are_kept:
            kept = np.empty(shape) if math.prod(shape) <= _MOST_KEPT else None

        def block(first: int) -> T:
            these = slice(first, min(first + _BLOCK, count))
            if kept is None:
                return work(self._draw(first, np.empty((*shape[:2], these.stop - first))))
            if not are_kept:
                return work(self._draw(first, kept[..., these]))
            drawn = kept[:, :years]
            return work(drawn[..., these] if paths is None else drawn.take(paths[these], axis=2))

        firsts = range(0, count, _BLOCK)
        with ThreadPoolExecutor(_THREADS) as threads:
            each = threads.map if len(firsts) > 1 else map
            for done, result in enumerate(each(block, firsts), start=1):
                yield result
                if paths is None:
                    advanced(min(done * _BLOCK, count), count)
        if kept is not None:
            self._kept = kept

    def median(self, price: Callable[[Integers], Floats]) -> float:
        """Of a case's prices, once the draws are kept and there is a guide.

        The steps of a search are so alike that their forecasts err alike. So the errors of one
        step correct the next, which then has few paths to price.
        """
        forecast, errors = self._forecast(price)
        error, left = _typical(errors), _typical(errors - self._errors[: len(errors)])
        could_cross = _near(forecast, error / 2)  # the outer half of those priced is only a check
        if left < _ALIKE * error and not np.isnan(self._errors[could_cross]).any():
            return guided_median(price, forecast + np.nan_to_num(self._errors), left)
        self._errors[:] = np.nan
        self._errors[: len(errors)] = errors

        def price_and_note(paths: Integers) -> Floats:
            prices = price(paths)
            self._errors[paths] = prices - forecast[paths]
            return prices

        return guided_median(price_and_note, forecast, error)

    def _forecast(self, price: Callable[[Integers], Floats]) -> tuple[Floats, Floats]:
        """Every path's price, by regression on the guide and the draws, and the pilot's errors."""
        assert self._kept is not None
        assert self.guide is not None
        draws = self._kept.reshape(-1, self._kept.shape[2])
        guide = (self.guide - self.guide.mean()) / (self.guide.std() or 1)
        pilot = min(max(_STREAM, _PER_FACTOR * len(draws)), len(guide))
        factors = np.vstack([np.ones(pilot), guide[:pilot], draws[:, :pilot]])
        prices = price(np.arange(pilot))
        weights = np.linalg.solve(
            factors @ factors.T + _RIDGE * np.eye(len(factors)), factors @ prices
        )
        forecast: Floats = weights[0] + weights[1] * guide + weights[2:] @ draws
        return forecast, prices - forecast[:pilot]

    def _draw(self, first: int, block: Floats) -> Floats:
        """Fill a block that begins at the given path."""
        for start in range(0, block.shape[2], _STREAM):
            # Years come first in each stream, so a longer projection only adds draws.
            stream = np.swapaxes(block[..., start : start + _STREAM], 0, 1)
            random = np.random.default_rng([self._seed, first + start])
            np.matmul(self._root, random.standard_normal(stream.shape), out=stream)
        return block


def guided_median(price: Callable[[Integers], Floats], forecast: Floats, error: float) -> float:
    """The median of the paths' prices.

    They are ranked by the forecast, and priced outward from the middle until the outer half of
    those priced, on each side, all lie on that side of the median.
    """
    count, order = len(forecast), np.argsort(forecast)
    low = high = count // 2
    prices, reach = np.empty(count), max(len(_near(forecast, error)) // 2, 2 * _CLEAR)
    while True:
        start, stop = max(count // 2 - reach, 0), min(count - count // 2 + reach, count)
        ranks = np.r_[start:low, high:stop]
        ranks = ranks[np.argsort(order[ranks])]  # in the order of storage, which reads faster
        prices[ranks] = price(order[ranks])
        low, high = start, stop
        band = prices[low:high]
        median = float(np.median(band))
        from_middle = np.arange(low, high) - (count - 1) / 2
        farthest = np.abs(from_middle[(band - median) * from_middle < 0]).max(initial=0)
        if 2 * farthest <= reach or low == 0:
            return median
        reach = int(2.2 * farthest)


def _typical(errors: Floats) -> float:
    return float(np.median(np.abs(errors)))


def _near(forecast: Floats, error: float) -> Integers:
    """The paths that are priced first."""
    return np.flatnonzero(np.abs(forecast - np.median(forecast)) < _FIRST_REACH * error)
