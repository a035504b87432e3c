"""Collapsing rows that behave alike."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers

_DENSE_KEYS = 1 << 22


@dataclass(frozen=True, eq=False)
class Groups:
    """`of_row` gives each row's group, and `example` one row of each group."""

    of_row: Integers
    example: Integers

    def __len__(self) -> int:
        return len(self.example)

    def sum(self, amounts: Floats) -> Floats:
        return totals(self.of_row, amounts, len(self))


def group_by(*columns: Integers) -> Groups:
    """Group the rows that agree in every column."""
    key, span = np.zeros(len(columns[0]), np.int64), 1
    for column in columns if len(key) else ():
        low = int(column.min())
        if (width := int(column.max()) - low + 1) == 1:
            continue
        if span * width > _DENSE_KEYS:
            taken, key = np.unique(key, return_inverse=True)
            span = len(taken)
        span *= width
        key *= width  # in place, since the rows may be millions
        key += column
        key -= low
    # A look-up table over the keys spares sorting the rows.
    present, number = np.zeros(span, bool), np.empty(span, np.int32)
    present[key] = True
    taken = np.flatnonzero(present)
    number[taken] = np.arange(len(taken))
    key[:] = number[key]
    example = np.empty(len(taken), np.int64)
    example[key] = np.arange(len(key))
    return Groups(key, example)


def totals(positions: Integers, amounts: Floats, size: int) -> Floats:
    """The sum of the amounts at each position."""
    positions, amounts = np.broadcast_arrays(positions, amounts)
    return np.bincount(positions.ravel(), amounts.ravel(), size).astype(float)


def padded(amounts: Floats, *shape: int) -> Floats:
    """Extend with zeros, or cut, to the given shape."""
    kept = amounts[tuple(slice(size) for size in shape)]
    whole = np.zeros(shape, kept.dtype)
    whole[tuple(slice(size) for size in kept.shape)] = kept
    return whole


def distinct(values: Integers) -> list[int]:
    """In order. np.unique would first import numpy.ma, which takes as long as a small valuation."""
    return sorted(set(values.tolist()))
