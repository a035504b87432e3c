"""One year's prices, and the studies that rest on them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from valuation_core.brief import brief
from valuation_core.inputs.params.pricing import AGES, PricingParams, UnitPriceParams
from valuation_core.model.case import Case
from valuation_core.model.result import Result
from valuation_core.studies.pricing.contracts import units_in
from valuation_core.studies.pricing.installments import Arrears, arrears, installment
from valuation_core.studies.pricing.lump_sum import STEPS, Basis, Price
from valuation_core.studies.pricing.sales import SalesEffect, sales_effects
from valuation_core.studies.pricing.unit_price import (
    UnitPrice,
    amortization_charge,
    amortized_deficit,
    unit_price,
)


@dataclass(frozen=True)
class Mismatch:
    """A newborn's contract, costed on the units that pricing assumes and on those billed."""

    as_priced: float
    as_billed: float

    @property
    def excess(self) -> float:
        return self.as_billed / self.as_priced - 1


@brief("types")
class Pricing:
    """What `Valuation.pricing` holds. A study that the params do not call for is None."""

    def __init__(
        self,
        params: PricingParams,
        case: Case,
        result: Result | None,
        risk_premiums: dict[str, float],
        locate: Callable[..., str],
    ) -> None:
        """`result` is the valuation of the contracts already sold, if there are any."""
        self._case, self._result, self._locate = case, result, locate
        self.params = params
        self.basis = Basis(case, params, risk_premiums)
        self.types: tuple[str, ...] = params.on_sale(case.plan)

    @cached_property
    def prices(self) -> dict[str, dict[str, Price]]:
        """By contract type and age. Under one price, what each age needs when that is paid."""
        return {
            name: {age: self.basis(name, age, self._one_price(name)) for age in AGES}
            for name in self.types
        }

    @property
    def has_one_price(self) -> bool:
        """The plan sells units, and the params say that it charges every age the same."""
        return self._case.plan.sells_units and self.params.unit_price is not None

    def _one_price(self, contract_type: str) -> float | None:
        if not self.has_one_price:
            return None
        return self.unit_prices[contract_type].total * units_in(self._case, contract_type)

    def _as_sold(self, price: Price) -> Price:
        """Under one price, an age's margin is whatever that price leaves over its cost."""
        paid = self._one_price(price.contract_type)
        return (
            replace(price, risk_premium=price.risk_premium + paid - price.total) if paid else price
        )

    @property
    def example(self) -> dict[str, Price]:
        """The first contract type's prices, by age."""
        return self.prices[self.types[0]]

    @property
    def unit_params(self) -> UnitPriceParams:
        return self.params.unit_price or UnitPriceParams()

    @cached_property
    def amortized_deficit(self) -> float:
        params = self.unit_params.amortization
        return amortized_deficit(self.basis, params, self._result) if params else 0

    @cached_property
    def unit_prices(self) -> dict[str, UnitPrice]:
        """By contract type. Empty unless asked for, or the types on sale set no size."""
        plan, params = self._case.plan, self.unit_params
        unsized = all(sum(plan.contract_types[name].years.values()) == 1 for name in self.types)
        if not (self.params.unit_price or (plan.sells_units and unsized)):
            return {}
        charge = 0.0
        if params.amortization:
            charge = amortization_charge(self.basis, params.amortization, self.amortized_deficit)
        return {name: unit_price(self.basis, name, params, charge) for name in self.types}

    @property
    def options(self) -> list[tuple[str, float]]:
        """Each installment plan with no down payment, and then those quoted with one."""
        plans = self._case.plan.payment_plans.items()
        plain = [(code, 0.0) for code, plan in plans if plan.payments]
        return [*plain, *self.params.down_payments.items()]

    def quote(self, price: Price, plan: str, down_payment: float = 0) -> float | None:
        """An installment with its fee."""
        amount = installment(self.basis, self._as_sold(price), plan, down_payment)
        return None if amount is None else amount + self.basis.method.fee_per_installment

    @cached_property
    def arrears(self) -> Arrears | None:
        if not (example := self.params.delinquency):
            return None
        where = self._locate("pricing", "delinquency")
        return arrears(self.basis, self._as_sold(self.example[example.age]), example, where)

    def priced_units(self, payout: str) -> float:
        """The units that pricing takes to cost a year's tuition."""
        by_payout = self.basis.assumptions.utilization.units_per_year
        return by_payout.get(payout, self._case.plan.unit.per_year)

    @cached_property
    def mismatches(self) -> dict[str, Mismatch]:
        """By contract type, for those that draw on a payout whose billing is given."""
        billed, assumed = self.params.billed_units_per_year, self.basis.assumptions
        units = assumed.utilization.units_per_year | billed
        utilization = assumed.utilization.model_dump() | {"units_per_year": units}
        basis = self.basis.changing(
            assumptions=self.params.assumptions | {"utilization": utilization}
        )
        return {
            name: Mismatch(self.prices[name]["newborn"].cost, basis(name, "newborn").cost)
            for name in self.types
            if billed.keys() & self._case.plan.contract_types[name].years
        }

    @property
    def largest_mismatch(self) -> tuple[str, Mismatch] | None:
        """The example contract's if its billing differs, or else that of the one most affected."""
        differing = {name: x for name, x in self.mismatches.items() if abs(x.excess) > 1e-9}
        return max(
            differing.items(),
            key=lambda each: (each[0] == self.types[0], abs(each[1].excess)),
            default=None,
        )

    @cached_property
    def sales(self) -> list[SalesEffect] | None:
        """With no sales, and then with each volume."""
        if not (self.params.sales and self._result):
            return None
        first = self.basis.case.year - self._case.year
        prices = {
            name: {age: self._as_sold(price) for age, price in by_age.items()}
            for name, by_age in self.prices.items()
        }
        return sales_effects(self._result, prices, self.params.sales, first)

    @property
    def sales_end(self) -> int:
        """The fiscal year of the last sale."""
        return self.basis.case.year + (self.params.sales.years if self.params.sales else 0)

    def results(self) -> dict[str, Any]:
        """Its part of results.json."""
        late = (
            "installment", "price_accumulated", "on_schedule", "as_paid",
            "lost_income", "share_lost", "charge", "units_forfeited",
        )  # fmt: skip
        return {
            "date": self.basis.case.date.isoformat(),
            "risk_premiums": self.basis.risk_premiums,
            "prices": {
                name: {age: self._price_results(price) for age, price in by_age.items()}
                for name, by_age in self.prices.items()
            },
            "unit_prices": {
                name: vars(each) | {"price": each.price} for name, each in self.unit_prices.items()
            },
            "delinquency": self.arrears and {key: getattr(self.arrears, key) for key in late},
            "billing": {name: vars(each) for name, each in self.mismatches.items()},
            "sales": [
                {
                    "contracts": effect.contracts,
                    "receipts": effect.receipts,
                    "fiscal_year": self.sales_end,
                    "surplus": effect.surplus(self.sales_end),
                    "funded_ratio": effect.funded_ratio(self.sales_end),
                    "depletion_year": effect.depletion_year,
                }
                for effect in self.sales or ()
            ],
        }

    def _price_results(self, price: Price) -> dict[str, Any]:
        figures = ("entrance_year", *STEPS, "before_fees", "fees", "lump_sum")
        return {key: getattr(price, key) for key in figures} | {
            "installments": {
                plan: self.quote(price, plan) for plan, down in self.options if not down
            },
            "installments_after_down_payment": {
                plan: self.quote(price, plan, down) for plan, down in self.options if down
            },
        }
