"""Reads a valuation's params, and checks them against each other."""

from valuation_core.errors import Problems, suggest
from valuation_core.inputs.consistency.assumptions import check_assumptions, check_by_payout
from valuation_core.inputs.consistency.audit import check_audit
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.consistency.pricing import check_pricing
from valuation_core.inputs.consistency.terms import check_rules
from valuation_core.inputs.consistency.tiers import check_tiers
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.settings import Settings, parse_settings
from valuation_core.workspace import Workspace


def read_settings(workspace: Workspace, plan: str, year: int) -> Settings:
    """Read both files, or raise every problem found in and between them."""
    settings = parse_settings(workspace, plan, year)
    if settings.valuation.tiers:
        check_tiers(settings, _check_with_last_year)
    else:
        _check_with_last_year(settings)
    return settings


def _check_with_last_year(settings: Settings) -> None:
    check_consistency(settings)
    # Once issued, a year is never valued again, so its tables need no longer be here.
    if settings.year - 1 not in settings.issued_files() and (last := settings.last_year):
        check_consistency(last)


def check_consistency(settings: Settings) -> None:
    problems = Problems()
    _check_plan(settings, Place(settings.plan_document, problems))
    at = Place(settings.valuation_document, problems)
    _check_files(settings, at)
    _check_valuation(settings, at)
    check_rules(settings, Place(settings.plan_document, problems), at)
    _check_futures(settings, at)
    _check_prior(settings, at)
    check_pricing(settings, at / "pricing")
    check_audit(settings, at / "audit")
    problems.raise_any()


def _check_plan(settings: Settings, at: Place) -> None:
    plan = settings.plan
    for name, payout in plan.payouts.items():
        place = at / "payouts" / name / "index"
        place.name_in(payout.index, plan.tuition_indexes, "tuition indexes")
        if name in ("tuition", "refunds") and settings.valuation.data.schedule:
            (at / "payouts" / name).refuse("is also a schedule's column of dollars. Rename it.")
    for name, contract in plan.contract_types.items():
        (at / "contract_types" / name / "years").keys_in(contract.years, plan.payouts, "payouts")
    if plan.funding_policy and (bands := plan.funding_policy.risk_premiums):
        place = at / "funding_policy" / "risk_premiums"
        for i, band in enumerate(bands):
            (place / i / "premium").keys_match(band.premium, plan.payouts, "payouts")
        margins = [band.margin for band in bands]
        if 0 not in margins or len(set(margins)) < len(margins):
            place.refuse("needs one band for each margin, and one with a margin of 0%.")


def _check_files(settings: Settings, at: Place) -> None:
    for keys, source in settings.tables().items():
        place = Place(at.document, at.problems, keys)
        for name, path in zip(source.files, settings.paths(source), strict=True):
            if not path.is_file():
                near = sorted(file.name for file in settings.year_folder.iterdir())
                shown = settings.workspace.shown(path)
                place.refuse(f"{shown} does not exist. {suggest(name, near)}")


