"""Break-even rates and duration, for a single $10,000 year of tuition two years from now."""

import pytest
from pytest import approx

from tests.model.cases import COLLEGE, MONTHLY, UNIVERSITY, case, contracts
from valuation_core.model.result import value
from valuation_core.studies.measure import Measure
from valuation_core.studies.risk import measures
from valuation_core.studies.roots import solve_rate

IN_TWO_YEARS = contracts(entrance_year=2032)


@pytest.mark.parametrize(("assets", "rate"), [(6_400, 0.25), (10_000, 0), (15_625, -0.2)])
def test_the_break_even_return_grows_the_assets_into_the_payment(assets, rate):
    plan = case(IN_TWO_YEARS, assets=assets, investment_return={2031: "9%", "ultimate": "5%"})
    assert measures.break_even_return(plan, Measure()) == approx(rate, abs=1e-9)


def test_break_even_tuition_keeps_the_gap_between_the_indexes():
    census = contracts(entrance_year=2032, contract_type=[UNIVERSITY, COLLEGE])
    growth = {"university": "6%", "college": "5%"}
    plan = case(census, assets=10_000 * 1.03**2 + 4_000 * 1.02**2, tuition_growth=growth)
    assert measures.break_even_tuition(plan, Measure()) == approx(
        {"university": 0.03, "college": 0.02}
    )


def test_no_rate_breaks_even_when_the_payment_is_due_today():
    plan = case(contracts(), assets=9_000)
    assert measures.break_even_return(plan, Measure()) is None
    assert measures.break_even_tuition(plan, Measure()) is None


def test_no_return_rescues_an_empty_fund():
    assert measures.break_even_return(case(IN_TWO_YEARS), Measure()) is None


def test_the_root_nearest_the_assumed_rate_is_found():
    assert solve_rate(lambda rate: (rate - 0.02) * (rate - 0.6), near=0.05) == approx(0.02)


def test_duration_is_the_mean_term_over_one_plus_the_rate():
    assert measures.duration(case(IN_TWO_YEARS, investment_return="5%")) == approx(2 / 1.05)
    # Tuition grows as fast as it is discounted, so the terms 0 to 3 weigh the same.
    plan = case(contracts(units_bought=4), investment_return="5%", tuition_growth="5%")
    assert measures.duration(plan) == approx(1.5 / 1.05)
    assert measures.average_wait(value(plan)) == approx(1.5)


def test_an_account_that_follows_the_fund_has_a_wait_and_no_sensitivity():
    census = contracts(entrance_year=2032, account_balance=5_000)
    outcomes = [{"label": "Private", "share": 1, "pays": "balance_at_fund_return"}]
    plan = case(census, investment_return="7%", outcomes=outcomes)
    assert measures.average_wait(value(plan)) == approx(2)
    assert measures.duration(plan) == approx(0, abs=1e-9)
    assert measures.at_level_return(plan, 0.03).liability == approx(5_000)


def test_the_low_risk_measure_revalues_both_sides():
    census = contracts(
        entrance_year=2032, payment_plan=MONTHLY, installment=10, payments_remaining=12
    )
    plan = case(census, assets=9_000, investment_return="7%", timing={"contract_payments": 12})
    low = measures.at_level_return(plan, 0.03)
    assert (low.total_assets, low.liability) == approx((9_000 + 120 / 1.03, 10_000 / 1.03**2))
    assert measures.at_level_return(plan, measures.break_even_return(plan, Measure())).surplus == (
        approx(0, abs=1e-4)
    )


def test_net_cash_flow_is_next_years_receipts_less_all_its_payments():
    census = contracts(payment_plan=MONTHLY, installment=100, payments_remaining=18)
    plan = case(census, assets=50_000, expenses={"tuition_load": "5%", "investment": "0.2%"})
    assert measures.net_cash_flow(value(plan)) == approx(1_200 - 10_000 - 500 - 100)
