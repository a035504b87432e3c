"""Each movement of the surplus under its true name, in years that are otherwise as assumed."""

import json

import pytest
from pytest import approx

from valuation_core import exhibits

OPENING = {"market_value": 35e6}
AS_ASSUMED = {"market_value": 37.1e6, "opening": 35e6, "flows": {"investment_income": 2.1e6}}
SMOOTHING = {"years": 5, "assumed_return": "6%", "opening_value": 35e6}


def gains(v):
    found = v.results()["gain_loss"]
    assert sum(found.values()) == approx(v.surplus)
    for exhibit in (exhibits.gain_loss_summary, exhibits.gain_loss_detail, exhibits.main_sources):
        exhibit(v)  # each table checks its own totals
    return {
        k: x for k, x in found.items() if abs(x) > 0.01 and k not in ("prior_surplus", "interest")
    }


def median(**fund):
    fund = {"label": "Fund", "drives": "investment_return", "mean": "6%", "deviation": 0} | fund
    return {"seed": 1, "paths": 200, "sets_liability": True, "variables": {"fund": fund}}


def owed(rate):
    """In 2031, four years of tuition from 2040, paid in September and January."""
    times = [(k, k + months / 12) for k in range(9, 13) for months in (2, 6)]
    return sum(1000 * 5_250 * 1.05**k / (1 + rate) ** t for k, t in times)


def as_the_first_release_issued_it(office, liability_off_by=0):
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    record = json.loads(office.path("tiny/2030/issued.json").read_text())
    end = record["revisions"][0]["year_end"]
    del (
        end["simulation"],
        end["position"]["other_receivables"],
        end["expected"]["equivalent_return"],
    )
    end["position"]["liability"] += liability_off_by
    end["expected"]["liability"] += liability_off_by * 1.06
    office.path("tiny/2030/issued.json").write_text(json.dumps(record))


@pytest.mark.parametrize("issued", [False, True])
def test_a_lower_simulated_mean_is_a_change_of_assumption(year, office, issued):
    year(2030, assets=OPENING, simulation=median())
    if issued:
        as_the_first_release_issued_it(office)
    v = year(2031, assets=AS_ASSUMED, simulation=median(mean="5%"))
    assert gains(v) == approx({"assumptions": owed(0.06) - owed(0.05)})
    cells = exhibits.changed_assumptions(v).rows[0].cells
    assert cells[:3] == ("Simulation settings", "Fund: mean 6%", "Fund: mean 5%")


@pytest.mark.parametrize(("mean", "gain"), [("5%", owed(0.06) - owed(0.05)), ("6%", 0)])
def test_a_new_assumed_return_is_one_change_whether_or_not_the_mean_moves_too(year, mean, gain):
    year(2030, assets=OPENING, simulation=median())
    lower = {"investment_return": "5%"}
    v = year(2031, assumptions=lower, assets=AS_ASSUMED, simulation=median(mean=mean))
    assert [change.name for change in v.gain_loss.changes] == ["investment_return"]
    assert v.gain_loss.gain("assumptions") == approx(gain, abs=0.1)


def test_giving_up_the_simulation_is_a_change_of_assumption(year):
    year(2030, assets=OPENING, simulation=median(mean="5%"))
    assert gains(year(2031, assets=AS_ASSUMED)) == approx({"assumptions": owed(0.05) - owed(0.06)})


def test_the_simulations_own_noise_is_not_behavior(year):
    year(2030, assets=OPENING, simulation=median(deviation="10%"))
    v = year(2031, assets=AS_ASSUMED, simulation=median(deviation="10%", label="Renamed"))
    assert list(gains(v)) == ["resimulation"]


def test_a_small_change_of_a_rate_is_not_taken_for_rounding(year):
    year(2030, assumptions={"expenses": {"tuition_load": "1%"}}, assets=OPENING)
    v = year(2031, assumptions={"expenses": {"tuition_load": "1.2%"}}, assets=AS_ASSUMED)
    assert gains(v) == approx({"assumptions": -0.002 * owed(0.06)})


def test_fees_as_assumed_leave_nothing_to_smooth(year):
    fees = {"expenses": {"investment": "0.5%"}}
    year(2030, assumptions=fees, assets=OPENING | {"other_receivables": 1e6})
    income = 2.1e6 - 175_000 * (1.06**0.5 - 1)
    assets = {
        "market_value": 35e6 + income - 175_000,
        "opening": 35e6,
        "flows": {"investment_income": income, "investment_expenses": 175_000},
        "smoothing": SMOOTHING,
        "other_receivables": 1e6,
    }
    v = year(2031, assumptions=fees, assets=assets)
    assert v.smoothed.bases == approx({2031: 0}, abs=1e-6)
    # The receivable earned nothing, and bore no fee.
    assert gains(v) == approx({"receivables": -60_000 + 5_000 * 1.06**0.5})


