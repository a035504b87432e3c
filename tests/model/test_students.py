"""Benefits, step by step. A year costs $10,000 at a university and $4,000 at a college."""

import datetime
import math
from dataclasses import replace

import numpy as np

from tests.model.cases import COLLEGE, TWO_AND_TWO, case, contracts, to_the_cent
from valuation_core.inputs.data.census import Status
from valuation_core.model.result import value

OVERDUE = {"overdue_start_rates": ["75%", "75%", "75%", "100%"]}
DORMANT = {"dormant": {"share": "80%", "anniversary": 10}}
CREDIT_HOURS = {
    "units_per_year": 31,
    "timing": {"tuition": [2.5, 7.5]},
    "utilization": {
        "units_per_year": {"university": 25.6, "college": 23.8},
        "part_term_units": {"university": 12, "college": 11},
    },
}


def tuition(*args, **rules):
    return value(case(*args, **rules)).paid("tuition")


def test_tuition_grows_from_the_year_after_the_known_one_and_carries_its_bias_load():
    growth = {2032: "10%", "ultimate": "5%"}
    paid = tuition(contracts(units_bought=3), tuition_growth=growth, bias_load={"university": "2%"})
    assert paid == to_the_cent([10_200, 10_200 * 1.1, 10_200 * 1.1 * 1.05])


def test_a_december_year_pays_spring_at_one_price_and_fall_at_the_next():
    census = contracts(units_bought=2, units_used=0.5)
    december = {"date": datetime.date(2030, 12, 31), "timing": {"tuition": [2, 7]}}
    assert tuition(census, tuition_growth="10%", **december) == to_the_cent([5_000 + 5_500, 5_500])


def test_overdue_contracts_start_at_three_quarters_of_those_left_each_year():
    paid = tuition(contracts(entrance_year=2027, count=64), utilization=OVERDUE)
    assert paid == to_the_cent(10_000 * np.array([48, 12, 3, 1]))


def test_dormant_contracts_are_refunded_on_the_tenth_anniversary_and_the_rest_start_late():
    census = contracts(entrance_year=2024, count=320, paid_in=6_000)
    result = value(case(census, utilization=OVERDUE, refunds=DORMANT, crediting_rate="1%"))
    # Fall 2034 is in fiscal 2035, after four years of interest. 256 are refunded, and 64 study.
    assert result.paid("refunds") == to_the_cent([0, 0, 0, 0, 256 * 6_000 * 1.01**4])
    assert result.paid("tuition") == to_the_cent(10_000 * np.array([48, 12, 3, 1, 0]))


def test_a_tenth_anniversary_that_has_passed_is_refunded_on_the_valuation_date():
    census = contracts(entrance_year=2015, paid_in=6_000)
    rules = {"refunds": DORMANT, "timing": {"refunds": 0}, "investment_return": "7%"}
    assert value(case(census, **rules)).liability == to_the_cent(0.8 * 6_000 + 0.2 * 10_000)


def test_only_unused_or_inactive_contracts_past_entrance_are_dormant():
    def refunds(**facts):
        census = contracts(**{"entrance_year": 2029, "units_bought": 4, "paid_in": 8_000} | facts)
        return value(case(census, refunds=DORMANT)).paid("refunds").sum()

    assert refunds() == to_the_cent(0.8 * 8_000)
    assert refunds(entrance_year=2030) == 0
    assert refunds(units_used=1) == 0
    assert refunds(units_used=1, status=Status.INACTIVE) == to_the_cent(0.8 * 6_000)
    assert refunds(units_used=math.nan) == 0
    assert refunds(units_used=math.nan, status=Status.INACTIVE) == to_the_cent(0.8 * 8_000)


