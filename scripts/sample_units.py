"""Rewrite the synthetic `sample-units` plan: python -m scripts.sample_units

Each account is followed through the year, payment by payment, as its administrator would. Nothing
here is a present value, and no mathematics is shared with the engine, so the second year tests it.
"""

import csv
from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from random import Random

from valuation_core.files.yaml.editing import YamlText

SEED = 529
ACCOUNTS = 900
UNITS_A_TERM = 50
EXPIRY = 10  # years after entrance
CAP = 2.5  # times the price paid
PREMIUM = 1.12  # of a unit's price over its value
# What params/sample-units/2024 assumes, and what happens instead in a year with surprises.
ASSUMED = {"return": 0.055, "tuition": 0.05, "expense": 40 * 1.025**0.5}
ACTUAL = {"return": 0.031, "tuition": 0.062, "expense": 43.0}


@dataclass
class Account:
    id: str
    status: str
    entrance_year: int
    units_bought: int
    units_used: int
    paid_in: float

    @property
    def left(self) -> int:
        return self.units_bought - self.units_used

    @property
    def price_paid(self) -> float:
        return self.paid_in / self.units_bought


@dataclass
class Year:
    """The plan on June 30, with the dollars and the units that moved in the year to then."""

    year: int
    accounts: list[Account]
    tuition: float
    market_value: float
    opening: float = 0
    flows: dict[str, float] = field(default_factory=dict)
    units: Counter[str] = field(default_factory=Counter)


def first_year() -> Year:
    """A mature plan. Its oldest units are near the cap, and its newest are on the floor."""
    rng, accounts = Random(SEED), []
    for number in range(1, ACCOUNTS + 1):
        wait = round(rng.triangular(-4, 17, 1)) if rng.random() > 0.06 else -rng.randint(4, 9)
        held = rng.randint(max(2 - wait, 0), 17 - max(wait, -4))
        bought = 10 * rng.randint(5, 50)
        used = min(2 * UNITS_A_TERM * max(-wait, 0), bought - 10 * rng.randint(1, 5))
        paid_in = round(bought * 130 * PREMIUM / 1.055**held, 2)
        accounts.append(Account(f"S{number:04}", "active", 2024 + wait, bought, used, paid_in))
    return Year(2024, accounts, tuition=13_000, market_value=25_400_000)


def simulate(start: Year, *, sales: bool = True, surprises: bool = True) -> Year:
    """The next year. Without surprises it goes as assumed, except that nobody cancels."""
    rates, rng = ACTUAL if surprises else ASSUMED, Random(SEED + 1)
    accounts = [replace(account) for account in start.accounts]
    year, value, units = start.year + 1, start.tuition / 100, Counter[str]()
    terms, refunds = [0.0, 0.0], 0.0
    for account in accounts:
        luck, since = rng.random() if surprises else 1, start.year - account.entrance_year
        if since < 0 and luck < 0.02:
            account.status = "cancelled"
            refunds += account.left * max(account.price_paid, 0.9 * value)
            units["refunded"] += account.left
        elif since >= 0 and luck > (0.1 if since < 4 else 0.6):
            for term in range(2):
                drawn = min(UNITS_A_TERM, account.left)
                terms[term] += drawn * max(account.price_paid, min(value, CAP * account.price_paid))
                account.units_used += drawn
                units["redeemed"] += drawn
        if not account.left:
            account.status = "depleted"
        elif year == account.entrance_year + EXPIRY:
            account.status = "expired"
            refunds += account.left * account.price_paid
            units["expired"] += account.left

    price = round(value * PREMIUM, 2)
    if sales:
        units["sold"] = _sell(accounts, year, price)
    receipts, expenses = units["sold"] * price, rates["expense"] * len(start.accounts)
    # Terms are paid on September 1 and January 1, and all else at mid-year.
    fund, month = start.market_value, (1 + rates["return"]) ** (1 / 12)
    fund = fund * month**2 - terms[0]
    fund = (fund * month**4 + receipts - terms[1] - refunds - expenses) * month**6
    flows = {"tuition": sum(terms), "refunds": refunds, "expenses": expenses}
    flows["contract_payments"] = receipts
    tuition = round(start.tuition * (1 + rates["tuition"]))
    return Year(year, accounts, tuition, fund, start.market_value, flows, units)


def _sell(accounts: list[Account], year: int, price: float) -> int:
    """Top up some accounts and open others. Returns the units sold."""
    rng, sold = Random(SEED + 2), 0
    buyers = [a for a in accounts if rng.random() < 0.25 and a.entrance_year > year]
    for number in range(len(accounts) + 1, len(accounts) + 61):
        accounts.append(Account(f"S{number:04}", "active", year + rng.randint(8, 17), 0, 0, 0))
        buyers.append(accounts[-1])
    for account in buyers:
        units = 10 * rng.randint(1, 6 if account.units_bought else 30)
        if account.status == "active":
            account.units_bought += units
            account.paid_in = round(account.paid_in + units * price, 2)
            sold += units
    return sold


def write_year(folder: Path, year: Year) -> None:
    """Write the census, and put the figures into the valuation.yaml that is already there."""
    with (folder / "accounts.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(asdict(year.accounts[0])), lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, year.accounts))
    live, closing = [a for a in year.accounts if a.status == "active"], round(year.market_value)
    figures: dict[tuple[str, ...], float] = {
        ("data", "control_totals", "contracts"): len(live),
        ("data", "control_totals", "units_bought"): sum(a.units_bought for a in live),
        ("tuition", "highest"): year.tuition,
        ("assets", "market_value"): closing,
    }
    if flows := {kind: round(amount) for kind, amount in year.flows.items()}:
        paid_out = flows["tuition"] + flows["refunds"] + flows["expenses"]
        growth = closing - round(year.opening)
        flows["investment_income"] = growth - flows["contract_payments"] + paid_out
        figures["assets", "opening"] = year.opening
        figures |= {("assets", "flows", kind): amount for kind, amount in flows.items()}
    text = YamlText((folder / "valuation.yaml").read_text("utf-8"))
    for keys, amount in figures.items():
        text.put(keys, f"{amount:,.0f}")
    (folder / "valuation.yaml").write_text(text.text, "utf-8", newline="\n")


def write_sample_units(folder: Path) -> None:
    first = first_year()
    write_year(folder / "2024", first)
    write_year(folder / "2025", simulate(first))


if __name__ == "__main__":
    write_sample_units(Path(__file__).parents[1] / "params" / "sample-units")
