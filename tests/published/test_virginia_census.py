"""The census route against the remaining years of tuition printed for Prepaid529 in 2018.

Nothing here is fitted. The census lacks the combination contracts, whose table is lost, so it
should fall a little short for universities and well short for colleges. Only cohorts that had
not yet entered are projected, and from fiscal 2026 no earlier cohort has a year left to draw.
"""

from dataclasses import replace

import pytest
from pytest import approx

from valuation_core import load
from valuation_core.model.projection.project import project


@pytest.fixture(scope="module")
def case():
    return load("virginia", 2018).case


def years_drawn(case, rows):
    """By payout and fiscal year."""
    expected = project(replace(case, schedule=None, census=case.census[rows]))
    return {
        payout: dict(enumerate(years, start=2019))
        for payout, years in zip(case.plan.payouts, expected.tuition_years, strict=True)
    }


@pytest.fixture(scope="module")
def future(case):
    return years_drawn(case, case.census.entrance_year >= 2018)


def printed(case, payout, fiscal_year):
    return case.schedule.years[payout][fiscal_year - 2019]


def test_earlier_cohorts_have_finished_by_fiscal_2026(case):
    earlier = years_drawn(case, case.census.entrance_year < 2018)["university"]
    assert max(year for year, drawn in earlier.items() if drawn) < 2026


@pytest.mark.parametrize("fiscal_year", range(2026, 2035))
def test_university_years_run_up_to_three_and_a_half_percent_low(case, future, fiscal_year):
    ratio = future["university"][fiscal_year] / printed(case, "university", fiscal_year)
    assert 0.965 <= round(ratio, 3) < 1


@pytest.mark.parametrize("fiscal_year", range(2035, 2044))
def test_later_university_years_are_within_1_3_percent(case, future, fiscal_year):
    ratio = future["university"][fiscal_year] / printed(case, "university", fiscal_year)
    assert abs(round(ratio - 1, 3)) <= 0.013


def test_the_last_year_of_tuition_falls_in_the_printed_last_year(case, future):
    assert max(year for year, drawn in future["university"].items() if drawn) == 2043


def test_college_contracts_alone_explain_half_to_three_quarters_of_college_years(case, future):
    for fiscal_year in range(2026, 2039):
        assert 0.48 < future["college"][fiscal_year] / printed(case, "college", fiscal_year) < 0.73


def test_the_youngest_four_year_contracts_follow_the_printed_start_rates(case):
    four_years = list(case.plan.contract_types).index("university_4")
    census = case.census
    drawn = years_drawn(case, (census.entrance_year == 2036) & (census.contract_type == four_years))
    # 33 contracts face 18 years of forfeiture, and then start at 80%, 10%, 5% and 5%.
    shares = [0.8, 0.9, 0.95, 1, 0.2, 0.1, 0.05]
    computed = [drawn["university"][year] for year in range(2037, 2044)]
    assert computed == approx([33 * 0.995**18 * share for share in shares])
