"""Exhibits on plans at the edges: what they say, and when they stand aside."""

import shutil
from pathlib import Path

import pytest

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
