"""Account balances behind one tuition payment, kept so that any cap can be applied exactly."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from valuation_core.inputs.arrays import Floats


@dataclass(frozen=True, eq=False)
class Balances:
    """A sum of lesser-of benefits is piecewise linear in the cap. These are its corners."""

    caps: Floats
    totals: Floats

    @classmethod
    def of(cls, ascending: Floats, years: Floats) -> Self:
        """From each contract's balance for a year of tuition, and the years that it draws."""
        years_above = years.sum() - np.cumsum(years)
        totals = np.cumsum(years * ascending) + years_above * ascending
        return cls(np.append(0.0, ascending), np.append(0.0, totals))

    def capped(self, cap: Floats | float) -> Floats:
        """The sum over contracts of years drawn times the lesser of balance and cap."""
        return np.asarray(np.interp(cap, self.caps, self.totals))
