"""The greater or lesser of several amounts, taken contract by contract on every path.

Each amount is a contract's facts times a path's prices. So where the same amount wins for every
contract of a set, the formula may be taken on the set's totals. A set is halved until that
holds, or until it is small enough to work through. The result is exact either way.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.params.formulas import Amount, Choice
from valuation_core.model.benefits.prices import Price, Prices
from valuation_core.model.benefits.stakes import Dates, Part
from valuation_core.model.grouping import group_by, padded

# Sets no larger than these are quicker to work through than to halve.
_FEW_ROWS, _FEW_CELLS = 12, 50_000
_SMALL_PARCEL = 200


class _Pick(NamedTuple):
    """A formula whose amounts are numbered."""

    function: np.ufunc
    of: tuple["_Pick | int", ...]

    def __call__(self, values: Floats) -> Floats:
        """Its value, from those of the amounts along the first axis."""
        options = (values[each] if isinstance(each, int) else each(values) for each in self.of)
        return np.asarray(reduce(self.function, options))


class _Priced(NamedTuple):
    """The facts of one amount that meet one price."""

    amount: int
    facts: list[int]
    price: Price
    holdings: Floats
    """By year, and by fact and occasion together."""
    year: Integers


@dataclass(frozen=True, eq=False)
class Parcel:
    """Rows whose facts meet the same prices. An occasion is a run of dates at one set of prices."""

    formula: _Pick
    amounts: int
    priced: list[_Priced]
    facts: Floats
    """By fact and row, for one unit."""
    units: Floats
    first_rows: Integers
    """Where each cohort's rows begin."""
    chance: Floats
    """By occasion, date within the fiscal year, and cohort."""
    year: Integers
    """The fiscal year of each occasion."""

    def add_to(self, paid: Floats, prices: Prices) -> None:
        """`paid` runs by fiscal year, date within it, and path."""
        occasions, paths = len(self.year), paid.shape[-1]
        priced = np.zeros((self.amounts, len(self.facts), occasions, paths))
        for each in self.priced:
            worth = prices.worth(each.price, each.holdings, each.year)
            by_fact = worth.T.reshape(len(each.facts), occasions, -1)
            for fact, dollars in zip(each.facts, by_fact, strict=True):
                priced[each.amount, fact] += dollars  # a list for an index would copy it twice
        if not prices.paths:
            by_row = self.formula(priced[..., 0].swapaxes(1, 2) @ self.facts)
            by_row *= self.units
            by_cohort = np.add.reduceat(by_row, self.first_rows, axis=1)
            np.add.at(paid, self.year, self.chance @ by_cohort[..., None])
            return
        sizes = np.diff(self.first_rows, append=len(self.units))
        for n, year in enumerate(self.year):
            units = self.chance[n].repeat(sizes, axis=1) * self.units
            rows = units.any(axis=0)
            paid[year] += _summed(
                self.formula, priced[:, :, n], self.facts[:, rows], units[:, rows]
            )