@pytest.mark.parametrize("issued", [False, True])
def test_a_level_receivable_loses_its_interest_on_a_line_of_its_own(year, office, issued):
    year(2030, assets=OPENING | {"other_receivables": 1e6})
    if issued:
        as_the_first_release_issued_it(office)
    v = year(2031, assets=AS_ASSUMED | {"other_receivables": 1e6})
    assert gains(v) == approx({"receivables": -60_000})


def test_giving_up_smoothing_is_a_change_of_method(year):
    fallen = {"opening": 40e6, "flows": {"investment_income": -5e6}}
    smoothing = {"years": 5, "assumed_return": 0, "opening_value": 40e6}
    year(2030, assets=OPENING | fallen | {"smoothing": smoothing})
    assert gains(year(2031, assets=AS_ASSUMED)) == approx({"asset_method": -4e6 * 1.06})


def test_a_market_loss_that_passes_to_the_accounts_is_netted_under_investment(year):
    census = "type,entrance_year,units_used,account_balance\none_year,2040,0,{}\n"
    own = {
        "outcomes": [{"label": "Own", "share": 1, "pays": "balance_at_fund_return"}],
        "timing": {"tuition": [0]},
    }
    year(2030, census.format(10_000), own, assets={"market_value": 12_000})
    assets = {"market_value": 10_200, "opening": 12_000, "flows": {"investment_income": -1_800}}
    v = year(2031, census.format(8_500), own, assets=assets)
    assert gains(v) == approx({"investment": 2_000 * (-0.15 - 0.06)})


def test_an_account_that_is_still_being_paid_for_passes_on_the_market_too(year):
    census = "type,entrance_year,units_used,account_balance,installment,payments_remaining\n"
    census += "one_year,2040,0,{},100,{}\n"
    own = {
        "outcomes": [{"label": "Own", "share": 1, "pays": "balance_at_fund_return"}],
        "timing": {"tuition": [0]},
    }
    year(2030, census.format(10_000, 36), own, assets={"market_value": 10_000})
    closing = 10_000 * 0.81 + 1_200 * 0.9
    flows = {"contract_payments": 1_200, "investment_income": closing - 11_200}
    assets = {"market_value": closing, "opening": 10_000, "flows": flows}
    v = year(2031, census.format(8_100 + 1_200, 24), own, assets=assets)
    # The plan keeps what installments earn, or lose, in the year that they are paid.
    assert gains(v) == approx({"investment": 1_200 * (0.9 - 1.06**0.5)})


def test_a_scheduled_contribution_is_dated_as_scheduled_and_is_no_gain(year, office):
    year(2030, assets=OPENING | {"scheduled_contributions": {2031: 1e6, 2032: 2e6}})
    office.run("roll", "tiny", 2030)
    rolled = office.path("tiny/2031/valuation.yaml").read_text()
    assert ("2031: 1" in rolled, "2032: 2" in rolled) == (False, True)
    flows = {"investment_income": 2.16e6, "outside_contributions": 1e6}
    v = year(
        2031,
        assets={"market_value": 38.16e6, "opening": 35e6, "flows": flows, "smoothing": SMOOTHING},
    )
    assert gains(v) == approx({"outside_contributions": 1.06e6})
    assert (v.gain_loss.gain_for_year, v.position.actual_return) == approx((0, 0.06), abs=1e-6)


@pytest.mark.parametrize("known", ["restated_surplus", "parallel_surplus"])
def test_a_change_of_model_stands_apart_from_the_years_gain(year, known):
    ours = 35e6 - owed(0.06) / 1.06
    theirs = ours - 1e6
    figures = {"restated_surplus": ours, "parallel_surplus": theirs * 1.06}
    prior = {"assumptions": {}, "tuition": {"university": 10_000}, known: figures[known]}
    v = year(2031, assets=AS_ASSUMED, prior=prior, history={2030: {"surplus": theirs}})
    assert gains(v) == approx({"model_change": 1.06e6})
    assert (v.gain_loss.gain_for_year, v.gain_loss.restated_opening) == approx((0, ours), abs=0.01)
    chart = exhibits.gain_loss_chart(v)
    assert chart.title.startswith("On one model")
    assert chart.series[0].values == approx((ours, 0.06 * ours, v.surplus))


def test_a_figure_that_this_release_corrects_is_a_change_of_model(year, office):
    year(2030, assets=OPENING)
    as_the_first_release_issued_it(office, liability_off_by=500_000)
    assert gains(year(2031, assets=AS_ASSUMED)) == approx({"model_change": 530_000})
