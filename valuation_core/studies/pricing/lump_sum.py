"""A lump-sum price, built up in steps from the value of one new contract."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from valuation_core.errors import UserError
from valuation_core.inputs.params.assumptions import Assumptions, Expenses, overlay
from valuation_core.inputs.params.pricing import ExpenseMethod, PricingParams, years_to_college
from valuation_core.model.case import Case
from valuation_core.model.projection.project import project
from valuation_core.model.result import value
from valuation_core.studies.allocation import liability_by
from valuation_core.studies.expenses import with_costs_times
from valuation_core.studies.pricing.contracts import at_select_rates, new_business, paid_up
from valuation_core.studies.tuition import whole_dollars

STEPS = ("tuition", "bias_load", "expenses", "implicit_margin", "claims_reserve", "risk_premium")
_MOST_ROUNDS, _CLOSE_ENOUGH = 30, 1e-6


@dataclass(frozen=True)
class Price:
    """One contract's price. The steps are in unrounded dollars on the day of purchase."""

    contract_type: str
    age: str
    entrance_year: int
    tuition: float
    """With any refunds."""
    bias_load: float
    expenses: float
    implicit_margin: float
    claims_reserve: float
    risk_premium: float
    fees: float

    @property
    def cost(self) -> float:
        """Before any margin or flat fee."""
        return self.tuition + self.bias_load + self.expenses

    @property
    def before_fees(self) -> float:
        """The amount that installments finance."""
        return self.cost + self.implicit_margin + self.claims_reserve + self.risk_premium

    @property
    def total(self) -> float:
        return self.before_fees + self.fees

    @property
    def lump_sum(self) -> float:
        """As quoted."""
        return whole_dollars(self.total)


@dataclass(frozen=True, eq=False)
class Basis:
    """The valuation's case and what the plan adds to it. Call it for a price."""

    valuation: Case
    params: PricingParams
    risk_premiums: dict[str, float]
    """By payout."""

    def __call__(self, contract_type: str, age: str, paid: float | None = None) -> Price:
        """Benefits that return the price rest on `paid`, or else on this age's own price."""
        census = paid_up(self.case, [contract_type], self.entrance_year(age), paid_in=1)
        # One projection serves every stage, since they differ only in rates and loads.
        projections: dict[object, object] = {}
        stages = [replace(each, census=census, projections=projections) for each in self._stages]
        premium = self._risk_premium(contract_type, stages[1])
        paid = paid or _refundable(stages[-1], (1 + self.params.claims_reserve) * (1 + premium))
        if paid is None:
            raise UserError.at(
                "pricing",
                f"No price covers {contract_type} at {age}: each dollar paid in adds a dollar or "
                "more to its refunds and margins. Lower the crediting rate or the margins.",
            )
        plain, biased, loaded, cautious = (_cost(stage, paid) for stage in stages)
        reserve = self.params.claims_reserve * cautious
        return Price(
            contract_type,
            age,
            self.entrance_year(age),
            tuition=plain,
            bias_load=biased - plain,
            expenses=loaded - biased,
            implicit_margin=cautious - loaded,
            claims_reserve=reserve,
            risk_premium=premium * (cautious + reserve),
            fees=self.method.fee_per_year * (self.months_to_entrance(age) // 12),
        )

    def changing(self, **params: object) -> "Basis":
        return replace(self, params=self.params.model_copy(update=params))

    @cached_property
    def assumptions(self) -> Assumptions:
        return overlay(self.valuation.assumptions, self.params.assumptions)

    @cached_property
    def case(self) -> Case:
        """The day of purchase, on the pricing assumptions."""
        later = int(self.params.as_of == "year_later")
        return new_business(replace(self.valuation, assumptions=self.assumptions), later)

    @property
    def method(self) -> ExpenseMethod:
        return self.params.expenses or ExpenseMethod()

    def entrance_year(self, age: str) -> int:
        return self.valuation.calendar.academic_year + years_to_college(age)

    def months_to_entrance(self, age: str) -> int:
        """From purchase to July 1 of the entrance year."""
        months = 12 * (self.entrance_year(age) - self.case.year)
        return max(int(months - self.case.calendar.months_since_july), 0)

    @cached_property
    def _stages(self) -> tuple[Case, ...]:
        """Each adds one thing to the last: the bias load, expenses, and the implicit margin."""
        biased = self.case.assuming(expenses=Expenses())
        margin = self.params.implicit_margin
        loaded = self._with_expenses(self.case)
        cautious = self._with_expenses(at_select_rates(self.case, margin)) if margin else loaded
        return biased.assuming(bias_load={}), biased, loaded, cautious

    def _with_expenses(self, case: Case) -> Case:
        if not (method := self.params.expenses):
            return case
        assumed = case.assumptions
        return case.assuming(
            expenses=Expenses(tuition_load=method.load, investment=assumed.expenses.investment),
            investment_return=assumed.investment_return.shifted(
                -method.return_reduction, case.year + 1
            ),
        )

    def _risk_premium(self, contract_type: str, case: Case) -> float:
        """A combination takes each payout's premium in proportion to the value of its tuition."""
        fees = case.terms.of(contract_type).also_pays
        payouts = [*case.plan.contract_types[contract_type].years, *fees]
        premiums = {name: self.risk_premiums.get(name, 0.0) for name in payouts}
        if len(set(premiums.values())) == 1:
            return next(iter(premiums.values()))
        parts = liability_by(value(case), "payout")
        worth = {name: float(parts.amounts[parts.codes.index(name)]) for name in payouts}
        total = sum(worth.values())
        return sum(premiums[name] * worth[name] for name in payouts) / total if total else 0.0


def _cost(case: Case, paid: float) -> float:
    """The liability had `paid` been paid in, for a case whose contract has $1 paid in.

    Measuring every other amount in units of `paid` spares projecting the contract again.
    """
    if paid == 1:
        return value(case).liability
    scaled = replace(
        with_costs_times(case, 1 / paid),
        tuition={name: amount / paid for name, amount in case.tuition.items()},
        tuition_paid={name: amount / paid for name, amount in case.tuition_paid.items()},
    )
    return paid * value(scaled).liability


def _refundable(case: Case, markup: float) -> float | None:
    """A refund returns the price, so solve for the price that is `markup` times its own cost.

    It is 1 where no benefit depends on it, and None where no price is high enough.
    """
    expected = project(case)
    if not (expected.refunds.rest_on_accounts or expected.tuition.rest_on_accounts):
        return 1
    return self_covering(lambda paid: markup * _cost(case, paid), 1.0)


def self_covering(needed: Callable[[float], float], guess: float) -> float | None:
    """The price that equals what is `needed` when it is paid, or None if none is high enough."""
    last_paid, last_gap = guess, needed(guess) - guess
    if abs(last_gap) < _CLOSE_ENOUGH:
        return guess
    paid = last_paid + last_gap
    for _ in range(_MOST_ROUNDS):
        if abs(gap := needed(paid) - paid) < _CLOSE_ENOUGH:
            return paid
        # The secant step is exact unless a benefit has a floor or a cap.
        slope = (gap - last_gap) / (paid - last_paid)
        last_paid, last_gap = paid, gap
        paid = max(paid - gap / slope if slope < 0 else paid + gap, _CLOSE_ENOUGH)
    return None
