"""The sample plan, and the manual's, from an empty folder through to the next year's report."""

import json
import re
import shlex
import shutil

import pytest

from scripts.sample.files import SEED, first_year, write_year
from scripts.sample.year import SOURCES, simulate
from tests.support.command import PREPAID, run
from tests.support.desk import long_text
from tests.support.manual import follow_the_chapters


def prepaid(folder, words):
    done = run(folder, *shlex.split(words))
    assert done.returncode == 0, done.stderr
    return done.stdout


def report(folder, plan, year):
    """Its text, and its results."""
    built = folder / "reports" / plan / str(year)
    text = long_text(built / f"{plan}-{year}.pdf")
    return text, json.loads((built / "results.json").read_text())


def test_the_sample_plan_goes_through_init_check_issue_roll_and_report(tmp_path):
    prepaid(tmp_path, "init .")
    plan = tmp_path / "params" / "sample"
    shutil.rmtree(plan / "2025")
    assert "ready to build (draft)" in prepaid(tmp_path, "check sample 2024")

    params = plan / "2024" / "valuation.yaml"
    signed = params.read_text().replace("date: null", "date: 2024-09-16")
    params.write_text(signed.replace("signatories: []", "signatories: [{name: Signing Actuary}]"))
    prepaid(tmp_path, "issue sample 2024")
    text, first = report(tmp_path, "sample", 2024)
    assert "DRAFT" not in text.replace(" ", "")
    prepaid(tmp_path, "roll sample 2024")
    write_year(plan / "2025", simulate(first_year(), SOURCES, SEED))
    prepaid(tmp_path, "report sample 2025")
    text, second = report(tmp_path, "sample", 2025)
    assert "DRAFT" in text.replace(" ", "")
    assert second["gain_loss"]["prior_surplus"] == pytest.approx(first["surplus"])
    assert abs(second["gain_loss"]["other"]) < 1e-4 * second["liability"]
    for words in (
        "Participant behavior",
        "Reconciliation of contracts",
        f"{first['surplus']:,.0f}",
    ):
        assert words in text
    for path in (tmp_path / "reports/sample/2025").glob("*.[hij]*"):
        assert "SYNTHETIC PURCHASER" not in path.read_text("utf-8")


def test_the_chapters_of_the_manual_work_as_written(tmp_path):
    # These only build the same report again, so they are left to the test of an installed wheel.
    slow = ("prepaid report our-plan 2026", "prepaid verify our-plan 2026")
    workspace = follow_the_chapters(PREPAID, tmp_path, leaving_out=slow)
    text, _ = report(workspace, "our-plan", 2026)
    assert "The Trust is 106.5% funded. Its surplus of $6,000 is a thin margin" in text
    assert re.search(r"Table \d+ on page \d+ shows which students are owed the most", text)
    text, results = report(workspace, "our-plan", 2027)
    assert "Reconciliation of contracts" in text
    gains = results["gain_loss"]
    assert gains["new_sales"] > 0 and gains["investment"] > 0 > gains["tuition"]
    assert gains["other"] == pytest.approx(0, abs=1)
