"""The `pricing` block of valuation.yaml: how new contracts are priced."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from valuation_core.errors import suggest
from valuation_core.files.fields import Params, Positive, Quantity, Rate, Share
from valuation_core.inputs.params.assumptions import require_whole
from valuation_core.inputs.params.plan import Plan

# Youngest first, in the school year that begins with the valuation.
AGES = {
    "newborn": "Newborn",
    **{f"age_{n}": f"Age {n}" for n in range(1, 5)},
    "kindergarten": "Kindergarten",
    **{f"grade_{n}": f"Grade {n}" for n in range(1, 13)},
}
ByDuration = Annotated[tuple[Rate, ...], Field(min_length=1)]


def years_to_college(age: str) -> int:
    """From 18 for a newborn to 1 in the last grade."""
    return len(AGES) - list(AGES).index(age)


class ExpenseMethod(Params):
    """How a price recovers the cost of administration."""

    load: Share = 0
    """A share of each tuition payment."""
    return_reduction: Share = 0
    """Taken off the rate at which benefits are discounted."""
    fee_per_year: Quantity = 0
    """Dollars added to a lump sum for each year from purchase to entrance."""
    fee_per_installment: Quantity = 0
    """Dollars added to each installment."""


class SelectRates(Params):
    """Rates for the first year after purchase, the second, and so on. The last continues."""

    investment_return: ByDuration | None = None
    """Without it, the assumed return."""
    tuition_growth: dict[str, ByDuration] = {}
    """By tuition index. An index left out grows as assumed."""


class Delinquency(Params):
    """A purchaser of the first contract type who stops paying, and later pays the arrears."""

    age: str
    """At purchase: newborn, age_1 to age_4, kindergarten, or grade_1 to grade_12."""
    payment_plan: str
    """Its code in plan.yaml."""
    payments_made: int = Field(ge=0)
    """Installments paid on time before the stop."""
    caught_up_month: int = Field(ge=1)
    """Months from purchase to the day on which every missed installment is paid."""
    late_fee: Quantity = 0
    """What the plan now charges on that day."""


class Sales(Params):
    """Volumes of future sales whose effect on the fund is projected."""

    contracts: tuple[Annotated[int, Field(ge=1)], ...] = Field(min_length=1, max_length=4)
    """Contracts sold in a year; one number for each volume."""
    years: int = Field(ge=1, le=30)
    """For how many years sales go on."""
    types: dict[str, Share] = {}
    """The mix by contract type. Without it, the types on sale sell equally."""
    ages: dict[str, Share] = {}
    """The mix by age. Without it, all ages buy equally."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        for name, mix in (("types", self.types), ("ages", self.ages)):
            if mix:
                require_whole(list(mix.values()), f"The {name}")
        return self


class Amortization(Params):
    """A level charge on each unit sold, which repays a deficit with interest."""

    years: int = Field(ge=1, le=50)
    """Over how many years of sales."""
    units_per_year: Positive
    """The units expected to be sold in each."""
    deficit: Quantity | None = None
    """Dollars to repay. Without it, the valuation's deficit, if there is one."""


class UnitPriceParams(Params):
    """One price for a unit, whatever the child's age."""

    ages: dict[str, Share] = {}
    """The mix of units sold, by age. Without it, that of `sales`, or else all ages equally."""
    units_per_purchase: Positive | None = None
    """The size of a typical account, which bears the per-contract expenses. Without it, the
    contract type's."""
    amortization: Amortization | None = None
    """A charge toward a deficit."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if unknown := [age for age in self.ages if age not in AGES]:
            raise ValueError(f"{unknown[0]} is not an age. {suggest(unknown[0], AGES)}")
        if self.ages:
            require_whole(list(self.ages.values()), "The ages")
        return self


class PricingParams(Params):
    """What a price adds to the valuation's own cost of a contract."""

    illustrative: bool = False
    """Marks the tables as examples, and not prices that the board has adopted."""
    contract_types: tuple[str, ...] = ()
    """Those on sale; the first serves for examples. Without it, every type."""
    as_of: Literal["valuation_date", "year_later"] = "valuation_date"
    """When the price is taken to be paid."""
    assumptions: dict[str, Any] = {}
    """Those that differ from the valuation's, written as under `assumptions`."""
    expenses: ExpenseMethod | None = None
    """Without it, a price bears the valuation's load and per-contract expenses."""
    implicit_margin: SelectRates | None = None
    """Cautious rates by years since purchase."""
    claims_reserve: Share = 0
    """A share of the cost, with its implicit margin."""
    installment_interest: Rate | None = None
    """Charged on installments. Without it, the assumed return."""
    down_payments: dict[str, Positive] = {}
    """By payment plan, a down payment with which it is also quoted."""
    delinquency: Delinquency | None = None
    """An example of the income lost when a contract falls behind."""
    billed_units_per_year: dict[str, Positive] = {}
    """By payout, the units for which schools charge a full year's tuition."""
    sales: Sales | None = None
    """Future sales."""
    unit_price: UnitPriceParams | None = None
    """One price for a unit. A plan that sells units by no set size gets one without asking."""

    def on_sale(self, plan: Plan) -> tuple[str, ...]:
        return self.contract_types or tuple(plan.contract_types)
