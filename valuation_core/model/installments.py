"""What each contract has still to pay, by fiscal year."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.model.case import Case
from valuation_core.model.grouping import Groups, totals


@dataclass(frozen=True, eq=False)
class Installments:
    """For one contract of each row: `yearly` in all but the last of its `years`, then `final`."""

    yearly: Floats
    final: Floats
    years: Integers
    scale: Floats
    """By fiscal year, a factor on every contract's payment. It fits them to a supplied table."""

    def __getitem__(self, rows: Integers) -> Self:
        return type(self)(self.yearly[rows], self.final[rows], self.years[rows], self.scale)

    def until(self, years: Integers | int) -> Self:
        """Only those of the first few fiscal years."""
        if not (cut := self.years > years).any():
            return self
        final = np.where(cut, self.yearly, self.final)
        return replace(self, final=final, years=np.minimum(self.years, years))

    def schedules(self) -> tuple[Floats, Floats]:
        """By number of years and fiscal year, what is paid for $1 of `yearly`, and of `final`."""
        year = np.arange(self.years.max(initial=0))
        last, scale = np.arange(-1, len(year))[:, None], self.scale[year]
        return (year < last) * scale, (year == last) * scale

    @property
    def total(self) -> Floats:
        yearly, final = (paid.sum(axis=1)[self.years] for paid in self.schedules())
        return np.asarray(self.yearly * yearly + self.final * final)

    def due(self, cohorts: Groups, count: Floats) -> Floats:
        """By cohort and fiscal year, if no contract left."""
        schedules = self.schedules()
        width = len(schedules[0])
        cell = cohorts.of_row * width + self.years
        yearly, final = (
            totals(cell, count * amount, len(cohorts) * width).reshape(-1, width) @ paid
            for amount, paid in zip((self.yearly, self.final), schedules, strict=True)
        )
        return yearly + final


def installments_owed(case: Case, census: Census) -> Installments:
    """As the census states them."""
    per_year = _per_year(case)[census.payment_plan]
    installment, remaining = _caught_up(case, census, per_year)
    years = np.ceil(remaining / per_year).astype(np.int64) * (installment > 0)
    final = installment * (remaining - (years - 1) * per_year)
    return Installments(installment * per_year, final, years, np.ones(years.max(initial=0)))


def _per_year(case: Case) -> Integers:
    # An unknown payment plan has the code -1, which picks the last entry: monthly.
    return np.array([*(plan.per_year for plan in case.plan.payment_plans.values()), 12])


def _caught_up(case: Case, census: Census, per_year: Integers) -> tuple[Floats, Integers]:
    """A delinquent contract's debt, spread over the payments that fit before its entrance."""
    if not case.assumptions.catch_up:
        return census.installment, census.payments_remaining
    months = 12 * (census.entrance_year - case.year) - case.calendar.months_since_july
    possible = np.maximum(months * per_year // 12, 1).astype(np.int64)
    behind = (census.status == Status.DELINQUENT) & (census.payments_remaining > possible)
    raised = census.installment * census.payments_remaining / possible
    return (
        np.where(behind, raised, census.installment),
        np.where(behind, possible, census.payments_remaining),
    )


@dataclass(frozen=True, eq=False)
class Payers:
    """Which contracts pay a supplied table of installments, and how much of it each pays."""

    as_stated: bool
    """They share it by the census's own installments; otherwise by the units that they bought."""
    lump_sums_too: bool
    """No contract is on an installment plan, so the table must fall on the others."""
    longest: int
    """Those that pay for this many years go on until the table ends."""
    scale: Floats

    @classmethod
    def of(cls, case: Case, census: Census, years: int) -> Self:
        """Before the scale is known, for a table of so many years."""
        as_stated = bool((census.installment * census.payments_remaining).any())
        first = cls(as_stated, not _on_installments(case, census).any(), 0, np.ones(years))
        return replace(first, longest=int(first._shares(case, census).years.max()))

    def installments(self, case: Case, census: Census) -> Installments:
        shares, years = self._shares(case, census), len(self.scale)
        go_on = (shares.years >= self.longest) & (shares.years < years) & (shares.yearly > 0)
        final = np.where(go_on, shares.yearly, shares.final)
        owed = Installments(shares.yearly, final, np.where(go_on, years, shares.years), self.scale)
        if years < (case.years_to_closure or np.inf):
            return owed.until(years)
        # A table that runs up to closure does not show that the contracts are paid for by then.
        return replace(owed, scale=np.pad(self.scale, (0, len(shares.scale)), "edge"))

    def _shares(self, case: Case, census: Census) -> Installments:
        """With none stated, a contract pays up to entrance, or until its payment plan ends."""
        if self.as_stated:
            return installments_owed(case, census)
        pays = _on_installments(case, census) | self.lump_sums_too
        years = case.calendar.fiscal_years_before(census.entrance_year)
        numbers = [plan.payments for plan in case.plan.payment_plans.values()]
        fixed = np.array([*(0 if n == "to_entrance" else n for n in numbers), 0])
        length = np.ceil(fixed / _per_year(case)).astype(np.int64)[census.payment_plan]
        left = np.maximum(length - np.maximum(census.years_since_purchase, 0), 0)
        share = census.units_bought * pays
        years = np.where(length > 0, np.minimum(years, left), years) * pays
        return Installments(share, share, years, np.ones(years.max(initial=0)))


def _on_installments(case: Case, census: Census) -> Flags:
    """A contract whose payment plan is unknown may be."""
    financed = [bool(plan.payments) for plan in case.plan.payment_plans.values()]
    return np.array([*financed, True])[census.payment_plan]
