"""Checks that span blocks of params: names that must exist and rules that need each other."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from valuation_core.errors import Problems, suggest
from valuation_core.files.yaml.document import Document
from valuation_core.files.yaml.messages import explain
from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.params.assumptions import Assumptions, P, overlay
from valuation_core.inputs.params.audit import check_audit
from valuation_core.inputs.params.plan import Terms
from valuation_core.inputs.params.pricing import check_pricing
from valuation_core.inputs.params.rates import Rates

if TYPE_CHECKING:
    from valuation_core.inputs.settings import Settings


@dataclass(frozen=True)
class Place:
    """A key in a params file, at which problems can be recorded."""

    document: Document[Any]
    problems: Problems
    keys: tuple[str | int, ...] = ()

    def __truediv__(self, key: str | int) -> "Place":
        return Place(self.document, self.problems, (*self.keys, key))

    def refuse(self, message: str) -> None:
        dotted = ".".join(map(str, self.keys))
        self.problems.add(self.document.locate(*self.keys), f"{dotted}: {message}")

    def name_in(self, name: str, valid: Iterable[str], noun: str) -> None:
        if name not in (names := list(valid)):
            self.refuse(f"{name} is not one of the {noun}. {suggest(name, names)}")

    def keys_in(self, given: Iterable[str], valid: Iterable[str], noun: str) -> None:
        for name in given:
            (self / name).name_in(name, valid, noun)

    def keys_match(self, given: Iterable[str], valid: Iterable[str], noun: str) -> None:
        self.keys_in(given, valid, noun)
        if missing := [name for name in valid if name not in given]:
            self.refuse(f"has nothing for {', '.join(missing)}. Give each of the {noun}.")

    def starts_in(self, rates: Rates | None, year: int) -> None:
        if rates and rates.select and (first := min(rates.select)) != year:
            self.refuse(f"the select rates begin with {first}, but must begin with {year}.")

    def overlaid(self, base: P, changes: Mapping[str, Any]) -> P | None:
        try:
            return overlay(base, changes)
        except ValidationError as error:
            node = self.document.root
            for key in self.keys:
                node = node.parts.get(str(key), node)
            for keys, message in explain(error, type(base), node):
                Place(self.document, self.problems, (*self.keys, *keys)).refuse(message)
            return None


def check_consistency(settings: "Settings") -> None:
    problems = Problems()
    _check_plan(settings, Place(settings.plan_document, problems))
    at = Place(settings.valuation_document, problems)
    _check_files(settings, at)
    _check_valuation(settings, at)
    _check_futures(settings, at)
    _check_prior(settings, at)
    check_pricing(settings, at / "pricing", _check_assumptions)
    check_audit(settings, at / "audit")
    problems.raise_any()


def _check_plan(settings: "Settings", at: Place) -> None:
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


def _check_files(settings: "Settings", at: Place) -> None:
    for keys, source in settings.tables().items():
        place, path = Place(at.document, at.problems, keys), settings.year_folder / source.file
        if not path.is_file():
            near = sorted(file.name for file in settings.year_folder.iterdir())
            place.refuse(f"{settings.shown(source)} does not exist. {suggest(source.file, near)}")


def _check_valuation(settings: "Settings", at: Place) -> None:
    valuation, plan, year = settings.valuation, settings.plan, settings.year
    (at / "tuition").keys_match(valuation.tuition, plan.payouts, "payouts")
    (at / "sources").keys_in(valuation.sources, Assumptions.model_fields, "assumptions")
    terms = (at / "amendments").overlaid(plan.terms, valuation.amendments) or plan.terms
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
    _check_assumptions(settings, valuation.assumptions, terms, at / "assumptions")
    sound = len(at.problems.found) == known
    for name, scenario in valuation.scenarios.items():
        place = at / "scenarios" / name / "set"
        # A fault in the base assumptions would otherwise be repeated for every scenario.
        if (changed := place.overlaid(valuation.assumptions, scenario.set)) and sound:
            _check_assumptions(settings, changed, terms, place)
    for earlier in valuation.history:
        if earlier >= year:
            (at / "history" / earlier).refuse(f"is not before this valuation. Use {year - 1}.")
    for later in valuation.assets.deferred_losses:
        if later <= year:
            (at / "assets" / "deferred_losses" / later).refuse("has passed. Remove it.")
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


def _check_assumptions(settings: "Settings", given: Assumptions, terms: Terms, at: Place) -> None:
    plan, calendar = settings.plan, Calendar(settings.date, given.timing.tuition)
    for name in ("investment_return", "crediting_rate", "inflation"):
        (at / name).starts_in(getattr(given, name), settings.year + 1)
    growth = at / "tuition_growth"
    growth.keys_match(given.tuition_growth, plan.tuition_indexes, "tuition indexes")
    for index, rates in given.tuition_growth.items():
        (growth / index).starts_in(rates, calendar.first_increase_year)
    if calendar.academic_year != settings.calendar.academic_year:
        (at / "timing" / "tuition").refuse(
            "moves the next payment into another academic year, for which `tuition` is not given."
        )
    _check_by_payout(settings, given, at)
    if given.cancellation_rates:
        place = at / "cancellation_rates"
        place.keys_match(given.cancellation_rates, plan.payment_plans, "payment plans")
    leaves_units = given.utilization.share_using < 1 or given.utilization.within_contract_years
    if terms.closes is None:
        if leaves_units and given.refunds.after_years is None:
            (at / "refunds").refuse("some units go unused, so say when: add `after_years`.")
        if given.refunds.past_due == "at_closure":
            (at / "refunds" / "past_due").refuse("needs `terms.closes` in plan.yaml.")
    per_contract = given.expenses.per_contract or given.expenses.per_paying_contract
    if per_contract and settings.valuation.data.schedule and not settings.valuation.data.census:
        (at / "expenses").refuse("per-contract expenses need a census to count the contracts.")
    balances_read = settings.valuation.assumptions.pays_balances
    if given.pays_balances and settings.valuation.data.schedule and not balances_read:
        (at / "outcomes").refuse("with a schedule, can pay balances only if `assumptions` do too.")


def _check_by_payout(settings: "Settings", given: Assumptions, at: Place) -> None:
    payouts, unit = settings.plan.payouts, settings.plan.unit
    (at / "bias_load").keys_in(given.bias_load, payouts, "payouts")
    for name in ("units_per_year", "part_term_units"):
        place, by_payout = at / "utilization" / name, getattr(given.utilization, name)
        place.keys_in(by_payout, payouts, "payouts")
        for payout, units in by_payout.items():
            if not 0.1 <= units / unit.per_year <= 4:
                (place / payout).refuse(
                    f"{units:g} is far from the {unit.per_year:g} in a contract year. "
                    f"Give it in {unit.name}, or correct `unit` in plan.yaml."
                )


def _check_futures(settings: "Settings", at: Place) -> None:
    valuation, indexes = settings.valuation, settings.plan.tuition_indexes
    first_increase = settings.calendar.first_increase_year
    for name, experience in valuation.experience.items():
        place = at / "experience" / name
        (place / "investment_return").starts_in(experience.investment_return, settings.year + 1)
        (place / "tuition_growth").keys_in(experience.tuition_growth, indexes, "tuition indexes")
        for index, rates in experience.tuition_growth.items():
            (place / "tuition_growth" / index).starts_in(rates, first_increase)
        for year in experience.outside_contributions:
            if year <= settings.year:
                (place / "outside_contributions" / year).refuse("has passed. Remove it.")
    for name, variable in valuation.simulation.variables.items() if valuation.simulation else ():
        place = at / "simulation" / "variables" / name
        if variable.index:
            (place / "index").name_in(variable.index, indexes, "tuition indexes")
        first = first_increase if variable.index else settings.year + 1
        (place / "deviation").starts_in(variable.deviation, first)


def _check_prior(settings: "Settings", at: Place) -> None:
    valuation, plan, place = settings.valuation, settings.plan, at / "prior"
    if not (prior := valuation.prior):
        return
    if not prior.first_year and settings.year - 1 not in valuation.history:
        place.refuse(f"needs last year's results. Add {settings.year - 1} under `history`.")
    (place / "terms").overlaid(plan.terms, prior.terms)
    if basis := (place / "assumptions").overlaid(valuation.assumptions, prior.assumptions):
        (place / "assumptions" / "investment_return").starts_in(
            basis.investment_return, settings.year
        )
        if {"bias_load", "utilization"} & set(prior.assumptions):
            _check_by_payout(settings, basis, place / "assumptions")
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
