"""A case valued on its assumed rates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.brief import brief
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import Kind, Stream, cash_flows
from valuation_core.model.economy import accumulation, assumed_economy
from valuation_core.model.fund import Fund
from valuation_core.model.projection.project import project

HALF_A_CENT = 0.005
HALF_A_DOLLAR = 0.5
"""A smaller amount prints as nothing, and so is not spoken of."""


@brief("liability", "surplus", "funded_ratio", "depletion_year")
@dataclass(frozen=True, eq=False)
class Result:
    """The cash flows of a case, with their values and the fund's future."""

    case: Case
    streams: tuple[Stream, ...]
    fund: Fund
    """Earns the assumed return, unless the liability is measured at another."""
    assumed: Fund

    @property
    def fiscal_years(self) -> Integers:
        return self.case.year + 1 + np.arange(len(self.fund.returns))

    @property
    def assets(self) -> float:
        return self.case.assets

    @cached_property
    def future_contract_payments(self) -> Floats:
        """Now and at each year end, the value of the installments still to come."""
        by_year = self.assumed.present_values(self.of("contract_payments"))
        to_come: Floats = np.append(np.cumsum(by_year[::-1])[::-1], 0)
        return to_come * accumulation(self.assumed.returns)

    @property
    def pv_contract_payments(self) -> float:
        return float(self.future_contract_payments[0])

    @property
    def total_assets(self) -> float:
        return self.assets + self.pv_contract_payments

    @cached_property
    def solvent_fund(self) -> Floats:
        """Now and at each year end, the assets that would be just enough."""
        return self.fund.solvent_fund(self.streams)

    @property
    def liability(self) -> float:
        """Present value of tuition, refunds and expenses."""
        return float(self.solvent_fund[0]) + self.pv_contract_payments

    @property
    def surplus(self) -> float:
        return self.total_assets - self.liability

    @property
    def funded_ratio(self) -> float:
        return self.total_assets / self.liability

    @property
    def contributions(self) -> Stream:
        """Outside money. The surplus leaves it out until it arrives; the projection counts it."""
        return Stream("Contributions", "outside", 0.0, self._by_year(self.case.contributions))

    @property
    def pv_contributions(self) -> float:
        """The assets today that would do as much for the fund."""
        return float(self.contributions.amounts @ self.fund.net_discount)

    @property
    def surplus_with_contributions(self) -> float:
        return self.surplus + self.pv_contributions

    @property
    def funded_ratio_with_contributions(self) -> float:
        return (self.total_assets + self.pv_contributions) / self.liability

    @property
    def adjustments(self) -> Stream:
        """Losses already incurred that smoothing has yet to recognize, where they are stated."""
        return Stream("Deferred losses", "outside", 1.0, -self._by_year(self.case.deferred_losses))

    @property
    def outside(self) -> list[Stream]:
        """What moves the projected fund, and is no part of the liability."""
        return [self.contributions, self.adjustments]

    @cached_property
    def balances(self) -> Floats:
        """Projected assets, now and at each year end."""
        return self.fund.roll_forward(self.case.opening_assets, [*self.streams, *self.outside])

    @property
    def depletion_year(self) -> int | None:
        return first_negative(self.fiscal_years, self.balances[1:])

    @property
    def expenses(self) -> Floats:
        """Administrative expenses, and investment expenses on the projected assets."""
        return self.paid("expenses") + self.fund.investment_expenses(self.balances).amounts

    def of(self, *kinds: Kind) -> list[Stream]:
        return [stream for stream in self.streams if stream.kind in kinds]

    def paid(self, *kinds: Kind) -> Floats:
        """Dollars in each fiscal year, undiscounted."""
        return sum((s.amounts for s in self.of(*kinds)), np.zeros(len(self.fiscal_years)))

    def at_return(self, rate: float) -> "Result":
        """The same cash flows in a fund that earns one level rate."""
        fund = Fund(np.full_like(self.fund.returns, rate), self.case.assumptions)
        return Result(self.case, self.streams, fund, self.assumed)

    @property
    def equivalent_return(self) -> float | None:
        """The level return at which it is measured, where that is not the assumed one."""
        return None if self.fund is self.assumed else float(self.fund.returns[0])

    def measured_like(self, other: "Result") -> "Result":
        """At the other's equivalent return, if any, which spares a simulation of its own."""
        return self if (rate := other.equivalent_return) is None else self.at_return(rate)

    def _by_year(self, amounts: dict[int, float]) -> Floats:
        return np.array([amounts.get(year, 0.0) for year in self.fiscal_years.tolist()])


def value(case: Case) -> Result:
    """Project the contracts, price them on the assumed rates, and set them against the fund."""
    expected = project(case)
    economy = assumed_economy(case, expected.years)
    fund = Fund(economy.investment_return, case.assumptions)
    return Result(case, tuple(cash_flows(case, expected, economy)), fund, fund)


def first_negative(fiscal_years: Integers, closing: Floats) -> int | None:
    """The first fiscal year that closes below zero."""
    depleted = fiscal_years[closing < -HALF_A_CENT]
    return int(depleted[0]) if len(depleted) else None
