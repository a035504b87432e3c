"""Pricing a projection: dollars by fiscal year, on each path of the economy."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.benefits.prices import Prices
from valuation_core.model.case import Case
from valuation_core.model.economy import Economy, accumulation
from valuation_core.model.projection.expected import Expected

Kind = Literal["tuition", "refunds", "expenses", "contract_payments", "outside"]
PAID_OUT: tuple[Kind, ...] = ("tuition", "refunds", "expenses")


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
    prices = Prices(case, economy)
    paid = expected.tuition.dollars(prices, expected.years, case.calendar.terms)
    refunds = expected.refunds.dollars(prices, expected.years)
    streams = []
    for term, at in enumerate(case.calendar.tuition_times):
        amounts = paid[..., term :: case.calendar.terms]
        streams.append(Stream(f"Tuition, payment {term + 1}", "tuition", at, amounts))
        if load:
            streams.append(Stream(f"Expense load {term + 1}", "expenses", at, load * amounts))
    return [
        *streams,
        Stream("Refunds", "refunds", timing.refunds / 12, refunds),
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
