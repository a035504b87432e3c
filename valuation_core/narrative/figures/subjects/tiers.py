"""Tiers that are reported together. The totals have the same names as a single plan's figures."""

from collections.abc import Iterable

from valuation_core.exhibits.words import is_covered, listed, millions
from valuation_core.narrative.figures.naming import claim, existing, fact, figure
from valuation_core.studies.doubts.doubt import Kind
from valuation_core.studies.tiers.study import Combined
from valuation_core.studies.tiers.total import TierFund
from valuation_core.studies.valuation import Valuation


def _combined(v: Valuation) -> Combined:
    return existing(v.combined, "tiers", "valuation.yaml names none")


def _funds(v: Valuation) -> tuple[TierFund, ...]:
    return _combined(v).total.funds


def _some(phrases: Iterable[str], speaks_of: str) -> str:
    claim(found := list(phrases), speaks_of, "there is now none")
    return listed(found)


def _named(v: Valuation, keys: Iterable[str], speaks_of: str) -> str:
    return _some((_combined(v).names[key] for key in keys), speaks_of)


@fact
def has_tiers(v: Valuation) -> bool:
    """The report adds up tiers that are valued separately."""
    return bool(v.params.tiers)


@figure
def tiers(v: Valuation) -> str:
    """The tiers by name."""
    return _named(v, _combined(v).tiers, "tiers")


@fact
def has_separate_funds(v: Valuation) -> bool:
    """The tiers are paid from more than one fund, so not every surplus can meet every deficit."""
    return len(_funds(v)) > 1


@fact
def has_pools(v: Valuation) -> bool:
    """Some tiers, or all, are paid from one fund."""
    return bool(v.params.pools)


@figure
def pools(v: Valuation) -> str:
    """Each pool with its tiers: "those of Tier I and Tier II in the Trust Fund"."""
    found = (f for f in _funds(v) if f.is_pool)
    return _some((f"those of {_named(v, f.results, '')} in {f.name}" for f in found), "a pool")


@figure
def depleted_funds(v: Valuation) -> str:
    """Each fund that runs out, and when: "the Legacy Tier in fiscal 2035"."""
    found = _combined(v).total.depleted
    return _some((f"{f.name} in fiscal {f.depletion_year}" for f in found), "a fund that runs out")


def _short(v: Valuation) -> list[TierFund]:
    return [fund for fund in _funds(v) if not is_covered(fund.surplus_with_contributions)]


@fact
def some_fund_needs_money(v: Valuation) -> bool:
    """A pool, or a tier in none, has a deficit even with its scheduled contributions."""
    return bool(_short(v))


@figure
def money_needed_by_fund(v: Valuation) -> str:
    """Each of those deficits: "$12.0 million for the Legacy Tier"."""
    phrases = (f"{millions(-f.surplus_with_contributions)} for {f.name}" for f in _short(v))
    return _some(phrases, "a fund that needs money")


def _supported(v: Valuation) -> list[str]:
    pooled = (pair for fund in _funds(v) if fund.is_pool for pair in fund.results.items())
    return [key for key, result in pooled if result.depletion_year]


@fact
def has_supported_tiers(v: Valuation) -> bool:
    """A tier in a pool would run out if it had only its own share."""
    return bool(_supported(v))


@figure
def supported_tiers(v: Valuation) -> str:
    """Those tiers by name."""
    return _named(v, _supported(v), "a pooled tier whose share is too small")


@fact
def has_draft_tiers(v: Valuation) -> bool:
    """A tier's own report has not been issued."""
    return bool(_combined(v).in_state("draft"))


@figure
def draft_tiers(v: Valuation) -> str:
    """Those tiers by name."""
    return _named(v, _combined(v).in_state("draft"), "a tier that is a draft")


@fact
def has_changed_tiers(v: Valuation) -> bool:
    """A tier's inputs or results are no longer those of its issued report."""
    return bool(_combined(v).in_state("changed"))


@figure
def changed_tiers(v: Valuation) -> str:
    """Those tiers by name."""
    return _named(v, _combined(v).in_state("changed"), "a tier that has changed since its issue")


def _faulty(v: Valuation) -> list[str]:
    return [key for key, tier in _combined(v).tiers.items() if tier.doubts.of(Kind.FINDING)]


@fact
def has_faulty_tiers(v: Valuation) -> bool:
    """A tier's data review found records or totals that cannot all be right."""
    return bool(_faulty(v))


@figure
def faulty_tiers(v: Valuation) -> str:
    """Those tiers by name."""
    return _named(v, _faulty(v), "a tier with faulty data")


@fact
def tiers_have_last_year(v: Valuation) -> bool:
    """Last year's results are known for some tier, or for the total."""
    return _combined(v).has_last_year


@fact
def tiers_share_scenarios(v: Valuation) -> bool:
    """Some scenario has the same id in every tier."""
    return bool(_combined(v).scenarios)
