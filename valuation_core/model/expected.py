"""What the contracts are expected to draw, before any rate of tuition or interest is applied."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.balances import Balances
from valuation_core.model.grouping import padded


@dataclass(frozen=True, eq=False)
class Expected:
    """Fiscal years count from 0, as do tuition payments and academic years."""

    tuition_years: Floats
    """Years of tuition, by payout, the academic year that prices them, and payment."""
    frozen_tuition: Floats
    """Dollars, by payment."""
    refunded_years: Floats
    """Years of tuition, by payout, the academic year that prices them, and fiscal year."""
    refunded_deposits: Floats
    """Dollars, by the year from which they earn interest, and fiscal year."""
    fixed_refunds: Floats
    """Dollars, by fiscal year."""
    installments: Floats
    """Dollars, by fiscal year."""
    closing_contracts: Floats
    """Contracts that end in each fiscal year."""
    paying_contracts: Floats
    """Contracts that draw any tuition in each fiscal year."""
    balances: list[Balances] = field(default_factory=list)
    """Kept only when some outcome pays a balance."""
    units: dict[str, float] = field(default_factory=dict)
    """Where the census's units go: paid, refunded or forfeited."""

    @classmethod
    def nothing(cls, payouts: int, years: int, terms: int) -> Self:
        return cls(
            tuition_years=np.zeros((payouts, years + 1, years * terms)),
            frozen_tuition=np.zeros(years * terms),
            refunded_years=np.zeros((payouts, years + 1, years)),
            refunded_deposits=np.zeros((years, years)),
            fixed_refunds=np.zeros(years),
            installments=np.zeros(years),
            closing_contracts=np.zeros(years),
            paying_contracts=np.zeros(years),
            units={"paid": 0, "refunded": 0, "forfeited": 0},
        )

    @property
    def years(self) -> int:
        return len(self.installments)

    @property
    def open_contracts(self) -> Floats:
        """In force at the start of each fiscal year."""
        return np.cumsum(self.closing_contracts[::-1])[::-1]

    def lasting(self, years: int) -> Self:
        """A copy over another number of fiscal years."""
        terms = len(self.frozen_tuition) // self.years
        copy = self.nothing(len(self.tuition_years), years, terms)
        for name, array in vars(copy).items():
            if isinstance(array, np.ndarray):
                array[:] = padded(getattr(self, name), *array.shape)
        copy.balances.extend(each for each in self.balances if each.payment < years * terms)
        copy.units.update(self.units)
        return copy
