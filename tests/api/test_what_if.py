"""What-ifs and DataFrames, on ten years of $10,000 tuition that are all due at once."""

import json

import numpy as np
import pytest

from valuation_core import UserError, exhibits, load

PARAMS = "tiny/2030/valuation.yaml"


@pytest.fixture
def v(office):
    """Paid on July 1, 2032, two years from now, with no growth: $100,000 / 1.05^2."""
    office.path("tiny/2030/census.csv").write_text(
        "id,type,entrance_year,count\n007,one_year,2032,10\n"
    )
    flat = {"assumptions.tuition_growth.university": "0%", "assumptions.timing.tuition": "[0]"}
    office.put(PARAMS, flat | {"assets.market_value": "50,000"})
    return office.load("tiny", 2030)


def test_assumptions_are_replaced_or_shifted_and_the_base_is_left_alone(v):
    assert v.liability == pytest.approx(100_000 / 1.05**2)
    assert v.what_if(investment_return="3%").liability == pytest.approx(100_000 / 1.03**2)
    both = v.what_if(investment_return=np.float64(0.03), tuition_growth="10%")
    assert both.liability == pytest.approx(121_000 / 1.03**2)
    assert both.assumptions.investment_return.ultimate == 0.03
    brief = v.what_if(shift={"investment_return": "-1%", "years": 1})
    assert brief.liability == pytest.approx(100_000 / 1.04 / 1.05)
    assert brief.what_if(tuition_growth="10%").liability == pytest.approx(121_000 / 1.04 / 1.05)
    assert v.liability == pytest.approx(100_000 / 1.05**2)


def test_a_contribution_arrives_as_its_year_begins(v):
    helped = v.what_if(contributions={2032: 50_000})
    assert (v.depletion_year, helped.depletion_year) == (2033, None)
    assert helped.assets_at(2032) == pytest.approx(50_000 * 1.05**2 + 50_000 * 1.05)


def test_a_what_if_has_its_own_figures_results_and_exhibits(v):
    assert v.figures.liability.exact == "$90,703"
    other = v.what_if(investment_return="0%")
    assert other.figures.liability.exact == "$100,000"
    assert other.results()["liability"] == pytest.approx(100_000)
    assert exhibits.headlines(other).items[1].value == "$100,000"
    assert repr(other) == (
        "<a what-if on tiny 2030: liability $100,000, deficit $50,000, 50.0% funded>"
    )


@pytest.mark.parametrize("example", [("kapt", 2021), ("virginia", 2018)])
def test_a_what_if_agrees_with_the_scenario_of_the_same_terms(example):
    v = load(*example)
    id, scenario = next((k, s) for k, s in v.params.scenarios.items() if s.shift.investment_return)
    other = v.what_if(shift=scenario.shift.model_dump(), **scenario.set)
    assert other.surplus == pytest.approx(v.scenarios[id].surplus) != v.surplus


@pytest.mark.parametrize(
    ("asked", "fault"),
    [
        ({"investment_retrun": "3%"}, "Did you mean investment_return?"),
        ({"investment_return": 3}, "Write 3% or 0.03"),
        ({"tuition_growth": {"college": "3%"}}, "college is not one of the tuition indexes"),
        ({"shift": {"yeers": 3}}, "Did you mean years?"),
        ({"shift": "1%"}, "shift: Expected a block"),
        ({"contributions": {2030: 1}}, "Use fiscal 2031 or later"),
        ({"contributions": {2031: "lots"}}, "not a number"),
    ],
)
def test_a_what_if_is_checked_as_params_are(v, asked, fault):
    with pytest.raises(UserError) as raised:
        v.what_if(**asked)
    assert fault in str(raised.value)


def test_the_command_prints_both_cases_or_the_what_ifs_results_and_changes_no_file(v, office):
    before = {path: path.stat().st_mtime_ns for path in office.root.rglob("*")}
    rows = office.run("value", "tiny", 2030, "--set", "investment_return=0%").splitlines()
    assert rows[2].split() == ["Liability", "$90,703", "$100,000", "$9,297"]
    asked = ["--set", "tuition_growth.university=10%", "--shift", "investment_return=-5%"]
    asked += ["--shift", "years=1", "--contribute", "2031=1,000", "--json"]
    results = json.loads(office.run("value", "tiny", 2030, *asked))
    assert results["liability"] == pytest.approx(121_000 / 1.05)
    assert results["projection"][0]["assets_end"] == pytest.approx(51_000)
    assert "as in investment_return=3%" in office.refusal("value", "tiny", 2030, "--set", "3%")
    assert before == {path: path.stat().st_mtime_ns for path in office.root.rglob("*")}


def test_the_projection_the_scenarios_and_the_census_are_frames(v):
    fund = v.projection_frame()
    assert fund.tuition.to_dict() == {2031: 0, 2032: 0, 2033: 100_000}
    assert fund.investment_income[2031] == pytest.approx(2_500)
    assert v.scenario_frame().liability.to_dict() == pytest.approx(
        {"base": 100_000 / 1.05**2, "return_down": 100_000 / 1.04**2}
    )
    (contract,) = v.census_frame().to_dict("records")
    assert contract.items() >= {"id": "007", "type": "one_year", "count": 10}.items()


@pytest.mark.parametrize("key", ["type", "payout", "entrance_year", "payment_plan"])
@pytest.mark.parametrize("example", [("kapt", 2021), ("virginia", 2018), ("sample", 2024)])
def test_the_parts_of_the_liability_add_up_to_it(example, key):
    v = load(*example)
    assert v.liability_by(key).liability.sum() == pytest.approx(v.liability)


def test_a_budget_is_not_allocated(v, office):
    other = v.what_if(expenses={"administrative": {2031: 1_000}})
    parts = other.liability_by("type").liability
    assert parts["one_year"] == pytest.approx(100_000 / 1.05**2)
    assert parts["unallocated"] > 2_000
    with pytest.raises(UserError, match="Did you mean type"):
        v.liability_by("typ")
