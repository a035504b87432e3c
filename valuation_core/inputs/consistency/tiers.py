"""Checks that tiers can be reported together, and that no assets are counted twice."""

from collections.abc import Callable

from valuation_core.errors import Problems
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.settings import Settings


def check_tiers(settings: Settings, check_plan: Callable[[Settings], None]) -> None:
    """Raise every problem of the list, of each tier's own params, and of the pools."""
    problems = Problems()
    at = Place(settings.valuation_document, problems)
    for position in range(len(settings.valuation.tiers)):
        _check_name(settings, position, at / "tiers" / position)
    problems.raise_any()
    for position, tier in enumerate(settings.tiers.values()):
        if fault := _unfit(settings, tier):
            (at / "tiers" / position).refuse(f"{tier.plan_id} {fault}")
        else:
            with problems.gathering():
                check_plan(tier)
    problems.raise_any()
    _check_pools(settings, at / "pools")
    problems.raise_any()


def _check_name(settings: Settings, position: int, at: Place) -> None:
    workspace, names, year = settings.workspace, settings.valuation.tiers, settings.year
    name, others = names[position], [p for p in workspace.plans() if p != settings.plan_id]
    if name == settings.plan_id:
        at.refuse(f"{name} is this report, and cannot be its own tier. Remove it.")
    elif name in names[:position]:
        at.refuse(f"{name} is listed twice, and would be counted twice. Remove one.")
    elif name not in others:
        at.name_in(name, others, "plans in this workspace")
    elif year not in (years := workspace.years(name)):
        start = f"roll {name} {year - 1}" if year - 1 in years else f"new {name} {year}"
        at.refuse(
            f"{name} has no valuation for {year}. Start one with `prepaid {start}`, "
            "or take it off this year's list."
        )


def _unfit(settings: Settings, tier: Settings) -> str:
    if settings.plan_id in (inner := tier.valuation.tiers):
        return f"names {settings.plan_id} as a tier in turn, which makes a circle. Remove one."
    if inner:
        return f"is itself a report on tiers ({', '.join(inner)}). List plans that are valued."
    if not tier.valuation.has_benefits:
        what = "is only an audit, with" if tier.valuation.audit else "has"
        return f"{what} no census or schedule, so it has no results to add. Remove it, or add one."
    if tier.date != settings.date:
        return (
            f"is valued at {tier.plan.fiscal_year_end}, and this report is at "
            f"{settings.plan.fiscal_year_end}. Results at different dates cannot be added. "
            "Give each plan.yaml the same `fiscal_year_end`, or report this tier by itself."
        )
    return ""


def _check_pools(settings: Settings, at: Place) -> None:
    tiers, taken = settings.tiers, dict[str, str]()
    for key, pool in settings.valuation.pools.items():
        known = len(at.problems.found)
        for position, name in enumerate(pool.tiers):
            place = at / key / "tiers" / position
            place.name_in(name, tiers, "tiers")
            if name in taken:
                place.refuse(f"{name} is already in {taken[name]}. List each tier only once.")
            taken.setdefault(name, key)
        if len(at.problems.found) > known:
            continue
        shares = {name: tiers[name].valuation.assets.market_value for name in pool.tiers}
        # Each share may have been rounded to the dollar.
        if abs(sum(shares.values()) - pool.market_value) > len(shares):
            listed = ", ".join(f"{name} {share:,.0f}" for name, share in shares.items())
            (at / key / "market_value").refuse(
                f"is {pool.market_value:,.0f}, but its tiers' assets add up to "
                f"{sum(shares.values()):,.0f} ({listed}). Give each tier only its own share as "
                "`assets.market_value`, so that every dollar is counted once."
            )
