"""A synthetic plan over several years, whose true rates are known and are not those assumed."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from scripts.sample.contracts import (
    TUITION_2024,
    Contracts,
    Floats,
    Integers,
    in_force_at,
    sold_during,
)
from scripts.sample.files import write_census
from scripts.sample.year import SALES_RATE, Year, close_year, draw_term, pay_installments

PLAN, FIRST_YEAR = "history", 2020
PAYMENT_PLANS = ("lump_sum", "monthly_5", "extended")
_SAMPLE = Path(__file__).parents[2] / "params" / "sample"
_RETURN, _TUITION_GROWTH, _INFLATION = 0.05, 0.04, 0.025
_ASSETS_PER_CONTRACT = 25_000


@dataclass(frozen=True)
class Truth:
    """How the plan behaves. The defaults are what is assumed. A row's last rate continues."""

    cancellation_rates: tuple[tuple[float, ...], ...] = (
        (0.01, 0.005),
        (0.05, 0.03, 0.02, 0.01, 0.01, 0.005),
        (0.06, 0.04, 0.03, 0.02, 0.01),
    )
    """For each payment plan, by years since purchase."""
    start_rates: tuple[tuple[float, ...], ...] = ((0.65, 4 / 7, 2 / 3, 1), (0.85, 2 / 3, 1))
    """Of the small and the large contracts still unused, by years from entrance."""
    refund_rate: float = 0
    part_time_share: float = 0
    """These students draw 30 units a term in every year. The others draw 50."""
    tuition_overrun: float = 1
    expense_overrun: float = 1


DEPARTURES: dict[str, Any] = {
    "cancellation_rates": ((0.02, 0.012), (0.10, 0.06, 0.03, 0.015), (0.05, 0.04, 0.04, 0.03)),
    "start_rates": ((0.5, 0.4), (0.7, 0.45)),
    "refund_rate": 0.02,
    "part_time_share": 0.3,
    "tuition_overrun": 1.03,
    "expense_overrun": 1.2,
}
TRUTH = Truth(**DEPARTURES)


def truth_at_random(seed: int) -> Truth:
    """Every rate is moved by itself, so that no table keeps its shape."""
    rng, assumed = np.random.default_rng([seed, 3]), Truth()
    return Truth(
        cancellation_rates=tuple(
            tuple(rng.uniform(0.5, 2.5) * rng.uniform(0.7, 1.4, len(row)) * row)
            for row in assumed.cancellation_rates
        ),
        start_rates=tuple((rng.uniform(0.4, 0.9), rng.uniform(0.3, 0.7)) for _ in range(2)),
        refund_rate=rng.uniform(0, 0.04),
        part_time_share=rng.uniform(0, 0.4),
        tuition_overrun=rng.uniform(0.98, 1.03),
    )


def rate_at(rates: tuple[tuple[float, ...], ...], row: Integers, years: Integers) -> Floats:
    width = max(map(len, rates))
    table = np.array([np.pad(each, (0, width - len(each)), "edge") for each in rates], float)
    return np.asarray(table[row, years.clip(0, width - 1)])


def luck(seed: int, year: int) -> Floats:
    """The year's tuition paid and expenses, over their means."""
    return np.random.default_rng([seed, year, 2]).normal(1, [0.001, 0.03])


def simulate(contracts: int, years: int, seed: int, truth: Truth) -> Iterator[Year]:
    """The plan at each of so many year ends."""
    opening = in_force_at(FIRST_YEAR, contracts, np.random.default_rng(seed))
    tuition = {name: level / (1 + _TUITION_GROWTH) ** 4 for name, level in TUITION_2024.items()}
    year = Year(FIRST_YEAR, opening, tuition, _ASSETS_PER_CONTRACT * contracts)
    yield year
    part_time = (
        np.random.default_rng([seed, 1]).random(contracts * (years + 1)) < truth.part_time_share
    )
    for _ in range(years - 1):
        yield (year := _next(year, np.where(part_time, 30.0, 50.0), seed, truth))


