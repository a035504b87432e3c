"""Reading a census."""

import shutil
from pathlib import Path

import pytest

from valuation_core import UserError, load
from valuation_core.files.yaml.editing import YamlText

TINY = Path(__file__).parents[1] / "fixtures" / "tiny" / "params"


@pytest.fixture
def valued(tmp_path):
    """The tiny plan with another census, and any further lines of plan.yaml or census settings."""

    def value(rows, plan="", **source):
        folder = shutil.copytree(TINY, tmp_path / "params", dirs_exist_ok=True) / "tiny"
        with (folder / "plan.yaml").open("a") as file:
            file.write(plan + "\n")
        (folder / "2030/census.csv").write_text(rows)
        text = YamlText((folder / "2030/valuation.yaml").read_text())
        text.put(("data", "census"), str({"file": "census.csv", **source}))
        (folder / "2030/valuation.yaml").write_text(text.text)
        return load("tiny", 2030, tmp_path)

    return value


def test_the_administrators_headings_and_codes_give_the_same_result_as_ours(valued):
    ours = valued("type,status,entrance_year\nfour_year,active,2033\none_year,cancelled,2031\n")
    theirs = valued(
        "Student,Product,St,Matric\nPRIVATE,U4,A,2033-34\nPRIVATE,U1,X,2031-32\n",
        columns={"type": "Product", "status": "St", "entrance_year": "Matric"},
        codes={
            "type": {"U4": "four_year", "U1": "one_year"},
            "status": {"A": "active", "X": "cancelled"},
        },
    )
    assert theirs.results() == ours.results()
    assert theirs.position.contracts == 1
    assert "PRIVATE" not in repr(theirs.inputs.census)


def test_a_birth_date_gives_entrance_on_the_first_september_1_at_age_18(valued):
    days = ("2015-01-01", "2015-09-01", "2015-09-02", "2015-12-31")
    v = valued("type,birth_date\n" + "".join(f"one_year,{day}\n" for day in days))
    assert list(v.case.census.entrance_year) == [2033, 2033, 2034, 2034]


@pytest.mark.parametrize(
    ("year_end", "twelfth"),
    [("March 31", 2030), ("June 30", 2030), ("August 31", 2031), ("December 31", 2031)],
)
def test_a_grade_gives_entrance_in_the_fall_after_twelfth_grade(valued, year_end, twelfth):
    rows = "type,grade\none_year,12\none_year,1st\none_year,K\none_year,Pre-K\n"
    v = valued(rows, f"fiscal_year_end: {year_end}")
    assert list(v.case.census.entrance_year - twelfth) == [0, 11, 12, 13]


def test_an_entrance_year_comes_before_a_grade_and_a_grade_before_a_birth_date(valued):
    v = valued(
        "type,entrance_year,grade,birth_date\n"
        "one_year,2040,10,2020-01-01\none_year,,10,2020-01-01\none_year,,,2020-01-01\n"
    )
    assert list(v.case.census.entrance_year) == [2040, 2032, 2038]


@pytest.mark.parametrize("per_year", [1, 2, 32, 100])
def test_years_semesters_hours_and_units_are_valued_alike(valued, per_year):
    rows = f"type,entrance_year,units_bought,units_used\nfour_year,2029,{2.5 * per_year},{per_year}"
    v = valued(rows, f"unit: {{name: units, per_year: {per_year}}}")
    assert list(v.result.paid("tuition")) == pytest.approx([10_000, 5_200])


def test_units_remaining_can_stand_for_units_used(valued):
    v = valued("type,entrance_year,units_remaining\nfour_year,2028,1.5\n")
    assert (v.case.census.units_bought[0], v.case.census.units_used[0]) == (4, 2.5)


def test_a_december_year_end_splits_the_academic_year(valued):
    v = valued("type,entrance_year,units_used\none_year,2031,0\n", "fiscal_year_end: December 31")
    # Tuition is given for 2030-31. The terms are paid on September 1, 2031 and January 1, 2032.
    assert v.liability == pytest.approx(5_200 / 1.05 ** (8 / 12) + 5_200 / 1.05)


def test_years_since_purchase_count_from_the_plans_own_year_end(valued):
    days = ("2030-09-30", "2029-10-01", "2029-09-30", "2020-01-01")
    rows = "type,entrance_year,purchase_date\n" + "".join(f"one_year,2040,{d}\n" for d in days)
    v = valued(rows, "fiscal_year_end: September 30")
    assert list(v.case.census.years_since_purchase) == [0, 0, 1, 10]


def test_installments_come_from_the_rows(valued):
    v = valued("type,entrance_year,installment,payments_remaining\none_year,2040,100,15\n")
    assert list(v.result.paid("contract_payments")[:3]) == [1_200, 300, 0]


@pytest.mark.parametrize(
    ("heading", "cells", "column", "message"),
    [
        ("Paid", "-5", "Paid", "-5 is negative"),
        ("Paid", "-1234567.89", "Paid", "-1,234,567.89 is negative"),
        ("Paid", "lots", "Paid", "lots"),
        ("Paid,status", "1,gone", "status", "gone"),
        ("Paid,status", "1,", "status", "The status is blank"),
        ("Paid,units_bought", "1,400", "units_bought", "400 is not a possible number of years"),
        ("Paid,installment,payments_remaining", "1,9,2.5", "payments_remaining", "2.5 is not"),
        ("Paid,installment,payments_remaining", "1,,12", "installment", "Payments remain"),
        ("Paid,units_remaining", "1,5", "units_remaining", "5 is more than the years bought"),
    ],
)
def test_an_error_gives_the_file_row_column_and_value(valued, heading, cells, column, message):
    rows = f"Contracts\n\ntype,entrance_year,{heading}\nfour_year,2033,{cells}\n"
    with pytest.raises(UserError) as error:
        valued(rows, columns={"paid_in": "Paid"})
    (problem,) = error.value.problems
    assert problem.where == f"params/tiny/2030/census.csv, row 4, column '{column}'"
    assert message in problem.message


def test_a_far_entrance_is_laid_to_the_column_that_gave_it(valued):
    with pytest.raises(UserError) as error:
        valued("type,entrance_year,birth_date\none_year,2130,\none_year,,1931-02-03\n")
    first, second = map(str, error.value.problems)
    assert "row 2, column 'entrance_year'  2130 puts entrance over 60 years" in first
    assert "row 3, column 'birth_date'  This puts entrance over 60 years" in second


def test_many_rows_with_one_fault_are_counted(valued):
    with pytest.raises(UserError, match="7 more rows have the same fault") as error:
        valued("type,entrance_year,paid_in\n" + "one_year,2033,-1\n" * 10)
    assert len(error.value.problems) == 3


def test_a_census_needs_some_way_to_tell_the_entrance_year(valued):
    with pytest.raises(UserError, match="has no entrance_year, grade or birth_date column"):
        valued("type,count\none_year,3\n")


def test_a_fact_that_only_last_years_terms_need_is_still_asked_for(valued, tmp_path):
    valued("type,entrance_year,units_used\nfour_year,2024,1\n")
    with (tmp_path / "params/tiny/2030/valuation.yaml").open("a") as file:
        file.write(
            "history: {2029: {surplus: 0}}\n"
            "prior:\n"
            "  assumptions: {}\n"
            "  tuition: {university: 9500}\n"
            "  terms: {value_frozen_after_years: 5}\n"
        )
    with pytest.raises(UserError, match=r"row 2.*frozen.*last year's basis.*no frozen_value"):
        load("tiny", 2030, tmp_path).results()
