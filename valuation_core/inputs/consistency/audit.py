"""The `audit` block against the plan and the valuation."""

from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.consistency.pricing import check_select_rates
from valuation_core.inputs.params.pricing import AGES
from valuation_core.inputs.settings import Settings


def check_audit(settings: Settings, at: Place) -> None:
    valuation = settings.valuation
    if not (audit := valuation.audit):
        return
    if not audit.reviewing and not valuation.has_benefits:
        at.refuse("has nothing to compare. Add the `reviewing` actuary's results, or a census.")
    for name in ("select_rates", "expense_methods"):
        if getattr(audit, name) and not valuation.pricing:
            (at / name).refuse("is shown by its effect on prices. Add a `pricing` block.")
    check_select_rates(audit.select_rates, settings.plan, at / "select_rates")
    for i, age in enumerate(audit.ages):
        (at / "ages" / i).name_in(age, AGES, "ages")
    for index in audit.tuition_ranges:
        indexes = settings.plan.tuition_indexes
        (at / "tuition_ranges" / index).name_in(index, indexes, "tuition indexes")
    if runoff := audit.runoff:
        if valuation.has_benefits:
            (at / "runoff").refuse("is for an audit with nothing to value. Remove it.")
        if not any(runoff.payments):
            (at / "runoff" / "payments").refuse("are all zero. Give each year's payments.")
        if audit.retained.pv_contract_payments and not any(runoff.contract_payments):
            (at / "runoff").refuse("needs `contract_payments`, since `retained` counts some.")
