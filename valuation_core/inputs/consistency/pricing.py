"""The `pricing` block against the plan and the valuation."""

from valuation_core.inputs.consistency.assumptions import check_assumptions
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.params.plan import Plan
from valuation_core.inputs.params.pricing import AGES, SelectRates
from valuation_core.inputs.settings import Settings


def check_pricing(settings: Settings, at: Place) -> None:
    plan, valuation = settings.plan, settings.valuation
    if not (pricing := valuation.pricing):
        return
    # A fault in the valuation's assumptions or terms would otherwise be repeated here.
    sound = not at.problems.found
    basis = (at / "assumptions").overlaid(valuation.assumptions, pricing.assumptions)
    if basis and sound:
        check_assumptions(settings, basis, settings.terms, at / "assumptions")
    if sound and (closes := settings.terms.closes):
        at.refuse(f"the plan closes in {closes}, so it can sell no contract. Remove this block.")
    for i, name in enumerate(pricing.contract_types):
        (at / "contract_types" / i).name_in(name, plan.contract_types, "contract types")
    check_select_rates(pricing.implicit_margin, plan, at / "implicit_margin")
    (at / "billed_units_per_year").keys_in(pricing.billed_units_per_year, plan.payouts, "payouts")
    financed = [code for code, each in plan.payment_plans.items() if each.payments]
    (at / "down_payments").keys_in(pricing.down_payments, financed, "installment plans")
    if example := pricing.delinquency:
        place = at / "delinquency"
        (place / "age").name_in(example.age, AGES, "ages")
        (place / "payment_plan").name_in(example.payment_plan, financed, "installment plans")
    if sales := pricing.sales:
        (at / "sales" / "types").keys_in(sales.types, pricing.on_sale(plan), "types on sale")
        (at / "sales" / "ages").keys_in(sales.ages, AGES, "ages")
        if not valuation.has_benefits:
            (at / "sales").refuse("needs a fund to add to. Give a census, or remove `sales`.")


def check_select_rates(rates: SelectRates | None, plan: Plan, at: Place) -> None:
    given = rates.tuition_growth if rates else {}
    (at / "tuition_growth").keys_in(given, plan.tuition_indexes, "tuition indexes")
