"""An audit of a plan that has a census, and the statistics behind the return analysis."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from valuation_core import UserError, exhibits, load
from valuation_core.inputs.params.audit import Reported
from valuation_core.studies.audit.capital_markets import return_range
from valuation_core.studies.audit.comparison import SideBySide

TINY = Path(__file__).parents[1] / "fixtures" / "tiny"
RETAINED = "retained: {assets: 700000, liability: 900000}, tolerance: 2%"


def audited(tmp_path, block):
    shutil.copytree(TINY / "params", tmp_path / "params")
    with (tmp_path / "params/tiny/2030/valuation.yaml").open("a") as file:
        file.write(f"audit: {{{block}}}\n")
    return load("tiny", 2030, tmp_path)


def test_the_range_of_returns_agrees_with_a_simulation():
    sigma = np.sqrt(np.log(1 + (0.15 / 1.07) ** 2))
    growth = 1.07 * np.random.default_rng(1).lognormal(-(sigma**2) / 2, sigma, (200_000, 8))
    assert (growth.mean(), growth.std()) == approx((1.07, 0.15), abs=5e-4)
    compound = growth.prod(axis=1) ** (1 / 8) - 1
    ours = return_range(0.07, 0.15, 8, 0.065)
    quartiles = np.percentile(compound, [25, 50, 75])
    assert [ours.lower, ours.median, ours.upper] == approx(quartiles, abs=5e-4)
    assert ours.probability == approx((compound >= 0.065).mean(), abs=0.004)


@pytest.mark.parametrize(("liability", "agrees"), [(102, True), (98, True), (102.01, False)])
def test_a_difference_agrees_up_to_the_tolerance_and_no_further(liability, agrees):
    theirs, ours = Reported(assets=99, liability=100), Reported(assets=99, liability=liability)
    assert SideBySide(theirs, ours, 0.02).replicated is agrees


def test_a_figure_that_only_one_actuary_has_does_not_agree():
    ours = Reported(assets=99, pv_contract_payments=1, liability=100)
    compared = SideBySide(Reported(assets=99, liability=100), ours, 0.02)
    assert compared.difference("pv_contract_payments") is None
    assert not compared.replicated


def test_with_a_census_the_reviewing_column_is_computed(tmp_path):
    v = audited(tmp_path, f"{RETAINED}, claims_reserves: [10%]")
    table = exhibits.results_compared(v)
    assert table.columns[2].heading == "Reviewing actuary, computed"
    assert table.rows[2].cells[1:3] == (900_000, v.liability)
    assert table.rows[2].cells[-1] == "No"
    assert v.results()["audit"]["claims_reserves"] == [{"reserve": 0.1, "needed": approx(290_000)}]


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("ages: [grade_13]", "grade_13 is not one of the ages"),
        ("expense_methods: {Load: {load: 5%}}", "Add a `pricing` block"),
        ("select_rates: {tuition_growth: {x: [5%]}}", "x is not one of the tuition indexes"),
    ],
)
def test_a_faulty_block_is_refused_with_its_line(tmp_path, extra, message):
    with pytest.raises(UserError, match=rf"valuation.yaml:\d+ .*{message}"):
        audited(tmp_path, f"{RETAINED}, {extra}")


def test_a_cost_that_prices_cover_is_not_called_an_omission(tmp_path):
    assert len(load("mpact", 2012).audit.price_omissions) == 3
    shutil.copytree(TINY.parents[2] / "params/mpact", tmp_path / "params/mpact")
    path = tmp_path / "params/mpact/2012/valuation.yaml"
    text = path.read_text("utf-8").replace("bias_load: {}", "bias_load: {university: 1.6%}")
    path.write_text(text.replace("late_fee: 15", "late_fee: 3000"), "utf-8")
    assert load("mpact", 2012, tmp_path).audit.price_omissions == ["the way that schools bill"]
