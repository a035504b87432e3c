"""Issuing a year, revising it, and reading the record later."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support.office import Office
from valuation_core import UserError

PARAMS, RECORD = "tiny/2030/valuation.yaml", "tiny/2030/issued.json"
STORED = Path(__file__).parents[1] / "fixtures" / "issued-format-1"


@pytest.fixture
def issued(office):
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    return office


def record(office):
    return json.loads(office.path(RECORD).read_text())


def next_year(office):
    office.run("roll", "tiny", 2030)
    shutil.copy(office.path("tiny/2030/census.csv"), office.path("tiny/2031"))
    params = office.path("tiny/2031/valuation.yaml")
    params.write_text(params.read_text().replace("TODO", "10,400"))


def test_issuing_needs_the_signatories_and_the_date(office):
    said = office.refusal("issue", "tiny", 2030)
    assert "report.signatories: To issue" in said
    assert "report.date: To issue" in said
    assert not office.path(RECORD).exists()
    assert office.load("tiny", 2030).standing.label == "Draft"


def test_a_missing_opinion_is_pointed_out_while_it_can_be_given_without_a_revision(office):
    assert "no opinion" not in office.run("check", "tiny", 2030)
    office.sign("tiny", 2030)
    assert "gives no opinion" in office.run("check", "tiny", 2030)
    office.put(PARAMS, {"opinion": {"assumptions": "reasonable"}})
    assert "no opinion" not in office.run("check", "tiny", 2030)


def test_a_letter_cannot_be_dated_before_the_valuation(office):
    office.sign("tiny", 2030)
    office.put(PARAMS, {"report.date": "2030-06-29"})
    assert "before the valuation date, 2030-06-30" in office.refusal("issue", "tiny", 2030)


def test_the_record_holds_the_results_and_who_signed(issued):
    v = issued.load("tiny", 2030)
    (revision,) = record(issued)["revisions"]
    assert (revision["date"], revision["signatories"]) == ("2030-09-15", ["Signing Actuary"])
    assert revision["results"] == v.results()
    assert v.standing.label == "Issued"
    assert {path.name for path in issued.path("tiny/2030").iterdir()} == {
        "census.csv", "valuation.yaml", "issued.json",
    }  # fmt: skip


def test_a_year_is_not_issued_again_without_a_reason(issued):
    before = record(issued)
    assert "was issued on 2030-09-15" in issued.refusal("issue", "tiny", 2030)
    assert record(issued) == before


def test_a_draft_cannot_be_revised(office):
    office.sign("tiny", 2030)
    assert "no issued report to revise" in office.refusal("issue", "tiny", 2030, "--revise", "x")


def test_changed_inputs_need_a_revision_which_leaves_the_first_issue_as_it_was(issued):
    (first,) = record(issued)["revisions"]
    issued.put(PARAMS, {"assets.market_value": "710,000"})
    assert issued.load("tiny", 2030).standing.label == "Draft"
    assert "inputs have changed" in issued.run("check", "tiny", 2030)
    assert "--revise" in issued.refusal("issue", "tiny", 2030)
    assert "--revise" in issued.refusal("issue", "tiny", 2030, "--revise", " ")
    assert "--revise" in issued.refusal("roll", "tiny", 2030)

    issued.issue("tiny", 2030, "The assets were corrected.")
    kept, second = record(issued)["revisions"]
    assert kept == first
    assert (second["reason"], second["results"]["assets"]) == (
        "The assets were corrected.",
        710_000,
    )
    assert issued.load("tiny", 2030).standing.label == "Revision 2"


def test_line_ends_changed_by_git_are_no_change(issued):
    for name in (PARAMS, "tiny/2030/census.csv"):
        issued.path(name).write_bytes(issued.path(name).read_bytes().replace(b"\n", b"\r\n"))
    assert issued.load("tiny", 2030).standing.state == "issued"


def test_next_year_compares_with_the_issued_figures_whatever_becomes_of_the_inputs(issued):
    surplus = issued.load("tiny", 2030).surplus
    next_year(issued)
    issued.put(PARAMS, {"assets.market_value": 1, "assumptions.investment_return": "9%"})
    issued.path("tiny/2030/census.csv").unlink()
    gains = issued.load("tiny", 2031).results()["gain_loss"]
    assert gains["prior_surplus"] == pytest.approx(surplus)
    assert gains["interest"] == pytest.approx(0.05 * surplus)
    assert "ready to build" in issued.run("check", "tiny", 2031)


def test_a_write_that_fails_leaves_the_record_whole(issued, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    before = issued.path(RECORD).read_bytes()
    issued.put(PARAMS, {"assets.market_value": "710,000"})
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(UserError, match="No space left"):
        issued.issue("tiny", 2030, "Corrected.")
    assert issued.path(RECORD).read_bytes() == before
    assert len(list(issued.path("tiny/2030").iterdir())) == 3


def test_a_comment_changes_neither_this_years_standing_nor_the_next(issued):
    next_year(issued)
    issued.sign("tiny", 2031)
    issued.issue("tiny", 2031)
    before = [issued.load("tiny", year).standing.fingerprint for year in (2030, 2031)]
    for name in (PARAMS, "tiny/plan.yaml"):
        issued.path(name).write_text(f"# Reviewed\n{issued.path(name).read_text()}")
    after = [issued.load("tiny", year).standing for year in (2030, 2031)]
    assert [(each.state, each.fingerprint) for each in after] == [("issued", x) for x in before]


def test_a_year_rolls_though_plan_yaml_has_been_changed_for_the_next(issued):
    issued.put("tiny/plan.yaml", {"contract_types.one_year.years.university": 2})
    assert "Wrote params/tiny/2031" in issued.run("roll", "tiny", 2030)


def test_check_names_a_notebook_that_was_edited_since_the_issue(signed):
    signed.edit("notebooks/letter.ipynb", "solvent.", "solvent.<!-- Is it? -->")
    assert "ready to build (issued)" in Office(signed.root).run("check", "tiny", 2030)
    signed.edit("notebooks/letter.ipynb", "solvent", "insolvent")
    said = Office(signed.root).run("check", "tiny", 2030)
    assert "The wording has changed: notebooks/letter.ipynb." in said and "(issued)" not in said


def test_check_says_when_a_release_computes_the_issued_figures_differently(issued):
    earlier = record(issued)
    earlier["revisions"][0]["results"]["liability"] += 1
    issued.path(RECORD).write_text(json.dumps(earlier))
    assert "Figure liability: was 738,29" in issued.run("check", "tiny", 2030)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 3}', "has format 3. Upgrade"),
        ("<<<<<<< HEAD", "is not JSON"),
        ('{"format": 1, "revisions": []}', "is damaged at revisions"),
    ],
)
def test_a_newer_or_damaged_record_is_refused_and_left_alone(issued, text, message):
    issued.path(RECORD).write_text(text)
    assert message in issued.refusal("issue", "tiny", 2030, "--revise", "Corrected.")
    assert issued.path(RECORD).read_text() == text


def test_a_record_written_by_the_first_release_still_opens(office):
    """The fixture is never written again: every later release must read it as it is."""
    shutil.copytree(STORED, office.path("stored"))
    assert office.load("stored", 2030).standing.label == "Revision 2"
    gains = office.load("stored", 2031).results()["gain_loss"]
    assert gains["prior_surplus"] == pytest.approx(8_303.79, abs=0.01)
    assert (gains["assumptions"], gains["plan_changes"]) == (0, 0)
    assert gains["other"] == pytest.approx(0, abs=0.01)
