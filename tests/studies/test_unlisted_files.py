"""A census that lies beside the params, but is not listed in them, is pointed out."""

import pytest
import yaml

from tests.support.small_plans import small_plan
from tests.support.workbooks import xlsx
from valuation_core import exhibits

CENSUS = "status,entrance_year,units_bought,units_used active,2033,4,0"
MORE = "status,entrance_year,units_bought,units_used\nactive,2035,4,0\n"
THEIRS = "Acct,Year,Years,Used 1,2033,4,0"
MAPPED = {"id": "Acct", "entrance_year": "Year", "units_bought": "Years", "units_used": "Used"}


def pointed_out(office):
    doubts = office.load("small", 2030).doubts.found
    return [each for each in doubts if each.key == "unlisted_file"]


def beside(office, name, text, encoding="utf-8"):
    office.path(f"small/2030/{name}").write_text(text, encoding)


def test_check_names_the_file_and_the_line_that_values_it(office):
    small_plan(office, CENSUS)
    beside(office, "new sales.csv", MORE)
    said = office.run("check", "small", 2030)
    assert "params/small/2030/new sales.csv  looks like a census" in said
    assert "found nothing" not in said
    v = office.load("small", 2030)
    assert v.liability == pytest.approx(40_000)
    assert exhibits.data_doubts(v) is None  # a stray file does not change the report

    offered = yaml.safe_load(pointed_out(office)[0].mend.split("`")[1])
    assert small_plan(office, CENSUS, data={"census": offered}).liability == pytest.approx(80_000)
    assert not pointed_out(office)


def test_it_is_known_by_the_administrators_headings_or_by_ours_in_any_form(office):
    small_plan(office, THEIRS, data={"census": {"columns": MAPPED}})
    beside(office, "long.txt", "Acct\tYear\tYears\n" + "2\t2035\t4\n" * 50_000, "utf-16")
    beside(office, "ours.csv", MORE)
    xlsx(office.path("small/2030/book.xlsx"), [["Sales"], list(MAPPED.values()), [2, 2035, 4, 0]])
    names = [each.where.rpartition("/")[2] for each in pointed_out(office)]
    assert names == ["book.xlsx", "long.txt", "ours.csv"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("fees.csv", "Acct,Year,Fee\n1,2030,25\n"),
        ("survey.csv", "entrance_year,answer\n2033,yes\n"),
        ("template.csv", "Acct,Year,Years,Used\n"),
        ("empty.csv", ""),
        ("damaged.xlsx", "PK\x03\x04 and no more"),
        ("._copy.csv", MORE),
    ],
)
def test_other_files_raise_no_alarm(office, name, text):
    small_plan(office, THEIRS, data={"census": {"columns": MAPPED}})
    beside(office, name, text)
    assert not pointed_out(office)


@pytest.mark.parametrize("writing", ["params/small/2030/valuation.yaml", "notebooks/small/ours.py"])
def test_a_file_that_a_comment_or_a_notebook_names_is_known_about(office, writing):
    small_plan(office, CENSUS)
    for name in ("counts.csv", "accounts.csv"):
        beside(office, name, MORE)
    (path := office.root / writing).parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write("# accounts.csv is for a chart\n")
    assert [each.where for each in pointed_out(office)] == ["params/small/2030/counts.csv"]
