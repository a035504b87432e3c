"""The liability by kind of payment, and what falls on the guarantor after depletion."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.cash_flows import Kind
from valuation_core.model.result import Result


@dataclass(frozen=True, eq=False)
class PresentValues:
    """Of each fiscal year's payments. The four kinds paid out add up to the liability."""

    tuition: Floats
    refunds: Floats
    administration: Floats
    investment_expenses: Floats
    contract_payments: Floats


def present_values(result: Result) -> PresentValues:
    assumed = result.assumed
    kinds: tuple[Kind, ...] = ("tuition", "refunds", "expenses", "contract_payments")
    tuition, refunds, administration, contract_payments = (
        assumed.present_values(result.of(kind)) for kind in kinds
    )
    investment = assumed.present_values([result.fund.investment_expenses(result.solvent_fund)])
    if result.fund is not assumed:
        # A simulated liability has no parts of its own: its margin is spread over tuition,
        # or over refunds if nothing else is left to pay.
        margin = result.liability - (tuition + refunds + administration + investment).sum()
        bearer = tuition if tuition.any() else refunds
        bearer *= 1 + margin / bearer.sum()
    return PresentValues(tuition, refunds, administration, investment, contract_payments)


@dataclass(frozen=True, eq=False)
class Shortfall:
    """Payments that the fund cannot make, undiscounted, from the year of depletion on."""

    fiscal_years: Integers
    tuition: Floats
    refunds: Floats
    expenses: Floats

    @property
    def by_year(self) -> Floats:
        return self.tuition + self.refunds + self.expenses

    @property
    def total(self) -> float:
        return float(self.by_year.sum())


def shortfall(result: Result) -> Shortfall:
    """The last assets and any contract payments go first to tuition, then refunds and expenses."""
    late = result.fiscal_years >= (result.depletion_year or np.inf)
    due = np.array([result.paid("tuition"), result.paid("refunds"), result.expenses])[:, late]
    receipts, unpaid = result.paid("contract_payments")[late], np.zeros_like(due)
    left = max(result.balances[:-1][late][0], 0) if late.any() else 0
    for k in range(due.shape[1]):
        left += receipts[k]
        unpaid[:, k] = np.clip(np.cumsum(due[:, k]) - left, 0, due[:, k])
        left = max(left - due[:, k].sum(), 0)
    return Shortfall(result.fiscal_years[late], *unpaid)
