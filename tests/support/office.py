"""A workspace to try the commands in."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from typer.testing import CliRunner

from valuation_core import UserError, load
from valuation_core.cli import app
from valuation_core.files.yaml.editing import YamlText

ROOT = Path(__file__).parents[2]


@dataclass
class Office:
    root: Path

    def run(self, *words):
        done = self._invoke(words)
        if done.exception:
            raise done.exception
        return done.stdout

    def refusal(self, *words):
        error = self._invoke(words).exception
        assert isinstance(error, UserError), repr(error)
        return str(error)

    def _invoke(self, words):
        return CliRunner().invoke(app, [*map(str, words), "--workspace", str(self.root)])

    def path(self, name):
        return self.root / "params" / name

    def take(self, *names):
        """Copy files or folders of params from the examples."""
        for name in names:
            source = ROOT / "params" / name
            self.path(name).parent.mkdir(exist_ok=True)
            (shutil.copytree if source.is_dir() else shutil.copy)(source, self.path(name))

    def put(self, name, values):
        text = YamlText(self.path(name).read_text("utf-8"))
        for dotted, value in values.items():
            text.put(tuple(dotted.split(".")), str(value))
        self.path(name).write_text(text.text, "utf-8")

    def sign(self, plan, year):
        signed = {"report.date": f"{year}-09-15", "report.signatories": "[{name: Signing Actuary}]"}
        self.put(f"{plan}/{year}/valuation.yaml", signed)

    def issue(self, plan, year, reason=None):
        """Write the record alone. The command also builds the report, which is slow."""
        from valuation_core.cycle.issue import append, revision_of

        v = self.load(plan, year)
        append(v.settings, revision_of(v, reason))

    def load(self, plan, year):
        return load(plan, year, self.root)


@pytest.fixture
def office(tmp_path):
    """It holds the shared notebooks and the plan `tiny`, for 2030."""
    shutil.copytree(ROOT / "tests/fixtures/tiny/params", tmp_path / "params")
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    return Office(tmp_path.resolve())
