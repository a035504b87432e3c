"""KAPT's actuarial valuation as of June 30, 2021 (Gabriel, Roeder, Smith & Company)."""

import pytest
from pytest import approx

from valuation_core import load
from valuation_core.inputs.records.published import PrintedFlows
from valuation_core.studies.present_values import shortfall
from valuation_core.studies.replication import rerun

# Page 23, the depletion projection, and page 22, the solvent one.
TUITION = (
    10_615_814, 8_192_998, 5_832_141, 3_451_992, 1_557_071, 487_073, 58_122, 0, 0,
)  # fmt: skip
REFUNDS = (
    2_531_868, 2_829_043, 3_583_012, 5_328_059, 5_886_898, 4_206_105, 3_159_325, 932_741,
    8_191_149,
)  # fmt: skip
CLOSING = (
    20_578_717, 9_696_880, 209_503, -8_806_053, -16_632_887, -21_821_583, -25_609_282,
    -27_152_158, -36_043_739,
)  # fmt: skip
SOLVENT = (
    51_350_589, 41_175_738, 32_411_591, 23_975_031, 16_755_391, 12_200_615, 9_068_716,
    8_201_082, 0,
)  # fmt: skip


@pytest.fixture(scope="module")
def v():
    return load("kapt", 2021)


@pytest.fixture(scope="module")
def printed(v):
    flows = PrintedFlows(tuition=TUITION, refunds=REFUNDS, contract_payments=(30_292, 5_108))
    return rerun(v, flows, v.assumptions)


def test_the_census_gives_the_principal_results(v):
    assert v.position.contracts == approx(2_591)
    assert v.position.contracts_frozen == 629
    assert v.position.average_years_to_entrance == approx(-4.8, abs=0.05)
    assert v.liability == approx(63_026_944, rel=0.0025)
    assert v.funded_ratio == approx(0.526, abs=0.0015)
    assert v.pv_contract_payments == approx(34_690, abs=5)
    assert v.depletion_year == 2025


def test_each_years_tuition_and_refunds_are_within_three_percent(v):
    published = [tuition + refunds for tuition, refunds in zip(TUITION, REFUNDS, strict=True)]
    assert v.result.paid("tuition", "refunds") == approx(published, rel=0.03)


@pytest.mark.parametrize(
    ("scenario", "depleted", "gain", "tolerance"),
    [
        ("return_up", 2025, 2.9, 0.1),
        ("return_down", 2024, -3.2, 0.1),
        ("tuition_up", 2024, -1.2, 0.1),
        ("tuition_down", 2025, 1.2, 0.1),
        ("refunds_now", 2024, -1.1, 0.1),
        ("refunds_at_closure", 2030, 2.3, 0.25),
    ],
)
def test_each_scenario_matches_the_sensitivity_summary(v, scenario, depleted, gain, tolerance):
    result = v.scenarios[scenario]
    assert result.depletion_year == depleted
    assert (result.surplus - v.surplus) / 1e6 == approx(gain, abs=tolerance)


def test_the_gains_match_and_add_up_to_the_deficit(v):
    gains = v.results()["gain_loss"]
    assert gains["interest"] == approx(-1_120_991, abs=1)
    assert gains["assumptions"] == approx(1_749_030, rel=0.02)
    assert gains["investment"] == approx(2_243_423, rel=0.01)
    assert sum(gains.values()) == approx(v.surplus, abs=0.01)
    assert v.position.actual_return == approx(0.0961, abs=0.0005)


def test_the_tuition_gain_is_the_computed_one_and_not_the_published_1_220_024(v):
    # 1% against 4.75% on all but the frozen contracts and the expenses, about $56 million.
    assert v.gain_loss.gain("tuition") == approx(56e6 * (1.0475 / 1.01 - 1), rel=0.04)


def test_the_printed_flows_give_the_printed_liability_and_balances(printed):
    assert printed.liability == approx(63_026_944, abs=1_500)
    assert printed.balances[1:] == approx(CLOSING, abs=1_500)
    assert printed.solvent_fund[1:] == approx(SOLVENT, abs=1_500)
    assert shortfall(printed).total == approx(33_689_733, abs=1_500)


def test_depletion_is_nearly_as_likely_in_2024_as_in_2025(v):
    by_year = dict(zip(v.simulation.fiscal_years, v.simulation.probability_depleted, strict=True))
    assert by_year[2023] == 0
    assert 0.3 < by_year[2024] < 0.5
    assert by_year[2025] == 1
