"""Experience summed by group and year, and the pooling of cells that are too thin."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import UNKNOWN
from valuation_core.model.grouping import group_by

ENOUGH_TO_STAND = 20
"""A cell with fewer events than this, at its group's general level, joins the next."""


class Sums(dict[str, float]):
    """Named totals that add. One that is absent is zero.

    `expected` is on the assumptions then in force, and `current` on today's.
    """

    def __missing__(self, name: str) -> float:
        return 0.0

    @classmethod
    def of(cls, parts: Iterable["Sums"]) -> "Sums":
        total = cls()
        for part in parts:
            for name, amount in part.items():
                total[name] += amount
        return total


Cells = dict[tuple[int, int], Sums]
"""By a group's position and a number of years. Either may be unknown."""


def tally(group: Integers | int, years: Integers, rows: Flags, **amounts: Floats) -> Cells:
    """Each amount, summed over these rows."""
    at = slice(None) if rows.all() else np.flatnonzero(rows)
    keys = np.broadcast_to(group, years.shape)[at], years[at]
    groups = group_by(*keys)
    sums = {name: groups.sum(amount[at]).tolist() for name, amount in amounts.items()}
    return {
        (int(keys[0][row]), int(keys[1][row])): Sums({name: x[n] for name, x in sums.items()})
        for n, row in enumerate(groups.example)
    }


def combined(parts: Iterable[Cells]) -> Cells:
    whole: Cells = {}
    for cells in parts:
        for key, sums in cells.items():
            whole[key] = Sums.of([whole.get(key, Sums()), sums])
    return dict(sorted(whole.items()))


@dataclass(frozen=True)
class Pool:
    """Neighboring years of one group. The last pool runs on, and takes the unknown years."""

    first: int
    last: int | None
    cells: dict[int, Sums]

    @property
    def sums(self) -> Sums:
        return Sums.of(self.cells.values())

    @property
    def label(self) -> str:
        if self.last is None:
            return f"{self.first} or more" if self.first else "All"
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"

    def holds(self, years: int) -> bool:
        if years == UNKNOWN:
            return self.last is None
        return self.first <= years and (self.last is None or years <= self.last)


def pooled(
    cells: Cells, ultimate: int, first_apart: bool = False, by_exposure: bool = False
) -> dict[int, list[Pool]]:
    """Each group's pools. Years from `ultimate` on are always together."""
    groups: dict[int, dict[int, Sums]] = {}
    for (group, years), sums in cells.items():
        groups.setdefault(group, {})[years] = sums
    pools = {}
    for group, own in groups.items():
        sizes = {years: x["exposure"] for years, x in own.items()} if by_exposure else _sizes(own)
        firsts = _firsts(sizes, ultimate, first_apart)
        spans = zip(firsts, [*(first - 1 for first in firsts[1:]), None], strict=True)
        bare = [Pool(first, last, {}) for first, last in spans]
        pools[group] = [
            Pool(p.first, p.last, {years: x for years, x in own.items() if p.holds(years)})
            for p in bare
        ]
    return pools


def _sizes(cells: Mapping[int, Sums]) -> dict[int, float]:
    """The group's events, spread as assumed. Pooling on a cell's own luck would bias its rate."""
    total = Sums.of(cells.values())
    by = "current" if total["current"] else "exposure"
    return {years: total["actual"] * x[by] / (total[by] or 1) for years, x in cells.items()}


def _firsts(sizes: Mapping[int, float], ultimate: int, first_apart: bool) -> list[int]:
    firsts, gathered = [0], 0.0
    for years in range(ultimate):
        gathered += sizes.get(years, 0)
        later = [size for each, size in sizes.items() if each > years]
        stands = min(gathered, sum(later)) >= ENOUGH_TO_STAND
        if stands or (first_apart and not years and gathered and later):
            firsts.append(years + 1)
            gathered = 0
    return firsts
