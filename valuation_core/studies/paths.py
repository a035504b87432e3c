"""The simulation's random draws, and a median that prices only the paths near it."""

from collections.abc import Callable, Iterator

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.params.simulation import Simulation

# Each stream of draws is seeded apart, so its size is part of what a seed means.
_STREAM = 1000
# Paths are priced a block at a time, so that the arrays stay in the processor's cache.
_BLOCK = 8 * _STREAM
_MOST_KEPT = 30_000_000
"""Draws that are kept for the next case, rather than made again: 240 MB."""
_CLEAR = 250
"""The fewest paths, at each end of those priced, that must all fall on the side foreseen."""
_FIRST_REACH = 10
"""In typical errors of the forecast. As a rule it is far enough, and no second pass is needed."""
_PER_FACTOR = 5
_RIDGE = 1e-6
"""Lets the regression be solved where two variables are perfectly correlated."""


class Draws:
    """Correlated standard normals, in blocks by variable, year and path."""

    def __init__(self, settings: Simulation) -> None:
        self.key = settings.seed, settings.paths, settings.correlation_matrix()
        self.guide: Floats | None = None
        """What each path cost in the first case that was priced on them all."""
        self._kept: Floats | None = None

    def are_kept(self, years: int) -> bool:
        return self._kept is not None and self._kept.shape[1] >= years

    def blocks(self, years: int, paths: Integers | None = None) -> Iterator[Floats]:
        """Of every path or, once the draws are kept, of those chosen."""
        if self._kept is None or not self.are_kept(years):
            yield from self._drawn(years)
            return
        kept = self._kept[:, :years]
        for first in range(0, kept.shape[2] if paths is None else len(paths), _BLOCK):
            block = slice(first, first + _BLOCK)
            yield kept[..., block] if paths is None else kept.take(paths[block], axis=2)

    def forecast(self, price: Callable[[Integers], Floats]) -> tuple[Floats, float]:
        """Every path's price and its typical error, by regression on the guide and the draws."""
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
        return forecast, float(np.median(np.abs(prices - forecast[:pilot])))

    def _drawn(self, years: int) -> Iterator[Floats]:
        seed, paths, correlations = self.key
        values, vectors = np.linalg.eigh(correlations)
        # The symmetric square root is unique, and exists for a singular matrix too.
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        keep = paths * years * len(root) <= _MOST_KEPT
        room = np.empty((len(root), years, paths if keep else _BLOCK))
        for first in range(0, paths, _BLOCK):
            block = room[..., first * keep :][..., : min(_BLOCK, paths - first)]
            for start in range(0, block.shape[2], _STREAM):
                # Years come first in each stream, so a longer projection only adds draws.
                stream = np.swapaxes(block[..., start : start + _STREAM], 0, 1)
                random = np.random.default_rng([seed, first + start])
                np.matmul(root, random.standard_normal(stream.shape), out=stream)
            yield block
        self._kept = room if keep else self._kept


def guided_median(price: Callable[[Integers], Floats], forecast: Floats, error: float) -> float:
    """The median of the paths' prices.

    They are ranked by the forecast, and priced outward from the middle until the outer half of
    those priced, on each side, all lie on that side of the median.
    """
    count, order = len(forecast), np.argsort(forecast)
    low = high = count // 2
    near = np.abs(forecast - forecast[order[low]]) < _FIRST_REACH * error
    prices, reach = np.empty(count), max(int(near.sum()) // 2, 2 * _CLEAR)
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
