"""What keeps commands quick to answer and reports short. Nothing here is timed."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from scripts.sample.files import first_year, write_large_census, write_year
from tests.support.command import PREPAID, run

ROOT = Path(__file__).parent.parent
HEAVY = {
    "IPython", "ipykernel", "jupyter_client", "nbclient", "nbconvert", "nbformat", "papermill",
    "weasyprint", "pydyf", "matplotlib", "pandas", "pyarrow", "scipy",
}  # fmt: skip


def workspace(folder, plan):
    for name in (f"params/{plan}", "notebooks", "templates"):
        shutil.copytree(ROOT / name, folder / name)
    return folder


def prepaid(folder, *arguments, options=()):
    command = [sys.executable, *options, PREPAID, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def with_imports(folder, *arguments):
    done = prepaid(folder, *arguments, options=("-X", "importtime"))
    imported = set(re.findall(r"^import time:.*\| +(\w+)", done.stderr, re.MULTILINE))
    assert "typer" in imported
    return done, imported


def test_help_imports_neither_the_notebook_nor_the_pdf_stack(tmp_path):
    done, imported = with_imports(tmp_path, "--help")
    assert "Usage" in done.stdout
    assert not imported & {*HEAVY, "numpy"}


def test_help_lists_the_commands_in_the_order_of_a_season(tmp_path):
    listed = re.findall(
        r"^\W+(new|value|report|issue|roll)  ", prepaid(tmp_path, "--help").stdout, re.M
    )
    assert listed == ["new", "value", "report", "issue", "roll"]


@pytest.mark.parametrize("command", ["report", "verify", "lab", "value"])
def test_a_params_error_imports_neither_the_notebook_nor_the_pdf_stack(tmp_path, command):
    params = workspace(tmp_path, "sample") / "params/sample/2024/valuation.yaml"
    params.write_text(
        params.read_text("utf-8").replace("inflation: 2.5%", "inflation: 2.5"), "utf-8"
    )
    done, imported = with_imports(tmp_path, command, "sample", "2024")
    assert done.returncode == 1
    assert "2.5 means 250%" in done.stderr
    assert not imported & HEAVY


def steps(done):
    """Standard error, without the doubts: each is a heading and its indented lines."""
    return [x for x in done.stderr.splitlines() if not (x.startswith(" ") or x.endswith(":"))]


def test_a_large_census_shows_progress_and_leaves_the_json_clean(tmp_path):
    write_large_census(workspace(tmp_path, "sample") / "params/sample/2024/contracts.csv", 60_000)
    done = prepaid(tmp_path, "value", "sample", "2024", "--json")
    assert json.loads(done.stdout)["contracts"] == 60_000
    assert steps(done) == [
        "Reading params/sample/2024/contracts.csv (6 MB)",
        "Checking 60,000 rows",
        "Projecting 60,000 contracts",
    ]


def test_a_large_simulation_shows_progress_and_leaves_the_json_clean(tmp_path):
    params = workspace(tmp_path, "kapt") / "params/kapt/2021/valuation.yaml"
    text = params.read_text("utf-8").replace("\nsimulation:\n", "\nsimulation:\n  paths: 30000\n")
    params.write_text(text, "utf-8")
    done = prepaid(tmp_path, "value", "kapt", "2021", "--json")
    assert json.loads(done.stdout)["stochastic"]["paths"] == 30_000
    assert steps(done) == ["Simulating 30,000 paths"]


def test_a_quick_valuation_shows_no_progress():
    done = prepaid(ROOT, "value", "sample", "2024", "--json")
    assert (done.returncode, steps(done)) == (0, [])


def test_a_report_on_many_contracts_has_no_more_pages_than_one_on_a_thousand(tmp_path):
    def pages(contracts):
        folder = workspace(tmp_path / str(contracts), "sample")
        write_year(folder / "params/sample/2024", first_year(contracts))  # assets in proportion
        done = run(folder, "report", "sample", "2024")
        assert done.returncode == 0, done.stderr
        return int(re.search(r"\((\d+) pages\)", done.stdout)[1])

    assert pages(30_000) <= pages(1_000)
