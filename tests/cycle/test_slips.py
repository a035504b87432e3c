"""Slips that would otherwise pass for sound input."""

import shutil

import pytest

PARAMS, CENSUS, NEXT = (
    "tiny/2030/valuation.yaml",
    "tiny/2030/census.csv",
    "tiny/2031/valuation.yaml",
)


def schedule(office, headings, row):
    office.put(PARAMS, {"data.schedule": "schedule.csv"})
    office.path("tiny/2030/schedule.csv").write_text(f"fiscal_year,{headings}\n2031,{row}\n")


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        ("univ,refunds", "has no column headed university"),
        ("universty,refunds", "The nearest is 'universty'"),
        ("university,refund", "No column is headed 'refunds'. The nearest is 'refund'"),
    ],
)
def test_a_schedules_misspelled_column_is_not_read_as_zero(office, headings, message):
    schedule(office, headings, "10,500")
    assert message in office.refusal("value", "tiny", 2030)


def test_a_schedule_in_dollars_needs_no_payout_and_may_have_other_columns(office):
    schedule(office, "tuition,remarks", "1000,final year")
    assert office.load("tiny", 2030).result.paid("tuition").sum() == pytest.approx(1000)


def test_a_schedule_ends_when_the_plan_closes(office):
    office.put(PARAMS, {"amendments.closes": 2031})
    schedule(office, "tuition", "1000\n2032,0")
    assert "ready to build" in office.run("check", "tiny", 2030)
    schedule(office, "tuition", "1000\n2032,500")
    assert "pays benefits after 2031" in office.refusal("check", "tiny", 2030)


def test_a_record_copied_with_last_years_folder_is_refused(office):
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    office.run("roll", "tiny", 2030)
    shutil.copytree(office.path("tiny/2030"), office.path("tiny/2031"), dirs_exist_ok=True)
    office.put(NEXT, {"assumptions.investment_return": "5%"})
    office.put(NEXT, {"assumptions.tuition_growth.university": "4%"})
    for command in ("check", "value", "issue", "roll"):
        assert "is the record of 2030, not 2031" in office.refusal(command, "tiny", 2031)


def test_check_doubts_a_stray_digit_and_last_years_census(office):
    shutil.copytree(office.path("tiny/2030"), office.path("tiny/2031"))
    slips = {
        "tuition.university": "104,000",
        "assumptions.investment_return": "0.055%",
        "assumptions.tuition_growth.university": "4%",
    }
    office.put(NEXT, slips)
    said = office.run("check", "tiny", 2031).partition("Possible slips:\n")[2].splitlines()
    assert [line.split("  ")[-1] for line in said] == [
        "tuition.university: $104,000 is +940% on last year's.",
        "assumptions.investment_return: 0.055% is an unusual long-term rate.",
        "is the same as last year's census.",
        "tiny 2031 is ready to build (draft).",
    ]


def test_check_doubts_a_point_for_a_comma_in_tuition(office):
    office.put(PARAMS, {"tuition.university": "12.600"})
    assert "$12.60 is very low for a whole year" in office.run("check", "tiny", 2030)


def test_check_refuses_a_year_with_nothing_to_value(office):
    office.put(PARAMS, {"data.census": "null"})
    assert "there is nothing to value" in office.refusal("check", "tiny", 2030)


def test_check_reads_the_published_figures(office):
    figure = "{label: Liability, result: liabilty, published: 1}"
    office.path("tiny/2030/published.yaml").write_text(f"format: 1\nfigures: {{All: [{figure}]}}")
    assert "Did you mean liability?" in office.refusal("check", "tiny", 2030)


def test_a_smoothing_base_too_old_to_count_is_refused(office):
    method = "{years: 3, assumed_return: 5%, opening_value: 1, cash_flow: 0, bases: {2027: 9}}"
    office.put(PARAMS, {"assets.opening": 1, "assets.smoothing": method})
    assert "2027: was fully recognized by 2029" in office.refusal("check", "tiny", 2030)


def test_designations_after_a_comma_are_explained(office):
    office.put(PARAMS, {"report.signatories": "[{name: Signing Actuary, FSA}]"})
    assert "put the text in quotes" in office.refusal("check", "tiny", 2030)


@pytest.mark.parametrize("written", ["Sep 30", "sept. 30", "SEPTEMBER 30"])
def test_the_month_of_the_year_end_may_be_shortened(office, written):
    office.put("tiny/plan.yaml", {"fiscal_year_end": written})
    office.put(PARAMS, {"assumptions.tuition_growth.university": "4%"})
    assert office.load("tiny", 2030).settings.plan.fiscal_year_end == "September 30"


def test_new_explains_a_folder_made_by_hand(office):
    office.path("ours/2026").mkdir(parents=True)
    assert "with no plan.yaml. Move it away" in office.refusal("new", "ours", 2026)


def test_diff_takes_a_years_folder_and_refuses_other_json(office):
    assert "the same" in office.run("diff", "params/tiny/2030/", "tiny/2030")
    (other := office.root / "manifest.json").write_text('{"format": 1, "year": 2030}')
    assert "is not a results.json" in office.refusal("diff", other, "tiny/2030")


def test_roll_keeps_the_discussion_and_its_subsections_together(office):
    office.put(PARAMS, {"report.sections": "[discussion, funding_policy, risk]"})
    office.run("roll", "tiny", 2030)
    assert "[discussion, funding_policy, gain_loss, risk]" in office.path(NEXT).read_text()
