"""What a new user does first, in a new environment. These are slow, so only .ci/run runs them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.manual import follow_the_chapters

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.install


def run(*command, cwd):
    names = {
        name: value
        for name, value in os.environ.items()
        if name not in ("PYTHONPATH", "MAKEFLAGS", "OPTIONS")
    }
    done = subprocess.run(command, cwd=cwd, env=names, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_starts_a_workspace_and_builds_a_report(tmp_path, source):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    pip, prepaid = tmp_path / "env/bin/pip", tmp_path / "env/bin/prepaid"
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(pip, "wheel", "--no-deps", ROOT, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    # Only what the package declares is installed, so an undeclared import fails here.
    run(pip, "install", "--constraint", ROOT / "requirements/report.txt", package, cwd=tmp_path)
    run(prepaid, "init", "plans", cwd=tmp_path)
    run(prepaid, "report", "kapt", "2021", "--docx", cwd=tmp_path / "plans")
    folder = tmp_path / "plans/reports/kapt/2021"
    assert (folder / "kapt-2021.pdf").read_bytes().startswith(b"%PDF")
    assert json.loads((folder / "results.json").read_text())["depletion_year"] == 2025
    if source == "wheel":
        follow_the_chapters(prepaid, tmp_path)