def _check_valuation(settings: Settings, at: Place) -> None:
    valuation, plan, year = settings.valuation, settings.plan, settings.year
    (at / "tuition").keys_match(valuation.tuition, plan.payouts, "payouts")
    (at / "sources").keys_in(valuation.sources, Assumptions.model_fields, "assumptions")
    terms = (at / "amendments").overlaid(plan.all_terms, valuation.amendments) or plan.all_terms
    if terms.closes is not None and terms.closes <= year:
        amended = "closes" in valuation.amendments
        block = (
            at / "amendments" if amended else Place(settings.plan_document, at.problems) / "terms"
        )
        (block / "closes").refuse(
            f"the plan closed in {terms.closes}, so there is nothing to value in {year}. "
            "Give the later year in which it now closes."
        )
    known = len(at.problems.found)
    check_assumptions(settings, valuation.assumptions, terms, at / "assumptions")
    sound = len(at.problems.found) == known
    for name, scenario in valuation.scenarios.items():
        place = at / "scenarios" / name / "set"
        (at / "scenarios" / name / "contributions").after(scenario.contributions, year)
        # A fault in the base assumptions would otherwise be repeated for every scenario.
        if (changed := place.overlaid(valuation.assumptions, scenario.set)) and sound:
            check_assumptions(settings, changed, terms, place)
    for earlier in valuation.history:
        if earlier >= year:
            (at / "history" / earlier).refuse(f"is not before this valuation. Use {year - 1}.")
    for name in ("deferred_losses", "scheduled_contributions"):
        (at / "assets" / name).after(getattr(valuation.assets, name), year)
    if smoothing := valuation.assets.smoothing:
        place = at / "assets" / "smoothing"
        has_cash_flow = valuation.assets.flows or smoothing.cash_flow is not None
        if not has_cash_flow or (valuation.assets.opening is None and not smoothing.pool):
            place.refuse("needs the year's `opening` market value and `flows` under assets.")
        for base in smoothing.bases:
            if base >= year:
                (place / "bases" / base).refuse("is not an earlier year. This year's is computed.")
            elif base + smoothing.years <= year:
                (place / "bases" / base).refuse(
                    f"was fully recognized by {base + smoothing.years - 1}. "
                    "Remove it, or correct its year."
                )


def _check_futures(settings: Settings, at: Place) -> None:
    valuation, indexes = settings.valuation, settings.plan.tuition_indexes
    first_increase = settings.calendar.first_increase_year
    written = "experience" if "experience" in at.document.root.parts else "outlooks"
    for name, outlook in valuation.outlooks.items():
        place = at / written / name
        (place / "investment_return").starts_in(outlook.investment_return, settings.year + 1)
        (place / "tuition_growth").keys_in(outlook.tuition_growth, indexes, "tuition indexes")
        for index, rates in outlook.tuition_growth.items():
            (place / "tuition_growth" / index).starts_in(rates, first_increase)
        (place / "outside_contributions").after(outlook.outside_contributions, settings.year)
    for name, variable in valuation.simulation.variables.items() if valuation.simulation else ():
        place = at / "simulation" / "variables" / name
        if variable.index:
            (place / "index").name_in(variable.index, indexes, "tuition indexes")
        first = first_increase if variable.index else settings.year + 1
        (place / "deviation").starts_in(variable.deviation, first)


def _check_prior(settings: Settings, at: Place) -> None:
    valuation, plan, place = settings.valuation, settings.plan, at / "prior"
    if not (prior := valuation.prior):
        return
    if not prior.first_year and settings.year - 1 not in valuation.history:
        place.refuse(f"needs last year's results. Add {settings.year - 1} under `history`.")
    (place / "tuition_paid").keys_in(prior.tuition_paid, plan.payouts, "payouts")
    if valuation.simulation:
        (place / "simulation").overlaid(valuation.simulation, prior.simulation)
    elif prior.simulation:
        (place / "simulation").refuse("has no `simulation` this year to differ from. Remove it.")
    if basis := (place / "assumptions").overlaid(valuation.assumptions, prior.assumptions):
        (place / "assumptions" / "investment_return").starts_in(
            basis.investment_return, settings.year
        )
        if {"bias_load", "utilization", "outcomes"} & set(prior.assumptions):
            check_by_payout(settings, basis, place / "assumptions")
        if "cancellation_rates" in prior.assumptions:
            table = place / "assumptions" / "cancellation_rates"
            table.keys_in(basis.cancellation_rates, plan.payment_plans, "payment plans")
        growth = place / "assumptions" / "tuition_growth"
        growth.keys_in(basis.tuition_growth, plan.tuition_indexes, "tuition indexes")
        for index, rates in basis.tuition_growth.items():
            (growth / index).starts_in(rates, settings.calendar.first_increase_year - 1)
    (place / "tuition").keys_in(prior.tuition, plan.payouts, "payouts")
    increases = prior.tuition_increase
    (place / "tuition_increase").keys_in(increases, plan.tuition_indexes, "tuition indexes")
    for name, payout in plan.payouts.items():
        if name not in prior.tuition and payout.index not in increases:
            place.refuse(f"needs last year's `tuition` for {name}, or its `tuition_increase`.")
