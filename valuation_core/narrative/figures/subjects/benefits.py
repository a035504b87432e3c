"""Benefits that are not simply tuition: fees and housing, floors and caps."""

from valuation_core.exhibits.catalog.rules import is_tuition, limits_benefit, payout_in_words
from valuation_core.exhibits.words import counted, listed
from valuation_core.narrative.figures.naming import claim, existing, fact, figure
from valuation_core.studies.valuation import Valuation


@fact
def pays_more_than_tuition(v: Valuation) -> bool:
    """Some payout is a fee, housing or the like."""
    return not all(is_tuition(v.plan, code) for code in v.plan.payouts)


@figure
def other_benefits(v: Valuation) -> str:
    """Those payouts, which the report's totals count with tuition."""
    claim(pays_more_than_tuition(v), "benefits besides tuition", "the plan has none")
    plan = v.plan
    return listed(payout_in_words(plan, x) for x in plan.payouts if not is_tuition(plan, x))


@fact
def caps_growth(v: Valuation) -> bool:
    """The yearly rise in some payout is capped."""
    return any(cap is not None for cap in v.terms.growth_caps.values())


@fact
def has_floor_or_cap(v: Valuation) -> bool:
    """A year of use may pay the greater or the lesser of several amounts."""
    return limits_benefit(v.case)


@figure
def freezing_period(v: Valuation) -> str:
    """How long after the entrance year a contract's value goes on growing."""
    years = v.terms.value_frozen_after_years
    return counted(existing(years, "a limit on growth", "the contracts have none"), "year")
