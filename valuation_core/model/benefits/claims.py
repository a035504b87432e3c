"""Expected payments of one kind, held in a form that any economy can price."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.params.formulas import Amount, Formula
from valuation_core.model.benefits.parcels import Parcel, parcels
from valuation_core.model.benefits.prices import Price, Prices
from valuation_core.model.benefits.stakes import Dates, Part
from valuation_core.model.grouping import padded, totals


class Staked(Protocol):
    """Units to be paid, row by row."""

    @property
    def dates(self) -> Dates: ...
    @property
    def units(self) -> Floats: ...
    def parts(self, amount: Amount) -> list[Part]: ...


@dataclass(frozen=True, eq=False)
class Claims:
    """Each claim is filed under the payout that it is paid for, or under none."""

    sums: dict[tuple[str, Price], Floats] = field(default_factory=dict)
    """Holdings by year and date, summed over contracts."""
    parcels: list[tuple[str, Parcel]] = field(default_factory=list)

    def add(
        self, formula: Formula, stakes: Staked, cohort: Integers, chance: Floats, payout: str = ""
    ) -> None:
        """`chance` runs by cohort and date, and `cohort` gives each row's place in it."""
        parts = {amount: stakes.parts(amount) for amount in formula.amounts}
        if not isinstance(formula, Amount):
            found = parcels(formula, parts, stakes.dates, stakes.units, cohort, chance)
            self.parcels.extend((payout, parcel) for parcel in found)
            return
        for part in parts[formula]:
            variants, cohorts = len(part.holdings), len(chance)
            cell = cohort + cohorts * part.variant if variants > 1 else cohort
            sums = totals(cell, stakes.units * part.fact, variants * cohorts)
            by_date = sums.reshape(variants, cohorts) @ chance
            # A fee that is paid along with tuition counts under its own payout.
            under = part.price.payout if payout and not formula.payout else ""
            self.hold(part.price, (part.holdings * by_date[:, None]).sum(axis=0), under or payout)

    def hold(self, price: Price, holdings: Floats, payout: str = "") -> None:
        if (held := self.sums.get((payout, price))) is not None:
            if held.shape != holdings.shape:
                shape = np.maximum(held.shape, holdings.shape)
                held, holdings = padded(held, *shape), padded(holdings, *shape)
            holdings = held + holdings
        if holdings.any():
            self.sums[payout, price] = holdings

    def __add__(self, other: "Claims") -> "Claims":
        both = Claims(dict(self.sums), self.parcels + other.parcels)
        for (payout, price), holdings in other.sums.items():
            both.hold(price, holdings, payout)
        return both

    def under(self, payout: str) -> "Claims":
        return Claims(
            {key: holdings for key, holdings in self.sums.items() if key[0] == payout},
            [each for each in self.parcels if each[0] == payout],
        )

    @property
    def rest_on_accounts(self) -> bool:
        """Whether any may depend on what a purchaser has paid."""
        return bool(self.parcels) or any(not price.payout for _, price in self.sums)

    def dollars(self, prices: Prices, years: int, per_year: int = 1) -> Floats:
        """At each of `per_year` dates in each fiscal year, on each path."""
        fiscal_year = np.arange(years).repeat(per_year)
        paid = np.zeros(len(fiscal_year))
        for (_, price), holdings in self.sums.items():
            if holdings.shape[1] != len(fiscal_year):
                holdings = padded(holdings, len(holdings), len(fiscal_year))
            paid = paid + prices.worth(price, holdings, fiscal_year)
        if not self.parcels:
            return paid
        of_parcels = np.zeros((years, per_year, prices.paths or 1))
        for _, parcel in self.parcels:
            parcel.add_to(of_parcels, prices)
        by_date = of_parcels.reshape(len(fiscal_year), -1).T
        return paid + (by_date if prices.paths else by_date[0])
