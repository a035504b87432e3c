"""The synthetic examples, against arithmetic written from their provisions alone."""

import csv
import re
from pathlib import Path

import pytest
from pytest import approx

from scripts.sample_units import first_year, simulate, write_year
from tests.support.reading import read_section
from valuation_core import exhibits, load

ROOT = Path(__file__).parents[1]
YEARS_BOUGHT = {
    "university_4": ["university"] * 4,
    "university_1": ["university"],
    "first_4": ["university"] * 4,
    "combined": ["college"] * 2 + ["university"] * 2,
    "college_2": ["college"] * 2,
    "dormitory_1": ["dormitory"],
    "dormitory_2": ["dormitory"] * 2,
}


@pytest.fixture(scope="module")
def large():
    return load("sample-large", 2025)


@pytest.fixture(scope="module")
def units():
    return load("sample-units", 2025)


def rows_of(path):
    with (ROOT / "params" / path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def a_year_of_terms(k, i):
    """The value of $1, half paid on September 1 and half on January 1 of year k."""
    return ((1 + i) ** -(k + 2 / 12) + (1 + i) ** -(k + 6 / 12)) / 2


def large_levels(steeper):
    """What the Large Program pays for a year of each benefit, in each of the next 30."""
    levels = {}
    for name, charge, paid, cap, rises in (
        ("university", 7900, 7500, 0.05, [0.065, 0.06] + [0.0425] * 28),
        ("college", 3300, 3300, 1, [0.04] * 30),
        ("fee", 1350, 1300, 0.04, [0.045] * 30),
        ("dormitory", 7600, 7600, 0.06, [0.04] * 30),
    ):
        levels[name] = [paid]
        for rise in rises:
            charge *= 1 + rise + steeper
            levels[name].append(min(charge, levels[name][-1] * (1 + cap)))
    return levels


def large_contract(row, i=0.05, steeper=0):
    kind, wait = row["type"], int(row["entrance_year"]) - 2025
    level, bought, used = large_levels(steeper), YEARS_BOUGHT[kind], int(row["units_used"]) // 30
    cancels = {"lump_sum": 0.005, "monthly": 0.02}[row["payment_plan"]]
    paid_in, staying, total = float(row["paid_in"]), 1, 0

    def expense(k):
        return 45 * (1.025 / (1 + i)) ** (k + 0.5)

    def benefit(school, k):
        if school == "dormitory":
            return 0.88 * level[school][k] + 0.12 * paid_in / len(bought)
        charge = level[school][k] + level["fee"][k] * (kind != "first_4")
        return (
            0.88 * (charge + 0.015 * level[school][k] * (school == "university")) + 0.108 * charge
        )

    for k in range(wait):
        paid_in += 12 * float(row["installment"])
        refund = 4 * level["university"][k] if kind == "first_4" else paid_in
        total += staying * (expense(k) + cancels * refund / (1 + i) ** (k + 0.5))
        staying *= 1 - cancels
    starts = {wait + late: p for late, p in enumerate((0.85, 0.1, 0.05)) if wait + late >= 0}
    starts = starts if starts and not used else {0: 1}
    for start, chance in starts.items():
        value = sum(expense(k) for k in range(max(wait, 0), start))
        for k, school in enumerate(bought[used:], start):
            value += benefit(school, k) * a_year_of_terms(k, i) + expense(k)
        total += staying * value * chance / sum(starts.values())
    return total


def unit_account(wait, left, price, i=0.055, growth=0.05):
    def value(k):
        return 138.06 * (1 + growth) ** k

    total, staying = 0, 1
    for k in range(wait + 10):  # the last is the year of expiry
        mid_year = (1 + i) ** -(k + 0.5)
        total += staying * 41 * 1.025 ** (k + 0.5) * mid_year * (left > 0)
        if k < wait:
            total += staying * 0.01 * left * max(price, 0.9 * value(k)) * mid_year
            staying *= 0.99
            continue
        for month in (2, 6):
            drawn, each = min(left, 50), max(price, min(value(k), 2.5 * price))
            total += staying * drawn * each * (1 + i) ** -(k + month / 12)
            left -= drawn
    return total + staying * left * price * mid_year


def units_liability(**rates):
    total = 0
    for row in rows_of("sample-units/2025/accounts.csv"):
        if row["status"] == "active":
            bought, wait = int(row["units_bought"]), int(row["entrance_year"]) - 2025
            left, price = bought - int(row["units_used"]), float(row["paid_in"]) / bought
            total += unit_account(wait, left, price, **rates)
    return total


@pytest.mark.parametrize(("lower", "steeper"), [(0, 0), (0.01, 0.02), (0, -0.02)])
def test_fees_caps_and_an_earlier_generation_agree_with_plain_arithmetic(large, lower, steeper):
    rows = rows_of("sample-large/2025/contracts.csv")
    by_hand = sum(int(r["count"]) * large_contract(r, 0.05 - lower, steeper) for r in rows)
    v = large.what_if(shift={"investment_return": -lower, "tuition_growth": steeper})
    assert v.liability == approx(by_hand, abs=0.01)
    due = [60e6 / (1.05 - lower) ** k for k in range(3)]
    assert v.pv_contributions == approx(sum(due))


@pytest.mark.parametrize("kind", ["university_4", "combined", "dormitory_1"])
def test_a_price_covers_the_fees_and_the_refund_of_itself(large, kind):
    price = large.pricing.prices[kind]["newborn"].total
    row = {"type": kind, "entrance_year": 2043, "payment_plan": "lump_sum", "paid_in": price}
    assert price == approx(1.05 * large_contract(row | {"units_used": 0, "installment": 0}))


@pytest.mark.parametrize("growth", [0.05, -0.02, 0.09], ids=["assumed", "floor", "cap"])
def test_a_floor_a_cap_and_expiry_agree_with_plain_arithmetic(units, growth):
    v = units.what_if(tuition_growth={"highest": growth})
    assert v.liability == approx(units_liability(growth=growth), abs=0.01)


def test_the_floor_and_cap_of_a_new_unit_rest_on_the_one_price(units):
    unit = units.pricing.unit_prices["units"]
    waits = {18: 0.4, 14: 0.35, 9: 0.25}
    cost = sum(share * unit_account(wait, 150, unit.total) for wait, share in waits.items()) / 150
    assert unit.total == approx(1.1 * cost + unit.amortization)


def test_the_units_roll_forward_as_they_were_simulated(units):
    rolled, moved = units.results()["units"]["roll_forward"], simulate(first_year()).units
    assert min(moved.values()) > 0
    assert {line: rolled[line] for line in moved} == moved
    assert rolled["unexplained"] == 0
    assert abs(units.results()["gain_loss"]["other"]) < 1


def test_top_ups_are_sales_and_leave_every_other_line_at_zero(office):
    office.take("sample-units")
    for year in (2024, 2025):
        nobody = {"assumptions.cancellation_rates.lump_sum": "[0%]"}
        office.put(f"sample-units/{year}/valuation.yaml", nobody)
    surplus = {}
    for sales in (False, True):
        year = simulate(first_year(), sales=sales, surprises=False)
        write_year(office.path("sample-units/2025"), year)
        v = office.load("sample-units", 2025)
        surplus[sales], gains = v.surplus, v.results()["gain_loss"]
        for line in ("investment", "tuition", "behavior", "expenses", "assumptions", "other"):
            assert gains[line] == approx(0, abs=2), line  # the statement is in whole dollars
    assert gains["new_sales"] == approx(surplus[True] - surplus[False], abs=2)


def words(v, *sections):
    shown = [x for name in sections for x in read_section(v, ROOT / f"notebooks/{name}.ipynb")]
    return "\n".join(
        x if isinstance(x, str) else f"{x.title}\n{x.to_frame().to_csv()}" for x in shown
    )


def test_the_large_plan_is_told_of_its_fees_caps_and_appropriations(large):
    text = words(large, "summary", "risk", "assumptions")
    assert "already scheduled are worth $171.6 million" in text
    assert "limits the yearly rise" in text
    assert "campus fee benefits and dormitory benefits" in text
    assert "As bought,The charge,0.88" in text
    assert "University,University tuition,7900.0,7500.0" in text
    assert "the Board" not in text
    assert exhibits.contract_in_words(large, "dormitory_1") == "one year of dormitory benefits"
    assert exhibits.position_chart(large).unit.endswith("$ billions")


def test_the_unit_plan_is_told_of_accounts_and_one_price(units):
    text = words(units, "gain_loss", "pricing", "contracts")
    assert "874 accounts" in text
    assert "before any floor or cap" in text
    assert not re.search("New [Cc]ontracts|Lump-sum|for a newborn", text)


def test_future_sales_of_units_bring_in_the_one_price(office):
    office.take("sample-units")
    sales = {"pricing.sales": "{contracts: [10], years: 1, ages: {newborn: 100%}}"}
    office.put("sample-units/2025/valuation.yaml", sales)
    pricing = office.load("sample-units", 2025).pricing
    assert pricing.sales[1].receipts == approx(10 * 100 * pricing.unit_prices["units"].total)


@pytest.mark.parametrize(
    ("plan", "index"), [("sample-large", "university"), ("sample-units", "highest")]
)
def test_a_simulation_in_which_nothing_varies_needs_the_liability(office, plan, index):
    office.take(plan)
    still = f"{{label: Tuition, drives: tuition_growth, index: {index}, deviation: 0.0000001%}}"
    simulation = f"{{seed: 1, paths: 100, variables: {{tuition: {still}}}}}"
    office.put(f"{plan}/2025/valuation.yaml", {"simulation": simulation})
    v = office.load(plan, 2025)
    assert v.simulation.median == approx(v.liability, rel=1e-8)
