"""What the contracts are expected to draw, before any rate of tuition or interest is applied."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.benefits.claims import Claims
from valuation_core.model.grouping import padded


@dataclass(frozen=True, eq=False)
class Expected:
    """Fiscal years count from 0, as do tuition payments and academic years."""

    tuition_years: Floats
    """Years of tuition drawn, whatever they then pay, by payout and payment."""
    installments: Floats
    """Dollars, by fiscal year."""
    closing_contracts: Floats
    """Contracts that end in each fiscal year."""
    paying_contracts: Floats
    """Contracts that draw any tuition in each fiscal year."""
    tuition: Claims = field(default_factory=Claims)
    """By payment."""
    refunds: Claims = field(default_factory=Claims)
    """By fiscal year, with cancellations."""
    units: dict[str, float] = field(default_factory=dict)
    """Where the census's units go: paid, refunded or forfeited."""

    @classmethod
    def nothing(cls, payouts: int, years: int, terms: int) -> Self:
        units = {"paid": 0.0, "refunded": 0.0, "forfeited": 0.0}
        installments, closing, paying = np.zeros((3, years))
        return cls(np.zeros((payouts, years * terms)), installments, closing, paying, units=units)

    @property
    def years(self) -> int:
        return len(self.installments)

    @property
    def open_contracts(self) -> Floats:
        """In force at the start of each fiscal year."""
        return np.cumsum(self.closing_contracts[::-1])[::-1]

    def lasting(self, years: int) -> Self:
        """The same over another number of fiscal years."""
        if years == self.years:
            return self
        payouts, payments = self.tuition_years.shape
        return replace(
            self,
            tuition_years=padded(self.tuition_years, payouts, payments // self.years * years),
            installments=padded(self.installments, years),
            closing_contracts=padded(self.closing_contracts, years),
            paying_contracts=padded(self.paying_contracts, years),
        )

    def __add__(self, other: Self) -> Self:
        years = max(self.years, other.years)
        mine, theirs = vars(self.lasting(years)), vars(other.lasting(years))
        sums = {name: mine[name] + theirs[name] for name in mine if name != "units"}
        units = {fate: count + other.units[fate] for fate, count in self.units.items()}
        return type(self)(**sums, units=units)
