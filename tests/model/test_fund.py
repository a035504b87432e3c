"""The liability and the roll-forward, worked out step by step."""

from dataclasses import replace

import numpy as np

from tests.model.cases import case, contracts, to_the_cent
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.model.result import value
from valuation_core.studies.base_case import with_schedule

TWO_YEARS = contracts(units_bought=2)


def test_a_payment_earns_compound_or_simple_interest_for_the_rest_of_its_year():
    for interest, growth in {"compound": 1.1, "simple": 1.105}.items():
        timing = {"tuition": [6], "interest": interest}
        result = value(case(assets=20_000, investment_return="21%", timing=timing))
        assert result.balances[1] == to_the_cent(20_000 * 1.21 - 10_000 * growth)
        assert result.liability == to_the_cent(10_000 * growth / 1.21)


def test_the_liability_charges_investment_expense_on_a_fund_that_is_just_enough():
    rules = {"expenses": {"investment": "2%"}, "timing": {"expenses": 0}}
    for assets in (0, 1_000_000):
        result = value(case(TWO_YEARS, assets=assets, **rules))
        assert result.liability == to_the_cent((10_000 / 0.98 + 10_000) / 0.98)


def test_an_overdrawn_fund_accrues_interest_but_no_investment_expense():
    rules = {"expenses": {"investment": "2%"}, "timing": {"expenses": 12}}
    result = value(case(TWO_YEARS, assets=5_000, investment_return="10%", **rules))
    assert result.balances == to_the_cent([5_000, -5_500 - 100, -15_600 * 1.1])
    assert result.expenses == to_the_cent([100, 0])
    assert result.depletion_year == 2031


def test_a_fund_that_ends_at_exactly_zero_is_not_depleted():
    assert value(case(TWO_YEARS, assets=20_000)).depletion_year is None
    assert value(case(TWO_YEARS, assets=19_999.99)).depletion_year == 2032


def test_deferred_losses_lower_projected_assets_and_leave_the_surplus_alone():
    result = value(replace(case(TWO_YEARS, assets=25_000), deferred_losses={2032: 700}))
    assert result.balances == to_the_cent([25_000, 15_000, 4_300])
    assert result.surplus == to_the_cent(5_000)


def test_the_budget_runs_in_a_straight_line_and_is_level_outside_its_years():
    expenses = {"administrative": {2032: 900, 2034: 500}, "one_time": {2033: 50}}
    result = value(case(contracts(units_bought=5), expenses=expenses))
    assert result.paid("expenses") == to_the_cent([900, 900, 750, 500, 500])


def test_a_schedule_replaces_the_census_benefits_and_supplied_installments_its_payments():
    schedule = Schedule({"college": np.array([3.0, 2])}, {}, np.zeros(2), np.array([0, 70.0]))
    base = case(contracts(installment=100, payments_remaining=12), tuition_growth="5%")
    result = value(replace(base, schedule=schedule, contract_payments=np.array([9, 8, 7, 0.0])))
    assert result.paid("tuition") == to_the_cent([12_000, 8_400, 0])
    assert result.paid("refunds") == to_the_cent([0, 70, 0])
    assert result.paid("contract_payments") == to_the_cent([9, 8, 7])


def test_a_schedules_balances_are_capped_like_a_contracts():
    years, balances = {"university": np.array([2.0, 2])}, {"university": np.array([8e3, 12e3])}
    base = case(outcomes=[{"label": "Out of state", "share": 1, "pays": "balance", "cap": 1}])
    result = value(replace(base, schedule=Schedule(years, balances, *np.zeros((2, 2)))))
    assert result.paid("tuition") == to_the_cent([2 * 8_000, 2 * 10_000])


def test_scheduled_dollars_are_paid_as_given_and_move_with_tuition():
    base = case(tuition_growth="5%", bias_load={"university": "2%"})
    scheduled = with_schedule(base, Schedule({}, {}, np.array([500.0, 2_100]), np.zeros(2)))
    assert value(scheduled).paid("tuition") == to_the_cent([500, 2_100])
    faster = case(tuition_growth="10%").assumptions.tuition_growth
    paid = value(scheduled.assuming(tuition_growth=faster)).paid("tuition")
    assert paid == to_the_cent([500, 2_200])
