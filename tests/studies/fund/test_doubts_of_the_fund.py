"""What the signer is told about smoothing, the simulated return and promised money."""

import re

from pytest import approx

from valuation_core import exhibits

ASSETS = {"market_value": 35e6}


def doubt(v, key):
    return next((each for each in v.doubts.found if each.key == key), None)


def test_an_opening_value_that_the_bases_do_not_give_is_a_finding_with_a_true_label(year):
    def smoothed(opening_value):
        method = {"years": 5, "corridor": "20%", "assumed_return": "6%", "bases": {2029: 1e6}}
        statement = {"opening": 34e6, "flows": {"investment_income": 1e6}}
        smoothing = {"smoothing": method | {"opening_value": opening_value}}
        return year(2030, assets=ASSETS | statement | smoothing)

    assert doubt(smoothed(33.2e6), "smoothing") is None
    v = smoothed(33.5e6)
    assert "disagrees by $300,000" in doubt(v, "smoothing").text
    assert not any("Reversal" in str(row.cells[0]) for row in exhibits.smoothing(v).rows)


def test_classes_without_means_say_what_the_whole_fund_then_earns(year):
    def simulated(**facts):
        each = {"label": "Class", "drives": "investment_return", "deviation": "15%", "weight": 0.25}
        variables = dict.fromkeys("abcd", each | facts)
        settings = {"seed": 1, "paths": 4_000, "sets_liability": True, "variables": variables}
        return year(2030, assets=ASSETS, simulation=settings)

    assert doubt(simulated(mean="7%"), "classes_without_means") is None
    v = simulated()
    found = doubt(v, "classes_without_means")
    stated = float(re.search(r"about ([\d.]+)%", found.text)[1]) / 100
    assert stated == approx(v.equivalent_return, abs=0.001) != approx(0.06, abs=0.005)
    assert found.size.change == approx(0.09 * v.liability, rel=0.15)


def test_a_contribution_after_the_last_payment_is_named(year):
    v = year(2030, assets=ASSETS | {"scheduled_contributions": {2044: 1e6, 2045: 2e6}})
    assert "$2,000,000 comes after the last payment" in doubt(v, "late_contributions").text
    assert v.pv_contributions == approx(1e6 / 1.06**13)
