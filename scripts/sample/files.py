"""The simulated plan as its administrator would send it: a census, and the year's figures."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from scripts.sample.contracts import (
    DEPLETED,
    OPTIONS,
    STATUSES,
    TUITION_2024,
    TYPES,
    Contracts,
    Days,
    Integers,
    in_force_at,
)
from scripts.sample.year import ACTUAL_TUITION_GROWTH, SOURCES, Year, simulate
from valuation_core.files.yaml.editing import YamlText

SEED = 529
CONTRACTS = 4_800
_ASSETS_PER_CONTRACT = 24_700
_LOW_RISK_RATES = {2024: "4.4%", 2025: "4.6%"}


def first_year(contracts: int = CONTRACTS, seed: int = SEED) -> Year:
    """The plan on June 30, 2024, after a year with every kind of experience but a contribution."""
    opening = in_force_at(2023, contracts, np.random.default_rng(seed))
    tuition = {name: TUITION_2024[name] / (1 + up) for name, up in ACTUAL_TUITION_GROWTH.items()}
    start = Year(2023, opening, tuition, _ASSETS_PER_CONTRACT * contracts)
    return simulate(start, set(SOURCES) - {"outside_contributions"}, seed)


def write_large_census(path: Path, contracts: int, seed: int = SEED) -> None:
    """That many distinct contracts in force on June 30, 2024, to stand in for the sample's."""
    write_census(path, in_force_at(2024, contracts, np.random.default_rng(seed)))


def write_census(path: Path, contracts: Contracts) -> None:
    number = pc.utf8_lpad(pa.array(contracts.id).cast(pa.string()), 8, "0")
    columns = {
        "Acct No": number,
        "Purchaser Name": pc.binary_join_element_wise("SYNTHETIC PURCHASER", number, " "),
        "Product": _codes(TYPES, contracts.type),
        "Acct Status": _codes(STATUSES, contracts.status),
        "Enrolled On": _dates(contracts.bought),
        "Bene DOB": _dates(contracts.born),
        "Proj Matric Yr": contracts.entrance,
        "Units Purchased": contracts.units,
        "Units Redeemed": contracts.used,
        "Pay Option": _codes(OPTIONS, contracts.option),
        "Total Paid": contracts.paid_in.round(2),
        "Refund Value": contracts.balance.round(2),
        "Monthly Amt": contracts.installment,
        "Pmts Left": contracts.payments_left,
    }
    if (contracts.count != 1).any():
        columns["Count"] = contracts.count
    with path.open("wb") as file:
        file.write(",".join(columns).encode() + b"\n")
        options = csv.WriteOptions(include_header=False, quoting_style="none")
        csv.write_csv(pa.table(columns), file, options)


def write_year(folder: Path, year: Year, census: Contracts | None = None) -> None:
    """Write the census, and put the figures into the valuation.yaml that is already there."""
    write_census(folder / "contracts.csv", year.contracts if census is None else census)
    live, path = year.contracts.in_force, folder / "valuation.yaml"
    flows = {kind: round(amount) for kind, amount in (year.flows or {}).items() if amount}
    paid = sum(flows[kind] for kind in ("tuition", "refunds", "expenses"))
    closing = round(year.market_value)
    # Rounding goes to income, so that the statement foots.
    flows["investment_income"] += closing - round(year.opening) - (sum(flows.values()) - 2 * paid)
    equities, bonds = round(0.46 * closing), round(0.5 * closing)
    holdings = {"Equities": equities, "Fixed income": bonds, "Cash": closing - equities - bonds}
    figures: dict[tuple[str, ...], Any] = {
        ("data", "control_totals", "contracts"): live.count.sum(),
        ("data", "control_totals", "units_bought"): live.count @ live.units,
        ("data", "control_totals", "paid_in"): live.count @ live.paid_in.round(2),
        ("assets", "market_value"): closing,
        ("assets", "opening"): year.opening,
        **{("assets", "holdings", name): amount for name, amount in holdings.items()},
        **{("assets", "flows", kind): amount for kind, amount in flows.items()},
    }
    text = YamlText(path.read_text("utf-8"))
    for keys, amount in figures.items():
        text.put(keys, f"{amount:,.0f}")
    for payout, level in year.tuition.items():
        text.put(("tuition", payout), f"{level:,.2f}".removesuffix(".00"))
    text.put(("low_risk_rate",), _LOW_RISK_RATES[year.year])
    path.write_text(text.text, "utf-8", newline="\n")


def with_faults(year: Year) -> Contracts:
    """The census with a few slips for the data review to find. The control totals stay true."""
    contracts = year.contracts
    used, born = contracts.used.copy(), contracts.born.copy()
    used[np.flatnonzero(contracts.status == DEPLETED)[:2]] += 25
    waiting = np.flatnonzero((contracts.status < DEPLETED) & (contracts.entrance > year.year + 5))
    born[waiting[0]] += 36_525  # a century late
    rows = np.arange(len(contracts))
    lost, twice = waiting[1:3], waiting[3]
    return replace(contracts, used=used, born=born)[
        np.sort(np.append(np.delete(rows, lost), twice))
    ]


def _codes(names: Sequence[str], positions: Integers) -> Any:
    return pa.array(names).take(positions)


def _dates(days: Days) -> Any:
    """Each day is written out once, however many contracts share it."""
    every_day = np.arange(days.min(), days.max() + 1).tolist()
    return _codes([f"{day:%m/%d/%Y}" for day in every_day], (days - days.min()).astype(np.int64))
