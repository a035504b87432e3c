"""Fixtures shared by the whole suite."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from filelock import FileLock

pytest_plugins = ["tests.support.author", "tests.support.office", "tests.support.signing"]

ROOT = Path(__file__).parent.parent
# Each core has a worker already, so a pool of threads in every process would only spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
SLOWEST = ("test_conformance", "test_whole_year", "test_build", "test_browser", "test_three_years")


def pytest_collection_modifyitems(items):
    """The slowest files start first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.stem not in SLOWEST)


@dataclass(frozen=True)
class Example:
    """A finished build of one example. Tests read it and never change it."""

    workspace: Path
    folder: Path
    pdf: Path
    stdout: str
    stderr: str


@pytest.fixture(scope="session")
def built_example(tmp_path_factory):
    """`built_example(plan, year)` builds an example once for all workers, with every output."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared

    def build(plan, year):
        workspace = shared / f"{plan}-{year}"
        said = shared / f"{plan}-{year}.json"
        with FileLock(shared / f"{plan}-{year}.lock"):
            if not said.exists():
                for name in (f"params/{plan}", "notebooks", "templates"):
                    shutil.copytree(ROOT / name, workspace / name, dirs_exist_ok=True)
                command = [Path(sys.executable).with_name("prepaid"), "report", plan, str(year)]
                done = subprocess.run(
                    [*command, "--docx", "--briefing"],
                    cwd=workspace,
                    capture_output=True,
                    text=True,
                )
                assert done.returncode == 0, done.stderr
                said.write_text(json.dumps([done.stdout, done.stderr]))
        folder = workspace / "reports" / plan / str(year)
        pdf = folder / f"{plan}-{year}.pdf"
        return Example(workspace, folder, pdf, *json.loads(said.read_text()))

    return build
