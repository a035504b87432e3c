"""The benefit rules against the plan: every payout and contract type that they name."""

from valuation_core.errors import Problems
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.params.formulas import Formula, parse_formula
from valuation_core.inputs.params.plan import Terms, TypeTerms
from valuation_core.inputs.settings import Settings


def check_rules(settings: Settings, in_plan: Place, in_year: Place) -> None:
    """Each fault is reported where it was written: in plan.yaml, an amendment or `prior`."""
    plan, valuation = settings.plan, settings.valuation
    _check_terms(settings, plan.terms, in_plan / "terms")
    for name, kind in plan.contract_types.items():
        place = in_plan / "contract_types" / name
        _check_fees(settings, kind.also_pays, [name], place / "also_pays")
        _check_own(settings, kind.terms, [name], place / "terms")
    # A fault in the form of an amendment has been reported with the year's other keys.
    unheard = Place(in_year.document, Problems())
    if amended := unheard.overlaid(Terms(), valuation.amendments):
        _check_terms(settings, amended, in_year / "amendments")
    place = in_year / "prior" / "terms"
    if valuation.prior and (earlier := place.overlaid(Terms(), valuation.prior.terms)):
        _check_terms(settings, earlier, place)
    if not in_year.problems.found:
        _check_levels_paid(settings, in_year / "tuition")


def check_formula(settings: Settings, formula: Formula, at: Place) -> None:
    for payout in dict.fromkeys(amount.payout for amount in formula.amounts):
        if payout:
            at.name_in(payout, settings.plan.payouts, "payouts")


def _check_terms(settings: Settings, terms: Terms, at: Place) -> None:
    plan = settings.plan
    _check_own(settings, terms, list(plan.contract_types), at)
    (at / "growth_caps").keys_in(terms.growth_caps, plan.payouts, "payouts")
    (at / "contract_types").keys_in(terms.contract_types, plan.contract_types, "contract types")
    for name in terms.contract_types.keys() & plan.contract_types.keys():
        _check_own(settings, terms.contract_types[name], [name], at / "contract_types" / name)


def _check_own(settings: Settings, terms: Terms | TypeTerms, types: list[str], at: Place) -> None:
    for name in ("refund", "cancellation"):
        check_formula(settings, parse_formula(getattr(terms, name)), at / name)
    _check_fees(settings, terms.also_pays, types, at / "also_pays")


def _check_fees(settings: Settings, fees: tuple[str, ...], types: list[str], at: Place) -> None:
    plan = settings.plan
    drawn = {payout for name in types for payout in plan.contract_types[name].years}
    for i, payout in enumerate(fees):
        (at / i).name_in(payout, plan.payouts, "payouts")
        if payout in fees[:i] or payout in drawn:
            (at / i).refuse(f"{payout} would be paid twice. List each other payout once.")
    if fees and settings.valuation.data.schedule and len(types) < len(plan.contract_types):
        at.refuse("a schedule has no contract types. Give these years in its own columns instead.")


def _check_levels_paid(settings: Settings, at: Place) -> None:
    for name, level in settings.valuation.tuition.items():
        if level.paid is None:
            continue
        if name not in settings.terms.growth_caps:
            (at / name / "paid").refuse("needs a `growth_cap` on this payout in plan.yaml.")
        elif level.value and level.paid > level.value:
            (at / name / "paid").refuse(
                f"is more than tuition of {level.value:,.0f}. A cap can only hold it below."
            )
