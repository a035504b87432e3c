"""Adding tiers up. Values add; money moves between tiers only within a pool."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.cash_flows import Kind
from valuation_core.model.fund import Fund
from valuation_core.model.grouping import padded
from valuation_core.model.result import Result
from valuation_core.studies.present_values import Shortfall, shortfall


@dataclass(frozen=True, eq=False)
class Sum:
    """The values of some tiers, each as its own valuation gives them."""

    results: dict[str, Result]

    def _of(self, name: str) -> float:
        return float(sum(getattr(result, name) for result in self.results.values()))

    @property
    def liability(self) -> float:
        return self._of("liability")

    @property
    def assets(self) -> float:
        return self._of("assets")

    @property
    def pv_contract_payments(self) -> float:
        return self._of("pv_contract_payments")

    @property
    def pv_contributions(self) -> float:
        return self._of("pv_contributions")

    @property
    def total_assets(self) -> float:
        return self._of("total_assets")

    @property
    def surplus(self) -> float:
        return self._of("surplus")

    @property
    def surplus_with_contributions(self) -> float:
        return self._of("surplus_with_contributions")

    @property
    def funded_ratio(self) -> float:
        return self.total_assets / self.liability

    @property
    def funded_ratio_with_contributions(self) -> float:
        return (self.total_assets + self.pv_contributions) / self.liability


@dataclass(frozen=True, eq=False)
class TierFund(Sum):
    """A pool, or the assets of a tier that is in none."""

    name: str
    """As it reads in a sentence."""
    years: int
    """How far it is projected, which may be past its own last payment."""

    @property
    def is_pool(self) -> bool:
        return len(self.results) > 1

    @cached_property
    def projected(self) -> Result:
        """Every payment of its tiers, made from one opening balance."""
        results = list(self.results.values())
        first = results[0]
        streams = tuple(
            replace(stream, amounts=padded(stream.amounts, self.years))
            for result in results
            for stream in result.streams
        )
        case = replace(
            first.case,
            assets=sum(result.case.opening_assets for result in results),
            unrecognized=0,
            contributions=_by_year((r.fiscal_years, r.contributions.amounts) for r in results),
            deferred_losses=_by_year((r.fiscal_years, -r.adjustments.amounts) for r in results),
        )
        returns = case.assumptions.investment_return.over(case.year + 1, self.years)
        fund = Fund(np.array(returns), case.assumptions)
        together = Result(case, streams, fund, fund)
        # By itself, a tier whose liability is simulated earns the return that its own report uses.
        return together if self.is_pool else together.measured_like(first)

    @property
    def depletion_year(self) -> int | None:
        return self.projected.depletion_year

    @property
    def balances(self) -> Floats:
        """Now and at each year end. A fund that has run out holds nothing, and lends nothing."""
        return np.maximum(self.projected.balances, 0)

    @cached_property
    def shortfall(self) -> Shortfall:
        return shortfall(self.projected)


@dataclass(frozen=True, eq=False)
class Total(Sum):
    """All of the tiers, with the funds that pay them."""

    funds: tuple[TierFund, ...]

    @property
    def fiscal_years(self) -> Integers:
        return self.funds[0].projected.fiscal_years

    @property
    def depleted(self) -> list[TierFund]:
        """The funds that run out, the earliest first."""
        found = (fund for fund in self.funds if fund.depletion_year)
        return sorted(found, key=lambda fund: fund.depletion_year or 0)

    @property
    def depletion_year(self) -> int | None:
        """That of the first fund to run out, whatever the others still hold."""
        return self.depleted[0].depletion_year if self.depleted else None

    @property
    def lump_sum(self) -> float:
        """Each fund's deficit after its scheduled contributions, with no surplus set against it."""
        return sum(max(-fund.surplus_with_contributions, 0) for fund in self.funds)

    @property
    def balances(self) -> Floats:
        return _added(fund.balances for fund in self.funds)

    @property
    def expenses(self) -> Floats:
        return _added(fund.projected.expenses for fund in self.funds)

    @property
    def contributions(self) -> Floats:
        return _added(fund.projected.contributions.amounts for fund in self.funds)

    def paid(self, *kinds: Kind) -> Floats:
        return _added(fund.projected.paid(*kinds) for fund in self.funds)

    @cached_property
    def shortfall(self) -> Shortfall:
        years = self.fiscal_years[self.fiscal_years >= (self.depletion_year or np.inf)]
        by_fund = [fund.shortfall for fund in self.funds]
        parts = (
            _added(_ending([getattr(each, name) for each in by_fund], len(years)))
            for name in ("tuition", "refunds", "expenses", "overdraft")
        )
        return Shortfall(years, *parts)

    @property
    def unfunded(self) -> Floats:
        """In each fiscal year, the payments that their own funds cannot make."""
        return _ending([self.shortfall.by_year], len(self.fiscal_years))[0]


def _added(arrays: Iterable[Floats]) -> Floats:
    total: Floats = np.sum(list(arrays), axis=0)
    return total


def _ending(arrays: Sequence[Floats], years: int) -> list[Floats]:
    """Series that end in the same year, made to begin in the same one."""
    return [np.pad(amounts, (years - len(amounts), 0)) for amounts in arrays]


def _by_year(series: Iterable[tuple[Integers, Floats]]) -> dict[int, float]:
    total = Counter[int]()
    for years, amounts in series:
        total.update(dict(zip(years.tolist(), amounts.tolist(), strict=True)))
    return dict(total)
