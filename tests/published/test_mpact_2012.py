"""The audit of MPACT's June 30, 2012 pricing and valuation (Gabriel, Roeder, Smith & Company)."""

import pytest
from pytest import approx

from scripts.estimates.mpact_2012 import fit
from valuation_core import exhibits, load
from valuation_core.studies.audit.capital_markets import normalized_return
from valuation_core.studies.replication import replicate

# Three quartiles and the probability, in percent, for each consultant and then the average.
TABLE_4 = (
    (4.3, 6.1, 8.0, 27.0), (4.8, 6.7, 8.6, 34.6), (4.9, 6.8, 8.7, 35.9),
    (4.6, 6.7, 8.9, 37.1), (5.5, 7.3, 9.1, 42.4), (5.9, 7.5, 9.1, 44.4),
    (5.5, 7.4, 9.4, 45.2), (5.8, 7.8, 9.9, 50.4), (5.2, 7.0, 9.0, 39.6),
)  # fmt: skip
TABLE_5 = (
    (3.2, 6.1, 9.1, 34.9), (3.7, 6.7, 9.7, 40.1), (3.8, 6.8, 9.8, 41.0),
    (3.3, 6.7, 10.2, 41.8), (4.5, 7.3, 10.1, 45.2), (4.9, 7.5, 10.1, 46.5),
    (4.4, 7.4, 10.6, 47.0), (4.7, 7.8, 11.1, 50.2), (4.1, 7.0, 10.1, 43.3),
)  # fmt: skip
TABLE_7 = (
    10.0, 21.0, 33.1, 46.4, 61.1, 77.2, 87.8, 99.1, 111.0,
    123.7, 137.1, 151.3, 161.4, 171.8, 182.7, 194.0, 205.7, 218.0,
)  # fmt: skip


@pytest.fixture(scope="module")
def v():
    return load("mpact", 2012)


@pytest.mark.parametrize(
    ("method", "grade_12", "grade_2"),
    [
        ("No expenses", 25_708, 22_771),
        ("Current method", 25_886, 24_020),
        ("Expense load", 26_993, 23_909),
    ],
)
def test_the_six_prices_of_table_8_match_to_the_dollar(v, method, grade_12, grade_2):
    prices = v.audit.expense_prices[method]
    assert prices["grade_12"].before_fees == approx(grade_12, abs=0.5)
    assert prices["grade_2"].before_fees == approx(grade_2, abs=0.5)


def test_the_fifth_graders_installment_is_493_before_its_fee(v):
    assert v.pricing.arrears.installment == 493
    assert v.pricing.quote(v.pricing.example["grade_5"], "monthly_5") == 495


@pytest.mark.parametrize(("years", "table"), [(20, TABLE_4), (8, TABLE_5)])
def test_tables_4_and_5_match_within_a_tenth_of_a_point(v, years, table):
    (horizon,) = (each for each in v.audit.horizons if each.years == years)
    for ours, printed in zip([*horizon.ranges.values(), horizon.average], table, strict=True):
        assert [100 * x for x in vars(ours).values()] == approx(printed, abs=0.1)


def test_the_consultants_in_the_params_are_those_that_the_script_fits(v):
    consultants = v.audit.params.capital_markets.consultants.values()
    assert fit().values == (
        ", ".join(f"{x.deviation:.1%}" for x in consultants),
        ", ".join(f"{normalized_return(x, 0.03):.2%}" for x in consultants),
    )


def test_table_7_matches_to_its_last_digit(v):
    path = v.audit.select_paths["university"]
    assert [100 * x for x in path.cumulative] == approx(TABLE_7, abs=0.05)
    assert (path.arithmetic, path.geometric) == approx((0.067, 0.066), abs=0.0005)


def test_tables_9_to_12_match_within_a_dollar_and_a_half(v):
    university, college = v.audit.averages["university"], v.audit.averages["college"]
    assert (university.all_students, university.participants) == approx((6145.23, 6243.83), abs=1.5)
    ours = college.all_students, college.latest_year, college.participants
    assert ours == approx((2230.49, 2230.29, 2172.49), abs=1.5)
    assert (university.bias, college.bias) == approx((0.016, -0.026), abs=0.0005)


def test_table_13_matches(v):
    compared = v.audit.comparison
    both = compared.retained, compared.reviewing
    assert [x.surplus for x in both] == [-94_424_020, -92_318_962]
    assert [x.funded_ratio for x in both] == approx([0.7682, 0.7724], abs=5e-5)
    figures = ("assets", "pv_contract_payments", "liability", "surplus")
    assert list(map(compared.difference, figures)) == approx(
        [0, 0.0045, -0.0046, -0.0223], abs=5e-5
    )
    assert compared.replicated


def test_both_actuaries_columns_are_marked_as_reported(v):
    headings = [column.heading for column in exhibits.results_compared(v).columns[1:3]]
    assert headings == ["Retained actuary, as reported", "Reviewing actuary, as reported"]
    assert "liability" not in v.results()


def test_the_appendix_reports_the_accumulation_and_the_load_that_do_not_replicate(v):
    figures = (x for group in replicate(v).figures.values() for x in group)
    differing = {x.published: x.computed for x in figures if x.material}
    assert differing == {
        38_435: approx(39_152, abs=0.5),
        3_121: approx(2_436, abs=0.5),
        2.6 / 100: approx(0.016, abs=0.0005),
        0.02: approx(0.012, abs=0.0005),
    }


def test_billing_on_24_hours_stretches_128_hours_over_five_and_a_third_years(v):
    yearly = [6145 * 1.065 ** (18 + k) / 1.073 ** (17 + k) for k in range(6)]
    mismatch = v.pricing.mismatches["university_4"]
    assert mismatch.as_priced == approx(sum(yearly[:4]))
    assert mismatch.as_billed == approx(sum(yearly[:5]) + yearly[5] / 3)


def test_the_projections_stand_against_the_audits_two_statements_as_the_appendix_says(v):
    assert -v.audit.at_other_return.surplus > 100e6
    assert v.figures.point_of_return == "3.8 percentage points"  # published: four to five


def test_the_summary_leads_on_billing_and_doubts_one_schools_count(v):
    assert v.figures.largest_finding == "the way that schools bill"
    assert v.figures.billing_excess == "33%"  # 32 hours over 24
    assert v.figures.doubtful_schools.startswith("Mississippi Gulf Coast")
