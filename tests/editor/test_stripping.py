import json
import shlex
import subprocess
import sys
from pathlib import Path

import yaml

from valuation_core.cycle.start.init import create_workspace

ROOT = Path(__file__).parents[2]
STRIP = [sys.executable, "-m", "valuation_core.scaffold.stripping"]
STORED = json.loads((ROOT / "notebooks/summary.ipynb").read_text(encoding="utf-8"))


def save_as_jupyterlab_would(path):
    notebook = json.loads(json.dumps(STORED))
    notebook["metadata"]["language_info"]["version"] = "3.12.1"
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["execution_count"] = 1
            cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "63.0"}]
        else:
            cell["metadata"]["user_expressions"] = [{"expression": "v.liability", "result": {}}]
    path.write_text(json.dumps(notebook))


def test_git_stores_a_workspaces_notebook_stripped_and_its_inputs_byte_for_byte(tmp_path):
    def git(*arguments):
        return subprocess.run(
            ["git", *arguments], cwd=tmp_path, check=True, capture_output=True
        ).stdout

    git("init")
    git("config", "core.autocrlf", "true")
    create_workspace(tmp_path)
    save_as_jupyterlab_would(tmp_path / "notebooks/summary.ipynb")
    (tmp_path / "params/census.csv").write_bytes(b"id\r\n1\r\n")
    git("add", "notebooks/summary.ipynb", "params/census.csv")
    assert json.loads(git("show", ":notebooks/summary.ipynb")) == STORED
    assert git("show", ":params/census.csv") == b"id\r\n1\r\n"
    assert "user_expressions" in (tmp_path / "notebooks/summary.ipynb").read_text()


def test_lint_names_an_unstripped_notebook_and_the_commit_hook_strips_it(tmp_path):
    save_as_jupyterlab_would(path := tmp_path / "summary.ipynb")
    lint = subprocess.run([*STRIP, "--verify", tmp_path], capture_output=True, text=True)
    assert lint.returncode == 1 and str(path) in lint.stdout
    hook = yaml.safe_load((ROOT / ".pre-commit-config.yaml").read_text())["repos"][0]["hooks"][0]
    subprocess.run([sys.executable, *shlex.split(hook["entry"])[1:], path], check=True)
    assert json.loads(path.read_text(encoding="utf-8")) == STORED
