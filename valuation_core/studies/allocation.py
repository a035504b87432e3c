"""The liability divided among contract types, payouts, entrance years or payment plans."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.model.benefits.claims import Claims
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import PAID_OUT, cash_flows
from valuation_core.model.economy import assumed_economy
from valuation_core.model.projection.project import project
from valuation_core.model.result import Result, value
from valuation_core.studies.expenses import without_budget

Key = Literal["contract_type", "payout", "entrance_year", "payment_plan"]


@dataclass(frozen=True, eq=False)
class Allocation:
    """The amounts and the remainder add up to the liability."""

    codes: tuple[str | int, ...]
    """As in the params, or the years. A payment plan that is not known has an empty code."""
    labels: tuple[str, ...]
    amounts: Floats
    contracts: Floats | None
    """None by payout, since one contract may draw on several."""
    remainder: float
    """What belongs to no one part: the budget, investment expenses and any simulated margin.
    By payout, it also holds refunds and per-contract expenses."""


def liability_by(result: Result, key: Key) -> Allocation:
    """A supplied schedule names no contracts, so it can be divided only by payout."""
    case, contracts = result.case, None
    if key == "payout":
        names: dict[str | int, str] = {code: p.label for code, p in case.plan.payouts.items()}
        amounts = _by_payout(result)
    elif case.census is None or case.schedule is not None:
        names, amounts, contracts = {}, np.zeros(0), np.zeros(0)
    else:
        column: Integers = getattr(case.census, key)
        present = np.unique(column[case.census.count > 0]).tolist()
        names = dict(_named(case, key, code) for code in present)
        parts = [case.census[column == code] for code in present]
        whole = replace(case, payments_basis=case.payments_basis or case, projections={})
        amounts = np.array([_own_cost(whole, part) for part in parts])
        contracts = np.array([part.count.sum() for part in parts])
    remainder = result.liability - float(amounts.sum())
    return Allocation(tuple(names), tuple(names.values()), amounts, contracts, remainder)


def _named(case: Case, key: Key, code: int) -> tuple[str | int, str]:
    if key == "entrance_year":
        return code, str(code)
    if key == "contract_type":
        name, kind = list(case.plan.contract_types.items())[code]
        return name, kind.full_label
    if code == UNKNOWN:
        return "", "Not known"
    name, option = list(case.plan.payment_plans.items())[code]
    return name, option.label


def _own_cost(case: Case, contracts: Census) -> float:
    """The present value of their benefits, and of the expenses that they themselves bring."""
    part = value(replace(without_budget(case), census=contracts))
    return float(part.assumed.present_values(part.of(*PAID_OUT)).sum())


def _by_payout(result: Result) -> Floats:
    """Tuition payments, with their expense load."""
    case, expected = result.case, project(result.case)
    economy, amounts = assumed_economy(case, expected.years), []
    for name in case.plan.payouts:
        its = replace(expected, tuition=expected.tuition.under(name), refunds=Claims())
        streams = (s for s in cash_flows(case, its, economy) if s.kind == "tuition")
        amounts.append(result.assumed.present_values(streams).sum())
    loaded: Floats = np.array(amounts) * (1 + case.assumptions.expenses.tuition_load)
    return loaded
