"""Gain and loss, against a simulation that shares no mathematics with the engine."""

import pytest

from scripts.sample import year as simulation
from scripts.sample.files import SEED, first_year, write_year

FIRST = first_year()
LINES = (*simulation.SOURCES, "plan_changes", "assumptions")


@pytest.fixture
def a_year_on(office):
    """Issue 2024 and roll it. Then simulate and value 2025, with only some sources switched on."""
    office.take("sample/plan.yaml", "sample/2024")
    office.sign("sample", 2024)
    office.issue("sample", 2024)
    office.run("roll", "sample", 2024)

    def valued(*sources, changes=None):
        write_year(office.path("sample/2025"), simulation.simulate(FIRST, sources, SEED))
        office.put("sample/2025/valuation.yaml", changes or {})
        return office.load("sample", 2025)

    return valued


def assert_only(v, line, amount, **others):
    """Every other line, and the residual, is under a millionth of the liability."""
    gains, slack = v.results()["gain_loss"], 1e-6 * v.liability
    assert sum(gains.values()) == pytest.approx(v.surplus)
    wanted = dict.fromkeys([*LINES, "other"], 0) | others | {line: amount}
    assert {key: gains[key] for key in wanted} == pytest.approx(wanted, abs=slack)


def test_a_year_that_goes_as_assumed_has_no_gain_or_loss(a_year_on, office):
    v = a_year_on()
    assert_only(v, "other", 0)
    assert v.surplus == pytest.approx(office.load("sample", 2024).surplus * 1.05, abs=5)
    assert not v.gain_loss.changes


@pytest.mark.parametrize("source", simulation.SOURCES)
def test_one_source_of_experience_lands_on_its_own_line(a_year_on, source):
    as_assumed, v = a_year_on(), a_year_on(source)
    gain = v.surplus - as_assumed.surplus
    assert abs(gain) > 40_000
    # When fewer students draw tuition, the year's costs are lower too. That is an expense gain.
    saved = v.params.assets.flow("expenses") - as_assumed.params.assets.flow("expenses")
    saved *= 1.05**0.5 * (source == "behavior")
    assert_only(v, source, gain - saved, expenses=saved)


def test_cash_sources_are_worth_what_the_simulated_fund_gained(a_year_on):
    def fund(*sources):
        return simulation.simulate(FIRST, sources, SEED).market_value

    assert_only(a_year_on("investment"), "investment", fund("investment") - fund())
    assert_only(a_year_on("expenses"), "expenses", fund("expenses") - fund())
    assert_only(a_year_on("outside_contributions"), "outside_contributions", 500_000 * 1.05**0.5)


@pytest.mark.parametrize(
    ("key", "value", "line"),
    [
        ("assumptions.investment_return", "5%", "assumptions.investment_return"),
        ("assumptions.tuition_growth.college", "3%", "assumptions.tuition_growth.college"),
        ("assumptions.expenses.per_contract", "90", "assumptions.expenses"),
        ("assumptions.cancellation_rates.lump_sum", "[2%]", "assumptions.cancellation_rates"),
        ("amendments.closes", "2036", "plan_changes"),
    ],
)
def test_a_change_of_assumption_or_terms_lands_on_its_own_line(a_year_on, key, value, line):
    as_assumed = a_year_on().surplus
    v = a_year_on(changes={key: value})
    assert abs(v.surplus - as_assumed) > 50_000
    assert_only(v, line.split(".")[0], v.surplus - as_assumed)
    assert v.gain_loss.lines[line].surplus == pytest.approx(v.surplus - as_assumed, abs=5)


def test_all_sources_at_once_leave_no_residual(a_year_on):
    v = a_year_on(*simulation.SOURCES)
    assert abs(v.gain_loss.other.surplus) < 1e-6 * v.liability
    assert all(abs(v.gain_loss.gain(source)) > 10_000 for source in simulation.SOURCES)


@pytest.mark.parametrize(
    "basis",
    [
        {"assets.smoothing": "{years: 4, assumed_return: 5%, opening_value: 120000000}"},
        {"assumptions.expenses.investment": "0.3%", "assumptions.timing.interest": "simple"},
        {
            "simulation": "{seed: 1, paths: 100, sets_liability: true}",
            "simulation.variables.fund": "{label: F, drives: investment_return, deviation: 9%}",
        },
    ],
    ids=["smoothed assets", "simple interest and fees", "median liability"],
)
def test_other_methods_leave_no_residual(office, basis):
    office.take("sample/plan.yaml", "sample/2024")
    office.put("sample/2024/valuation.yaml", basis)
    office.run("roll", "sample", 2024)
    write_year(office.path("sample/2025"), simulation.simulate(FIRST, simulation.SOURCES, SEED))
    v = office.load("sample", 2025)
    assert abs(v.gain_loss.other.surplus) < 1e-6 * v.liability
    assert not v.gain_loss.changes


def test_money_that_the_statement_does_not_explain_stays_in_the_residual(a_year_on):
    more = a_year_on().params.assets.market_value + 250_000
    assert_only(a_year_on(changes={"assets.market_value": more}), "other", 250_000)


def test_sales_that_cannot_be_told_apart_do_not_pass_for_behavior(a_year_on, office):
    gain = a_year_on("new_sales").gain_loss.gain("new_sales")
    params = office.path("sample/2025/valuation.yaml")
    text = params.read_text().replace("purchase_date: Enrolled On", "")
    params.write_text(text)
    by_id = office.load("sample", 2025).gain_loss
    # Without purchase dates, every contract takes the ultimate cancellation rate.
    assert by_id.gain("new_sales") == pytest.approx(gain, rel=0.2)

    params.write_text(text.replace("id: Acct No", ""))
    blind = office.load("sample", 2025).gain_loss
    assert not {"new_sales", "behavior"} & set(blind.lines)
    assert blind.other.surplus == pytest.approx(
        by_id.gain("new_sales") + by_id.gain("behavior"), abs=5
    )


def test_a_fall_term_paid_before_the_year_ends_counts_as_tuition_experience(office):
    """One contract, a December year end, and tuition that rises 10% where 4% was assumed."""
    office.put("tiny/plan.yaml", {"fiscal_year_end": "December 31", "open": "false"})
    office.path("tiny/2030/census.csv").write_text(
        "type,entrance_year,units_used\nfour_year,2030,0.5"
    )
    office.put("tiny/2030/valuation.yaml", {"assumptions.investment_return": "0%"})
    office.run("roll", "tiny", 2030)
    office.path("tiny/2031/census.csv").write_text(
        "type,entrance_year,units_used\nfour_year,2030,1.5"
    )
    flows = dict.fromkeys(("contract_payments", "investment_income", "refunds", "expenses"), 0)
    figures = {f"assets.flows.{kind}": x for kind, x in (flows | {"tuition": 10_500}).items()}
    figures |= {"tuition.university": 11_000, "assets.market_value": 700_000 - 10_500}
    office.put("tiny/2031/valuation.yaml", figures)
    gains = office.load("tiny", 2031).results()["gain_loss"]
    assert gains["tuition"] == pytest.approx(-600 * (1 + 1.04 + 1.04**2))
    assert (gains["behavior"], gains["other"]) == pytest.approx((0, 0), abs=1e-6)