def test_a_last_part_semester_costs_its_hours_over_a_full_load():
    # 124 hours are nine semesters of 12.8 hours, and 8.8 hours more.
    paid = tuition(contracts(units_bought=124), **CREDIT_HOURS)
    assert paid == to_the_cent([10_000] * 4 + [5_000 * (1 + 8.8 / 12)])
    # 31 hours are two semesters of 11.9 hours, and 7.2 more.
    paid = tuition(contracts(contract_type=COLLEGE, units_bought=31), **CREDIT_HOURS)
    assert paid == to_the_cent([4_000, 2_000 * 7.2 / 11])


def test_a_part_semester_never_costs_more_than_a_full_one():
    assert tuition(contracts(units_bought=12.5), **CREDIT_HOURS) == to_the_cent([5_000])


def test_two_and_two_carries_its_spare_college_hours_to_the_university():
    # Five college semesters use 59.5 of 62 hours. Then 64.5 hours are five semesters and 0.5.
    census = contracts(contract_type=TWO_AND_TWO, units_bought=124)
    paid = tuition(census, terms={"part_terms_carry_over": True}, **CREDIT_HOURS)
    assert paid == to_the_cent([4_000, 4_000, 2_000 + 5_000, 10_000, 10_000, 5_000 * 0.5 / 12])


def test_without_carry_over_two_and_two_has_two_part_semesters():
    paid = tuition(contracts(contract_type=TWO_AND_TWO, units_bought=124), **CREDIT_HOURS)
    college, university = 2_000 * (1 + 2.5 / 11), 5_000 * 10.8 / 12
    assert paid == to_the_cent([4_000, 4_000, college, 10_000, 10_000, university])


def test_units_used_come_from_the_college_years_first():
    census = contracts(contract_type=TWO_AND_TWO, units_bought=400, units_used=150)
    paid = tuition(census, units_per_year=100, timing={"tuition": [2, 6]})
    assert paid == to_the_cent([2_000 + 5_000, 10_000, 5_000])


def test_start_rates_go_by_size_and_are_rescaled_for_starts_already_missed():
    bands = [{"up_to_years": 1, "rates": ["50%", "30%", "20%"]}, {"rates": ["100%"]}]
    rules = {"utilization": {"start_rates": bands}}
    assert tuition(contracts(), **rules) == to_the_cent([5_000, 3_000, 2_000])
    assert tuition(contracts(entrance_year=2029), **rules) == to_the_cent([6_000, 4_000])
    assert tuition(contracts(units_bought=1.5), **rules) == to_the_cent([10_000, 5_000])


def test_where_use_is_unknown_a_contract_is_on_schedule_unless_that_would_have_ended_it():
    census = contracts(entrance_year=2027, units_bought=4, units_used=math.nan)
    assert tuition(census) == to_the_cent([10_000])
    assert tuition(replace(census, entrance_year=np.array([2026]))) == to_the_cent([10_000] * 4)


def test_terms_after_a_closed_window_are_refunded_even_if_their_dates_have_passed():
    # At half a year's units a year, 2027 used half of this contract, and then its one year ended.
    census = contracts(entrance_year=2027, units_used=math.nan, paid_in=6_000)
    use = {"within_contract_years": True, "units_per_year": {"university": 0.5}}
    result = value(case(census, utilization=use, refunds={"after_years": 4}))
    assert (result.paid("tuition"), result.paid("refunds")) == (0, 3_000)


def test_value_stops_growing_and_an_earlier_frozen_value_is_paid_as_given():
    census = contracts(entrance_year=[2029, 2020], frozen_value=[math.nan, 7_000])
    rules = {
        "terms": {"refund": "tuition_value", "value_frozen_after_years": 3, "closes": 2035},
        "utilization": {"share_using": 0},
        "refunds": {"after_years": 5, "past_due": "at_closure"},
    }
    # Entrance in 2029 freezes at the 2031-32 value, and is refunded in fiscal 2034.
    refunds = value(case(census, tuition_growth="10%", **rules)).paid("refunds")
    assert refunds == to_the_cent([0, 0, 0, 11_000, 7_000])


