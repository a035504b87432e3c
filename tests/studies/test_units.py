"""Plans that sell units. A unit is worth $100, and nothing grows or earns unless a test says so."""

from pathlib import Path

import pytest

from tests.support.reading import read_section
from tests.support.small_plans import UNITS, YEARS, small_plan
from valuation_core import exhibits

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
HEAD = "id,status,entrance_year,units_bought,units_used"


def two_years(office, last, this, plan=UNITS, **valuation):
    small_plan(office, last, plan)
    return small_plan(office, this, plan, 2031, **valuation)


def test_an_account_is_valued_alike_in_one_row_or_a_row_for_each_purchase(office):
    assumed = {"investment_return": "7%", "expenses": {"per_contract": 30}}
    head = "id,entrance_year,units_bought,units_used"
    one = small_plan(office, f"{head} A,2029,350,120 B,2035,10,0", UNITS, assumptions=assumed)
    rows = "A,2029,100,100 B,2035,10,0 A,2029,100,20 A,2029,150,0"
    many = small_plan(office, f"{head} {rows}", UNITS, assumptions=assumed)
    assert many.results() == one.results()
    assert list(many.result.paid("tuition")[:3]) == pytest.approx([10_000, 10_000, 3_000])
    assert many.doubts.all_clear


def test_an_account_of_several_rows_is_followed_from_year_to_year(office):
    census = f"{HEAD} A,active,2035,100,0 A,active,2035,50,0"
    v = two_years(office, census, census + " B,active,2040,5,0")
    assert v.doubts.all_clear
    lines = v.data_review.reconciliation.lines
    assert [lines[key].sum() for key in ("opening", "new", "unexplained")] == [1, 1, 0]


def test_a_group_that_divides_into_rows_with_their_own_counts_has_bought_nothing(office):
    last = f"{HEAD},count G,active,2030,200,0,10"
    this = f"{HEAD},count G,active,2030,200,100,6 G,active,2030,200,0,3 G,cancelled,2030,200,0,1"
    v = two_years(office, last, this)
    assert v.units.roll_forward == {
        "opening": 2000, "sold": 0, "redeemed": 600, "refunded": 200, "expired": 0,
        "unexplained": 0, "closing": 1200,
    }  # fmt: skip
    assert (v.position.contracts, v.gain_loss.sold.any) == (9, False)


def test_a_shared_id_is_a_fault_if_the_row_is_a_copy_or_the_plan_sells_contracts(office):
    head, row = "id,entrance_year,units_bought,purchase_date", "A,2035,100,2020-01-01"
    v = small_plan(office, f"{head} {row} A,2035,100,2021-01-01 {row}", UNITS)
    assert list(v.data_review.findings["duplicate_id"].rows) == [0, 2]
    census = "id,entrance_year,units_bought A,2035,4 A,2035,2"
    v = two_years(office, census, census, YEARS)
    assert [each.key for each in v.data_review.faults] == ["duplicate_id"]


def test_a_file_may_give_only_the_balance(office):
    growth = {"tuition_growth": {"u": "10%"}}
    census = "entrance_year,units_remaining 2031,200 2031,30 2027,50 2027,0"
    v = small_plan(office, census, UNITS, assumptions=growth)
    assert list(v.result.paid("tuition")) == pytest.approx([5_000, 130 * 110, 100 * 121])
    assert v.units.outstanding == pytest.approx(280)


def test_units_remaining_of_a_contract_of_set_size_still_show_its_use(office):
    v = small_plan(office, "entrance_year,units_remaining 2028,150", UNITS | YEARS)
    assert list(v.case.census.units_used) == [250]


def test_units_are_rolled_forward_and_reported(office):
    last = (
        "top,active,2040,100,0 lots,active,2040,40,0 use,active,2029,400,100 end,active,2027,90,60 "
        "quit,active,2036,70,0 old,active,2018,55,50 part,active,2040,80,0 gone,active,2040,3,0"
    )
    this = (
        "top,active,2040,125,0 lots,active,2040,40,0 lots,active,2040,10,0 use,active,2029,400,200 "
        "end,depleted,2027,90,90 quit,cancelled,2036,70,0 old,expired,2018,55,50 "
        "part,active,2040,60,0 new,active,2048,200,0"
    )
    v = two_years(office, f"{HEAD} {last}", f"{HEAD} {this}")
    units = v.results()["units"]
    assert units["roll_forward"] == {
        "opening": 628, "sold": 235, "redeemed": 130, "refunded": 90, "expired": 5,
        "unexplained": -3, "closing": 635,
    }  # fmt: skip
    assert (units["outstanding"], units["unit_value"]) == (635, {"u": 100})
    assert units["liability_per_unit"] == pytest.approx(100)
    shown = read_section(v, NOTEBOOKS / "contracts.ipynb")
    assert "hold 635 units" in str(shown)
    assert "sold 235 units and redeemed 130" in str(shown)
    assert exhibits.unit_roll_forward(v).rows[-1].cells[1] == 635


def test_balances_alone_give_a_net_roll_forward(office):
    head = "id,entrance_year,units_remaining"
    v = two_years(
        office,
        f"{head} a,2040,200 b,2030,300 c,2040,50",
        f"{head} a,2040,260 b,2030,200 c,2040,30 d,2045,10",
    )
    assert v.units.roll_forward == {
        "opening": 550, "sold": 70, "redeemed": 100, "refunded": 20, "expired": 0,
        "unexplained": 0, "closing": 500,
    }  # fmt: skip


