"""What an audit's findings call for, what each would cost, and their order of size."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.pricing import AGES, ExpenseMethod
from valuation_core.model.result import value
from valuation_core.studies.audit.study import Audit
from valuation_core.studies.pricing.study import Mismatch, Pricing

Kind = Literal[
    "reconcile", "billing", "return", "tuition", "bias", "reserve", "select", "expenses", "late",
    "weights",
]  # fmt: skip
_ON_THE_FUND = ("reconcile", "billing", "return", "tuition", "bias", "reserve")
_NOTHING = 1e-9


@dataclass(frozen=True)
class Recommendation:
    """One change, costed as if it were the only one made."""

    kind: Kind
    cost: float | None = None
    """What it adds to the money that the fund needs. None where that is not measured."""
    price_changes: tuple[float, ...] = ()
    """By age, as shares of today's price."""
    index: str = ""
    """The tuition index that it concerns."""

    @property
    def price_change(self) -> float:
        """The largest, up or down."""
        return max(map(abs, self.price_changes), default=0)


@lru_cache(maxsize=4)
def recommendations(audit: Audit) -> tuple[Recommendation, ...]:
    """Largest first: by dollars for the fund, and then by the effect on prices.

    Valuations that disagree come before all else, since every other amount rests on them.
    """

    principal = next(iter(audit.case.plan.payouts.values())).index

    def size(x: Recommendation) -> tuple[bool, float, float]:
        # Where the fund cannot be valued again, a change that bears on all of it follows prices.
        bears_on_all = x.kind in _ON_THE_FUND and x.index in ("", principal)
        unmeasured = x.price_change * audit.params.retained.liability * bears_on_all
        return x.kind == "reconcile", unmeasured if x.cost is None else abs(x.cost), x.price_change

    return tuple(sorted([*_on_the_fund(audit), *_on_prices(audit)], key=size, reverse=True))


def _on_the_fund(audit: Audit) -> Iterator[Recommendation]:
    compared, pricing = audit.comparison, audit.pricing
    if not compared.replicated:
        yield Recommendation("reconcile", compared.retained.surplus - compared.reviewing.surplus)
    if pricing and (mismatch := pricing.largest_mismatch):
        billed = {"utilization": {"units_per_year": pricing.params.billed_units_per_year}}
        prices = _repriced(audit, mismatch[0], billed)
        yield Recommendation("billing", _billing_cost(audit, pricing, mismatch[1]), prices)
    if audit.horizons and audit.horizons[0].above_median:
        lower = {"investment_return": audit.other_return}
        yield Recommendation("return", _cost(audit, lower), _repriced(audit, None, lower))
    for index, review in audit.tuition_reviews.items():
        if not review.within:
            rates = audit.case.assumptions.tuition_growth[index].root
            growth = {"tuition_growth": {index: rates | {"ultimate": review.supported}}}
            prices = _repriced(audit, _first_on_sale(audit, index), growth)
            yield Recommendation("tuition", _cost(audit, growth) or None, prices, index)
    for_prices = {name: round(x.pricing_load, 3) for name, x in audit.biases.items()}
    for_fund = {name: round(x.valuation_load, 3) for name, x in audit.biases.items()}
    prices = _repriced(audit, None, {"bias_load": for_prices}) if for_prices else ()
    in_use = audit.case.assumptions.bias_load
    if prices or any(load != in_use.get(name, 0) for name, load in for_fund.items()):
        yield Recommendation("bias", _cost(audit, {"bias_load": for_fund}), prices)
    if (reserve := audit.missing_reserve) is not None:
        # A deficit is not part of the reserve's cost, and a surplus goes toward it.
        cost = min(reserve * compared.retained.liability, audit.needed_for(reserve))
        held = pricing.params.claims_reserve if pricing else 0
        prices = _repriced(audit, None, claims_reserve=max(reserve, held))
        yield Recommendation("reserve", cost, prices)


def _on_prices(audit: Audit) -> Iterator[Recommendation]:
    if len({len(schools.enrollment) for schools in audit.schools.values()}) > 1:
        moves = tuple(x.latest_year / x.all_students - 1 for x in audit.averages.values())
        yield Recommendation("weights", price_changes=moves)
    if not (pricing := audit.pricing):
        return
    if (select := audit.params.select_rates) and not pricing.params.implicit_margin:
        yield Recommendation("select", None, _repriced(audit, None, implicit_margin=select))
    if pricing.basis.method.return_reduction:
        loads = [x.load for x in audit.params.expense_methods.values() if x.load]
        load = next(iter(loads), audit.case.assumptions.expenses.tuition_load)
        method = ExpenseMethod.model_construct(load=load)
        yield Recommendation("expenses", None, _repriced(audit, expenses=method) if load else ())
    late, example = pricing.arrears, pricing.params.delinquency
    if late and example and late.charge > example.late_fee:
        yield Recommendation("late")


def _cost(audit: Audit, changes: dict[str, Any]) -> float | None:
    """The fall in the surplus on other assumptions."""
    if (result := audit.projected) is None:
        return None
    changed = result.case.assuming(**dict(overlay(result.case.assumptions, changes)))
    return round(result.surplus - value(changed).surplus, 2)


def _billing_cost(audit: Audit, pricing: Pricing, mismatch: Mismatch) -> float | None:
    """From the census. Without one, in proportion, if the valuation counts units as prices do."""
    case, params = audit.case, audit.params
    if case.census is not None and case.schedule is None:
        billed = pricing.params.billed_units_per_year
        return _cost(audit, {"utilization": {"units_per_year": billed}})
    valued, priced = case.assumptions.utilization, pricing.basis.assumptions.utilization
    if valued.units_per_year != priced.units_per_year:
        return None
    rough = params.retained.liability * params.share_at_listed_schools * mismatch.excess
    return float(f"{rough:.2g}")


def _first_on_sale(audit: Audit, index: str) -> str | None:
    plan = audit.case.plan
    for name in audit.pricing.types if audit.pricing else ():
        if any(plan.payouts[payout].index == index for payout in plan.contract_types[name].years):
            return name
    return None


def _repriced(
    audit: Audit, kind: str | None = None, assumed: dict[str, Any] | None = None, **method: object
) -> tuple[float, ...]:
    """The change at each age in one contract type's price. Empty if there is none."""
    if not (pricing := audit.pricing):
        return ()
    kind, basis = kind or pricing.types[0], pricing.basis
    if assumed:
        method["assumptions"] = overlay(basis.assumptions, assumed).model_dump()
    changed = basis.changing(**method)
    moves = tuple(changed(kind, age).total / pricing.prices[kind][age].total - 1 for age in AGES)
    return moves if max(map(abs, moves)) > _NOTHING else ()
