"""Frames as actuaries have them, and the tables that they make."""

import datetime

import numpy as np
import pandas as pd
import pytest

from tests.exhibits import samples
from tests.support.desk import ROOT
from valuation_core import UserError, dollars, exhibits, load, millions, percent, table
from valuation_core.exhibits.formats import DASH
from valuation_core.exhibits.table import Look
from valuation_core.outputs.type.setting import set_table

HELD = pd.DataFrame(
    {"Manager": ["North", "South"], "Value": [1.5e6, -5e5], "Share": [1.0, 0.0], "Hired": 2009}
)


def printed(data, **options):
    made = table(data, **options)
    return [[column.heading for column in made.columns], *set_table(made).texts]


@pytest.mark.parametrize(
    ("name", "values", "texts"),
    [
        ("Entrance year", [2021, np.nan], ["2021", ""]),
        ("Depleted", pd.array([2034, None], "Int64"), ["2034", ""]),
        ("Contracts", [2021, 1950], ["2,021", "1,950"]),
        ("contract_id", [100234, 7], ["100234", "7"]),
        ("funded_ratio", [0.526, 1.2], ["52.6%", "120.0%"]),
        ("Return", [0.0425, -0.01], ["4.25%", "(1.00%)"]),
        ("Return", [4.25, 0.5], ["4.25", "0.50"]),
        ("Fee rate (%)", [0.45, 0.5], ["0.45", "0.50"]),
        ("Liability", [62998535.5123, -1234.5678], ["62,998,536", "(1,235)"]),
        ("Price", [1234.5, 0], ["1,234.50", DASH]),
        ("Mixed", [62998535.5123, 0.526], ["62,998,536", "0.526"]),
        ("Mortality", [0.0000312345, 0.0000198765], ["0.0000312", "0.0000199"]),
        ("Paid", pd.to_datetime(["2021-06-30", None]), ["June 30, 2021", ""]),
        ("Open", [True, False], ["Yes", "No"]),
        ("Remark", [1200, "n/a"], ["1,200", "n/a"]),
        ("Age", pd.cut([3, 7], [0, 5, 10], right=False), ["0 to under 5", "5 to under 10"]),
    ],
)
def test_a_column_is_shown_as_its_heading_and_values_call_for(name, values, texts):
    assert [row[1] for row in printed(pd.DataFrame({"x": ["a", "b"], name: values}))[1:]] == texts


@pytest.mark.parametrize(
    ("format", "text"),
    [
        (dollars, "$1,500,000"),
        ("cents", "$1,500,000.00"),
        (millions, "$1.5 million"),
        ("{:,.1f}", "1,500,000.0"),
        ("$,.0f", "$1,500,000"),
        ("%.1f", "1500000.0"),
        (lambda x: f"{x / 1000:,.0f}k", "1,500k"),
    ],
)
def test_any_format_prints_as_asked_and_keeps_its_number(format, text):
    assert printed(HELD, formats={"Value": format})[1][1] == text
    assert list(table(HELD, formats={"Value": format}).to_frame()["Value"]) == [1.5e6, -5e5]


def test_a_format_may_name_a_row_or_shape_a_date():
    results = pd.Series({"Assets": 500.0, "Funded": 0.526}, name="2021")
    assert printed(results, formats={"Assets": dollars, "Funded": percent})[1:] == [
        ["Assets", "$500"],
        ["Funded", "52.6%"],
    ]
    days = pd.DataFrame({"Day": [datetime.date(2021, 6, 30)]})
    assert printed(days, formats={"Day": "%m/%d/%Y"})[1] == ["06/30/2021"]


def test_a_total_adds_amounts_and_shares_but_not_years_rates_or_subtotals():
    held = HELD.assign(Return=[0.05, 0.07])
    assert printed(held, total=True, formats={"Share": percent})[-1] == [
        *("Total", "1,000,000", "100.0%", "", "")
    ]
    assert printed(held, total=["Return"])[-1] == ["Total", "", "", "", "12.0%"]
    parts = pd.Series({"A": 1, "B": 2, "Subtotal": 3, "C": 4})
    assert printed(parts, total=True)[-1] == ["Total", "7"]
    assert printed(pd.DataFrame({"Fee": [5, 6]}), total=True)[-1] == ["Total", "11"]


