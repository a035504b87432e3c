"""What issuing keeps, and what it keeps out."""

import hashlib
import json
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.support.desk import VALUATION, Code
from tests.support.signing import HELPERS, KEPT, build_year, contents, issue_year, sign
from valuation_core import UserError
from valuation_core.cycle.issue import issue
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.publish.build import Extras
from valuation_core.publish.kept import place_of
from valuation_core.workspace import Workspace

CENSUS = "params/tiny/2030/census.csv"


def test_every_output_and_source_is_kept_and_of_the_census_only_its_hash(first_issue):
    kept, root = contents(first_issue.root / KEPT), contents(first_issue.root)
    sources = {n.removeprefix("sources/"): kept.pop(n) for n in [*kept] if n.startswith("sources/")}
    assert kept == first_issue.files()
    own = {
        n: each for n, each in root.items() if n.startswith(("params", "notebooks", "templates"))
    }
    del own["params/tiny/2030/issued.json"]
    census = hashlib.sha256(own.pop(CENSUS)).hexdigest()
    assert own == {name: each for name, each in sources.items() if not name.startswith("standard/")}
    assert "standard/templates/report.html.j2" in sources
    assert json.loads(kept["manifest.json"])["inputs"][CENSUS] == census


def test_git_keeps_every_byte_and_a_report_after_the_commit_gives_the_same_ones(signed):
    def git(*words):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *identity, *words], cwd=signed.root)

    signed.put(".gitignore", "reports/\n*.pdf\n")
    signed.put(".gitattributes", "* text=auto eol=lf\n*.ipynb filter=prepaid\n")
    git("init", "-q")
    git("config", "filter.prepaid.clean", "echo stripped")
    git("add", ".")
    git("commit", "-qm", "Issue")
    for name, content in contents(signed.root / KEPT).items():
        assert git("show", f"HEAD:{KEPT}/{name}") == content

    issued = signed.files()
    signed.output(".html").write_text("Marked up")
    signed.put("templates/desktop.ini", "[.ShellClassInfo]")
    (warning,) = build_year(signed).warnings
    assert "is now tiny-2030 (edited).html" in warning.message
    assert signed.files() == issued | {"tiny-2030 (edited).html": b"Marked up"}


def test_a_build_that_fails_records_nothing(desk):
    sign(desk)
    desk.write("summary", "# Summary", Code("1 / 0"))
    before = contents(desk.root)
    with pytest.raises(UserError, match="ZeroDivisionError"):
        issue_year(desk)
    assert contents(desk.root) == before


def test_nor_does_a_revision_whose_pdf_cannot_be_replaced(signed, monkeypatch):
    def replace(path, target, real=Path.replace):
        if target.suffix == ".pdf":
            raise PermissionError(13, "Permission denied", str(path), None, str(target))
        return real(path, target)

    signed.edit(VALUATION, "700,000", "710,000")
    signed.put("reports/tiny/2030/notes.txt", "Mine")
    before = contents(signed.root)
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(UserError, match=r"tiny-2030.pdf  Permission denied. Close any program"):
        issue_year(signed, reason="Corrected.")
    assert contents(signed.root) == before


def test_a_year_that_prints_the_same_is_not_issued_twice(signed):
    signed.edit(VALUATION, "assets:", "# A comment\nassets:")
    with pytest.raises(UserError, match="nothing to revise"):
        issue_year(signed, reason="Again.")


def test_a_revision_replaces_all_that_was_issued_and_says_what_it_took_in(signed):
    def revise(value, extras):
        signed.edit(VALUATION, f"{value},000", f"{value + 10},000")
        settings = read_settings(Workspace(signed.root), "tiny", 2030)
        return issue(settings, "Corrected.", extras, *HELPERS)

    revise(700, Extras(docx=True))
    signed.output(".docx").write_text("Marked up")
    signed.edit(VALUATION, "assets:", "opinion: {assumptions: reasonable}\nassets:")
    warned = " ".join(map(str, build_year(signed).warnings))
    assert "docx  is from an earlier build" in warned
    assert "opinion: The letter does not print it" in warned

    _, said = revise(710, Extras())
    assert (signed.root / "issued/tiny/2030/revision-3/tiny-2030.docx").is_file()
    assert signed.output(" (edited).docx").read_text() == "Marked up"
    assert "  Figure assets: was 710,000.00, is now 720,000.00." in said
    assert "Both are dated 2030-09-15, since report.date is unchanged." in said


def test_contract_ids_reach_only_the_administrators_file(desk):
    sign(desk)
    rows = "".join(f"{id},four_year,2031\n" for id in ("ZQ-7731", "ZQ-7731", "ZQ-7732"))
    desk.put(CENSUS, f"id,type,entrance_year\n{rows}")
    desk.edit(VALUATION, "[letter, summary]", "[letter, summary, data_review]")
    issue_year(desk)

    def text(path):
        if not zipfile.is_zipfile(path):
            return path.read_bytes()
        with zipfile.ZipFile(path) as archive:
            assert {entry.create_system for entry in archive.infolist()} == {0}
            return b"".join(map(archive.read, archive.namelist()))

    holding = [name for name in contents(desk.root) if b"ZQ-773" in text(desk.root / name)]
    assert sorted(holding) == [CENSUS, "reports/tiny/2030/tiny-2030-administrator.xlsx"]


@pytest.mark.parametrize("name", ["params/a/2030/../../../../t.csv", "/srv/t.csv", "C:/data/t.csv"])
def test_a_table_from_outside_the_workspace_is_kept_within_the_revision(name):
    assert Path(place_of(name)).match("sources/outside/*-t.csv")
