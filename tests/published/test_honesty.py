"""The examples' estimates can be rebuilt, and published results reach no computed figure."""

import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest

from scripts import replication_page
from valuation_core import load
from valuation_core.studies.replication import replicate

ROOT = Path(__file__).parents[2]
PUBLISHED = [
    (path.parts[-3], int(path.parts[-2])) for path in sorted(ROOT.glob("params/*/*/published.yaml"))
]
ESTIMATES = [path.stem for path in sorted(ROOT.glob("scripts/estimates/*_20*.py"))]


@pytest.mark.parametrize("script", ESTIMATES)
def test_each_script_reproduces_its_estimated_inputs(script):
    fit = import_module(f"scripts.estimates.{script}").fit()
    for name, text in fit.files.items():
        assert (fit.folder / name).read_text(encoding="utf-8") == text
    listed = load(fit.folder.parent.name, int(fit.folder.name)).params.estimated_inputs
    assert fit.values
    assert set(fit.values) <= {estimate.value for estimate in listed}


@pytest.mark.parametrize(("plan", "year"), PUBLISHED)
def test_deleting_the_published_figures_changes_no_result(plan, year, tmp_path):
    without = shutil.ignore_patterns("published.yaml")
    shutil.copytree(ROOT / "params" / plan, tmp_path / "params" / plan, ignore=without)
    assert load(plan, year, tmp_path).results() == load(plan, year).results()


@pytest.mark.parametrize(("plan", "year"), PUBLISHED)
def test_every_material_difference_has_its_reason(plan, year):
    replication = replicate(load(plan, year))
    figures = [x for group in replication.figures.values() for x in group]
    assert figures
    assert [x.label for x in figures if x.material and not x.reason] == []
    for series, years in replication.series:
        assert series.reason or not any(x.material for x in years.values())


def test_the_package_names_no_plan():
    names = re.compile(r"\b(kapt|mpact|virginia|prepaid529|kentucky|mississippi)\b", re.IGNORECASE)
    sources = list((ROOT / "valuation_core").rglob("*.py"))
    assert sources
    assert [path.name for path in sources if names.search(path.read_text(encoding="utf-8"))] == []


def test_the_replication_page_is_current():
    assert replication_page.PAGE.read_text(encoding="utf-8") == replication_page.page()