def test_a_pivot_table_keeps_both_levels_and_its_own_total():
    rows = {"kind": list("AAB"), "year": [2030, 2031, 2030], "to": list("xyx"), "paid": [1, 2, 4]}
    pivot = pd.DataFrame(rows).pivot_table(["paid"], ["kind", "year"], "to", "sum", margins=True)
    made = table(pivot, total=True)
    assert [column.group for column in made.columns] == ["", "Paid", "Paid", "Paid"]
    assert printed(pivot, total=True) == [
        ["Kind and year", "x", "y", "All"],
        ["A", "", "", ""],
        ["2030", "1", "", "1"],
        ["2031", "", "2", "2"],
        ["B", "", "", ""],
        ["2030", "4", "", "4"],
        ["All", "5", "2", "7"],
    ]
    assert made.rows[-1].style == "total"


def test_row_numbers_are_left_out_and_any_other_index_is_kept():
    assert printed(HELD[1:])[1][0] == "South"
    assert printed(pd.Series([5, 6], [2030, 2031]))[1] == ["2030", "5"]
    assert printed(pd.Series([5, 6], pd.Index([0, 1], name="age")))[:2] == [["Age", ""], ["0", "5"]]
    assert printed(HELD[:0]) == [list(HELD)]


def test_a_styler_keeps_its_formats_colors_and_caption_and_hides_what_it_hides():
    styler = HELD.style.format({"Value": "${:,.2f}"}).hide(["Share"], axis=1).set_caption("Held")
    styler = styler.map(lambda x: "color: red; font-weight: bold" * (x < 0), subset="Value")
    assert printed(styler)[2] == ["South", "$-500,000.00", "2009"]
    assert table(styler).looks == ((1, 1, Look(color="#ff0000", bold=True)),)
    assert repr(table(styler)) == "<Table held 'Held'>"


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (HELD, {"formats": {"Valeu": dollars}}, "Did you mean Value?"),
        (HELD, {"formats": {"Value": "dolars"}}, "Did you mean dollars?"),
        (HELD, {"total": "Manager"}, "no figures to total"),
        (HELD, {"id": "my table"}, "id='my-table'"),
        (HELD.assign(Value=np.inf), {}, "'Value' holds inf"),
        (pd.Series(range(3000)), {}, "workbook-listing"),
        (5, {}, "not int"),
    ],
)
def test_a_slip_is_explained(data, options, message):
    with pytest.raises(UserError) as error:
        table(data, **options)
    assert message in str(error.value)


@pytest.mark.parametrize("exhibit", [samples.HEADLINES, *samples.TABLES, *samples.CHARTS])
def test_every_exhibit_gives_a_frame_and_has_a_short_repr(exhibit):
    assert len(exhibit.to_frame()) > 0
    assert len(repr(exhibit)) < 30 + len(exhibit.id) + 2 * len(exhibit.title)


def test_any_shipped_exhibit_can_be_retitled():
    v = load("tiny", 2030, ROOT / "tests/fixtures/tiny")
    for make in (exhibits.principal_results, exhibits.position_chart, exhibits.headlines):
        changed = make(v, title="Ours", notes="Unaudited.", id="ours")
        assert (changed.title, changed.notes, changed.id) == ("Ours", ("Unaudited.",), "ours")
        assert changed.to_frame().equals(make(v).to_frame())
    several = exhibits.scenario_projections(v, title="Ours")
    assert all(each.title.startswith("Ours") for each in several)


def test_rates_across_a_grid_print_as_those_down_it_do():
    grid = pd.DataFrame({0.04: {0.05: 0.5}, 0.045: {0.05: 2.25}})
    grid = grid.rename_axis(index="Return", columns="Tuition growth")
    assert printed(grid) == [["Return", "4.0%", "4.5%"], ["5.0%", "0.50", "2.25"]]
    assert [column.group for column in table(grid).columns] == ["", *["Tuition growth"] * 2]


def test_a_total_leaves_out_basis_points_and_balances_that_run_from_year_to_year():
    frame = pd.DataFrame({"assets_end": [7, 5], "pv_paid": [1, 2], "Fee (bp)": [12, 35]})
    by_year = printed(frame.set_axis([2030, 2031]), total=True)
    assert by_year[0][2] == "PV paid" and by_year[-1] == ["Total", "", "3", ""]
    assert printed(frame.set_axis(["North", "South"]), total=True)[-1] == ["Total", "12", "3", ""]