def test_an_account_that_closes_once_its_benefits_have_run_out_of_time_has_expired(office):
    plan = UNITS | {"terms": {"expires_after_years": 10, "refund": "nothing"}}
    census = f"{HEAD} a,active,2040,10,0 b,{{0}},2021,50,20 c,{{0}},2022,40,0"
    lines = two_years(
        office, census.format("active"), census.format("forfeited"), plan
    ).units.roll_forward
    assert (lines["expired"], lines["refunded"]) == (30, 40)


def test_a_units_value_is_the_level_paid_with_the_fees_paid_beside_it(office):
    plan = UNITS | {
        "payouts": {
            "u": {"label": "U", "index": "u", "growth_cap": "5%"},
            "fee": {"label": "Fee", "index": "u"},
        },
        "terms": {"also_pays": ["fee"]},
    }
    tuition = {"u": {"value": 10_000, "paid": 9_000}, "fee": 700}
    v = small_plan(office, "entrance_year,units_bought 2030,50", plan, tuition=tuition)
    assert v.figures.unit_value == "$97.00"
    assert v.liability == pytest.approx(50 * 97)


def test_a_plan_of_contracts_is_not_reported_in_units(office):
    v = small_plan(office, "entrance_year 2033")
    assert v.results()["units"] is exhibits.unit_values(v) is None


@pytest.mark.parametrize(
    ("columns", "last", "this"),
    [
        (",paid_in", "100,9000", "150,15000"),
        (",paid_in", "100,9000", "100,9000 A,2040,50,6000"),
        (",paid_in,purchase_date", "100,9000,2020-01-01", "150,15000,2020-01-01"),
        (",paid_in,purchase_date", "100,9000,2020-01-01", "150,15000,2031-01-01"),
        (
            ",paid_in,purchase_date",
            "100,9000,2020-01-01",
            "100,9000,2020-01-01 A,2040,50,6000,2031-01-01",
        ),
        ("", "100", "150"),
    ],
)
def test_units_added_to_an_account_are_sales_and_not_behavior(office, columns, last, this):
    """Fifty units that are worth $5,000 are sold for $6,000."""
    head = f"id,entrance_year,units_bought{columns} A,2040,"
    assets = {"opening": 100_000, "flows": {"contract_payments": 6_000}, "market_value": 106_000}
    gains = two_years(office, head + last, head + this, assets=assets).results()["gain_loss"]
    assert (gains["new_sales"], gains["behavior"], gains["other"]) == pytest.approx((1_000, 0, 0))


def test_a_units_price_is_its_cost_expenses_reserve_and_amortization(office):
    pricing = {
        "expenses": {"load": "5%"},
        "claims_reserve": "10%",
        "unit_price": {"amortization": {"years": 4, "units_per_year": 500}},
    }
    v = small_plan(office, "entrance_year,units_bought 2035,1200", UNITS, pricing=pricing)
    assert v.results()["pricing"]["unit_prices"]["any"] == pytest.approx(
        {"cost": 100, "expenses": 5, "reserve": 10.5, "amortization": 10, "price": 125.5}
    )
    assert "comes to **$125.50**" in str(read_section(v, NOTEBOOKS / "pricing.ipynb"))


def test_a_units_price_follows_the_ages_and_size_of_purchases_and_repays_with_interest(office):
    unit_price = {
        "ages": {"grade_12": "75%", "grade_11": "25%"},
        "units_per_purchase": 200,
        "amortization": {"years": 2, "units_per_year": 100, "deficit": 1_800},
    }
    assumed = {"investment_return": "25%", "timing": {"tuition": [0]}}
    v = small_plan(
        office, "entrance_year 2035", UNITS, assumptions=assumed, pricing={"unit_price": unit_price}
    )
    price = v.pricing.unit_prices["any"]
    # Half of each purchase is used in the first year of college, and half in the second.
    assert price.cost == pytest.approx(0.75 * (80 + 64) / 2 + 0.25 * (64 + 51.2) / 2)
    assert price.amortization == pytest.approx(10)


def test_two_tables_of_types_give_their_grand_total(office):
    types = {f"t{n}": {"label": f"{n}", "group": "AB"[n % 2], "years": {"u": 1}} for n in range(16)}
    v = small_plan(
        office, "type,entrance_year,count t0,2035,5 t1,2035,7", {"contract_types": types}
    )
    first, second = exhibits.contracts_by_entrance(v)
    assert first.notes == second.notes
    assert "together hold 12 contracts" in second.notes[0]


def test_thirty_types_make_one_table_and_their_liabilities_add_up(office):
    types = {f"t{n}": {"label": f"Type {n}", "years": {"u": 1 + n % 2}} for n in range(30)}
    rows = [f"t{n},{2028 + n % 20},0,{n + 1}" for n in range(30)]
    census = " ".join(["type,entrance_year,units_used,count", *rows])
    budget = {"expenses": {"one_time": {2031: 700}}}
    v = small_plan(office, census, {"contract_types": types}, assumptions=budget)
    (table,) = exhibits.contracts_by_entrance(v)
    assert (len(table.rows), table.rows[-1].cells[-2]) == (31, 465)
    assert len(table.columns) < 10
    rows = exhibits.liability_by_type(v).rows
    assert [row.cells[3] for row in (*rows[:2], rows[-2])] == pytest.approx([10_000, 40_000, 700])
    assert exhibits.liability_by_payout(v).rows[-1].cells[1] == pytest.approx(7_050_700)
