"""Installments, cancellations and forfeitures, worked out step by step."""

import numpy as np

from tests.model.cases import ANNUAL, MONTHLY, case, contracts, to_the_cent
from valuation_core.inputs.data.census import Status
from valuation_core.model.result import value

CANCELLING = {"monthly": ["20%", "10%", "5%"], "quarterly": ["0%"], "annual": ["0%"]}


def paying(**facts):
    usual = {"entrance_year": 2032, "payment_plan": MONTHLY, "installment": 100}
    return contracts(**usual | facts)


def test_installments_run_at_the_payment_plans_frequency_and_are_valued_at_mid_year():
    census = paying(payment_plan=[MONTHLY, ANNUAL], payments_remaining=[18, 3])
    result = value(case(census, investment_return="21%"))
    assert result.paid("contract_payments") == to_the_cent([1_300, 700, 100])
    assert result.pv_contract_payments == to_the_cent(1_300 / 1.1 + 700 / 1.1**3 + 100 / 1.1**5)


def test_a_cancellation_returns_the_balance_with_interest_and_that_years_installments():
    census = paying(count=100, payments_remaining=24, paid_in=1_000, years_since_purchase=1)
    result = value(case(census, cancellation_rates=CANCELLING, crediting_rate="2%"))
    # 10 cancel in the first year, and 5% of the other 90 in the second.
    assert result.paid("contract_payments") == to_the_cent([120_000, 108_000, 0])
    assert result.paid("refunds") == to_the_cent([10 * 2_200, 4.5 * (1_020 + 2_400), 0])
    assert result.paid("tuition") == to_the_cent([0, 0, 85.5 * 10_000])


def test_forfeitures_follow_cancellations_and_pay_nothing():
    census = paying(entrance_year=2031, count=100, paid_in=1_000)
    result = value(case(census, cancellation_rates=CANCELLING, forfeiture_rate="10%"))
    # With no purchase date, the last rate applies.
    assert result.paid("refunds") == to_the_cent([5 * 1_000, 0])
    assert result.paid("tuition") == to_the_cent([0, 95 * 0.9 * 10_000])


def test_a_student_who_began_before_the_entrance_year_no_longer_cancels():
    census = paying(units_bought=2, units_used=1, paid_in=1_000)
    result = value(case(census, cancellation_rates=CANCELLING))
    assert (result.paid("tuition"), result.paid("refunds")) == (10_000, 0)


def test_a_delinquent_contract_catches_up_by_the_june_of_entrance():
    def installments(**facts):
        census = paying(**{"payments_remaining": 30, "status": Status.DELINQUENT} | facts)
        return np.trim_zeros(value(case(census, catch_up=True)).paid("contract_payments"))

    # $3,000 is owed and 24 months remain, so each payment rises to $125.
    assert installments() == to_the_cent([1_500, 1_500])
    assert installments(entrance_year=2029) == to_the_cent([3_000])
    assert installments(payments_remaining=20) == to_the_cent([1_200, 800])
    assert installments(status=Status.ACTIVE) == to_the_cent([1_200, 1_200, 600])


def test_installments_end_with_the_plan():
    result = value(case(paying(payments_remaining=60, paid_in=500), terms={"closes": 2032}))
    assert result.paid("contract_payments") == to_the_cent([1_200, 1_200])
    assert result.paid("refunds") == to_the_cent([0, 2_900])
