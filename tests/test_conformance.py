"""Every example builds into a report that foots and has nothing left unresolved."""

import json
import re
from pathlib import Path

import pytest
from pytest import approx

from tests.support.desk import long_text
from valuation_core import load

EXAMPLES = [
    (path.parts[-3], int(path.parts[-2]))
    for path in sorted(Path(__file__).parents[1].glob("params/*/*/valuation.yaml"))
]
UNRESOLVED = re.compile(
    r"\{eval\}|[{}`]|\*\*|\]\(#|\b(nan|inf|True|False)\b|\bNone\b(?= [a-z]+ \d)"
    r"|\b[a-z]+_[a-z0-9_]+\b|np\.float|Not printed for|We have not found the reason"
)


@pytest.mark.parametrize(("plan", "year"), EXAMPLES)
def test_the_report_builds_foots_and_has_no_unresolved_text(plan, year, built_example):
    example = built_example(plan, year)
    text = long_text(example.pdf)
    assert load(plan, year).plan.short_name.removeprefix("the ") in text
    assert [match[0] for match in UNRESOLVED.finditer(text)] == []
    assert "warning" not in example.stderr.lower()

    results = json.loads((example.folder / "results.json").read_text(encoding="utf-8"))
    assert results["format"] == 1
    if load(plan, year).params.has_benefits:
        assert_foots(results)


def assert_foots(results):
    for case in [results, *results["scenarios"].values()]:
        total_assets = case["assets"] + case["pv_contract_payments"]
        assert case["surplus"] == approx(total_assets - case["liability"], abs=0.01)
        assert case["funded_ratio"] == approx(total_assets / case["liability"])
        negative = [row["fiscal_year"] for row in case["projection"] if row["assets_end"] < 0]
        assert case["depletion_year"] == min(negative, default=None)
    values = {kind: parts["total"] for kind, parts in results["present_values"].items()}
    assert values.pop("contract_payments") == approx(results["pv_contract_payments"], abs=0.01)
    assert sum(values.values()) == approx(results["liability"], abs=0.01)
    if results["gain_loss"]:
        assert sum(results["gain_loss"].values()) == approx(results["surplus"], abs=0.01)
