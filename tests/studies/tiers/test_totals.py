"""Tiers reported together, against hand calculations. tests/support/tiers.py has the inputs."""

import json

import pytest
from pytest import approx

from tests.support.reading import read_section
from tests.support.tiers import PROGRAM, add_program, add_tier, write
from valuation_core import UserError, exhibits
from valuation_core.narrative.figures.namespace import listing

LEGACY, HORIZON, COLLEGE = 2486.852, 683.013, 909.091


def cents(value):
    return approx(value, abs=0.005)


def column(results, key):
    return [row[key] for row in results["projection"]]


def words(office, v):
    paths = (office.root / f"notebooks/{name}.ipynb" for name in v.params.report.sections)
    return " ".join(x for path in paths for x in read_section(v, path) if isinstance(x, str))


def test_a_total_in_surplus_does_not_hide_a_tier_that_runs_out(office):
    add_program(office, pooled=False)
    office.put("program/plan.yaml", {"soundness_law": "the Code"})
    v = office.load("program", 2030)
    results = json.loads(office.run("value", "program", 2030, "--json"))
    assert results["liability"] == v.liability == cents(LEGACY + HORIZON + COLLEGE)
    assert results["surplus"] == cents(7500 - 4078.956)
    assert results["tiers"]["legacy"]["liability"] == cents(LEGACY)
    # Legacy has 100 left after 2031, and so lacks 900 in 2032 and 1,000 in 2033.
    assert (results["depletion_year"], results["depleted_tiers"]) == (2032, ["legacy"])
    assert column(results, "unfunded_payments") == cents([0, 900, 1000, 0])
    held = [100 + 1650 + 4500, 1815 + 4950, 1996.5 + 5445, 1196.15 + 5989.5]
    assert column(results, "assets_end") == cents(held)
    assert v.lump_sum == cents(LEGACY - 1000)
    text = words(office, v)
    assert "one tier's surplus cannot pay another's benefits" in text
    assert "will run out for the Legacy Tier in fiscal 2032" in text
    assert "not actuarially sound" in text
    assert "The plan has a surplus" not in text
    assert "No new money" not in text


def test_a_pool_is_one_fund_with_its_own_depletion_year(office):
    add_program(office)
    v = office.load("program", 2030)
    results = v.results()
    pool = results["pools"]["trust"]
    # 2,500 becomes 1,750, then 925, then 17.50, which cannot meet the 1,000 due in 2034.
    assert column(pool, "assets_end") == cents([1750, 925, 17.5, 0])
    assert pool["unfunded_payments"] == cents(982.5)
    assert (pool["assets"], results["assets"]) == (2500, 7500)
    assert pool["depletion_year"] == results["depletion_year"] == 2034
    rows = {row.cells[0]: row.cells for row in exhibits.tier_results(v).rows}
    assert rows["Trust Fund (pool)"][1:4] == cents((2500, LEGACY + HORIZON, -669.865))
    assert (rows["Legacy Tier"][-1], rows["Total"][1]) == ("Pooled", 7500)
    assert "would take $670 for the Trust Fund" in words(office, v)
    office.put("legacy/2030/valuation.yaml", {"assets.scheduled_contributions": "{2032: 1000}"})
    pool = office.load("program", 2030).results()["pools"]["trust"]
    assert column(pool, "assets_end") == cents([1750, 2025, 1227.5, 350.25])


def test_when_all_are_pooled_the_total_decides(office):
    add_program(office)
    pool = {"pools.trust.tiers": "[legacy, horizon, college]", "pools.trust.market_value": 7500}
    office.put(PROGRAM, pool)
    v = office.load("program", 2030)
    assert [v.assets_at(y) for y in range(2031, 2035)] == cents([6250, 5875, 5462.5, 5008.75])
    text = words(office, v)
    assert "No new money is needed" in text
    assert "Pooling matters to the Legacy Tier" in text
    assert "cannot pay another's" not in text


def test_scenarios_that_every_tier_has_are_added_and_the_rest_are_named(office):
    add_program(office)
    office.put("college/2030/valuation.yaml", {"scenarios.own": "{label: Only ours}"})
    v = office.load("program", 2030)
    (flat,) = v.results()["scenarios"].values()
    assert (flat["liability"], flat["surplus_change"]) == cents((5000, 4078.956 - 5000))
    assert flat["pools"]["trust"]["depletion_year"] == 2033  # 2,500 pays 1,000 only twice
    assert "“Only ours”" in exhibits.tier_scenarios(v).notes[0]
    asked = v.what_if(investment_return="0%")
    assert (asked.liability, asked.depletion_year) == (cents(5000), 2033)


