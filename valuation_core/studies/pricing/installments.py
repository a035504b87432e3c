"""Paying over time, and what the fund loses when a purchaser falls behind."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.errors import UserError
from valuation_core.inputs.params.plan import PaymentPlan
from valuation_core.inputs.params.pricing import Delinquency
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.economy import accumulation
from valuation_core.studies.pricing.contracts import units_in
from valuation_core.studies.pricing.lump_sum import Basis, Price
from valuation_core.studies.tuition import whole_dollars


def due_months(plan: PaymentPlan, months_to_entrance: int) -> Integers:
    """The first installment is due a month after purchase. Empty if they cannot end in time."""
    possible = np.arange(1, months_to_entrance + 1, 12 // plan.per_year)
    if plan.payments == "to_entrance":
        return possible
    return possible[: plan.payments if plan.payments <= len(possible) else 0]


def monthly_growth(rates: Rates, first_year: int, months: int) -> Floats:
    """What $1 grows to after 0, 1, ... n months."""
    yearly = np.array(rates.over(first_year, months // 12 + 1))
    return accumulation(np.repeat((1 + yearly) ** (1 / 12) - 1, 12))[: months + 1]


def installment(basis: Basis, price: Price, plan: str, down_payment: float = 0) -> float | None:
    """In whole dollars, before any fee. None where the plan is not offered."""
    case, interest = basis.case, basis.params.installment_interest
    due = due_months(case.plan.payment_plans[plan], basis.months_to_entrance(price.age))
    if not len(due) or down_payment >= price.before_fees:
        return None
    rates = case.assumptions.investment_return if interest is None else Rates.level(interest)
    annuity = (1 / monthly_growth(rates, case.year + 1, int(due[-1]))[due]).sum()
    return whole_dollars((price.before_fees - down_payment) / annuity)


@dataclass(frozen=True)
class Arrears:
    """A contract that fell behind. Accumulations are to entrance, at the assumed return."""

    price: Price
    installment: float
    payments: int
    missed: int
    units: float
    price_accumulated: float
    on_schedule: float
    as_paid: float
    growth_after_catching_up: float

    @property
    def lost_income(self) -> float:
        return self.on_schedule - self.as_paid

    @property
    def share_lost(self) -> float:
        return self.lost_income / self.on_schedule

    @property
    def charge(self) -> float:
        """Paid with the arrears, this makes the fund whole."""
        return self.lost_income / self.growth_after_catching_up

    @property
    def units_forfeited(self) -> float:
        """Giving up these units instead does the same."""
        return self.units * self.share_lost


def arrears(basis: Basis, price: Price, example: Delinquency, where: str) -> Arrears:
    case, months = basis.case, basis.months_to_entrance(price.age)
    due = due_months(case.plan.payment_plans[example.payment_plan], months)
    missed = (np.arange(len(due)) >= example.payments_made) & (due <= example.caught_up_month)
    amount = installment(basis, price, example.payment_plan)
    if not amount:
        fault = f"{example.payment_plan} is not offered at {price.age}. Choose a younger age."
    elif example.caught_up_month > months:
        fault = f"the child enters college in month {months}. Give a caught_up_month up to that."
    elif not missed.any():
        fault = "no installment is missed. Lower payments_made, or raise caught_up_month."
    else:
        grown = monthly_growth(case.assumptions.investment_return, case.year + 1, months)
        to_entrance = grown[-1] / grown
        return Arrears(
            price,
            amount,
            payments=len(due),
            missed=int(missed.sum()),
            units=units_in(case, price.contract_type),
            price_accumulated=price.before_fees * to_entrance[0],
            on_schedule=amount * to_entrance[due].sum(),
            as_paid=amount * to_entrance[np.where(missed, example.caught_up_month, due)].sum(),
            growth_after_catching_up=to_entrance[example.caught_up_month],
        )
    raise UserError.at(where, f"pricing.delinquency: {fault}")
