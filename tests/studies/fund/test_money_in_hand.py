"""Depletion, the guarantor's payments and sufficiency, from the money that the fund really has."""

import pytest
from pytest import approx

from valuation_core import UserError, exhibits

# One contract that pays $10,000 in each of fiscal 2031 to 2034.
ONE = "type,entrance_year,units_used\nfour_year,2030,0\n"
STILL = {"investment_return": 0, "tuition_growth": {"university": 0}}
ON_JULY_1 = STILL | {"investment_return": "10%", "timing": {"tuition": [0]}}
# A loss of 20,000, three quarters of it deferred: the smoothed value is 40,000.
AFTER_A_FALL = {
    "market_value": 25_000,
    "opening": 45_000,
    "flows": {"investment_income": -20_000},
    "smoothing": {"years": 4, "assumed_return": 0, "opening_value": 45_000},
}


def simulation(deviation="0.01%"):
    fund = {"label": "Fund", "drives": "investment_return", "deviation": deviation}
    return {"seed": 1, "paths": 200, "variables": {"fund": fund}}


def labels(table):
    return [column.heading for column in table.columns]


def test_cash_runs_from_market_value_and_the_funded_ratio_stays_smoothed(year):
    outlooks = {"same": {"label": "Same"}}
    v = year(2030, ONE, STILL, assets=AFTER_A_FALL, simulation=simulation(), outlooks=outlooks)
    assert (v.funded_ratio, v.market_surplus) == approx((1, -15_000))
    assert v.depletion_year == v.outlooks["same"].depletion_year == 2033
    assert v.shortfall.by_year == approx([5_000, 10_000])
    assert v.simulation.probability_sufficient() == 0
    assert v.simulation.total_assets == v.results()["cash_flows"]["opening_assets"] == 25_000


def test_a_deferred_gain_is_money_in_hand_too(year):
    smoothing = AFTER_A_FALL["smoothing"] | {"opening_value": 20_000}
    risen = {"market_value": 44_000, "opening": 20_000, "flows": {"investment_income": 24_000}}
    v = year(2030, ONE, STILL, assets=risen | {"smoothing": smoothing})
    assert (v.surplus, v.depletion_year) == (approx(-14_000), None)


def test_stated_losses_keep_the_smoothed_start_and_every_measure_counts_them(year):
    assets = AFTER_A_FALL | {"deferred_losses": {2031: 7_000, 2034: 8_000}}
    v = year(2030, ONE, STILL, assets=assets, simulation=simulation())
    assert v.result.balances == approx([40_000, 23_000, 13_000, 3_000, -15_000])
    assert (*v.shortfall.tuition, *v.shortfall.overdraft) == approx((10_000, 5_000))
    assert v.simulation.probability_sufficient() == 0
    assert v.simulation.total_assets == approx(25_000)


def test_the_guarantor_also_pays_an_opening_overdraft(year):
    v = year(2030, ONE, STILL, assets={"market_value": -25_000})
    assert v.shortfall.by_year == approx([35_000, 10_000, 10_000, 10_000])
    assert "Overdraft" in labels(exhibits.unfunded_payments(v))


def test_scheduled_contributions_enter_the_projection_and_not_the_surplus(year):
    assets = {"market_value": 10_000, "scheduled_contributions": {2032: 22_000}}
    more = {"more": {"label": "More", "contributions": {2032: 1_000, 2034: 20_000}}}
    v = year(2030, ONE, ON_JULY_1, assets=assets, scenarios=more, simulation=simulation())
    deficit = 10_000 / 1.1 + 10_000 / 1.21 + 10_000 / 1.331
    assert (v.surplus, v.surplus_with_contributions) == approx((-deficit, 20_000 - deficit))
    assert v.result.balances[:4] == approx([10_000, 0, 13_200, 3_520])
    assert (v.depletion_year, v.shortfall.total) == (2034, approx(6_480))
    assert v.simulation.probability_depleted.tolist() == [0, 0, 0, 1]
    assert "Contributions" in labels(exhibits.projection(v))

    scenario = v.results()["scenarios"]["more"]
    assert [row["contributions"] for row in scenario["projection"]] == [0, 23_000, 0, 20_000]
    assert (scenario["surplus_change"], scenario["depletion_year"]) == (0, None)


def test_money_that_comes_too_late_does_not_make_the_fund_sufficient(year):
    assets = {"market_value": 0, "scheduled_contributions": {2032: 100_000}}
    v = year(2030, ONE, ON_JULY_1, assets=assets, simulation=simulation("5%"))
    assert v.surplus_with_contributions > 0
    assert v.shortfall.by_year == approx([10_000, 0, 0, 0])
    assert v.simulation.probability_sufficient() == 0


def test_a_contribution_in_a_year_that_has_passed_is_refused(year):
    with pytest.raises(UserError, match=r"scheduled_contributions\.2030: has passed"):
        year(2030, assets={"market_value": 1, "scheduled_contributions": {2030: 5}})
    late = {"late": {"label": "Late", "contributions": {2029: 5}}}
    with pytest.raises(UserError, match=r"late\.contributions\.2029: has passed"):
        year(2030, assets={"market_value": 1}, scenarios=late)


def test_the_level_amount_closes_the_deficit_and_says_when_it_is_too_slow(year):
    v = year(2030, ONE, ON_JULY_1, assets={"market_value": 0})
    assert (v.level_amount(4).amount, v.level_amount(4).depletion_year) == (approx(10_000), None)
    assert v.level_amount(1).amount == approx(v.lump_sum) == approx(-v.surplus)
    assert v.level_amount(8).amount == approx(10_000 / (1 + 1.1**-4))
    assert v.level_amount(8).depletion_year == 2031
    assert year(2030, ONE, STILL, assets={"market_value": 40_000}).level_amount(5) is None


def test_every_plan_takes_tests_of_equal_size_and_one_stress(year):
    census = "type,entrance_year,units_used,installment,payments_remaining,paid_in\n"
    census += "one_year,2034,0,100,12,0\n"
    v = year(2030, census, ON_JULY_1, assets={"market_value": 5_000})
    owed, installments = 10_000 / 1.1**4, 1_200 / 1.1**0.5
    assert {key: test.change for key, test in v.risks.items()} == approx(
        {
            "return_down": owed - 10_000 / 1.09**4 + 1_200 / 1.09**0.5 - installments,
            "return_up": owed - 10_000 / 1.11**4 + 1_200 / 1.11**0.5 - installments,
            "tuition_up": owed * (1 - 1.01**4),
            "tuition_down": owed * (1 - 0.99**4),
            "stress": -1_000 + owed * (1 - 1.03**3),
            "behavior": -0.1 * owed,
            "installments": -0.1 * installments,
        }
    )
    assert v.largest_risk.label == "Entrance a year sooner"
