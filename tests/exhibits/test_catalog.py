"""Exhibits on plans at the edges: what they say, and when they stand aside."""

import re
import shutil
from pathlib import Path

import pytest

from tests.support.plans import EDGES, tiny_plan
from tests.support.reading import read_section
from valuation_core import UserError, exhibits, load

TINY = Path(__file__).parents[1] / "fixtures" / "tiny" / "params"
LAST_YEAR = """history: {2029: {surplus: 0}}
prior:
  assumptions: {}
  tuition: {university: 9500}
"""


@pytest.fixture
def tiny(tmp_path):
    """The tiny plan, with further lines of valuation.yaml."""

    def value(lines=""):
        folder = shutil.copytree(TINY, tmp_path / "params")
        with (folder / "tiny/2030/valuation.yaml").open("a") as file:
            file.write(lines)
        return load("tiny", 2030, tmp_path)

    return value


def test_a_section_names_the_params_that_it_lacks(tiny):
    v = tiny()
    exhibits.require(v, "scenarios", "data.census")
    with pytest.raises(
        UserError, match=r"valuation.yaml:\d+ +This section needs `assets.smoothing`"
    ):
        exhibits.require(v, "assets.smoothing")


def test_each_amended_term_is_listed(tiny):
    v = tiny(LAST_YEAR + "  terms: {closes: null}\namendments: {closes: 2035, refund: nothing}\n")
    assert [row.cells for row in exhibits.amendments(v).rows] == [
        ("Fiscal year of closure", "Never", "2035")
    ]
    assert v.gain_loss.gain("plan_changes") > 0


def test_the_range_of_depletion_counts_the_scenarios_alone(tiny):
    v = tiny("  rich: {label: Rich, shift: {investment_return: 5%}}\n")
    year = v.scenarios["return_down"].depletion_year
    assert exhibits.depletion_range(v) == f"the fund runs out in one scenario, in fiscal {year}"


def test_assumptions_read_as_they_were_given():
    v = load("kapt", 2021)
    assert (
        exhibits.assumed_return(v) == "3.3% in fiscal 2022, 2.5% in 2023 and 2024, then 2% a year"
    )
    assert exhibits.assumed_growth(v) == "3% in 2022\N{EN DASH}23, then 4.25% a year"


def test_the_policy_table_puts_each_boundary_in_the_band_farther_from_the_target():
    rows = exhibits.risk_premiums(load("mpact-horizon", 2015)).rows
    assert [row.cells[0] for row in rows] == [
        "At most 110%",
        "Over 110%, at most 113%",
        "Over 113%, under 117% (this year)",
        "At least 117%, under 120%",
        "At least 120%, under 125%",
        "At least 125%",
    ]


def cells(table):
    return {row.cells[0]: row.cells[1:] for row in table.rows}


def test_an_implausible_break_even_rate_is_left_out():
    assert "Investment return" not in cells(exhibits.risk_measures(load("kapt", 2021)))


def test_the_low_risk_rate_revalues_both_sides(tmp_path):
    v = tiny_plan(tmp_path, data={"contract_payments": "soon.csv"}, low_risk_rate="0%")
    # With no interest, the two installments of $200,000 count in full.
    assert cells(exhibits.risk_measures(v))["Total assets"][0] == pytest.approx(1_100_000)


def test_interest_on_a_shortfall_is_not_shown_as_investment_income(tmp_path):
    table = exhibits.projection(tiny_plan(tmp_path, **EDGES["empty"]))
    headings = [column.heading for column in table.columns]
    income, interest = map(headings.index, ("Investment income", "Interest on shortfall"))
    assert {row.cells[income] for row in table.rows} == {0}
    assert all(row.cells[interest] < 0 for row in table.rows)


def test_a_line_of_assets_ends_where_the_fund_runs_out(tiny):
    chart = exhibits.run_off_chart(tiny())
    assert min(x for line in chart.series for x in line.values if x is not None) == 0


def test_the_fund_needed_is_enough_as_often_as_it_says():
    v = load("kapt", 2021)
    fund = cells(exhibits.fund_needed(v))["90% of futures"][0]
    assert v.simulation.probability_sufficient(fund) == pytest.approx(0.9, abs=0.001)


def test_a_scenario_that_only_adds_money_shows_it(tiny):
    v = tiny("  aid: {label: Aid, contributions: {2031: 100000}}\n")
    *_, ratio, with_aid, _ = cells(exhibits.scenario_results(v))["Aid"]
    assert with_aid - ratio == pytest.approx(100_000 / v.liability)
    assert exhibits.tornado_chart(v).categories == ("Return 1 point lower",)


@pytest.mark.parametrize("name", ["kapt", "empty"])
def test_the_first_releases_notebooks_still_find_their_exhibits(tmp_path, name):
    v = load(name, 2021) if name == "kapt" else tiny_plan(tmp_path, **EDGES[name])
    folder = next((TINY.parents[1] / "release-1.0").rglob("risk.ipynb")).parent
    sections = ["summary", "funded_status", "discussion", "sensitivity", "risk", "projections"]
    sections += ["simulation"] * bool(v.simulation)
    shown = [x for each in sections for x in read_section(v, folder / f"{each}.ipynb")]
    prose = " ".join(x for x in shown if isinstance(x, str))
    ids = {x.id for x in shown if not isinstance(x, str)}
    assert {"run-off-chart", "projection"} <= set(re.findall(r"\(#([\w-]+)\)", prose)) <= ids
