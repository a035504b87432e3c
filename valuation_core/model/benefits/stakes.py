"""The units being paid, and each amount of a formula as facts about them times prices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.formulas import Amount, Choice, Formula
from valuation_core.model.benefits.prices import Price
from valuation_core.model.case import Case
from valuation_core.model.installments import Installments

Event = Literal["tuition", "refund", "cancellation"]


@dataclass(frozen=True, eq=False)
class Dates:
    """When one kind of payment can fall: at each tuition payment, or once in each fiscal year."""

    event: Event
    per_year: int
    fiscal_year: Integers
    academic_year: Integers

    @classmethod
    def of(cls, event: Event, case: Case, years: int) -> Self:
        if event != "tuition":
            return cls(event, 1, np.arange(years), np.arange(years))
        calendar = case.calendar
        payment = np.arange(years * calendar.terms)
        academic_year = calendar.academic_years_to(payment)
        return cls(event, calendar.terms, payment // calendar.terms, academic_year)


@dataclass(frozen=True, eq=False)
class Part:
    """One part of an amount. For a unit, it is `fact` times what `holdings` is worth."""

    name: str
    """Parts of the same name rest on the same fact."""
    fact: Floats | float
    price: Price
    holdings: Floats
    """By variant, year and date; see `Prices.worth`. A single date stands for them all."""
    variant: Integers | int = 0


@dataclass(frozen=True, eq=False)
class Stakes:
    """For some rows of the census, the units that one payment settles."""

    case: Case
    dates: Dates
    census: Census
    installments: Installments
    """Those that the plan will collect, for every row of the census."""
    rows: Integers
    units: Floats
    """Over all the row's contracts."""
    held: Floats
    """The units that one contract has left today, over which its account is spread."""
    years: dict[str, Floats | float]
    """By payout, the years of tuition in a unit."""
    billed: Floats | float = 1.0
    """What a school bills for them, over their pro rata cost."""
    paid_for: Floats | float = 1.0
    """The share of them that has been paid for."""

    def parts(self, amount: Amount) -> list[Part]:
        if amount.base == "nothing":
            return []
        parts = self._tuition(amount) if amount.base == "tuition" else self._account(amount.base)
        share = 1 if amount.share is None else amount.share
        return [replace(part, holdings=share * part.holdings) for part in parts]

    def _tuition(self, amount: Amount) -> Iterator[Part]:
        """Priced in the payment's academic year, or in the last year of growth if earlier."""
        is_billed = amount.is_plain_tuition and self.dates.event == "tuition"
        academic_year = self.dates.academic_year
        last, name = int(academic_year[-1]), "billed" if is_billed else "years"
        scale, variant = self.paid_for * (self.billed if is_billed else 1), np.asarray(0)
        priced = academic_year[None]
        if (years := self.case.terms.value_frozen_after_years) and not amount.is_cap:
            entrance = self.census.entrance_year[self.rows]
            last_growth = entrance + years - 1 - self.case.calendar.academic_year
            # The first variant is for a value already frozen, which no year of tuition prices.
            variant = np.clip(last_growth, -1, last) + 1
            priced = np.minimum(academic_year, np.arange(-1, last + 1)[:, None])
            if (frozen := last_growth < 0).any():
                value = np.nan_to_num(self.census.frozen_value[self.rows]) * frozen / self.held
                yield Part("frozen", value * self.paid_for, Price("dollars"), np.ones((1, 1, 1)))
        holdings = (priced[:, None] == np.arange(last + 1)[:, None]).astype(float)
        shared = [amount.payout] if amount.payout else self.case.terms.also_pays
        for own, in_a_unit in self.years.items():
            fact = in_a_unit * scale
            for payout in shared if amount.payout else (own, *shared):
                price = Price("billed" if is_billed else "tuition", payout)
                yield Part(f"{name} {own}", fact, price, holdings, variant)

    def _account(self, base: str) -> Iterator[Part]:
        """A balance is what is left today. Dollars paid in are for all the units bought."""
        census, rows = self.census, self.rows
        if base == "paid_in":
            price, name, spread = Price("dollars"), "paid in", census.units_bought[rows]
            opening = np.nan_to_num(census.paid_in[rows]) / spread
        else:
            price = Price("balance" if base == "balance" else "balance_at_fund_return")
            name, spread, opening = "balance", self.held, self._unit_balance
        yield Part(name, opening, price, np.ones((1, 1, 1)))
        due = self.installments
        if (years := due.years[rows]).any():
            amounts = {"yearly": due.yearly[rows], "final": due.final[rows]}
            for (which, amount), paid in zip(amounts.items(), due.schedules(), strict=True):
                yield Part(f"{name} {which}", amount / spread, price, self._deposits(paid), years)

    @cached_property
    def _unit_balance(self) -> Floats:
        census, rows = self.census, self.rows
        stated = census.account_balance[rows] / self.held
        if (missing := np.isnan(stated)).any():
            paid_in = np.nan_to_num(census.paid_in[rows] / census.units_bought[rows])
            return np.where(missing, paid_in, stated)
        return stated

    def _deposits(self, paid: Floats) -> Floats:
        """An installment earns from the end of its year. One who cancels makes no later ones."""
        if self.dates.event != "cancellation":
            return np.pad(paid, [(0, 0), (1, 0)])[:, :, None]
        due, date = np.arange(paid.shape[1])[:, None], self.dates.fiscal_year
        deposits = np.zeros((len(paid), paid.shape[1] + 1, len(date)))
        deposits[:, 1:] = paid[:, :, None] * (due < date)
        deposits[:, :-1] += paid[:, :, None] * (due == date)
        return deposits

    def unfinished(self, owed: Installments, years_paid: Integers | int, refunded: Floats) -> Self:
        """For contracts that have paid only so many years of the installments that they owe.

        The units not yet paid for are the last, and so come off the `refunded` units of each.
        """
        census, rows, owed = self.census, self.rows, owed[self.rows]
        paid_in = census.paid_in[rows]
        before = np.nan_to_num(np.where(np.isnan(paid_in), census.account_balance[rows], paid_in))
        price = np.maximum(before + owed.total, np.finfo(float).tiny)
        to_pay = (owed.total - owed.until(years_paid).total) / price
        unpaid = to_pay * census.units_bought[rows] / refunded
        return replace(self, paid_for=np.maximum(1 - unpaid, 0))


def when_unfinished(formula: Formula) -> Formula:
    """One who is still paying gets tuition on the share paid for, or its balance if more."""

    def floored(amount: Amount) -> Formula:
        is_tuition = amount.base == "tuition"
        return Choice("greater_of", (amount, Amount("balance"))) if is_tuition else amount

    return formula.replacing(floored)
