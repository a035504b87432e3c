import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["report", "dev", "bench"])
def test_a_lock_file_pins_what_the_project_declares_and_names_no_address(name):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    text = (ROOT / f"requirements/{name}.txt").read_text()
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+( ; .*)?", line) for line in lines)
    assert "://" not in text
    pins = dict(line.split(" ;")[0].split("==") for line in lines)
    for needed in map(
        Requirement, project["dependencies"] + project["optional-dependencies"].get(name, [])
    ):
        pin = pins.get(canonicalize_name(needed.name))
        assert pin and pin in needed.specifier, f"Run scripts/lock.sh to pin {needed}."


@pytest.mark.parametrize(("ci", "outcome"), [("", "1 skipped"), ("true", "1 error")])
def test_a_missing_program_skips_a_test_except_in_ci(tmp_path, ci, outcome):
    (tmp_path / "test_it.py").write_text(
        "import pytest\n@pytest.mark.skip('no program')\ndef test_it(): pass"
    )
    names = os.environ | {"CI": ci, "PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-p", "tests.support.no_skips_in_ci"]
    done = subprocess.run(command, cwd=tmp_path, env=names, capture_output=True, text=True)
    assert outcome in done.stdout
    assert done.returncode == bool(ci)
