"""Smoothing over three years at an assumed 10%, worked out step by step."""

import pytest
from pytest import approx

from valuation_core.inputs.params.assets import Assets
from valuation_core.model.smoothing import smooth


def smoothed(year, opening, closing, opening_value, receipts=0, **method):
    usual = {"years": 3, "corridor": "20%", "assumed_return": "10%", "opening_value": opening_value}
    statement = {"opening": opening, "market_value": closing, "smoothing": usual | method}
    flows = {"contract_payments": receipts}
    return smooth(Assets.model_validate(statement | {"flows": flows}), year)


def following(last, closing, **method):
    return smoothed(
        last.year + 1, last.market_value, closing, last.value, bases=last.bases, **method
    )


def test_each_years_gain_is_recognized_in_thirds():
    # Income is 1,610 - 1,000 - 200 = 410, against 10% of 1,100 assumed: a gain of 300.
    first = smoothed(2030, 1_000, 1_610, 1_000, receipts=200)
    assert first.bases == approx({2030: 300})
    assert first.value == approx(1_000 + 200 + 110 + 100)
    # Income is 81, against 141: a loss of 60.
    second = following(first, 1_691)
    assert second.value == approx(1_410 + 141 + 100 - 20)
    # Then two years that earn just what is assumed.
    third = following(second, 1_691 + 163.1)
    assert third.value == approx(1_631 + 163.1 + 100 - 20)
    fourth = following(third, 1_854.1 + 187.41)
    assert list(fourth.bases) == [2033, 2032, 2031]
    assert fourth.value == fourth.plan_value == approx(fourth.market_value)
    assert [year.released for year in (first, second, third, fourth)] == approx([0] * 4, abs=1e-9)


def test_the_corridor_binds_after_a_crash_and_then_releases():
    # A loss of 400 + 100. With two thirds deferred, 933.33 is past 120% of 600.
    first = smoothed(2030, 1_000, 600, 1_000)
    assert (first.preliminary_value, first.value) == approx((600 + 1_000 / 3, 720))
    assert first.recognized_return == approx(-0.28)
    # A gain of 300 - 72 = 228. A third of the loss and two thirds of the gain are still deferred.
    second = following(first, 900)
    assert second.value == approx(900 + 500 / 3 - 152)
    # The market return is measured on market value, not on the smoothed 720.
    assert second.market_return == approx(300 / 600)
    assert (first.limited, second.limited) == (True, False)
    # What the corridor cut off last year comes back, on its own line.
    assert second.released == approx(600 + 1_000 / 3 - 720)
    assert second.value == approx(720 + 72 + (228 - 500) / 3 + second.released)


@pytest.mark.parametrize(("corridor", "value"), [("20%", 1_600), (None, 1_400)])
def test_the_corridor_is_also_a_floor(corridor, value):
    assert smoothed(2030, 1_000, 2_000, 1_000, corridor=corridor).value == approx(value)


def test_one_year_of_smoothing_is_market_value():
    assert smoothed(2030, 1_000, 1_500, 1_000, years=1).value == 1_500


def test_a_plan_in_a_pool_earns_the_pools_recognized_return():
    pool = {"opening_market_value": 1_000, "opening_value": 1_000, "market_value": 1_610}
    result = smoothed(2030, 50, 99, 50, receipts=20, pool=pool | {"receipts": 300, "payments": 100})
    # The pool recognizes 110 + 100 on an average of 1,100. The plan's average is 60.
    assert result.value == approx(1_410)
    assert result.plan_value == approx(50 + 20 + 60 * 210 / 1_100)


def test_a_fund_with_no_average_balance_still_recognizes_its_income():
    assert smoothed(2030, 0, 30, 0, corridor=None).plan_value == approx(10)


def test_income_may_be_expected_on_market_value():
    # Last year's gain of 300 left the smoothed value 200 below market.
    year = smoothed(2030, 1_200, 1_320, 1_000, bases={2029: 300}, expected_on="market_value")
    assert (year.assumed_income, year.bases[2030], year.disagreement) == approx((120, 0, 0))
    assert year.value == approx(1_320 - 100)


def test_an_opening_value_that_the_bases_do_not_explain_is_no_reversal_of_a_limit():
    assert smoothed(2030, 1_200, 1_320, 1_050, bases={2029: 300}).disagreement == approx(-50)
    held_at_the_limit = following(smoothed(2030, 1_000, 600, 1_000), 900)
    assert (held_at_the_limit.was_limited, held_at_the_limit.disagreement) == (True, 0)