def parcels(
    formula: Choice,
    parts: Mapping[Amount, list[Part]],
    dates: Dates,
    units: Floats,
    cohort: Integers,
    chance: Floats,
) -> Iterator[Parcel]:
    """Rows share a parcel if they share every variant and, if they are many, their last year."""
    every = [(i, part) for i, its_parts in enumerate(parts.values()) for part in its_parts]
    facts = {part.name: np.broadcast_to(part.fact, len(units)) for _, part in every}
    variants = [np.broadcast_to(part.variant, len(units)) for _, part in every]
    last_year = ((chance > 0) * dates.fiscal_year).max(axis=1) * (len(units) > _SMALL_PARCEL)
    varied = {id(part.variant): part.variant for _, part in every if np.ndim(part.variant)}
    parcel = group_by(last_year[cohort], *map(np.asarray, varied.values())).of_row
    order = np.argsort(parcel * len(chance) + cohort, kind="stable")
    occasion = dates.fiscal_year + dates.academic_year
    for rows in np.split(order, np.flatnonzero(np.diff(parcel[order])) + 1):
        first_rows = np.flatnonzero(np.diff(cohort[rows], prepend=-1))
        theirs = chance[cohort[rows[first_rows]]]
        theirs *= np.logical_or.reduceat(units[rows] > 0, first_rows)[:, None]
        columns = {name: x for name, fact in facts.items() if (x := fact[rows]).any()}
        if not (columns and len(possible := np.flatnonzero(theirs.any(axis=0)))):
            continue
        _, first, which = np.unique(occasion[possible], return_index=True, return_inverse=True)
        chances = np.zeros((len(first), dates.per_year, len(theirs)))
        chances[which, possible % dates.per_year] = theirs[:, possible].T
        date = possible[first]
        year = dates.fiscal_year[date]
        priced: dict[tuple[int, Price], dict[int, Floats]] = {}
        for (i, part), variant in zip(every, variants, strict=True):
            holdings = part.holdings[variant[rows[0]]]
            holdings = holdings[:, np.minimum(date, holdings.shape[1] - 1)]
            if part.name in columns and holdings.any():
                priced.setdefault((i, part.price), {})[list(columns).index(part.name)] = holdings
        yield Parcel(
            _numbered(formula, list(parts)),
            len(parts),
            [_side_by_side(*key, by_fact, year) for key, by_fact in priced.items()],
            np.array(list(columns.values())),
            units[rows],
            first_rows,
            chances,
            year,
        )


def _numbered(formula: Choice, amounts: list[Amount]) -> _Pick:
    options = (
        amounts.index(each) if isinstance(each, Amount) else _numbered(each, amounts)
        for each in formula.of
    )
    return _Pick(np.maximum if formula.pick == "greater_of" else np.minimum, tuple(options))


def _side_by_side(amount: int, price: Price, by_fact: dict[int, Floats], year: Integers) -> _Priced:
    years = 1 + max(int(np.nonzero(x)[0][-1]) for x in by_fact.values())
    holdings = np.hstack([padded(x, years, len(year)) for x in by_fact.values()])
    return _Priced(amount, list(by_fact), price, holdings, np.tile(year, len(by_fact)))


def _summed(formula: _Pick, prices: Floats, facts: Floats, units: Floats) -> Floats:
    """By date and path. `prices` runs by amount, fact and path, and `units` by date and row."""
    rows = facts.shape[1]
    if rows <= _FEW_ROWS or rows * prices.shape[-1] <= _FEW_CELLS:
        return units @ formula(facts.T @ prices)
    total = formula(units @ facts.T @ prices)
    low, high = facts.min(axis=1), facts.max(axis=1)
    mixed = np.flatnonzero(~_one_amount_wins(formula, prices, low, high))
    if len(mixed):
        prices = prices.take(mixed, axis=-1)
        widest = np.argmax((high - low) * np.ptp(prices[..., 0], axis=0))
        order = np.argpartition(facts[widest], rows // 2)
        halves = order[: rows // 2], order[rows // 2 :]
        total[:, mixed] = sum(_summed(formula, prices, facts[:, i], units[:, i]) for i in halves)
    return total


def _one_amount_wins(formula: _Pick, prices: Floats, low: Floats, high: Floats) -> Flags:
    """By path, whether the formula equals one of its amounts for all facts in these ranges."""
    amounts, middle, reach = len(prices), (high + low) / 2, (high - low) / 2
    # The least by which each amount can exceed each other.
    lead = np.zeros((amounts, amounts, prices.shape[-1]))
    for i, j in combinations(range(amounts), 2):
        gap = prices[i] - prices[j]
        usual, doubt = middle @ gap, reach @ np.abs(gap)
        lead[i, j], lead[j, i] = usual - doubt, -usual - doubt
    never_below = formula(lead) >= 0
    never_above = formula(-lead.swapaxes(0, 1)) <= 0
    return np.asarray((never_below & never_above).any(axis=0))
