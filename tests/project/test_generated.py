"""Files that scripts write are current, and the schemas fit the examples."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from jsonschema import Draft202012Validator

from scripts.params_reference import generated
from scripts.sample.__main__ import write_sample
from scripts.sample.files import write_large_census
from scripts.sample_large import write_sample_large
from scripts.sample_units import write_sample_units
from valuation_core.errors import Problems
from valuation_core.files.yaml.tree import parse

PARAMS = Path(__file__).parents[2] / "params"
EXAMPLES = sorted([*PARAMS.glob("*/plan.yaml"), *PARAMS.glob("*/*/valuation.yaml")])


def schema_faults(path, text):
    first_line = "# yaml-language-server: $schema="
    assert text.startswith(first_line)
    schema = json.loads(
        (path.parent / text.split("\n")[0].removeprefix(first_line)).read_text("utf-8")
    )
    params = json.loads(json.dumps(parse(text, path.name, Problems()).value))
    return [fault.message for fault in Draft202012Validator(schema).iter_errors(params)]


def test_the_schemas_and_the_params_reference_are_current():
    for path, text in generated().items():
        assert path.read_text("utf-8") == text, "Run: python -m scripts.params_reference"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.relative_to(PARAMS).as_posix())
def test_each_example_meets_the_schema_that_it_names(path):
    text = path.read_text("utf-8")
    assert schema_faults(path, text) == []
    assert len(schema_faults(path, text + "misspelled: 1\n")) == 1


def test_a_new_plan_meets_the_schemas_that_it_names(office):
    office.run("new", "ours", 2026)
    for path in (office.path("ours/plan.yaml"), office.path("ours/2026/valuation.yaml")):
        assert schema_faults(path, path.read_text("utf-8")) == []


@pytest.mark.parametrize(
    ("plan", "write"),
    [
        ("sample", write_sample),
        ("sample-large", write_sample_large),
        ("sample-units", write_sample_units),
    ],
)
def test_a_script_reproduces_each_synthetic_plan(plan, write, tmp_path):
    copy = shutil.copytree(PARAMS / plan, tmp_path / plan, ignore=shutil.ignore_patterns("*.csv"))
    write(copy)
    for path in (PARAMS / plan).glob("*/*"):
        assert path.read_text() == (tmp_path / path.relative_to(PARAMS)).read_text()


def test_a_census_of_any_size_is_of_distinct_sound_contracts(office):
    office.take("sample/plan.yaml", "sample/2024")
    write_large_census(office.path("sample/2024/contracts.csv"), 20_000)
    v = office.load("sample", 2024)
    assert v.position.contracts == 20_000
    assert len(np.unique(v.case.census.account_balance)) > 18_000
    assert not v.data_review.faults
