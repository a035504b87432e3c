"""The liability by kind of payment, and what falls on the guarantor after depletion."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.brief import brief
from valuation_core.model.cash_flows import PAID_OUT, Kind
from valuation_core.model.result import HALF_A_CENT, Result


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
    if result.equivalent_return is not None:
        # A simulated liability has no parts of its own: its margin is spread over tuition,
        # or over refunds if nothing else is left to pay.
        margin = result.liability - (tuition + refunds + administration + investment).sum()
        bearer = tuition if tuition.any() else refunds
        bearer *= 1 + margin / bearer.sum()
    return PresentValues(tuition, refunds, administration, investment, contract_payments)


@brief("total")
@dataclass(frozen=True, eq=False)
class Shortfall:
    """Payments that the fund cannot make, undiscounted, from the year of depletion on."""

    fiscal_years: Integers
    tuition: Floats
    refunds: Floats
    expenses: Floats
    overdraft: Floats
    """An opening balance below zero, and stated losses that the assets no longer cover."""

    @property
    def by_year(self) -> Floats:
        return self.tuition + self.refunds + self.expenses + self.overdraft

    @property
    def total(self) -> float:
        return float(self.by_year.sum())


def shortfall(result: Result) -> Shortfall:
    """The guarantor makes good each year that would close below zero, so no debt accrues.

    In such a year the fund is credited with no income. Its last assets and receipts go first to
    any overdraft, then to tuition, refunds and expenses.
    """
    fund, late = result.fund, result.fiscal_years >= (result.depletion_year or np.inf)
    outgo, charge = fund.net_outgo([*result.streams, *result.outside]), fund.charge
    receipts = result.paid("contract_payments") + sum(s.amounts for s in result.outside)
    payments = np.array([result.paid(kind) for kind in PAID_OUT])
    unpaid, left = np.zeros((4, len(late))), result.balances[late.argmax()]
    for k in np.flatnonzero(late):
        invested = max(left, 0)
        closing = left * (1 + fund.returns[k]) - charge[k] * invested - outgo[k]
        if closing < -HALF_A_CENT:
            cash = left + invested * min(fund.returns[k], 0) + receipts[k]
            due = np.array([max(-cash, 0), *payments[:, k]])
            due[-1] += fund.assumptions.expenses.investment * invested
            # Where the cash would do, the year is short only by the interest on its timing.
            short = due.sum() - max(cash, 0) if due.sum() > max(cash, 0) else -closing
            unpaid[1:, k] = np.clip(short - (due.sum() - np.cumsum(due))[1:], 0, due[1:])
            unpaid[0, k] = max(short - due[1:].sum(), 0)
        left = max(closing, 0)
    overdraft, tuition, refunds, expenses = unpaid[:, late]
    overdraft[overdraft < HALF_A_CENT] = 0
    return Shortfall(result.fiscal_years[late], tuition, refunds, expenses, overdraft)
