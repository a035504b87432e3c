"""Whatever was written against release 1.0 still runs."""

import inspect
import json
import re
import subprocess

import pytest
import typer.main

import valuation_core
from tests.promises.release import EXAMPLES, INTERFACE, RELEASE
from tests.support.desk import ROOT
from valuation_core import Valuation, exhibits, load
from valuation_core.cli import app


def test_every_name_comes_with_a_star_import():
    names = {}
    exec("from valuation_core import *", names)
    assert set(INTERFACE["names"]) <= set(names)


@pytest.mark.parametrize(("home", "kind"), [(valuation_core, "functions"), (exhibits, "exhibits")])
def test_every_function_takes_its_arguments_by_position_and_by_name(home, kind):
    for name, written in INTERFACE[kind].items():
        signature = inspect.signature(getattr(home, name))
        arguments = {each.rstrip("="): each for each in written}
        assert list(signature.bind(*written).arguments) == list(arguments), name
        if name != "require":  # whose keys have only ever been positional
            signature.bind(**arguments)
        signature.bind(*(each for each in written if not each.endswith("=")))


def test_a_valuation_has_every_attribute_and_results_key():
    v = load("mpact-horizon", 2015, RELEASE / "workspace")
    assert isinstance(v, Valuation)
    for name in INTERFACE["attributes"]:
        getattr(v, name)
    assert set(INTERFACE["results"]) <= set(v.results())
    assert v.has_section("experience") and v.has_section("outlooks")
    assert list(v.params.experience) == ["early_setback", "setback_with_support"]


@pytest.mark.parametrize(("name", "was"), INTERFACE["commands"].items())
def test_every_command_takes_its_arguments_and_flags_and_demands_no_more(name, was):
    params = typer.main.get_command(app).commands[name].params
    arguments = [each.name for each in params if each.param_type_name == "argument"]
    assert arguments[: len(was["arguments"])] == was["arguments"]
    assert set(was["flags"]) <= {
        flag for each in params for flag in each.opts + each.secondary_opts
    }
    assert {each.name for each in params if each.required} <= set(was["arguments"])


@pytest.mark.parametrize(
    ("kind", "makefile"),
    [("checkout", "Makefile"), ("workspace", "valuation_core/cycle/start/files/Makefile")],
)
def test_every_make_target_is_there(kind, makefile):
    listed = subprocess.run(["make", "-f", makefile, "help"], cwd=ROOT, capture_output=True)
    targets = re.findall(r"^  (\w+)", listed.stdout.decode(), re.MULTILINE)
    assert set(INTERFACE["make_targets"][kind]) <= {"help", *targets}


@pytest.mark.parametrize(("plan", "year"), EXAMPLES)
def test_its_notebooks_still_run_on_its_examples(plan, year, monkeypatch):
    """They reach far more of a valuation than the manual lists."""
    root = RELEASE / "workspace"
    monkeypatch.setenv("PREPAID_WORKSPACE", str(root))
    report, evaluated = load(plan, year).params.report, 0
    for section in (*report.sections, *report.briefing):
        folders = (f"{plan}/{year}", plan, "")
        paths = (root / "notebooks" / folder / f"{section}.ipynb" for folder in folders)
        names = {"plan": plan, "year": year}
        for cell in json.loads(next(path for path in paths if path.exists()).read_bytes())["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "code" and "parameters" not in cell["metadata"].get("tags", ()):
                exec(source, names)
            for expression in re.findall(r"\{eval\}`([^`]+)`", source):
                value, evaluated = eval(expression, names), evaluated + 1
                assert isinstance(value, str | int), (section, expression)
                if type(value) is type(valuation_core.only_if(False)):
                    break
    assert evaluated > 50
