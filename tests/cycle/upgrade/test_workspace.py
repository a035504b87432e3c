"""Upgrading the workspace that release 1.0 wrote, and the year that it issued."""

import json
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.promises.release import RELEASE, old_workspace
from tests.support.desk import soup
from tests.support.office import Office
from tests.support.reading import read_section
from tests.support.signing import contents
from valuation_core.cycle.start import origin
from valuation_core.editor.preview import LiveReport
from valuation_core.inputs.records.issued import standing
from valuation_core.narrative.drafting.drafts import draft
from valuation_core.publish.adopting import adopt
from valuation_core.publish.manifest import params_files
from valuation_core.publish.wording import reworded
from valuation_core.standard import release
from valuation_core.workspace import Workspace

SIGNED = (RELEASE / "workspace/reports/trust/2026/trust-2026.pdf").read_bytes()
KEPT = "issued/trust/2026/revision-1"


@pytest.fixture
def old(tmp_path):
    return old_workspace(tmp_path)


def changes_since_signing(desk, plan="trust", year=2026):
    adopt(Workspace(desk.root), plan, year)
    settings = Office(desk.root).load(plan, year).settings
    now = standing(settings)
    sections = settings.valuation.report.sections
    return [*now.differences, *reworded(settings, now.revisions[-1], sections)]


def test_it_is_due_tried_done_and_then_has_nothing_to_do(old):
    office, before = Office(old.root), contents(old.root)
    assert "prepaid upgrade" in office.run("check", "trust", 2027)
    tried = office.run("upgrade", "--dry-run")
    assert contents(old.root) == before
    done = office.run("upgrade")
    assert tried.splitlines()[1:-1] == done.splitlines()[1:-2]

    after = contents(old.root)
    assert not [*old.root.glob("notebooks/*.ipynb"), *old.root.glob("templates/*")]
    changed = [name for name in before if name in after and before[name] != after[name]]
    assert {name for name in changed if not name.endswith(".schema.json")} <= {
        *("notebooks/trust/discussion.ipynb", "notebooks/trust/2027/risk.ipynb"),
        *("Makefile", ".gitignore", ".gitattributes"),
    }
    assert "params/valuation.schema.json" in changed
    record = json.loads(after["prepaid.json"])
    assert (record["started_with"], record["upgraded_to"]) == ("1.0.0", release())
    assert "upgrade" not in office.run("check", "trust", 2027)
    assert "is up to date" in office.run("upgrade")
    assert contents(old.root) == after

    shown = read_section(office.load("trust", 2027), old.root / "notebooks/trust/discussion.ipynb")
    assert sum("The Trust’s own words: it owes $" in str(each) for each in shown) == 1


def test_the_issued_year_keeps_its_signed_pdf_its_words_and_its_standing(old):
    Office(old.root).run("upgrade")
    with ExitStack() as stack:
        page = soup(LiveReport(Workspace(old.root), "trust", 2026, stack, print).page().html)
    assert page.select(".signature img") and not page.select(".state")
    assert (old.root / KEPT / "trust-2026.pdf").read_bytes() == SIGNED
    text = page.body.get_text()
    for words in (
        "The Trust’s own words",
        "A remark for this year",
        "Three risks follow from that",
    ):
        assert text.count(words) == 1
    assert "Certification." not in text


def test_the_next_year_records_what_it_reads_of_it_and_heeds_no_comment_there(old):
    office, params = Office(old.root), "params/trust/2026/valuation.yaml"
    adopt(Workspace(old.root), "trust", 2027)
    v = office.load("trust", 2027)
    results = v.results()
    assert {old.root / params, old.root / KEPT / "adopted.json"} <= params_files(v.settings)
    old.edit(params, "format: 1", "format: 1  # Reviewed")
    assert office.load("trust", 2027).results() == results


def test_only_a_change_in_what_prints_counts_against_such_a_year(old):
    old.edit("notebooks/letter.ipynb", "**Purpose and use.**", "<!-- Ours --> **Purpose and use.**")
    assert changes_since_signing(old) == []
    assert (old.root / KEPT / "trust-2026.pdf").read_bytes() == SIGNED
    old.edit("params/trust/plan.yaml", "format: 1", "format: 1  # Reviewed")
    assert changes_since_signing(old) == []
    old.edit("notebooks/letter.ipynb", "Later results will differ", "The plan is insolvent")
    old.put("params/trust/signature.png", "Another")
    assert changes_since_signing(old) == ["notebooks/letter.ipynb", "params/trust/signature.png"]


def test_a_draft_of_such_a_year_does_not_hide_an_edit_beneath_it(old):
    workspace = Workspace(old.root)
    draft(workspace, "trust", 2026, "letter", lambda _: True).write(workspace)
    assert changes_since_signing(old) == []
    old.edit("notebooks/letter.ipynb", "Later results will differ", "The plan is insolvent")
    assert changes_since_signing(old) == [
        "notebooks/trust/2026/letter.ipynb or notebooks/letter.ipynb"
    ]


def test_an_edit_made_before_the_first_build_counts_too(old):
    old.edit("notebooks/trust/discussion.ipynb", "own words", "other words")
    assert changes_since_signing(old) == ["notebooks/trust/discussion.ipynb"]


def test_a_record_with_no_report_on_file_stays_issued_and_in_its_own_words(old):
    shutil.copytree(RELEASE.with_name("issued-format-1"), old.root / "params/stored")
    old.edit("notebooks/letter.ipynb", "Later results will differ", "Results may differ")
    Office(old.root).run("upgrade")
    assert changes_since_signing(old, "stored", 2030) == []
    assert "Qualification." in (old.root / "notebooks/stored/2030/letter.ipynb").read_text("utf-8")


def test_an_upgrade_that_fails_midway_changes_no_file(old, monkeypatch):
    def unlink(path, real=Path.unlink, **options):
        if path.name == "report.css":
            raise PermissionError(13, "Permission denied", str(path))
        real(path, **options)

    before = contents(old.root)
    monkeypatch.setattr(Path, "unlink", unlink)
    assert "Nothing was upgraded" in Office(old.root).refusal("upgrade")
    assert contents(old.root).items() >= before.items()


def test_a_copied_template_goes_when_it_is_stale_unless_it_was_edited(office):
    for name in ("report.css", "letter.html.j2", "base.html.j2"):
        office.run("template", name)
    assert "exists already" in office.refusal("template", "report.css")
    assert "Did you mean report.css?" in office.refusal("template", "reports.css")
    record = origin.read_origin(Workspace(office.root))
    earlier = {f"templates/{name}": b"Earlier" for name in ("report.css", "letter.html.j2")}
    (office.root / "prepaid.json").write_bytes(record.with_given(earlier).content())
    (office.root / "templates/report.css").write_bytes(b"Earlier")
    (office.root / "templates/letter.html.j2").write_bytes(b"Earlier, and ours")
    assert "letter.html.j2\n    is yours, and is kept" in office.run("upgrade")
    assert sorted(contents(office.root / "templates")) == ["base.html.j2", "letter.html.j2"]


def test_a_workspace_of_a_later_release_is_not_taken_back(office):
    (office.root / "prepaid.json").write_text('{"format": 1, "started_with": "99.0.0"}')
    assert "Install the newer one" in office.refusal("upgrade")
