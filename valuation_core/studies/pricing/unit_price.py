"""One price for a unit, whatever the child's age."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from valuation_core.errors import UserError
from valuation_core.inputs.params.pricing import AGES, Amortization, UnitPriceParams
from valuation_core.model.economy import accumulation
from valuation_core.model.result import Result
from valuation_core.studies.deficit import lump_sum
from valuation_core.studies.pricing.contracts import units_in
from valuation_core.studies.pricing.lump_sum import Basis, Price, self_covering
from valuation_core.studies.tuition import whole_dollars

PARTS = ("cost", "expenses", "reserve", "amortization")


@dataclass(frozen=True)
class UnitPrice:
    """Unrounded dollars for one unit, averaged over the ages at which units are bought."""

    cost: float
    """Tuition and refunds, with the bias load."""
    expenses: float
    reserve: float
    """The implicit margin, the claims reserve and the risk premium."""
    amortization: float

    @property
    def total(self) -> float:
        return self.cost + self.expenses + self.reserve + self.amortization

    @property
    def price(self) -> float:
        """As quoted, to the cent."""
        return whole_dollars(self.total * 100) / 100


def unit_price(
    basis: Basis, contract_type: str, params: UnitPriceParams, amortization: float
) -> UnitPrice:
    """Price a typical purchase at each age, and spread the average over its units.

    Every purchaser pays the one price, so that is what a refund, a floor or a cap rests on.
    """
    units = params.units_per_purchase or units_in(basis.case, contract_type)
    sized = _selling(basis, contract_type, units)
    sales = basis.params.sales
    ages = params.ages or (sales and sales.ages) or dict.fromkeys(AGES, 1 / len(AGES))

    @cache
    def needed(price: float) -> UnitPrice:
        by_age = [_parts(sized(contract_type, age, price * units)) for age in ages]
        cost, expenses, reserve = (np.dot(list(ages.values()), by_age) / units).tolist()
        return UnitPrice(cost, expenses, reserve, amortization)

    payout = next(iter(basis.case.plan.contract_types[contract_type].years))
    value = basis.case.tuition[payout] / basis.case.plan.unit.per_year
    if (price := self_covering(lambda price: needed(price).total, value)) is None:
        raise UserError.at(
            "pricing",
            f"No one price covers {contract_type}: each dollar paid in adds a dollar or more to "
            "its benefits and margins. Lower the margins, or give younger `unit_price.ages`.",
        )
    return needed(price)


def amortized_deficit(basis: Basis, params: Amortization, result: Result | None) -> float:
    """The deficit on the first day of sale, net of any appropriations already provided."""
    if params.deficit is not None:
        return params.deficit
    deficit = lump_sum(result) if result else 0
    returns, year = basis.valuation.assumptions.investment_return, basis.valuation.year
    return deficit * (1 + returns.at(year + 1)) ** (basis.case.year - year)


def amortization_charge(basis: Basis, params: Amortization, deficit: float) -> float:
    """The level dollars a unit that repay it, if each year's units are sold as the year opens."""
    returns = basis.valuation.assumptions.investment_return.over(basis.case.year + 1, params.years)
    discount = 1 / accumulation(np.array(returns))[:-1]
    return deficit / (params.units_per_year * float(discount.sum()))


def _parts(price: Price) -> tuple[float, float, float]:
    reserve = price.implicit_margin + price.claims_reserve + price.risk_premium
    return price.tuition + price.bias_load, price.expenses + price.fees, reserve


def _selling(basis: Basis, contract_type: str, units: float) -> Basis:
    """The basis on which a contract of this type holds so many units."""
    plan, scale = basis.valuation.plan, units / units_in(basis.case, contract_type)
    kind = plan.contract_types[contract_type]
    kind = kind.model_copy(update={"years": {name: n * scale for name, n in kind.years.items()}})
    plan = plan.model_copy(update={"contract_types": plan.contract_types | {contract_type: kind}})
    return replace(basis, valuation=replace(basis.valuation, plan=plan))
