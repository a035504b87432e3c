"""Accounts that are credited with the fund's own return, and so share its gains and losses."""

from dataclasses import replace

import numpy as np

from valuation_core.arrays import Flags, Floats
from valuation_core.model.case import Case


def follow_the_fund(case: Case) -> bool:
    """Whether the census's balances are taken to have earned what the fund earned.

    A census has one balance. If it is also paid with interest at a crediting rate, it earned that.
    """
    assumed = case.assumptions
    bases = {base for outcome in assumed.outcomes for base in outcome.formula.bases}
    credited = "balance" in bases and any(assumed.crediting_rate.root.values())
    for terms in map(case.terms.of, case.plan.contract_types):
        bases |= {*terms.refund_formula.bases, *terms.cancellation_formula.bases}
    return "balance_at_fund_return" in bases and not credited


def with_accounts_grown(case: Case, growth: float | Floats, plus: float | Floats = 0) -> Case:
    """The same case itself, unless its census states balances that follow the fund."""
    census = case.census
    if census is None or not follow_the_fund(case) or np.isnan(census.account_balance).all():
        return case
    balance = np.maximum(census.account_balance * growth + plus, 0)
    return replace(case, census=replace(census, account_balance=balance))


def had_they_earned(case: Case, rate: float, earned: float, new: Flags | bool) -> Case:
    """The case with the year's return at `rate`, not `earned`, in all but the new accounts."""
    if case.census is None or not follow_the_fund(case):
        return case
    growth = np.where(new, 1, (1 + rate) / (1 + earned))
    # The year's installments have earned nothing yet. One who is still paying paid all year.
    per_year = np.array([*(each.per_year for each in case.plan.payment_plans.values()), 12])
    paid = case.census.installment * per_year[case.census.payment_plan]
    return with_accounts_grown(
        case, growth, paid * (case.census.payments_remaining > 0) * (1 - growth)
    )
