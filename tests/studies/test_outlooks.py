"""Three years of $10,000 tuition, paid each July 1, in futures that differ from the assumptions."""

import pytest

from tests.model.cases import MONTHLY, case, contracts, to_the_cent
from valuation_core.inputs.params.outlooks import OutlookParams
from valuation_core.model.result import value
from valuation_core.studies.risk.outlooks import outlook

BASE = value(
    case(contracts(units_bought=3), assets=31_000, investment_return="5%", tuition_growth="5%")
)


def future(base=BASE, **events):
    return outlook(base, OutlookParams.model_validate({"label": "What if"} | events))


def test_if_events_follow_the_assumptions_the_surplus_only_earns_interest():
    assert future().surplus == to_the_cent([1_000 * 1.05**year for year in range(4)])


def test_poor_returns_lower_the_assets_but_later_valuations_keep_the_assumed_rate():
    result = future(investment_return={2031: "-20%", "ultimate": "5%"})
    assert result.assets == to_the_cent([31_000, 16_800, 6_300 * 1.05, (6_615 - 11_025) * 1.05])
    assert result.liability == to_the_cent([30_000, 21_000, 11_025, 0])
    assert result.depletion_year == 2033
    assert result.average_return == pytest.approx((0.8 * 1.05**2) ** (1 / 3) - 1)


def test_a_tuition_increase_enters_the_liability_only_once_it_is_known():
    result = future(tuition_growth={"university": "10%"})
    assert result.actual.paid("tuition") == to_the_cent([10_000, 11_000, 12_100])
    assert result.liability == to_the_cent([30_000, 11_000 + 11_000 * 1.05 / 1.05, 12_100, 0])


def test_an_outside_contribution_earns_interest_from_the_start_of_its_year():
    added = future(outside_contributions={2032: 1_000}).assets - future().assets
    assert added == to_the_cent([0, 0, 1_050, 1_102.5])


def test_installments_leave_the_receivable_as_they_are_paid():
    census = contracts(
        entrance_year=2032, payment_plan=MONTHLY, installment=100, payments_remaining=18
    )
    result = future(value(case(census)))
    assert result.pv_contract_payments == to_the_cent([1_800, 600, 0, 0])
    assert result.liability == to_the_cent([10_000, 10_000, 10_000, 0])
