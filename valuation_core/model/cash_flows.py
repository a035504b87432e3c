"""Pricing a projection: dollars by fiscal year, on each path of the economy."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.params.assumptions import Outcome
from valuation_core.model.case import Case
from valuation_core.model.economy import Economy, accumulation
from valuation_core.model.expected import Expected

Kind = Literal["tuition", "refunds", "expenses", "contract_payments", "outside"]
PAID_OUT: tuple[Kind, ...] = ("tuition", "refunds", "expenses")
_ALL_AT_TUITION = (Outcome.model_construct(label="", share=1.0),)


@dataclass(frozen=True, eq=False)
class Stream:
    """Payments of one kind, each at the fraction `at` of its fiscal year."""

    label: str
    kind: Kind
    at: float
    amounts: Floats


def cash_flows(case: Case, expected: Expected, economy: Economy) -> list[Stream]:
    """Every payment but the investment expense, which depends on the fund."""
    timing, load = case.assumptions.timing, case.assumptions.expenses.tuition_load
    levels = tuition_levels(case, economy)
    paid = tuition(case, expected, economy, levels)
    streams = []
    for term, at in enumerate(case.calendar.tuition_times):
        amounts = paid[..., term :: case.calendar.terms]
        streams.append(Stream(f"Tuition, payment {term + 1}", "tuition", at, amounts))
        if load:
            streams.append(Stream(f"Expense load {term + 1}", "expenses", at, load * amounts))
    return [
        *streams,
        Stream("Refunds", "refunds", timing.refunds / 12, refunds(expected, economy, levels)),
        Stream(
            "Administration",
            "expenses",
            timing.expenses / 12,
            administration(case, expected, economy),
        ),
        Stream(
            "Contract payments",
            "contract_payments",
            timing.contract_payments / 12,
            expected.installments,
        ),
    ]


def tuition_levels(case: Case, economy: Economy) -> list[Floats]:
    """For each payout, a year's tuition in the current academic year and each one after."""
    grown = {index: accumulation(rates) for index, rates in economy.tuition_growth.items()}
    return [case.tuition[name] * grown[payout.index] for name, payout in case.plan.payouts.items()]


def tuition(case: Case, expected: Expected, economy: Economy, levels: list[Floats]) -> Floats:
    """Dollars at each tuition payment, over all outcomes."""
    outcomes = case.assumptions.outcomes or _ALL_AT_TUITION
    share = sum(outcome.share for outcome in outcomes if outcome.pays == "tuition")
    paid = share * expected.frozen_tuition
    for name, level, years in zip(case.plan.payouts, levels, expected.tuition_years, strict=True):
        paid = paid + level @ (years * share * (1 + case.assumptions.bias_load.get(name, 0)))
    for outcome in outcomes:
        if outcome.pays != "tuition":
            paid = paid + outcome.share * _balance_benefits(
                case, expected, economy, levels, outcome
            )
    return paid


def _balance_benefits(
    case: Case, expected: Expected, economy: Economy, levels: list[Floats], outcome: Outcome
) -> Floats:
    """The account balance, grown to the start of the fiscal year, up to the outcome's cap."""
    calendar = case.calendar
    rates = economy.crediting_rate if outcome.pays == "balance" else economy.investment_return
    grown = accumulation(rates)
    paths = np.broadcast_shapes(grown.shape, *(level.shape for level in levels))[:-1]
    paid = np.zeros((len(expected.frozen_tuition), *paths))
    academic_year = calendar.academic_years_to(np.arange(len(paid)))
    for balances in expected.balances:
        growth = grown[..., balances.payment // calendar.terms]
        level = levels[balances.payout][..., academic_year[balances.payment]]
        # The lesser of balance * growth and a cap is growth * the lesser of balance and cap/growth.
        cap = outcome.cap * level / growth if outcome.cap else np.inf
        paid[balances.payment] += growth * balances.capped(cap)
    return np.moveaxis(paid, 0, -1)


def refunds(expected: Expected, economy: Economy, levels: list[Floats]) -> Floats:
    """Dollars as given, years at tuition value, and deposits with interest to the year's start."""
    paid = expected.fixed_refunds
    for level, years in zip(levels, expected.refunded_years, strict=True):
        if years.any():
            paid = paid + level @ years
    if expected.refunded_deposits.any():
        credited = accumulation(economy.crediting_rate)[..., :-1]
        paid = paid + credited * ((1 / credited) @ expected.refunded_deposits)
    return paid


def administration(case: Case, expected: Expected, economy: Economy) -> Floats:
    """Budgeted dollars, and per-contract costs inflated to the day of payment."""
    expenses = case.assumptions.expenses
    fiscal_years = case.year + 1 + np.arange(expected.years)
    paid: Floats = np.array([expenses.one_time.get(year, 0.0) for year in fiscal_years.tolist()])
    if budget := dict(sorted(expenses.administrative.items())):
        paid += np.interp(fiscal_years, list(budget), list(budget.values()))
    per_contract = (
        expenses.per_contract * expected.open_contracts
        + expenses.per_paying_contract * expected.paying_contracts
    )
    if not per_contract.any():
        return paid
    growth = economy.inflation + expenses.growth_over_inflation
    at = case.assumptions.timing.expenses / 12
    prices: Floats = accumulation(growth)[..., :-1] * (1 + growth) ** at
    return paid + per_contract * prices
