"""Fixtures shared by the whole suite."""

import compileall
import gc
import os
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest

from tests.support import command
from tests.support.once import once
from valuation_core.run.startup import preload

pytest_plugins = ["tests.support.author", "tests.support.office", "tests.support.signing"]

ROOT = Path(__file__).parent.parent
SLOWEST = ("test_conformance", "test_whole_year", "test_build", "test_browser", "test_scale")

# Each core has a worker already, so a pool of threads in every process would only spin.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# These two as in the command, and for its reasons.
gc.set_threshold(200_000)
preload("nbformat")
if "PYTEST_XDIST_WORKER" not in os.environ:
    # Where Python is told to write no bytecode, every command and kernel would compile it anew.
    compileall.compile_dir(ROOT / "valuation_core", quiet=2)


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

    def build(plan, year, workspace):
        for name in (f"params/{plan}", "notebooks", "templates"):
            shutil.copytree(ROOT / name, workspace / name)
        done = command.run(workspace, "report", plan, str(year), "--docx", "--briefing")
        assert done.returncode == 0, done.stderr
        return done.stdout, done.stderr, workspace

    def built(plan, year):
        *said, workspace = once(tmp_path_factory, f"{plan}-{year}", partial(build, plan, year))
        folder = workspace / "reports" / plan / str(year)
        return Example(workspace, folder, folder / f"{plan}-{year}.pdf", *said)

    return built
