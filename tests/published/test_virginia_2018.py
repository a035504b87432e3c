"""Prepaid529's valuation as of June 30, 2018 (Milliman)."""

import pytest
from pytest import approx

from valuation_core import load
from valuation_core.studies.tuition import compound_increase

# Appendix E, in millions, fiscal 2019 to 2039.
BENEFITS = (
    281.4, 239.5, 232.6, 237.8, 215.6, 210.7, 201.7, 181.6, 165.2, 151.0, 136.9, 122.3, 108.6,
    93.8, 79.1, 67.2, 56.9, 49.1, 37.4, 25.9, 16.2,
)  # fmt: skip


@pytest.fixture(scope="module")
def v():
    return load("virginia", 2018)


def test_the_school_tables_give_the_weighted_averages(v):
    assert v.case.tuition == {"university": 13_210, "college": 5_569}


@pytest.mark.parametrize(
    ("payout", "printed"),
    [("university", (5.3, 5.7, 6.6, 5.9, 5.3, 5.9)), ("college", (3.8, 8.0, 7.5, 7.0, 5.9, 6.8))],
)
def test_the_history_gives_the_compound_increases(v, payout, printed):
    history = v.inputs.tuition_history[payout]
    ours = [100 * compound_increase(history, years) for years in range(5, 35, 5)]
    assert ours == approx(printed, abs=0.05)


def test_yearly_benefits_are_within_one_and_a_half_percent_through_2039(v):
    assert v.result.paid("tuition", "refunds")[:21] / 1e6 == approx(BENEFITS, rel=0.015)


def test_the_best_estimate_reserve_is_the_median_and_within_two_percent(v):
    assert v.liability == approx(v.simulation.median, abs=1)
    assert v.liability == approx(2_135.3e6, rel=0.02)


def test_the_probability_table_is_within_five_points(v):
    stochastic = v.results()["stochastic"]
    ours = [100 * row["probability_sufficient"] for row in stochastic["table"]]
    assert ours == approx([6, 24, 50, 65, 76, 90, 96, 99, 99], abs=5)
    assert 0.97 <= stochastic["probability_sufficient"] <= 0.995


def test_the_projection_at_the_equivalent_return_preserves_the_reserve(v):
    assert v.result.balances[-1] / (1 + v.equivalent_return) ** 25 == approx(v.surplus, abs=1)


def test_gains_that_need_unpublished_data_are_kept_apart(v):
    gains = v.results()["gain_loss"]
    assert gains["interest"] == approx(49.0e6, abs=0.05e6)
    assert gains["model_change"] == approx(v.surplus - 784.6e6)
    assert gains["as_reported"] == approx((2.4 + 9.3 + 26.8 - 1.2) * 1e6)
    assert v.gain_loss.gain("assumptions.investment_return") == approx(-48.2e6, rel=0.03)
