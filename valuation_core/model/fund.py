"""The one fund roll-forward, run forward from the assets or backward from zero."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.model.cash_flows import PAID_OUT, Stream
from valuation_core.model.economy import accumulation


@dataclass(frozen=True, eq=False)
class Fund:
    """A fund's returns by fiscal year, and the conventions by which it earns them."""

    returns: Floats
    assumptions: Assumptions

    def growth(self, at: float) -> Floats:
        """Year-end value of $1 paid at the fraction `at` of each year."""
        if self.assumptions.timing.interest == "simple":
            return 1 + self.returns * (1 - at)
        return (1 + self.returns) ** (1 - at)

    @cached_property
    def discount(self) -> Floats:
        """Value on the valuation date of $1 paid at the end of each year."""
        return 1 / accumulation(self.returns)[..., 1:]

    @property
    def net_discount(self) -> Floats:
        """Assets today that grow to $1 at the start of each year, after investment expenses."""
        return 1 / accumulation(self.returns - self.charge)[..., :-1]

    @property
    def expense_time(self) -> float:
        return self.assumptions.timing.expenses / 12

    def present_values(self, streams: Iterable[Stream]) -> Floats:
        """Of each year's payments."""
        at_year_end = sum((s.amounts * self.growth(s.at) for s in streams), np.zeros(1))
        return at_year_end * self.discount

    def investment_expenses(self, balances: Floats) -> Stream:
        """A share of each year's opening balance, and nothing while that is negative."""
        amounts = self.assumptions.expenses.investment * np.maximum(balances[..., :-1], 0)
        return Stream("Investment expenses", "expenses", self.expense_time, amounts)

    def roll_forward(self, opening: float, streams: Iterable[Stream]) -> Floats:
        """The balance now and at each year end. A negative one accrues interest too."""
        outgo, charge = self.net_outgo(streams), self.charge
        balances = np.full((*outgo.shape[:-1], outgo.shape[-1] + 1), float(opening))
        for k in range(outgo.shape[-1]):
            start = balances[..., k]
            grown = start * (1 + self.returns[..., k]) - charge[..., k] * np.maximum(start, 0)
            balances[..., k + 1] = grown - outgo[..., k]
        return balances

    def solvent_fund(self, streams: Iterable[Stream], may_borrow: bool = True) -> Floats:
        """The balances, now and at each year end, of the fund that ends at exactly zero.

        If it may not borrow against later receipts, it is the least that never closes below zero.
        """
        outgo, charge = self.net_outgo(streams), self.charge
        balances = np.zeros((*outgo.shape[:-1], outgo.shape[-1] + 1))
        for k in reversed(range(outgo.shape[-1])):
            closing = balances[..., k + 1]
            needed = (closing if may_borrow else np.maximum(closing, 0)) + outgo[..., k]
            balances[..., k] = needed / (1 + self.returns[..., k] - charge[..., k] * (needed > 0))
        return balances

    def net_outgo(self, streams: Iterable[Stream]) -> Floats:
        """Payments less receipts, with interest to each year end."""
        by_time: dict[float, Floats] = {}
        for stream in streams:
            signed = stream.amounts if stream.kind in PAID_OUT else -stream.amounts
            by_time[stream.at] = by_time.get(stream.at, 0) + signed
        return sum((net * self.growth(at) for at, net in by_time.items()), np.zeros(1))

    @cached_property
    def charge(self) -> Floats:
        """Year-end cost of the investment expense on $1 of opening assets."""
        rate = self.assumptions.expenses.investment
        return rate * self.growth(self.expense_time) if rate else np.zeros(self.returns.shape[-1])
