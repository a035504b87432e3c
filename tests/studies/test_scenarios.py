"""Overlays on three years of $10,000 tuition."""

from tests.model.cases import COLLEGE, UNIVERSITY, case, contracts, to_the_cent
from valuation_core.inputs.params.scenarios import Scenario
from valuation_core.model.result import value
from valuation_core.studies.risk.scenarios import under

THREE_YEARS = contracts(units_bought=3)


def what_if(base, **scenario):
    return value(under(base, Scenario.model_validate({"label": "What if"} | scenario)))


def test_a_shift_lasts_for_its_years_or_for_good():
    base = case(THREE_YEARS, tuition_growth="4%")
    shift = {"tuition_growth": "1%", "investment_return": "2%"}
    result = what_if(base, shift=shift | {"years": 1})
    assert result.liability == to_the_cent(10_000 + (10_500 + 10_500 * 1.04) / 1.02)
    result = what_if(base, shift=shift)
    assert result.liability == to_the_cent(10_000 + 10_500 / 1.02 + 11_025 / 1.02**2)


def test_a_shift_applies_after_a_replacement():
    changes = {"set": {"tuition_growth": {"university": "9%"}}, "shift": {"tuition_growth": "1%"}}
    paid = what_if(case(THREE_YEARS), **changes).paid("tuition")
    assert paid == to_the_cent([10_000, 11_000, 12_100])


def test_a_bias_shift_moves_the_loads_that_are_assumed_or_else_every_payout():
    census, shift = contracts(contract_type=[UNIVERSITY, COLLEGE]), {"bias_load": "1%"}
    loaded = case(census, bias_load={"university": "2%"})
    assert what_if(loaded, shift=shift).liability == to_the_cent(10_300 + 4_000)
    assert what_if(case(census), shift=shift).liability == to_the_cent(10_100 + 4_040)


def test_a_change_of_behavior_is_projected_afresh_and_leaves_the_base_case_alone():
    base = case(contracts(entrance_year=2031))
    assert value(base).liability == 10_000
    assert what_if(base, set={"forfeiture_rate": "10%"}).liability == to_the_cent(9_000)
    assert value(base).liability == 10_000
