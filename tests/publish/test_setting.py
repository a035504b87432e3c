"""A signature is printed only above the words and figures that were issued."""

import json
import shutil
from contextlib import ExitStack

import pytest

from tests.support.desk import PLAN, VALUATION, png, soup, words
from tests.support.signing import KEPT, contents
from valuation_core import workspace
from valuation_core.editor.preview import LiveReport

LETTER, SUMMARY = "notebooks/letter.ipynb", "notebooks/summary.ipynb"
RECORD, STYLES = "params/tiny/2030/issued.json", "templates/report.css"


@pytest.fixture(scope="module")
def warm(first_issue, tmp_path_factory):
    """The preview sets a report as the build does, and keeps its kernel."""
    desk = first_issue.copy(tmp_path_factory.mktemp("setting") / "desk")
    with ExitStack() as stack:
        yield desk, LiveReport(workspace.Workspace(desk.root), "tiny", 2030, stack, lambda _: None)


@pytest.fixture
def desk(warm):
    before = contents(warm[0].root)
    yield warm[0]
    for name, content in before.items():
        warm[0].put(name, content)


@pytest.fixture
def today(warm):
    def page():
        warm[1].valuation = None
        page = warm[1].page()
        assert not page.error, page.error
        body = soup(page.html).body
        return (
            words(body.get_text(" ")),
            bool(body.select(".signature img")),
            "".join(page.warnings),
        )

    return page


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (LETTER, "is solvent", "is insolvent", 'was "The plan is solvent.", is now "The plan is i'),
        (LETTER, "The plan is solvent.", "", 'Words removed: "The plan is solvent."'),
        (PLAN, "Tiny Synthetic", "Renamed", f"The inputs have changed: {PLAN}."),
        (VALUATION, "700,000", "700,001", "Figure assets: was 700,000.00, is now 700,001.00."),
        (VALUATION, "-1%}", "-2%}", "Figure scenarios.return_down.liability: was"),
        ("templates/letter.html.j2", "Respectfully submitted", "Yours", 'is now "Yours,"'),
        (STYLES, "/* Letter */", '.closing::after { content: "Void" }', "adds or hides words"),
        (STYLES, "/* Letter */", ".letter p { display: none }", "adds or hides words"),
        (SUMMARY, "(1.0, 2.0, 4.0)", "(1.0, 2.5, 4.0)", "the values in a chart"),
    ],
)
def test_any_difference_makes_a_draft_and_is_named(desk, today, name, old, new, said):
    desk.edit(name, old, new)
    text, is_signed, warnings = today()
    assert said in warnings
    assert not is_signed
    assert "Draft" in text and "This draft differs." in text and "This is revision" not in text


def test_another_image_is_a_difference(desk, today):
    desk.put("params/tiny/signed.png", png("red"))
    _, is_signed, warnings = today()
    assert not is_signed and "A picture in the report differs" in warnings


def test_what_prints_nothing_changes_nothing_not_even_the_fingerprint(desk, today):
    issued = today()
    assert issued[1:] == (True, "") and "This is revision 1." in issued[0]
    desk.edit(VALUATION, "assets:", "# From the custodian\nassets:")
    desk.edit(
        PLAN, "contract_types:", "contract_types:\n  two: {label: Two, years: {university: 2}}"
    )
    desk.edit(LETTER, "solvent.", "solvent. <!-- Check this. -->")
    desk.edit(SUMMARY, "v = load(plan, year)", "v = load(plan, year)  # ours")
    desk.edit(STYLES, "/* Letter */", "/* content: none */ h2 { color: navy }")
    desk.edit("templates/letter.html.j2", "</section>", "{# The end #}</section>")
    assert today() == issued


def test_a_release_may_add_figures_or_alter_last_digits_but_not_move_one(desk, today):
    record = json.loads((desk.root / RECORD).read_text())
    results = record["revisions"][0]["results"]
    del results["duration"]
    results["liability"] *= 1 + 1e-13
    desk.put(RECORD, json.dumps(record))
    assert today()[1]
    results["break_even"]["return"] += 0.0001
    desk.put(RECORD, json.dumps(record))
    _, is_signed, warnings = today()
    assert not is_signed and "Figure break_even.return: was" in warnings


def test_the_record_alone_still_guards_the_words(desk, today):
    shutil.rmtree(desk.root / KEPT)
    assert today()[1]
    desk.edit(LETTER, "is solvent", "is insolvent")
    _, is_signed, warnings = today()
    assert not is_signed and "The report's words differ." in warnings


def test_a_release_with_other_standard_wording_leaves_an_issued_year_alone(
    desk, today, tmp_path, monkeypatch
):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates/report.html.j2").write_text("<head></head><body>Reworded</body>")
    monkeypatch.setattr(workspace, "STANDARD", tmp_path)
    assert today()[1]
    shutil.rmtree(desk.root / KEPT)
    assert today()[0] == "Reworded"
