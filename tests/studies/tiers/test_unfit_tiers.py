"""Tiers that cannot be added up."""

import pytest

from tests.support.tiers import PROGRAM, add_program, add_tier, write

HORIZON = "horizon/2030/valuation.yaml"
TWICE = "{name: Other, tiers: [college, legacy], market_value: 6000}"


@pytest.mark.parametrize(
    ("file", "values", "message"),
    [
        (PROGRAM, {"tiers": "[legacy, horizon, program]"}, "cannot be its own tier"),
        (PROGRAM, {"tiers": "[legacy, horizon, legacy]"}, "legacy is listed twice"),
        (PROGRAM, {"tiers": "[legacy, horizon, colege]"}, "Did you mean college?"),
        (PROGRAM, {"assets": "{market_value: 5}"}, "assets: belongs in each tier's own params"),
        (PROGRAM, {"pools.other": TWICE}, "legacy is already in trust"),
        ("horizon/plan.yaml", {"fiscal_year_end": "August 31"}, "horizon is valued at August 31"),
        (HORIZON, {"assets.market_value": 2500}, "is 2,500, but its tiers' assets add up to 3,500"),
        (HORIZON, {"assumptions.investment_return": "9%"}, "10% for legacy, and 9% for horizon"),
        (HORIZON, {"scenarios.flat.shift": "{investment_return: -1%}"}, "under the scenario flat"),
    ],
)
def test_the_fault_is_named(office, file, values, message):
    add_program(office)
    office.put(file, values)
    (line,) = office.refusal("check", "program", 2030).splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("inner", "message"), [("program", "makes a circle"), ("legacy", "itself a report on tiers")]
)
def test_a_tier_cannot_have_tiers(office, inner, message):
    add_program(office)
    for name in ("plan.yaml", "2030/valuation.yaml"):
        write(office, f"college/{name}", office.path(f"program/{name}").read_text())
    office.put("college/2030/valuation.yaml", {"tiers": f"[horizon, {inner}]"})
    assert message in office.refusal("check", "program", 2030)


def test_a_tier_needs_a_valuation_for_the_year_and_an_audit_is_none(office):
    add_program(office, pooled=False)
    office.take("mpact")
    write(office, "program/2012/valuation.yaml", office.path(PROGRAM).read_text())
    office.put("program/2012/valuation.yaml", {"tiers": "[legacy, mpact]"})
    assert "legacy has no valuation for 2012" in office.refusal("value", "program", 2012)
    add_tier(office, "legacy", 1, (2013,), year=2012)
    assert "mpact is only an audit" in office.refusal("check", "program", 2012)
