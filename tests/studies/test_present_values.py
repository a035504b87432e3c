"""The parts of the liability, and the payments left to the guarantor."""

from dataclasses import replace

import numpy as np

from tests.model.cases import case, contracts, to_the_cent
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.model.result import value
from valuation_core.studies.present_values import present_values, shortfall


def three_years(assets, installments=(0,), years=1.0, **rules):
    """Each pays $10,000 of tuition, $2,000 of refunds and $500 of expenses."""
    schedule = Schedule({"university": np.full(3, years)}, {}, np.zeros(3), np.full(3, 2_000.0))
    base = case(assets=assets, expenses={"administrative": {2031: 500}}, **rules)
    return value(replace(base, schedule=schedule, contract_payments=np.array(installments, float)))


def test_each_kind_is_discounted_from_its_own_date():
    parts = present_values(three_years(0, [1_100], investment_return="21%"))
    assert parts.tuition == to_the_cent(10_000 / 1.21 ** np.arange(3))
    assert parts.refunds == to_the_cent(2_000 / 1.1 / 1.21 ** np.arange(3))
    assert parts.administration == to_the_cent(parts.refunds / 4)
    assert parts.contract_payments == to_the_cent([1_000, 0, 0])


def test_the_margin_of_a_liability_measured_at_another_rate_goes_to_the_benefits():
    for years in (1.0, 0.0):
        result = three_years(0, years=years, investment_return="5%").at_return(0)
        parts = present_values(result)
        total = parts.tuition + parts.refunds + parts.administration
        assert total.sum() == to_the_cent(3 * (10_000 * years + 2_500))
        assert parts.administration[0] == to_the_cent(500 / 1.05**0.5)


def test_the_last_assets_go_to_tuition_first_and_the_guarantor_pays_the_rest():
    # 11,000 is left for the second year: all of its tuition and half of its refunds.
    unpaid = shortfall(three_years(23_500, [0, 0, 4_000]))
    assert list(unpaid.fiscal_years) == [2032, 2033]
    assert unpaid.tuition == to_the_cent([0, 6_000])
    assert unpaid.refunds == to_the_cent([1_000, 2_000])
    assert unpaid.expenses == to_the_cent([500, 500])
    assert unpaid.total == to_the_cent(10_000)


def test_the_guarantor_pays_no_interest_on_an_overdraft():
    unpaid = shortfall(three_years(0, investment_return="10%"))
    assert unpaid.by_year == to_the_cent([12_500] * 3)


def test_a_solvent_plan_has_no_shortfall():
    unpaid = shortfall(value(case(contracts(), assets=10_000)))
    assert (len(unpaid.fiscal_years), unpaid.total) == (0, 0)
