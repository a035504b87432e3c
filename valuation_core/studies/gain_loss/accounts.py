"""Accounts that are credited with the fund's own return, and so share its gains and losses."""

from dataclasses import replace

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.case import Case


def follow_the_fund(case: Case) -> bool:
    """Whether the census's balances are taken to have earned what the fund earned.

    A census has one balance. If it is also paid with interest at a crediting rate, it earned that.
    """
    assumed = case.assumptions
    bases = {base for outcome in assumed.outcomes for base in outcome.formula.bases}
    credited = "balance" in bases and any(assumed.crediting_rate.root.values())
    return "balance_at_fund_return" in bases and not credited


def with_accounts_grown(case: Case, growth: float | Floats) -> Case:
    """The same case itself, unless its census states balances that follow the fund."""
    census = case.census
    if census is None or not follow_the_fund(case) or np.isnan(census.account_balance).all():
        return case
    return replace(case, census=replace(census, account_balance=census.account_balance * growth))
