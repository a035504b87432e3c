import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.office import Office
from valuation_core.cycle.start.init import create_workspace
from valuation_core.errors import UserError
from valuation_core.standard import release

ROOT = Path(__file__).parents[2]
PREPAID = Path(sys.executable).with_name("prepaid")


def make(folder, *arguments):
    names = {name: value for name, value in os.environ.items() if name in ("PATH", "HOME")}
    return subprocess.run(
        ["make", *arguments], cwd=folder, env=names, capture_output=True, text=True
    )


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("init") / "our plans"
    done = subprocess.run([PREPAID, "init", folder], capture_output=True, text=True, check=True)
    assert "prepaid report kapt 2021" in done.stdout and "make" not in done.stdout
    return folder


def test_a_workspace_has_the_examples_and_no_copy_of_what_is_standard(workspace):
    for name in (
        "notebooks/kapt/new_contracts.ipynb",
        "params/kapt/2021/census.csv",
        ".gitattributes",
    ):
        assert (workspace / name).read_bytes() == (ROOT / name).read_bytes()
    assert not [*workspace.glob("notebooks/*.ipynb"), *workspace.glob("templates/*")]
    assert json.loads((workspace / "prepaid.json").read_text())["started_with"] == release()
    assert "is up to date" in Office(workspace).run("upgrade", "--dry-run")
    assert "reports/" in (workspace / ".gitignore").read_text().split()


@pytest.mark.parametrize("target", ["report", "reports", "lab", "preview"])
def test_a_workspaces_makefile_runs_the_command_that_made_it(workspace, target):
    plan = make(workspace, "--dry-run", target, "PLAN=kapt", "YEAR=2021", "OPTIONS=--docx").stdout
    valuation = "" if target == "reports" else ' "kapt" "2021"'
    assert plan.rstrip().endswith(f"{shlex.quote(str(PREPAID))} {target}{valuation} --docx")


def test_make_without_a_plan_lists_those_there_are(workspace):
    done = make(workspace, "--dry-run", "report")
    assert done.returncode
    assert "PLAN=name YEAR=year" in done.stderr and "kapt/2021" in done.stderr


def test_bare_make_lists_the_targets():
    listed = [line.split()[0] for line in make(ROOT).stdout.splitlines() if line.startswith("  ")]
    assert sorted(listed) == ["bench", "lab", "lint", "preview", "report", "reports", "test"]


def test_init_never_overwrites_a_file(tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(UserError, match="Makefile  exists already"):
        create_workspace(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_init_that_fails_midway_leaves_the_folder_as_it_was(tmp_path):
    (tmp_path / "params").write_text("a file in the way")
    with pytest.raises(UserError, match="cannot be written"):
        create_workspace(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["params"]
