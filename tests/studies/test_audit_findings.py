"""An audit's costs and rankings, and its sections for a plan unlike the examples."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.support.reading import read_section
from valuation_core import UserError, exhibits, load
from valuation_core.narrative.figures.naming import NAMES
from valuation_core.studies.audit.recommendations import recommendations

ROOT = Path(__file__).parents[2]
SECTIONS = ("summary", "assumptions", "tuition", "results", "recommendations", "briefing")
# One contract, whose only year is paid on July 1, ten years from now.
CENSUS = "type,entrance_year\none_year,2040\n"
LIABILITY = 10_000 * 1.04**10 / 1.05**10
PLAN = """\
unit: {name: hours, per_year: 30}
payment_plans: {monthly: {label: Monthly, payments: 36}}
"""
VALUATION = """\
format: 1
report: {sections: [audit_summary, audit_recommendations], notice: "Synthetic data, for tests."}
tuition: {university: 10000}
assets: {market_value: 9500}
assumptions: {investment_return: 5%, tuition_growth: {university: 4%}, timing: {tuition: [0]}}
"""
DATA = "data: {census: census.csv, tuition_history: history.csv}\n"
PRICING = """\
pricing:
  contract_types: [one_year]
  expenses: {return_reduction: 0.25%}
  billed_units_per_year: {university: 24}
  delinquency: {age: newborn, payment_plan: monthly, payments_made: 12, caught_up_month: 36}
  sales: {contracts: [5], years: 3}
"""
AGREED = f"retained: {{assets: 9500, liability: {LIABILITY:.0f}}}, tolerance: 2%"
MARKETS = (
    "capital_markets: {inflation: 2%, horizons: [10], "
    "consultants: {A: {expected_return: 4%, inflation: 2%, deviation: 1%}}}"
)


def audited(root, audit, blocks=DATA):
    shutil.copytree(ROOT / "tests/fixtures/tiny/params", root / "params")
    year = root / "params/tiny/2030"
    with (year.parent / "plan.yaml").open("a") as file:
        file.write(PLAN)
    rows = "".join(f"{2020 + k}-{21 + k},{10_000 * 1.06 ** (k - 10):.2f}\n" for k in range(11))
    (year / "history.csv").write_text(f"academic_year,university\n{rows}")
    (year / "census.csv").write_text(CENSUS)
    (year / "valuation.yaml").write_text(f"{VALUATION}{blocks}audit: {{{audit}}}\n")
    return load("tiny", 2030, root)


def words(v, *sections):
    shown = (x for name in sections for x in read_section(v, ROOT / f"notebooks/{name}.ipynb"))
    return "\n".join(x for x in shown if isinstance(x, str))


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    audit = f"{AGREED}, {MARKETS}, claims_reserves: [10%]"
    return audited(tmp_path_factory.mktemp("faulty"), audit, DATA + PRICING)


def test_each_recommendation_costs_what_a_hand_calculation_gives(faulty):
    assert faulty.liability == approx(LIABILITY)
    costs = {x.kind: x.cost for x in recommendations(faulty.audit)}
    assert costs == approx(
        {
            "tuition": 10_000 * 1.06**10 / 1.05**10 - LIABILITY,
            "billing": LIABILITY * 6 / 24 * 1.04 / 1.05,  # six hours spill into the next year
            "return": 10_000 - LIABILITY,  # at 4%, the return keeps pace with tuition
            "reserve": 1.1 * LIABILITY - 9_500,  # the surplus goes toward it
            "expenses": None,
            "late": None,
        },
        abs=1,
    )
    assert list(costs)[:4] == ["billing", "tuition", "return", "reserve"]


def test_the_summary_opens_on_the_largest_finding_and_ends_with_the_decision(faulty):
    _, first, *_, last = words(faulty, "audit_summary").splitlines()
    assert "largest finding concerns the way that schools bill" in first
    assert "whether to count hours as the schools bill them, assume tuition growth of 6%" in last


def test_every_section_reads_for_a_plan_with_a_census_and_prices(faulty):
    others = ("audit_pricing", "pricing", "tuition", "assets", "program", "replication")
    text = words(faulty, *(f"audit_{name}" for name in SECTIONS), *others)
    assert "History supports faster growth than is assumed" in text
    assert "Valuing them as they are billed would add" in text
    assert "slower than its history" in text
    assert "no census" not in text


def test_an_audit_that_finds_nothing_says_so(tmp_path):
    v = audited(tmp_path, AGREED, "data: {census: census.csv}\n")
    assert recommendations(v.audit) == ()
    text = words(v, *(f"audit_{name}" for name in SECTIONS))
    assert "None of the tests in this report calls for a change" in text
    assert "largest finding" not in text


def test_valuations_that_disagree_come_first_whatever_the_amount(tmp_path):
    audit = "retained: {assets: 9500, liability: 8800}, tolerance: 2%"
    ranked = recommendations(audited(tmp_path, audit).audit)
    assert [x.kind for x in ranked] == ["reconcile", "tuition"]
    assert ranked[0].cost < ranked[1].cost


REPORTED = "retained: {assets: 50, liability: 100}, reviewing: {assets: 50, liability: 100}"


def test_a_pattern_of_payments_is_scaled_to_the_reported_liability(tmp_path):
    audit = f"{REPORTED}, tolerance: 2%, other_return: 3%, runoff: {{payments: [0, 0, 7]}}"
    v = audited(tmp_path, audit, "")
    liabilities = exhibits.two_returns(v).rows[1].cells[1:]
    assert liabilities == approx((100, 100 * (1.05 / 1.03) ** 2))
    assert "no census" in words(v, *(f"audit_{name}" for name in SECTIONS))


@pytest.mark.parametrize(
    ("extra", "blocks", "message"),
    [
        ("runoff: {payments: [0]}", "", "all zero"),
        ("runoff: {payments: [1]}", DATA, "nothing to value"),
        ("tuition_ranges: {college: [4%, 5%]}", "", "not one of the tuition indexes"),
    ],
)
def test_a_faulty_input_is_refused_with_its_line(tmp_path, extra, blocks, message):
    with pytest.raises(UserError, match=rf"valuation.yaml:\d+ .*{message}"):
        audited(tmp_path, f"{REPORTED}, tolerance: 2%, {extra}", blocks)


def test_every_name_has_a_value_or_a_false_claim(faulty, tmp_path):
    bare = audited(tmp_path, f"{REPORTED}, tolerance: 2%", "")
    for v in (faulty, bare):
        known = [name for name in NAMES if hasattr(v.figures, name)]
        assert {name for name, x in NAMES.items() if x.is_fact} <= set(known)
        assert "retained_liability" in known


def test_a_quoted_figure_prints_as_given_and_an_absent_one_is_refused(tmp_path):
    f = audited(tmp_path, AGREED, DATA + 'quoted: {sold: "3,748"}\n').figures
    assert f.quoted.sold == "3,748"
    with pytest.raises(UserError, match="bought, which is not under `quoted`"):
        _ = f.quoted.bought
