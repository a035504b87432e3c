"""The experience study on simulated plans. benchmarks/study.py runs the trials at full size."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from scripts.sample.history import PLAN, TRUTH, Truth, write_history
from scripts.sample.trials import behavior_gains, coverage
from tests.support.reading import read_section
from valuation_core import exhibits, load
from valuation_core.outputs.charts import chart_svg

ROOT = Path(__file__).parents[3]
SECTION = ROOT / "notebooks/experience_study.ipynb"


def prose(v, path=SECTION):
    return "\n".join(each for each in read_section(v, path) if isinstance(each, str))


def test_the_intervals_hold_the_truth_about_95_times_in_100(tmp_path):
    found = coverage(tmp_path, 5_000, 3, range(8))
    covered, of = (sum(side) for side in zip(*found.values(), strict=True))
    assert of > 100
    assert 0.91 < covered / of < 0.99


def test_the_proposals_remove_most_of_next_years_gain_and_are_not_made_twice(tmp_path):
    truth = replace(TRUTH, refund_rate=0, part_time_share=0)
    before, after = behavior_gains(tmp_path, 10_000, 4, 1, truth)
    assert abs(after) < abs(before) / 4
    remarks = load(PLAN, 2023, tmp_path).study.summary.remarks
    assert all("already" in remarks[name] for name in ("cancellations", "starts", "bias_load"))
    text = prose(load(PLAN, 2023, tmp_path))
    assert "already reflect the experience for cancellations before entrance, start of use" in text
    assert "We propose no change" not in text


def test_the_proposals_remove_most_of_the_gain_from_refunds_after_entrance(tmp_path):
    before, after = behavior_gains(tmp_path, 10_000, 4, 1, Truth(refund_rate=0.05))
    assert abs(after) < abs(before) / 4
    assert "already" in load(PLAN, 2023, tmp_path).study.summary.remarks["refunds"]


def test_the_yaml_and_the_what_if_are_the_same_assumptions_and_nothing_is_written(tmp_path):
    write_history(tmp_path, 3_000, 3, 1)
    files = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    v = load(PLAN, 2022, tmp_path)
    tried, text = v.what_if(**v.study.proposals), prose(v)
    assert files == {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert "# Experience Study" in text
    assert "It is not a valuation" in text

    path = v.settings.year_folder / "valuation.yaml"
    params = yaml.safe_load(path.read_text())
    params["assumptions"] |= yaml.safe_load(v.study.yaml)["assumptions"]
    path.write_text(yaml.safe_dump(params))
    pasted = load(PLAN, 2022, tmp_path)
    assert pasted.liability == pytest.approx(tried.liability)
    assert pasted.surplus - v.surplus == pytest.approx(v.study.effects["all"].surplus)


def test_the_sample_says_why_its_refunds_were_high():
    v = load("sample", 2025, ROOT)
    paid = v.study.refunds_paid
    assert (paid.paid, paid.expected) == pytest.approx(v.gain_loss.payments["Refunds"])
    assert abs(paid.other.excess) < 0.001 * paid.paid
    assert "91% above those expected" in prose(v)
    assert "no refund after entrance" in prose(v)
    assert "Our experience study" in prose(v, ROOT / "notebooks/assumptions.ipynb")
    assert "experience study" not in prose(
        load("sample", 2024, ROOT), ROOT / "notebooks/assumptions.ipynb"
    )
    # The simulator pays exactly the load that is assumed.
    assert v.study.bias_load.ratio[0] == pytest.approx(1)


def test_no_output_holds_an_id():
    v = load("sample", 2025, ROOT)
    shown = [x if isinstance(x, str) else x.to_frame().to_csv() for x in read_section(v, SECTION)]
    ids = set(v.inputs.census.table.columns["id"].to_pylist())
    assert not ids & set(re.findall(r"[\d.]+", json.dumps([shown, v.study.results()])))


def test_a_chart_draws_each_interval_beside_its_assumption():
    chart = exhibits.study_start_chart(load("sample", 2025, ROOT))
    actual, low, high, assumed = (series.values[0] for series in chart.series)
    assert low < actual < high
    assert assumed == pytest.approx(0.65)
    assert "Assumed at the time" in chart_svg(chart, "#17456b")
