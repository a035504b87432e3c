"""The sample plan, and the tutorial's, from an empty folder through to the next year's report."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from scripts.sample.files import SEED, first_year, write_year
from scripts.sample.year import SOURCES, simulate
from valuation_core.errors import Problems
from valuation_core.files.yaml.editing import YamlText
from valuation_core.files.yaml.placeholders import walk
from valuation_core.files.yaml.tree import parse

ROOT = Path(__file__).parents[2]
PREPAID = Path(sys.executable).with_name("prepaid")


def prepaid(folder, words):
    command = [PREPAID, *shlex.split(words)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def report(folder, plan, year):
    """Its text, and its results."""
    built = folder / "reports" / plan / str(year)
    pages = PdfReader(built / f"{plan}-{year}.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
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
    assert "DRAFT" not in text
    prepaid(tmp_path, "roll sample 2024")
    write_year(plan / "2025", simulate(first_year(), SOURCES, SEED))
    prepaid(tmp_path, "report sample 2025")
    text, second = report(tmp_path, "sample", 2025)
    assert "DRAFT" in text.upper()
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


def test_the_tutorial_works_as_written(tmp_path):
    tutorial, folder, built = (ROOT / "docs/tutorial.md").read_text("utf-8"), tmp_path, set()
    for kind, name, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", tutorial, re.S | re.M):
        if kind == "csv":
            (folder / name).write_text(body)
        elif kind == "yaml":
            text = YamlText((folder / name).read_text("utf-8"))
            for keys, node in walk(parse(body, name, Problems())):
                if not isinstance(node.value, dict) and not any(map(str.isdigit, keys)):
                    text.put(keys, json.dumps(node.value))
            (folder / name).write_text(text.text, "utf-8")
        elif kind == "sh":
            said = ""
            for line in body.splitlines():
                command, words = line.split(" ", 1)
                if command == "cd":
                    folder /= words
                elif line not in built:  # each report once, to save time
                    said += prepaid(folder, words)
                    built |= {line} if words.startswith("report") else set()
        else:
            assert " ".join(body.split()) in " ".join(said.split())
    text, results = report(folder, "our-plan", 2027)
    assert "Reconciliation of contracts" in text
    assert results["gain_loss"]["other"] == pytest.approx(0, abs=1)
