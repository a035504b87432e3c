"""Issuing, building and verifying in this process, which is quicker than the commands."""

import pytest

from tests.support.desk import ASSETS, VALUATION, Desk, chart, png
from tests.support.once import once
from valuation_core.cycle.issue import issue
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.publish.build import Extras, build
from valuation_core.publish.verify import Verifier
from valuation_core.run.startup import NoAssistant
from valuation_core.workspace import Workspace

KEPT = "issued/tiny/2030/revision-1"
HELPERS = (NoAssistant(), lambda _: None)
STANDING = (
    '{eval}`only_if(v.standing.state == "changed")`This draft differs.',
    '{eval}`only_if(v.standing.state == "issued")`This is revision {eval}`v.standing.revision`.',
)


def sign(desk):
    signed = "date: 2030-09-15\n  signatories: [{name: Signing Actuary, signature: signed.png}]"
    desk.edit(VALUATION, "  notice:", f"  {signed}\n  notice:")
    desk.put("params/tiny/signed.png", png("navy"))


def issue_year(desk, year=2030, reason=None):
    settings = read_settings(Workspace(desk.root), "tiny", year)
    return issue(settings, reason, Extras(), *HELPERS)[0]


def build_year(desk, year=2030):
    workspace = Workspace(desk.root)
    settings = read_settings(workspace, "tiny", year)
    return build(settings, Extras(), workspace.reports("tiny", year), *HELPERS)


def verifier(desk, year=2030):
    return Verifier(Workspace(desk.root), "tiny", year, *HELPERS)


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture(scope="session")
def first_issue(tmp_path_factory):
    """A workspace in which the command has issued 2030. Read only."""
    return once(tmp_path_factory, "signed", _issue_first)


def _issue_first(folder):
    desk = Desk.create(folder)
    sign(desk)
    (desk.root / "templates/report.html.j2").unlink()
    desk.write("letter", "The plan is solvent.", *STANDING)
    desk.write("summary", "# Summary", f"Assets are {ASSETS}.", chart())
    done = desk.run("issue", "tiny", "2030", cold=True)
    assert done.returncode == 0, done.stderr
    assert f"It is kept in {KEPT}." in done.stdout
    return desk


@pytest.fixture
def signed(first_issue, tmp_path):
    return first_issue.copy(tmp_path / "signed")
