"""Nothing about the data is guessed in silence. Each right value is counted in years of tuition."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from tests.support.reading import read_section
from tests.support.small_plans import UNITS, YEARS, small_plan
from tests.support.workbooks import Error, xlsx
from valuation_core import UserError, exhibits
from valuation_core.cli import app
from valuation_core.studies.doubts.doubt import Kind

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
WHOLE = "status,entrance_year,units_bought,units_used"
UNMAPPED = (
    "entrance_year,Units~Purchased,Units~Distributed,Name 2035,400,0,PRIVATE 2028,400,150,PRIVATE"
)


def doubt(v, key):
    (found,) = [each for each in v.doubts.found if each.key == key]
    return found


def otherwise(v, key):
    return v.liability + doubt(v, key).size.change


def test_a_complete_census_raises_no_doubt_and_an_extra_column_needs_nothing(office):
    v = small_plan(office, f"{WHOLE},Name active,2033,4,0,PRIVATE")
    assert [each.text for each in v.doubts.found] == ["Ignored the column 'Name'."]
    assert "The data review found nothing." in office.run("check", "small", 2030)
    assert exhibits.data_doubts(v) is None


def test_check_and_value_name_the_headings_the_default_and_the_line_that_maps_them(office):
    small_plan(office, UNMAPPED, UNITS)
    valued = CliRunner().invoke(app, ["value", "small", "2030", "--workspace", str(office.root)])
    for said in (office.run("check", "small", 2030), valued.stderr):
        assert "`columns: {units_bought: Units Purchased, units_used: Units Distributed}`" in said
        assert "no column of units bought, so each contract is taken as 100 units" in said
        assert "would be $65,000, not $20,000" in said
        assert "'Name'" in said
        assert "PRIVATE" not in said
        assert "found nothing" not in said


@pytest.mark.parametrize(("line", "liability"), [(1, 65_000), (3, 20_000)])
def test_either_line_that_is_offered_settles_a_near_match(office, line, liability):
    v = small_plan(office, UNMAPPED.replace("Distributed", "Used:~#"), UNITS)
    assert v.figures.unread_data == "the columns “Units Purchased” and “Units Used: #”"
    assert v.figures.liability_if_read.value == pytest.approx(65_000)
    offered = doubt(v, "unread_columns").mend.replace("`file`", "").split("`")[line]
    v = small_plan(
        office,
        UNMAPPED.replace("Distributed", "Used:~#"),
        UNITS,
        data={"census": yaml.safe_load(offered)},
    )
    assert not v.figures.has_unread_data
    assert v.liability == pytest.approx(liability)


def test_an_unread_status_is_sized_unless_its_codes_are_unknown_and_then_stay_unseen(office):
    v = small_plan(office, "entrance_year,Contract~Status 2033,active 2033,cancelled")
    assert (v.liability, otherwise(v, "unread_columns")) == pytest.approx((80_000, 40_000))
    v = small_plan(office, "entrance_year,Contract~Status 2033,PRIVATE")
    assert doubt(v, "unread_columns").size is None
    assert "PRIVATE" not in office.run("check", "small", 2030)


def test_a_near_match_that_another_column_makes_needless_stays_out_of_the_letter(office):
    v = small_plan(office, "entrance_year,DOB 2033,2015-01-01")
    assert not v.figures.has_unread_data
    assert "columns: {birth_date: DOB}" in doubt(v, "ignored_columns").text


def test_a_refusal_for_want_of_a_column_offers_the_heading_that_resembles_it(office):
    with pytest.raises(UserError, match=r"add `columns: \{entrance_year: Matric Year}`"):
        small_plan(office, "count,Matric~Year 1,2033")


def test_the_other_tables_unread_headings_and_rows_are_named_too(office):
    office.path("small/2030").mkdir(parents=True)
    office.path("small/2030/s.csv").write_text(
        "Schools\nschool,tuition,enrollment,City\nA,9000,5,X"
    )
    v = small_plan(office, f"{WHOLE} active,2033,4,0", tuition={"u": {"schools": "s.csv"}})
    said = "\n".join(v.doubts.lines())
    assert "s.csv  Ignored the column 'City'." in said
    assert "s.csv  Passed over 1 title row (row 1)." in said


def test_a_blank_among_the_units_used_gives_both_figures_until_a_key_settles_it(office):
    census = "entrance_year,units_used 2027, 2027,3 2035,"
    v = small_plan(office, census)
    assert (v.liability, otherwise(v, "use")) == pytest.approx((60_000, 90_000))
    assert doubt(v, "use").where.endswith("census.csv, row 2")
    assert "the liability would be $90,000" in v.figures.guesses
    for meant, liability in (("zero", 90_000), ("inferred", 60_000)):
        v = small_plan(office, census, data={"blank_use": meant})
        assert v.liability == pytest.approx(liability)
        assert not v.figures.has_guesses


def test_a_blank_among_the_units_remaining_may_mean_that_none_remain(office):
    census = "entrance_year,units_remaining 2035, 2027,1"
    v = small_plan(office, census)
    assert (v.liability, otherwise(v, "use")) == pytest.approx((50_000, 10_000))
    assert small_plan(office, census, data={"blank_use": "zero"}).liability == pytest.approx(10_000)


def test_a_blank_among_the_units_bought_is_a_guess(office):
    v = small_plan(office, "entrance_year,units_bought 2035,250 2035,", UNITS)
    assert doubt(v, "units_bought").kind is Kind.GUESS
    assert doubt(v, "units_bought").size.change == pytest.approx(-10_000)


def test_used_and_remaining_that_do_not_add_up_are_a_finding(office):
    census = "entrance_year,units_bought,units_used,units_remaining 2029,4,1,1 2029,4,1.33,2.66"
    v = small_plan(office, census)
    assert list(v.data_review.findings["use_disagrees"].rows) == [0]
    assert doubt(v, "use_disagrees").size.change == pytest.approx(-20_000)


@pytest.mark.parametrize(("stray", "more_years"), [(2085, 55), (2045, 15), (1975, 0)])
def test_a_stray_entrance_year_is_sized_with_the_budget_that_it_prolongs(office, stray, more_years):
    census = f"entrance_year,units_used,count 2030,0,1000 {stray},0,1"
    v = small_plan(office, census, assumptions={"expenses": {"administrative": {2031: 1e6}}})
    assert doubt(v, "stray_entrance").size.change == pytest.approx(-40_000 - more_years * 1e6)
    text = " ".join(map(str, read_section(v, NOTEBOOKS / "data_review.ipynb")))
    assert "an apparent error in one record" in text
    assert f"could move the liability by about {v.figures.faults_size}" in text


def test_a_test_that_is_new_and_finds_nothing_adds_no_line_to_the_table(office):
    v = small_plan(office, "entrance_year,units_used,units_remaining 2033,0,4 2048,0,4")
    assert list(v.data_review.findings) == ["overdrawn", "overdue", "early_use", "used_up"]


@pytest.mark.parametrize(
    ("years", "is_doubted"),
    [((4, 4, 4), True), ((4, 4), True), ((2, 2, 2), True), ((2, 2), False), ((2, 4), False)],
)
def test_fees_listed_as_if_one_followed_another_are_a_likely_slip(office, years, is_doubted):
    years = dict(zip("uvw", years, strict=False))
    plan = {
        "payouts": {name: {"label": name, "index": "u"} for name in years},
        "contract_types": {"all": {"label": "All", "years": years}},
    }
    small_plan(office, "entrance_year 2033", plan, tuition=dict.fromkeys(years, 1000))
    assert ("also_pays: [v" in office.run("check", "small", 2030)) == is_doubted


def test_that_slip_is_sized_by_paying_the_fees_together(office):
    plan = {
        "payouts": {name: {"label": name, "index": "u"} for name in "uvw"},
        "contract_types": {"all": {"label": "All", "years": {"u": 1, "v": 1, "w": 1}}},
    }
    tuition, growth = dict.fromkeys("uvw", 1000), {"tuition_growth": {"u": "10%"}}
    v = small_plan(office, "entrance_year 2030", plan, tuition=tuition, assumptions=growth)
    assert (v.liability, otherwise(v, "contract_years")) == pytest.approx((3_310, 3_000))


def test_each_default_that_moves_the_results_is_named_with_its_size(office):
    plan = YEARS | {"payment_plans": {"monthly": {"label": "Monthly", "payments": 60}}}
    growth = {"tuition_growth": {"u": "10%"}}
    v = small_plan(office, "grade 12", plan, assumptions=growth)
    keys = {each.key for each in v.doubts.of(Kind.DEFAULT)}
    assert keys == {"units_bought", "status", "entrance_year", "installment"}
    assert doubt(v, "entrance_year").size.change == pytest.approx(4_641)  # a tenth of 46,410


def test_an_assumption_or_a_column_that_changes_nothing_is_reported(office):
    assumptions = {"inflation": "3%", "crediting_rate": "2%", "bias_load": {"u": "1%"}}
    v = small_plan(
        office, "entrance_year,frozen_value,paid_in 2033,500,900", assumptions=assumptions
    )
    assert [each.text.partition(" has no")[0] for each in v.doubts.of(Kind.NO_EFFECT)] == [
        "assumptions.crediting_rate",
        "assumptions.inflation",
        "The column paid_in",
        "The column frozen_value",
    ]
    assumptions |= {"expenses": {"per_contract": 50}}
    v = small_plan(office, "entrance_year 2033", assumptions=assumptions)
    assert "inflation" not in str(v.doubts.lines())


def test_of_two_columns_that_stand_in_for_each_other_only_one_is_needless(office):
    refunded = {"utilization": {"share_using": "50%"}, "refunds": {"after_years": 5}}
    v = small_plan(
        office, "entrance_year,paid_in,account_balance 2033,900,900", assumptions=refunded
    )
    assert [each.text.split()[2] for each in v.doubts.of(Kind.NO_EFFECT)] == ["paid_in"]


def test_an_issued_years_census_that_can_no_longer_be_read_stops_nothing(office):
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    office.run("roll", "tiny", 2030)
    params = office.path("tiny/2031/valuation.yaml")
    params.write_text(params.read_text().replace("TODO", "10,000"))
    office.path("tiny/2031/census.csv").write_text("type,entrance_year\none_year,2035\n")
    office.path("tiny/2030/census.csv").write_text("type,entrance_year\nretired_code,2035\n")
    assert "can no longer be read" not in office.run("check", "tiny", 2031)  # no ids to match
    office.path("tiny/2031/census.csv").write_text("id,type,entrance_year\n1,one_year,2035\n")
    assert "can no longer be read" in office.run("check", "tiny", 2031)


def test_in_a_large_census_sizes_come_from_a_part_and_one_rare_row_still_counts(office):
    years = np.random.default_rng(1).integers(2027, 2040, 60_000)
    rows = [f"{year}," for year in years]
    rows[31_234], rows[777] = "2020,0", "2085,0"
    assumptions = {
        "expenses": {"administrative": {2031: 1e6}},
        "utilization": {"overdue_start_rates": ["50%", "100%"]},
        "investment_return": "0%",
    }
    census = " ".join(["entrance_year,units_used", *rows])
    v = small_plan(office, census, assumptions=assumptions)
    years = np.delete(years, [777, 31_234])
    assert not doubt(v, "use").size.is_exact
    assert doubt(v, "use").size.change == pytest.approx(1e4 * (2030 - years).clip(0).sum(), 0.02)
    assert doubt(v, "stray_entrance").size.change == pytest.approx(-40_000 - (2085 - 2039) * 1e6)
    assert not v.doubts.of(Kind.NO_EFFECT)


PAYING = YEARS | {
    "payment_plans": {
        "monthly": {"label": "Monthly", "payments": 60},
        "annual": {"label": "Annual", "payments": 5, "per_year": 1},
    }
}
HEADINGS = ["id", "status", "entrance_year", "birth_date", "units_used", "paid_in"]
IN_FORCE = ["A", "active", 2033, None, 0, 100]


def from_workbook(office, rows, merges=(), **sheets):
    small_plan(office, "entrance_year 2033")
    xlsx(office.path("small/2030/c.xlsx"), [HEADINGS, *rows], merges, **sheets)
    return small_plan(office, "", data={"census": {"file": "c.xlsx"}})


def test_installments_of_no_payment_plan_are_said_to_be_monthly(office):
    census = "entrance_year,installment,payments_remaining 2035,1000,2"
    assumptions = {"investment_return": "25%", "timing": {"contract_payments": 0}}
    v = small_plan(office, census, PAYING, assumptions=assumptions)
    assert doubt(v, "payment_plan").size.installments == pytest.approx(1000 / 1.25 - 1000)
    assert "    Future contract payments would be worth $200 less." in v.doubts.lines()
    assert "Change in contract payments" in exhibits.data_doubts(v).to_frame().columns


def test_a_status_is_known_by_its_codes_under_any_heading(office):
    v = small_plan(office, "entrance_year,Contract~State,State 2033,Active,Ohio 2033,Canceled,Utah")
    assert doubt(v, "unread_columns").names == ("Contract State",)
    assert otherwise(v, "unread_columns") == pytest.approx(40_000)


@pytest.mark.parametrize(
    ("option", "liability"),
    [({"where": {"Cancel Date": ""}}, 40_000), ({"ignore": "Cancel Date"}, 80_000)],
)
def test_a_date_of_cancellation_in_place_of_a_status_is_doubted(office, option, liability):
    census = "entrance_year,Cancellation~Fee,Cancel~Date 2033,0, 2033,0,2020-01-01"
    assert "“Cancel Date”" in small_plan(office, census).figures.guesses
    v = small_plan(office, census, data={"census": option})
    assert (v.liability, v.figures.has_guesses) == (pytest.approx(liability), False)


def test_an_unread_sheet_is_sized(office):
    v = from_workbook(office, [IN_FORCE], HiddenMore=[HEADINGS, ["B", "active", 2033, None, 1, 9]])
    assert otherwise(v, "unread_sheet") == pytest.approx(70_000)


def test_an_error_or_a_merge_refuses_a_workbook_only_where_a_value_is_needed(office):
    lost = Error("#N/A")
    rows = [
        ["A", "active", 2033, lost, 0, 100],
        ["B", "cancelled", lost, None, lost, 50],
        ["C", "depleted", 2020, None, 4, None],
        ["Total", None, None, None, lost, 150],
    ]
    v = from_workbook(office, rows, [(2, 5, 3, 5)])
    assert v.liability == pytest.approx(40_000)
    assert sum("where no value is needed" in line for line in v.doubts.lines()) == 3
    with pytest.raises(UserError, match="row 2, column 'birth_date'  The spreadsheet has #N/A"):
        from_workbook(office, [["A", "active", None, lost, 0, 100]])
    with pytest.raises(UserError, match="merged down rows"):
        from_workbook(office, [IN_FORCE, ["B", *IN_FORCE[1:5], None]], [(1, 5, 2, 5)])


def test_a_second_block_in_another_order_is_named_and_none_of_its_cells_is_quoted(office):
    block = " active,2033,PRIVATE" * 60
    census = (
        f"status,entrance_year,Name{block} Name,status,entrance_year" + " PRIVATE,active,2033" * 60
    )
    with pytest.raises(UserError, match="row 62  A second block begins here") as caught:
        small_plan(office, census)
    assert "PRIVATE" not in str(caught.value)


@pytest.mark.parametrize(("year", "apart"), [(2033, False), (2034, True)])
def test_purchases_that_are_not_drawn_on_in_turn_are_said_not_to_be(office, year, apart):
    v = small_plan(office, f"id,entrance_year,units_bought A,2033,100 A,{year},50", UNITS)
    assert ("side by side" in doubt(v, "purchases").text) == apart


@pytest.mark.parametrize("error", ["#REF!", "#N/A"])
def test_an_error_on_a_contract_that_has_ended_is_told_and_the_rest_are_valued(office, error):
    v = small_plan(office, f"{WHOLE} active,2033,4,0 cancelled,2033,4,{error}")
    assert v.liability == pytest.approx(40_000)
    assert error in doubt(v, "reading").text
