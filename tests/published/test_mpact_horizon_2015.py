"""The MPACT Horizon valuation as of June 30, 2015 (Gabriel, Roeder, Smith & Company)."""

import pytest
from pytest import approx

from valuation_core import load

# Section G: assets at the start of fiscal 2017 to 2039.
CLOSING = {
    "base": (
        10_501_062, 12_269_282, 13_995_781, 15_734_084, 17_209_411, 18_672_795, 20_181_719,
        21_704_387, 23_050_255, 24_447_176, 25_678_740, 26_797_795, 27_574_683, 28_206_338,
        28_479_560, 28_102_966, 26_505_467, 22_551_797, 18_672_210, 14_703_472, 10_980_071,
        8_755_158, 9_325_891,
    ),
    "tuition_up": (
        10_501_062, 12_266_897, 13_986_814, 15_713_863, 17_169_525, 18_612_889, 20_093_903,
        21_580_034, 22_868_230, 24_196_966, 25_333_573, 26_328_445, 26_934_378, 27_347_602,
        27_318_002, 26_501_019, 24_218_999, 19_118_027, 14_014_126, 8_712_098, 3_612_547,
        245_483, 237_182,
    ),
    "return_up": (
        10_589_479, 12_474_556, 14_343_570, 16_252_172, 17_926_478, 19_618_611, 21_388_387,
        23_206_771, 24_885_014, 26_653_358, 28_297_737, 29_872_930, 31_150_272, 32_327_933,
        33_193_545, 33_454_355, 32_533_226, 29_280_043, 26_117_692, 22_884_099, 19_915_485,
        18_475_974, 19_887_473,
    ),
    "return_down": (
        10_412_596, 12_065_699, 13_653_865, 15_229_142, 16_516_597, 17_766_960, 19_036_240,
        20_290_836, 21_339_486, 22_408_808, 23_281_338, 24_009_385, 24_363_826, 24_541_978,
        24_331_562, 23_444_428, 21_317_486, 16_832_272, 12_428_109, 7_942_305, 3_709_432,
        973_600, 1_009_492,
    ),
}  # fmt: skip
TUITION_AT_YEAR_START = (
    178_549, 226_043, 302_877, 333_207, 427_514, 322_248, 368_091, 402_788, 564_712, 566_623,
    708_895, 828_836, 1_043_969, 1_206_560, 1_558_356, 2_139_984, 3_179_090, 5_129_364,
    4_819_301, 4_665_206, 4_207_324, 2_646_208, 18_057,
)  # fmt: skip


@pytest.fixture(scope="module")
def v():
    return load("mpact-horizon", 2015)


def test_what_was_chosen_to_match_is_declared(v):
    declared = " ".join(x.label for x in v.params.estimated_inputs)
    for chosen in ("part term", "combined", "Contract payments", "Deferred losses", "cash flow"):
        assert chosen in declared
    assert v.position.contracts == 530
    assert v.position.average_years_to_entrance == approx(12.4, abs=0.05)


@pytest.mark.parametrize(
    ("scenario", "liability", "contract_payments"),
    [
        ("base", 13_961_773, 8_311_265),
        ("tuition_up", 15_984_983, 8_311_265),
        ("return_up", 12_188_655, 8_033_299),
        ("return_down", 16_056_416, 8_610_390),
    ],
)
def test_each_printed_projection_is_reproduced(v, scenario, liability, contract_payments):
    result = v.scenarios.get(scenario, v.result)
    assert result.liability == approx(liability, abs=100)
    assert result.pv_contract_payments == approx(contract_payments, abs=100)
    assert result.balances[1:] == approx(CLOSING[scenario], abs=200)
    assert result.depletion_year is None


@pytest.mark.parametrize(
    ("scenario", "tuition", "contract_payments"),
    [
        ("tuition_down", 11.6, 8.3),
        ("tuition_up_return_down", 17.6, 8.6),
        ("tuition_down_return_up", 10.2, 8.0),
    ],
)
def test_the_other_scenarios_round_to_the_summary(v, scenario, tuition, contract_payments):
    result = v.scenarios[scenario]
    assert result.liability / 1.05e6 == approx(tuition, abs=0.05)
    assert result.pv_contract_payments / 1e6 == approx(contract_payments, abs=0.05)


def test_each_years_tuition_is_within_three_dollars(v):
    ours = [row["benefits_at_year_start"] for row in v.results()["projection"]]
    assert ours == approx(TUITION_AT_YEAR_START, abs=3)


def test_every_line_of_the_smoothing_exhibit_is_within_a_dollar(v):
    x = v.smoothed
    lines = {
        "D4": (x.cash_flow, -13_041_713),
        "E1": (x.market_income, 8_029_754),
        "E3": (x.assumed_income, 22_439_986),
        "E4": (x.bases[2015], -14_410_232),
        "F4": (x.recognized_gains, -4_803_411),
        "F2, 2016": (x.recognized(2015, 2016), -4_803_411),
        "F3, 2017": (x.recognized(2015, 2017), -4_803_410),
        "G1": (x.preliminary_value, 331_686_951),
        "G2": (x.limits[1], 386_496_156),
        "G3": (x.limits[0], 257_664_104),
        "G4": (x.value, 331_686_951),
        "H": (x.market_value - x.value, -9_606_821),
        "H, 2016": (x.deferred(2016), -4_803_410),
        "N": (x.plan_income, 209_624),
        "O": (x.plan_value, 7_830_100),
    }
    assert [line for line, (ours, printed) in lines.items() if abs(ours - printed) > 1] == []
    assert (x.recognized_return, x.market_return) == approx((0.055, 0.025), abs=0.00005)


def test_the_plan_meets_its_target_on_both_values_and_charges_the_standard_premium(v):
    assert (v.funded_ratio, v.market_funded_ratio) == approx((1.156, 1.153), abs=0.0005)
    assert v.policy.target_met
    assert v.policy.band.premium == {"university": 0.03, "college": 0}


def test_the_first_year_is_explained_by_new_sales(v):
    assert v.gain_loss.gain("new_sales") == approx(1_907_971, rel=0.01)
    assert v.gain_loss.gain("assumptions") == approx(60_358, abs=1)