def _next(start: Year, units_a_term: Floats, seed: int, truth: Truth) -> Year:
    year, contracts = start.year + 1, start.contracts.in_force
    rng = np.random.default_rng([seed, year])
    leaving, drawing = _chances(contracts, start.year, truth)
    fate = rng.random(len(contracts))
    leaves = (fate < leaving).astype(float)
    draws = (fate >= leaving) & (fate < leaving + drawing)
    wanted = draws * units_a_term[contracts.id]
    contracts, receipts = pay_installments(contracts, np.zeros(len(contracts), np.int64))
    contracts, fall = draw_term(contracts, wanted, start.tuition)
    contracts, spring = draw_term(contracts, wanted, start.tuition)
    refunds = float((contracts.balance + receipts) @ leaves)
    sold = sold_during(
        year, round(SALES_RATE * len(contracts)), int(start.contracts.id.max()) + 1, rng
    )
    on_tuition, on_expenses = luck(seed, year)
    cost = _cost(start.year) * (1 + _INFLATION) ** 0.5 * len(contracts)
    flows = {
        "contract_payments": float(receipts.sum() + sold.paid_in.sum()),
        "investment_income": _RETURN * start.market_value,
        "tuition": (fall + spring) * truth.tuition_overrun * on_tuition,
        "refunds": refunds,
        "expenses": cost * truth.expense_overrun * on_expenses,
    }
    flows = {kind: float(round(amount)) for kind, amount in flows.items()}
    paid = flows["tuition"] + flows["refunds"] + flows["expenses"]
    closing = start.market_value + flows["contract_payments"] + flows["investment_income"] - paid
    tuition = {name: level * (1 + _TUITION_GROWTH) for name, level in start.tuition.items()}
    contracts = close_year(contracts, receipts, leaves) + sold
    return Year(year, contracts, tuition, closing, start.market_value, flows)


def _chances(contracts: Contracts, year: int, truth: Truth) -> tuple[Floats, Floats]:
    """Of leaving in the coming year, and of drawing tuition in it."""
    fiscal_year_bought = (contracts.bought.astype("datetime64[M]") + 6).astype("datetime64[Y]")
    duration = year - 1970 - fiscal_year_bought.astype(int)
    cancelling = rate_at(truth.cancellation_rates, contracts.option, duration)
    late = year - contracts.entrance
    starting = rate_at(truth.start_rates, (contracts.units > 200).astype(np.int64), late)
    drawing = np.where(contracts.used > 0, 1, starting) * (late >= 0)
    return np.where(late < 0, cancelling, truth.refund_rate), drawing


def _cost(year: int) -> float:
    return round(60 * (1 + _INFLATION) ** (year - FIRST_YEAR), 2)


def write_history(
    workspace: Path, contracts: int, years: int, seed: int, truth: Truth = TRUTH
) -> list[Year]:
    """Each year is valued on the sample plan's assumptions about behavior."""
    folder = workspace / "params" / PLAN
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(_SAMPLE / "plan.yaml", folder)
    sample = yaml.safe_load((_SAMPLE / "2024" / "valuation.yaml").read_text("utf-8"))
    history = list(simulate(contracts, years, seed, truth))
    for year in history:
        (own := folder / str(year.year)).mkdir(exist_ok=True)
        write_census(own / "contracts.csv", year.contracts)
        (own / "valuation.yaml").write_text(yaml.safe_dump(_params(year, sample)), "utf-8")
    return history


def _params(year: Year, sample: dict[str, Any]) -> dict[str, Any]:
    statement = {"opening": year.opening, "flows": year.flows} if year.flows else {}
    rates = {
        "investment_return": _RETURN,
        "tuition_growth": dict.fromkeys(year.tuition, _TUITION_GROWTH),
        "expenses": {"per_contract": _cost(year.year)},
    }
    report = {"title": "Experience Study", "sections": ["experience_study"]}
    return {
        "format": 1,
        "report": report | {"notice": "The plan and all of its data are synthetic."},
        "data": {"census": sample["data"]["census"]},
        "tuition": year.tuition,
        "assets": {"market_value": year.market_value, **statement},
        "assumptions": sample["assumptions"] | rates,
    }
