"""A report on tiers: their total, its scenarios, last year's figures, and every tier's doubts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any, Literal

from valuation_core.errors import UserError
from valuation_core.inputs.params.history import Position
from valuation_core.inputs.records.figures import changed_figures
from valuation_core.inputs.records.issued import Revision, Standing
from valuation_core.inputs.settings import Settings
from valuation_core.model.result import Result
from valuation_core.studies.doubts.study import Doubts
from valuation_core.studies.tiers.total import TierFund, Total

_VALUES = ("liability", "pv_contract_payments", "assets")
_NOTHING = Position(liability=0, pv_contract_payments=0, assets=0)


@dataclass(frozen=True, eq=False)
class Tier:
    """What a tier's own valuation found."""

    settings: Settings
    result: Result
    scenarios: dict[str, Result]
    prior: Position | None
    standing: Standing
    doubts: Doubts

    @property
    def state(self) -> Literal["draft", "issued", "changed"]:
        """A new release may give other figures from the inputs that were issued."""
        if self.standing.state != "issued":
            return self.standing.state
        issued = self.standing.revisions[-1].results
        now = {name: getattr(self.result, name) for name in _VALUES}
        return (
            "changed"
            if changed_figures({name: issued.get(name) for name in now}, now)
            else "issued"
        )


@dataclass(frozen=True)
class TierDoubts(Doubts):
    """Those of every tier, and what is amiss in putting the tiers together."""

    warnings: tuple[str, ...]

    def lines(self) -> list[str]:
        return [*super().lines(), *(f"Warning: {warning}" for warning in self.warnings)]


@dataclass(frozen=True, eq=False)
class Combined:
    """What `Valuation.combined` holds."""

    settings: Settings
    tiers: dict[str, Tier]
    last_issued: Revision | None
    """Last year's report on the tiers."""

    @cached_property
    def names(self) -> dict[str, str]:
        """Each tier's shortest name that tells it from the others, as it reads in a sentence."""
        plans = {key: tier.settings.plan for key, tier in self.tiers.items()}
        short = {key: plan.short_name for key, plan in plans.items()}
        full = {key: plan.name for key, plan in plans.items()}
        marked = {key: f"{name} ({key})" for key, name in short.items()}
        return next(x for x in (short, full, marked) if len(set(x.values())) == len(x))

    @cached_property
    def total(self) -> Total:
        return self._added({key: tier.result for key, tier in self.tiers.items()}, "")

    @cached_property
    def scenarios(self) -> dict[str, Total]:
        """Those that every tier has. A total of only some would pass for the whole."""
        tiers = self.tiers.items()
        return {
            name: self._added({key: tier.scenarios[name] for key, tier in tiers}, name)
            for name in next(iter(self.tiers.values())).scenarios
            if all(name in tier.scenarios for _, tier in tiers)
        }

    def _added(self, results: dict[str, Result], scenario: str) -> Total:
        years = max(len(result.fiscal_years) for result in results.values())
        pools, funds = self.settings.valuation.pools.items(), dict[str, TierFund]()
        pool_of = {tier: (key, pool) for key, pool in pools for tier in pool.tiers}
        for tier, result in results.items():
            if tier not in pool_of:
                funds[tier] = TierFund({tier: result}, self.names[tier], years)
                continue
            key, pool = pool_of[tier]
            members = {name: each for name, each in results.items() if name in pool.tiers}
            if fault := _unlike_earnings(members, years):
                under = f"under the scenario {scenario}, " if scenario else ""
                message = f"pools.{key}: {under}{fault} One fund earns one return. Make them agree."
                raise UserError.at(self.settings.locate("pools", key), message)
            funds[pool.tiers[0]] = TierFund(members, pool.name, years)
        return Total(results, tuple(funds.values()))

    @cached_property
    def priors(self) -> dict[str, Position | None]:
        """Last year's results by tier. What the board was given comes before any others."""
        issued = self.last_issued.results.get("tiers", {}) if self.last_issued else {}
        return {
            key: _position(issued[key]) if key in issued else _own_prior(tier)
            for key, tier in self.tiers.items()
        }

    @cached_property
    def prior(self) -> Position | None:
        """Last year's total, if it was issued or is known for every tier."""
        if self.last_issued and "tiers" in self.last_issued.results:
            return _position(self.last_issued.results)
        priors = [prior for prior in self.priors.values() if prior]
        if len(priors) < len(self.tiers):
            return None
        if any(prior.liability is None for prior in priors):
            return Position(surplus=sum(prior.net for prior in priors))
        return _position({name: sum(getattr(each, name) for each in priors) for name in _VALUES})

    @property
    def has_last_year(self) -> bool:
        return bool(self.prior or any(self.priors.values()))

    @property
    def tiers_changed(self) -> bool:
        """Whether last year's issued total was of other tiers."""
        issued = self.last_issued.results.get("tiers") if self.last_issued else None
        return issued is not None and set(issued) != set(self.tiers)

    def in_state(self, state: str) -> list[str]:
        return [key for key, tier in self.tiers.items() if tier.state == state]

    @cached_property
    def doubts(self) -> Doubts:
        found = (
            replace(doubt, text=f"{label(self.names[key])}: {doubt.text}")
            for key, tier in self.tiers.items()
            for doubt in tier.doubts.found
        )
        return TierDoubts(tuple(found), self.total.liability, tuple(self._warnings()))

    def _warnings(self) -> Iterator[str]:
        year = self.settings.year
        for key in self.in_state("draft"):
            yield f"{key} {year} is a draft, and the letter says so. Issue it before this report."
        for key in self.in_state("changed"):
            yield f"{key} {year} has changed since it was issued, and the letter says so."
        apart = [[*fund.results] for fund in self.total.funds]
        held = {
            key: tier.settings.valuation.assets.market_value for key, tier in self.tiers.items()
        }
        for one, other in combinations(held, 2):
            if held[one] == held[other] != 0 and not any({one, other} <= {*x} for x in apart):
                yield (
                    f"{one} and {other} each have assets of ${held[one]:,.0f}. If that is one "
                    "fund, it is counted twice: give each its share, and name them under `pools`."
                )


def label(name: str) -> str:
    """A name as it heads a row or a column: "the Legacy Tier" is "Legacy Tier"."""
    name = name.removeprefix("the ").removeprefix("The ")
    return name[:1].upper() + name[1:]


def _own_prior(tier: Tier) -> Position | None:
    described = tier.settings.valuation.prior
    return _NOTHING if described and described.first_year else tier.prior


def _position(results: Mapping[str, Any]) -> Position:
    return Position(**{name: results.get(name) for name in (*_VALUES, "depletion_year")})


def _unlike_earnings(members: dict[str, Result], years: int) -> str:
    """The first way in which two tiers assume that their one fund earns differently."""
    (first, one), *others = ((key, _earnings(each, years)) for key, each in members.items())
    for key, other in others:
        for what in one:
            if one[what] != other[what]:
                return f"{what} is {one[what]} for {first}, and {other[what]} for {key}."
    return ""


def _earnings(result: Result, years: int) -> dict[str, str]:
    assumed, first = result.case.assumptions, result.case.year + 1
    returns = enumerate(assumed.investment_return.over(first, years), first)
    found = {f"the return in fiscal {year}": f"{rate * 100:z.6g}%" for year, rate in returns}
    found["expenses.investment"] = f"{assumed.expenses.investment * 100:.6g}%"
    found["timing.interest"] = assumed.timing.interest
    found["timing.expenses"] = f"{assumed.timing.expenses:g}" if assumed.expenses.investment else ""
    return found