def test_closure_refunds_whatever_has_not_been_drawn():
    census = contracts(units_bought=4, paid_in=20_000)
    for refund, dollars in {
        "tuition_value": 20_000,
        "account_balance": 10_000,
        "nothing": 0,
    }.items():
        result = value(case(census, terms={"closes": 2032, "refund": refund}))
        assert result.paid("tuition") == to_the_cent([10_000, 10_000])
        assert result.paid("refunds") == to_the_cent([0, dollars])


def test_the_lesser_of_balance_and_cap_is_taken_contract_by_contract():
    census = contracts(entrance_year=2032, account_balance=[5_000, 20_000])
    outcomes = [
        {"label": "Public", "share": "50%"},
        {"label": "Private", "share": "10%", "pays": "balance_at_fund_return", "cap": 1.5},
        {"label": "Out of state", "share": "25%", "pays": "balance", "cap": 1},
        {"label": "Rollover", "share": "15%", "pays": "balance"},
    ]
    rates = {"tuition_growth": "10%", "investment_return": "6%", "crediting_rate": "2%"}
    paid = tuition(census, outcomes=outcomes, bias_load={"university": "8%"}, **rates)
    # Two years on, tuition is 12,100. The larger balance meets both caps, and the smaller neither.
    public = 2 * 12_100 * 1.08
    private = 5_000 * 1.06**2 + 1.5 * 12_100
    out_of_state = 5_000 * 1.02**2 + 12_100
    rollover = 25_000 * 1.02**2
    assert paid[2] == to_the_cent(
        0.5 * public + 0.1 * private + 0.25 * out_of_state + 0.15 * rollover
    )


def test_per_contract_expenses_follow_the_contracts_open_and_paying():
    expenses = {"per_contract": 60, "per_paying_contract": 25, "growth_over_inflation": "0.5%"}
    census = contracts(entrance_year=[2030, 2031], units_bought=[1, 2])
    result = value(case(census, expenses=expenses, inflation="2.5%"))
    costs = np.array([2 * 60 + 25, 60 + 25, 60 + 25])
    assert result.paid("expenses") == to_the_cent(costs * 1.03 ** np.array([0.5, 1.5, 2.5]))


def test_rows_with_nothing_in_them_do_not_prolong_the_administrative_expense():
    census = contracts(entrance_year=[2030, 2045, 2028], count=[1, 0, 1], units_used=[0, 0, 1])
    census = replace(census, payments_remaining=np.array([60, 0, 0]))
    result = value(case(census, expenses={"administrative": {2031: 500}}))
    assert result.liability == to_the_cent(10_500)


def test_yearly_refunds_take_a_share_of_those_left_and_pay_back_what_they_have_not_drawn():
    census = contracts(entrance_year=2031, units_bought=3, count=100, paid_in=9_000)
    costs = {"per_contract": 1, "per_paying_contract": 100}
    result = value(case(census, refunds={"rates": ["10%", "50%"]}, expenses=costs))
    # None leaves before entrance. Then 10 leave with three years, 45 with two and 22.5 with one.
    assert result.paid("refunds") == to_the_cent([0, 10 * 9_000, 45 * 6_000, 22.5 * 3_000])
    assert result.paid("tuition") == to_the_cent([0, 900_000, 450_000, 225_000])
    assert result.paid("expenses") == to_the_cent([100, 100 + 9_000, 90 + 4_500, 45 + 2_250])


def test_yearly_refunds_also_take_those_who_wait_for_the_refund_year():
    census = contracts(entrance_year=2029, count=100, paid_in=1_000)
    refunds = {"rates": ["90%", "20%", "50%"], "after_years": 4}
    result = value(case(census, refunds=refunds, utilization={"share_using": 0}))
    # The entrance year has passed. 20 go, then half of 80, and the last 40 in fiscal 2033.
    assert result.paid("refunds") == to_the_cent([20_000, 40_000, 40_000])
