"""One fiscal year in the life of each contract, and of the fund.

With no source of experience switched on, the year goes exactly as params/sample/2024 assumes:
each contract takes every course open to it, in a row whose `count` is the chance of that course.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from scripts.sample.contracts import (
    ACTIVE,
    CANCELLED,
    COLLEGE_UNITS,
    CREDITING_RATE,
    DEPLETED,
    LATE,
    Contracts,
    Floats,
    Integers,
    sold_during,
)

SOURCES = ("new_sales", "investment", "tuition", "behavior", "expenses", "outside_contributions")

# The assumptions of params/sample/2024 for its first projected year.
_RETURN = 0.05
_TUITION_GROWTH = {"university": 0.035, "college": 0.04}
_BIAS_LOAD = 0.02
_INFLATION = 0.025
_COSTS_2024 = (60, 30)
_START_RATES = np.array([[0.65, 0.2, 0.1, 0.05], [0.85, 0.1, 0.05, 0]])
_CANCELLATION_RATES = np.array(
    [
        [0.01, 0.005, 0.005, 0.005, 0.005, 0.005],
        [0.05, 0.03, 0.02, 0.01, 0.01, 0.005],
        [0.06, 0.04, 0.03, 0.02, 0.01, 0.01],
    ]
)

# What happens instead when a source is on.
ACTUAL_RETURNS = {2024: 0.064, 2025: 0.081}
ACTUAL_TUITION_GROWTH = {"university": 0.049, "college": 0.03}
EXPENSE_OVERRUN = 0.15
CONTRIBUTION = 500_000.0
SALES_RATE = 0.07


@dataclass(frozen=True)
class Year:
    """The plan on June 30, with the flows of the year that ends then."""

    year: int
    contracts: Contracts
    tuition: dict[str, float]
    market_value: float
    opening: float = 0
    flows: dict[str, float] | None = None


def simulate(start: Year, on: Collection[str], seed: int) -> Year:
    """The next year, in which only the sources that are `on` depart from the assumptions."""
    year, opening = start.year + 1, start.contracts.in_force
    choices, sales = (np.random.default_rng([seed, year, stream]) for stream in range(2))
    contracts, cancels, draws = _courses(opening, start.year, choices if "behavior" in on else None)

    missed, units_a_term = np.zeros(len(contracts), np.int64), np.full(len(contracts), 50.0)
    if "behavior" in on:
        missed = choices.integers(1, 4, len(contracts)) * (choices.random(len(contracts)) < 0.03)
        units_a_term[choices.random(len(contracts)) < 0.1] = 40
    contracts, receipts = pay_installments(contracts, missed)
    contracts, fall = draw_term(contracts, draws * units_a_term, start.tuition)
    contracts, spring = draw_term(contracts, draws * units_a_term, start.tuition)
    refunds = float(contracts.count @ ((contracts.balance + receipts) * cancels))
    contracts = close_year(contracts, receipts, cancels)

    each, each_paying = (cost * (1 + _INFLATION) ** (start.year - 2023.5) for cost in _COSTS_2024)
    expenses = float(contracts.count @ (each + each_paying * draws))
    flows = {
        "contract_payments": float(contracts.count @ receipts),
        "outside_contributions": CONTRIBUTION * ("outside_contributions" in on),
        "tuition": fall + spring,
        "refunds": refunds,
        "expenses": expenses * (1 + EXPENSE_OVERRUN * ("expenses" in on)),
    }
    if "new_sales" in on:
        first_id = int(start.contracts.id.max()) + 1
        sold = sold_during(year, round(SALES_RATE * len(opening)), first_id, sales)
        contracts += sold
        flows["contract_payments"] += float(sold.paid_in.sum())

    # Terms are paid on September 1 and January 1, and all else at mid-year.
    rate = ACTUAL_RETURNS[year] if "investment" in on else _RETURN
    paid_in = flows["contract_payments"] + flows["outside_contributions"]
    mid_year = paid_in - spring - refunds - flows["expenses"]
    dated = ((start.market_value, 12), (-fall, 10), (mid_year, 6))
    closing = sum(amount * (1 + rate) ** (months / 12) for amount, months in dated)
    flows["investment_income"] = closing - sum(amount for amount, _ in dated)
    growth = ACTUAL_TUITION_GROWTH if "tuition" in on else _TUITION_GROWTH
    tuition = {name: level * (1 + growth[name]) for name, level in start.tuition.items()}
    return Year(year, contracts, tuition, closing, start.market_value, flows)


def _courses(
    contracts: Contracts, year: int, rng: np.random.Generator | None
) -> tuple[Contracts, Floats, Floats]:
    """Each contract cancels, draws tuition or waits. The last two results mark the first two."""
    since_entrance = year - contracts.entrance
    bought_in = (contracts.bought.astype("datetime64[M]") + 6).astype("datetime64[Y]").astype(int)
    duration = np.minimum(year - 1970 - bought_in, _CANCELLATION_RATES.shape[1] - 1)
    cancel = _CANCELLATION_RATES[contracts.option, duration] * (since_entrance < 0)

    yet_to_start = _START_RATES[:, ::-1].cumsum(axis=1)[:, ::-1]
    starting = np.divide(_START_RATES, yet_to_start, np.ones((2, 4)), where=yet_to_start > 0)
    start = starting[(contracts.units > 200).astype(int), since_entrance.clip(0, 3)]
    draw = np.where(contracts.used > 0, 1, start) * (since_entrance >= 0)
    if rng is None:
        chances = np.column_stack([cancel, draw, 1 - cancel - draw])
        rows, course = np.nonzero(chances > 1e-12)
        contracts = replace(contracts[rows], count=contracts.count[rows] * chances[rows, course])
    else:
        # More cancel than assumed, some of them after entrance, and some put off a year's study.
        cancel, draw = 1.3 * cancel + 0.01 * (since_entrance >= 0), 0.93 * draw
        luck = rng.random(len(contracts))
        course = (luck >= cancel).astype(int) + (luck >= cancel + draw)
    return contracts, (course == 0).astype(float), (course == 1).astype(float)


def pay_installments(contracts: Contracts, missed: Integers) -> tuple[Contracts, Floats]:
    made = np.minimum(contracts.payments_left, 12 - missed)
    receipts = contracts.installment * made
    late = made < np.minimum(contracts.payments_left, 12)
    return replace(
        contracts,
        paid_in=contracts.paid_in + receipts,
        payments_left=contracts.payments_left - made,
        status=np.where(late, LATE, ACTIVE),
    ), receipts


def draw_term(
    contracts: Contracts, wanted: Floats, tuition: dict[str, float]
) -> tuple[Contracts, float]:
    """College units go first. The account balance falls in step with the units."""
    left, at_college = (
        contracts.units - contracts.used,
        COLLEGE_UNITS[contracts.type] - contracts.used,
    )
    units = np.minimum(wanted, np.where(at_college > 0, at_college, left))
    price = np.where(at_college > 0, tuition["college"], tuition["university"] * (1 + _BIAS_LOAD))
    balance = contracts.balance * (1 - units / np.maximum(left, 1e-9))
    paid = float(contracts.count @ (units * price / 100))
    return replace(contracts, used=contracts.used + units, balance=balance), paid


def close_year(contracts: Contracts, receipts: Floats, cancels: Floats) -> Contracts:
    """An installment earns interest from the year after it is paid."""
    ended = [cancels > 0, contracts.used >= contracts.units]
    status = np.select(ended, [CANCELLED, DEPLETED], contracts.status)
    return replace(
        contracts,
        status=status,
        balance=(contracts.balance * (1 + CREDITING_RATE) + receipts) * (status < DEPLETED),
        payments_left=contracts.payments_left * (status < DEPLETED),
    )
