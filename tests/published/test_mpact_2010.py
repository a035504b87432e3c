"""MPACT's valuation as of June 30, 2010 (Bryan, Pendleton, Swats & McAllister)."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from valuation_core import UserError, exhibits, load
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.records.published import PrintedFlows
from valuation_core.studies.present_values import shortfall
from valuation_core.studies.replication import replicate, rerun
from valuation_core.studies.tuition import compound_increase

# Appendix B.
TUITION = (
    18_812_396, 24_235_914, 38_048_099, 38_065_842, 30_703_190, 30_286_017, 31_587_648,
    33_712_360, 34_425_600, 35_068_320, 35_617_919, 34_903_960, 33_098_000, 31_817_107,
    29_977_120, 27_836_988, 24_912_384, 18_291_601, 12_413_322, 6_199_016, 654_080,
)  # fmt: skip
CONTRACT_PAYMENTS = (
    12_229_163, 11_076_104, 9_475_214, 7_957_298, 6_420_762, 4_435_089, 3_783_160, 3_212_051,
    2_569_267, 1_887_092, 1_330_842, 1_049_438, 786_828, 604_381, 441_778, 288_722, 134_616,
    12_075, 0, 0, 0,
)  # fmt: skip
CLOSING = (
    221_310_026, 224_899_165, 212_754_073, 198_066_113, 188_285_827, 176_113_007, 160_960_959,
    141_826_093, 119_789_798, 94_658_106, 66_417_165, 36_422_856, 5_692_531, -26_293_474,
    -59_031_586, -92_258_698, -125_198_977, -153_956_925, -178_863_006, -199_255_099,
    -215_476_585,
)  # fmt: skip


@pytest.fixture(scope="module")
def v():
    return load("mpact", 2010)


def test_the_school_tables_give_the_weighted_averages(v):
    assert v.case.tuition == {"university": 5_288, "college": 2_111}


@pytest.mark.parametrize(
    ("payout", "printed"),
    [("university", (5.00, 5.11, 5.87, 4.65)), ("college", (5.79, 5.57, 6.92, 4.55))],
)
def test_the_history_gives_the_compound_increases(v, payout, printed):
    history = v.inputs.tuition_history[payout]
    ours = [100 * compound_increase(history, years) for years in (20, 15, 10, 5)]
    assert ours == approx(printed, abs=0.005)


def test_the_counts_give_the_liability_with_three_estimates(v):
    assert len(v.params.estimated_inputs) == 3
    assert v.position.contracts == 21_257
    assert v.liability == approx(344_788_063, rel=0.0025)


def test_the_sensitivities_are_within_800_000(v):
    deficits = {name: -result.surplus / 1e6 for name, result in v.scenarios.items()}
    printed = {
        "tuition_up": 90.8,
        "tuition_down": 78.8,
        "return_up": 78.9,
        "return_down": 90.7,
        "bias_up": 88.1,
        "bias_down": 81.4,
    }
    assert deficits == approx(printed, abs=0.8)


def test_the_break_even_rates_are_within_four_fifths_of_a_point(v):
    assert v.break_even_return == approx(0.1233, abs=0.008)
    assert v.break_even_tuition == approx({"university": 0.0221, "college": 0.0171}, abs=0.008)


def test_the_printed_flows_give_the_printed_projection(v):
    conventions = {
        "timing": {"tuition": [6], "interest": "simple"},
        "expenses": {"tuition_load": 0},
    }
    flows = PrintedFlows(tuition=TUITION, contract_payments=CONTRACT_PAYMENTS)
    printed = rerun(v, flows, overlay(v.assumptions, conventions))
    assert printed.balances[1:] == approx(CLOSING, abs=5)
    assert printed.depletion_year == 2024


def test_with_its_two_stated_loads_the_printed_tuition_is_worth_the_published_liability(v):
    on_july_1 = sum(amount / 1.078**k for k, amount in enumerate(TUITION))
    steps = [result for _, result in replicate(v).reconciliation]
    by_hand = [on_july_1, on_july_1 * 1.05, on_july_1 * 1.05 * 1.03]
    assert [x.liability for x in steps[1:]] == approx(by_hand, abs=1)
    assert steps[-1].liability == approx(344_788_063, rel=0.0013)
    assert (steps[0].depletion_year, steps[-1].depletion_year) == (2024, 2022)
    quoted = v.params.quoted
    for name, result in (("printed", steps[0]), ("loaded", steps[-1])):
        assert quoted[f"{name}_depletion"] == str(result.depletion_year)
        assert quoted[f"{name}_unpaid"] == f"${shortfall(result).total / 1e6:.0f} million"
    remainder = exhibits.replication_reconciliation(v).rows[-1].cells[1]
    assert remainder == approx(by_hand[-1] - 344_788_063, abs=1)


@pytest.mark.parametrize("written", ["tuition_load: 5%", "tuition_load: 0%"])
def test_a_misspelt_assumption_for_the_printed_flows_is_refused_with_its_line(tmp_path, written):
    shutil.copytree(Path(__file__).parents[2] / "params/mpact", tmp_path / "params/mpact")
    path = tmp_path / "params/mpact/2010/published.yaml"
    path.write_text(path.read_text("utf-8").replace(written, "lode: 5%"), "utf-8")
    with pytest.raises(UserError, match=r"published.yaml:\d+ .*lode"):
        replicate(load("mpact", 2010, tmp_path))
