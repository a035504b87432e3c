"""Three years of ordinary work, begun on the first release's notebooks and templates."""

import shutil

from tests.promises.release import RELEASE
from tests.support.desk import PLAN, page_texts
from tests.support.office import Office
from tests.support.signing import build_year, contents, issue_year, sign, verifier

LETTER = "notebooks/letter.ipynb"


def roll(desk, office, year):
    office.run("roll", "tiny", year)
    shutil.copy(office.path(f"tiny/{year}/census.csv"), office.path(f"tiny/{year + 1}"))
    params = f"tiny/{year + 1}/valuation.yaml"
    office.put(params, {"assets.market_value": "690,000", "report.date": f"{year + 1}-09-15"})
    desk.edit(f"params/{params}", "TODO", "10,400")


def text(built):
    return " ".join(page_texts(built.files[0]))


def test_every_kept_revision_verifies_after_three_years_of_edits_and_an_upgrade(desk, tmp_path):
    office = Office(desk.root)
    shutil.rmtree(desk.root / "templates")
    shutil.copytree(RELEASE / "workspace/templates", desk.root / "templates")
    shutil.copy(RELEASE / "workspace" / LETTER, desk.root / LETTER)
    sign(desk)
    issue_year(desk, 2030)
    first = contents(desk.root / "issued")

    roll(desk, office, 2030)
    desk.edit(PLAN, "Tiny Synthetic", "Small Synthetic")
    desk.edit(LETTER, "The undersigned meet", "We, the signers, meet")
    issued = issue_year(desk, 2031).files[0].read_bytes()

    assert f"{LETTER}: merged" in office.run("upgrade")
    desk.edit("params/tiny/2030/valuation.yaml", "assets:", "# As audited\nassets:")
    assert build_year(desk, 2031).files[0].read_bytes() == issued

    census = shutil.copy(office.path("tiny/2031/census.csv"), tmp_path / "as first sent.csv")
    desk.edit("params/tiny/2031/census.csv", "2033,8", "2033,9")
    assert "A contract was missing" in text(issue_year(desk, 2031, "A contract was missing."))

    roll(desk, office, 2031)
    assert not list(desk.root.glob("notebooks/tiny/2032/*"))
    office.run("template", "letter.html.j2")
    desk.edit("templates/letter.html.j2", "Respectfully submitted", "Yours truly")
    last = text(issue_year(desk, 2032))
    assert last.count("We, the signers, meet") == 1 and "Yours truly" in last

    assert contents(desk.root / "issued").items() >= first.items()
    for year, revision in [(2030, 1), (2031, 1), (2031, 2), (2032, 1)]:
        verdict = verifier(desk, year).revision(revision, [census])
        assert (verdict.kind, verdict.differences) == ("same bytes", [])
