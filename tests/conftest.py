"""Fixtures shared by the whole suite."""

import functools
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

pytest_plugins = ["tests.support.author", "tests.support.office", "tests.support.signing"]

ROOT = Path(__file__).parent.parent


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
    """`built_example(plan, year)` builds an example once, with its Word copy and briefing."""

    @functools.cache
    def build(plan, year):
        workspace = tmp_path_factory.mktemp(f"{plan}-{year}")
        for name in (f"params/{plan}", "notebooks", "templates"):
            shutil.copytree(ROOT / name, workspace / name)
        command = [Path(sys.executable).with_name("prepaid"), "report", plan, str(year)]
        done = subprocess.run(
            [*command, "--docx", "--briefing"], cwd=workspace, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        folder = workspace / "reports" / plan / str(year)
        return Example(workspace, folder, folder / f"{plan}-{year}.pdf", done.stdout, done.stderr)

    return build