def test_last_year_is_the_issued_total_even_when_a_tier_has_joined_since(office):
    add_program(office, pooled=False)
    office.put(PROGRAM, {"tiers": "[legacy, horizon]"})
    office.sign("program", 2030)
    office.issue("program", 2030)
    assert "`prepaid roll legacy 2030`" in office.run("roll", "program", 2030)
    for name in ("legacy", "horizon", "new"):
        add_tier(office, name, 1100, (2032,), year=2031)
    office.put("program/2031/valuation.yaml", {"tiers": "[legacy, horizon, new]"})
    table = exhibits.tier_changes(office.load("program", 2031))
    assert table.rows[-1].cells[1:5] == cents((3300, 2500, 3000 / 1.1, LEGACY + HORIZON))
    assert "different set of tiers" in table.notes[1]


def test_last_years_total_is_given_only_if_every_tier_has_one(office):
    add_program(office)
    history = {"history": "{2029: {liability: 800, pv_contract_payments: 0, assets: 900}}"}
    for name in ("legacy", "horizon", "college"):
        assert office.load("program", 2030).prior is None
        office.put(f"{name}/2030/valuation.yaml", history)
    assert office.load("program", 2030).prior.net == 300


def test_rolling_asks_for_the_pools_value_again(office):
    add_program(office)
    office.run("roll", "program", 2030)
    assert "pools.trust.market_value: Replace TODO" in office.refusal("check", "program", 2031)


def test_a_tier_that_is_a_draft_or_has_changed_is_said(office):
    add_program(office)
    for name in ("legacy", "horizon", "program"):
        office.sign(name, 2030)
        office.issue(name, 2030)
    write(office, "horizon/2030/schedule.csv", "fiscal_year,tuition,refunds\n2031,0,5\n")
    v = office.load("program", 2030)
    assert [x["standing"] for x in v.results()["tiers"].values()] == ["issued", "changed", "draft"]
    assert "params/horizon/2030/schedule.csv" in v.standing.warning
    text = words(office, v)
    assert "The results for the College Tier have not yet been issued." in text
    assert "for the Horizon Tier have changed since they were issued" in text


def test_the_fingerprint_tells_one_tiers_file_from_anothers(office):
    add_program(office)
    before = office.load("program", 2030).standing.fingerprint
    paths = [office.path(f"{name}/2030/schedule.csv") for name in ("legacy", "college")]
    for path, text in zip(paths, [path.read_text() for path in reversed(paths)], strict=True):
        path.write_text(text)
    assert office.load("program", 2030).standing.fingerprint != before


def test_a_tiers_doubts_reach_the_letter_the_table_and_the_command(office):
    add_program(office, pooled=False)
    office.put(PROGRAM, {"tiers": "[legacy, horizon, tiny]"})
    office.put("horizon/2030/valuation.yaml", {"assets.market_value": 1000})
    write(office, "tiny/2030/census.csv", "type,entrance_year,Units Purchased\nfour_year,2033,2\n")
    v = office.load("program", 2030)
    assert "We did not use the column “Units Purchased”" in words(office, v)
    assert any("Units Purchased" in row.cells[0] for row in exhibits.tier_doubts(v).rows)
    said = office.run("check", "program", 2030)
    assert "Units Purchased" in said
    assert "legacy and horizon each have assets of $1,000" in said


def test_what_only_one_plan_has_is_refused_and_never_given_as_zero(office):
    add_program(office)
    v = office.load("program", 2030)
    exists = {entry.name: entry.exists for entry in listing(v.figures)}
    assert (exists["liability"], exists["assumed_return"]) == (True, False)
    for exhibit in (exhibits.holdings, exhibits.projection, exhibits.assumption_table):
        with pytest.raises(UserError, match="this report combines tiers"):
            exhibit(v)


def test_a_tiers_faulty_record_is_said_in_the_letter_and_its_study_is_its_own(office):
    add_program(office, pooled=False)
    office.put(PROGRAM, {"tiers": "[legacy, tiny]"})
    write(office, "tiny/2030/census.csv", "id,type,entrance_year\n" + "1,four_year,2033\n" * 2)
    text = words(office, office.load("program", 2030))
    assert text.count("Our checks found") == 1
    assert "records or totals that cannot all be right" in text
    assert "prepaid study legacy 2030" in office.refusal("study", "program", 2030)
