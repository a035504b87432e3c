"""The contracts, as one array for each fact."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from valuation_core.arrays import Flags, Floats, Integers

UNKNOWN = -1
_DEFAULTS = {
    "count": 1.0,
    "units_used": 0.0,
    "status": 0,
    "payment_plan": UNKNOWN,
    "years_since_purchase": UNKNOWN,
    "paid_in": np.nan,
    "account_balance": np.nan,
    "frozen_value": np.nan,
    "installment": 0.0,
    "payments_remaining": 0,
}


class Status(IntEnum):
    """Where a contract stands. The last three are no longer in force."""

    ACTIVE = 0
    DELINQUENT = 1
    INACTIVE = 2
    DEPLETED = 3
    CANCELLED = 4
    EXPIRED = 5


@dataclass(frozen=True, eq=False)
class Census:
    """A row is one contract, or `count` identical ones. Amounts are for one contract.

    Codes are positions in the plan's lists. An unknown amount is NaN.
    """

    contract_type: Integers
    entrance_year: Integers
    units_bought: Floats
    count: Floats
    units_used: Floats
    status: Integers
    payment_plan: Integers
    years_since_purchase: Integers
    paid_in: Floats
    account_balance: Floats
    frozen_value: Floats
    installment: Floats
    payments_remaining: Integers

    @classmethod
    def of(cls, **columns: Any) -> Self:
        """Build from arrays or single values; the first three fields are required."""
        given = _DEFAULTS | columns
        arrays = {
            field.name: np.asarray(given[field.name], np.int64 if field.type is Integers else float)
            for field in fields(cls)
        }
        # Broadcasting keeps a column that was not supplied from taking any memory.
        shape = np.broadcast_shapes((1,), *(array.shape for array in arrays.values()))
        return cls(**{name: np.broadcast_to(array, shape) for name, array in arrays.items()})

    def __len__(self) -> int:
        return len(self.count)

    def __getitem__(self, rows: Flags | Integers) -> Self:
        if rows.dtype == bool:
            if rows.all():
                return self
            rows = np.flatnonzero(rows)
        return replace(self, **{name: _take(array, rows) for name, array in vars(self).items()})

    def __add__(self, other: Self) -> Self:
        joined = {name: np.concatenate([a, getattr(other, name)]) for name, a in vars(self).items()}
        return replace(self, **joined)

    def batches(self, most: int) -> Iterator[Self]:
        """The rows in turn, so many at a time. Nothing is copied."""
        for at in range(0, len(self), most):
            yield replace(self, **{name: x[at : at + most] for name, x in vars(self).items()})

    def changed(self, rows: Integers, **columns: Any) -> Self:
        """A copy in which some rows have other values."""
        copies = {name: getattr(self, name).copy() for name in columns}
        for name, values in columns.items():
            copies[name][rows] = values
        return replace(self, **copies)

    def without(self, *names: str) -> Self:
        """As if these columns had not been given."""
        return replace(
            self, **{name: np.broadcast_to(_DEFAULTS[name], len(self)) for name in names}
        )

    @property
    def in_force(self) -> Flags:
        return self.status < Status.DEPLETED

    @property
    def contracts(self) -> float:
        return float(self.count[self.in_force].sum())

    @property
    def units_remaining(self) -> Floats:
        """Those bought, where use is unknown."""
        return np.maximum(self.units_bought - np.fmax(self.units_used, 0), 0)

    @property
    def balance(self) -> Floats:
        """The account balance or, failing that, the unused share of what was paid in."""
        unused_paid_in = self.paid_in * self.units_remaining / self.units_bought
        return np.where(np.isnan(self.account_balance), unused_paid_in, self.account_balance)


def _take(array: NDArray[Any], rows: NDArray[Any]) -> NDArray[Any]:
    constant = len(array) > 0 and array.strides == (0,)
    return np.broadcast_to(array[0], len(rows)) if constant else array[rows]
