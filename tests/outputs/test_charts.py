import io
import math
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from tests.exhibits import samples
from tests.exhibits.samples import ACCENT, CHARTS, chart
from valuation_core.exhibits.chart import Mark
from valuation_core.exhibits.formats import COUNT, MILLIONS, PERCENT
from valuation_core.outputs.charts import chart_png, chart_svg
from valuation_core.outputs.charts.canvas import width_of
from valuation_core.outputs.charts.layout import spread, ticks

SHAPES = ("lines", "fan", "columns", "bars", "waterfall", "tornado", "histogram")
BY_ID = {each.id: each for each in CHARTS}


def drawn(exhibit):
    return ElementTree.fromstring(chart_svg(exhibit, ACCENT))


def words(exhibit):
    return [text.text for text in drawn(exhibit).findall("{*}text")]


def assert_labels_are_clear(exhibit):
    svg, boxes = drawn(exhibit), []
    _, _, right, bottom = map(float, svg.get("viewBox").split())
    for text in svg.findall("{*}text"):
        width = width_of(text.text, bold=text.get("font-weight") == "600")
        x = (
            float(text.get("x"))
            - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
        )
        y = float(text.get("y"))
        assert -0.1 <= x <= right - width + 0.1, text.text
        assert 6.5 <= y <= bottom - 2, text.text
        boxes.append((text.text, x, x + width, y))
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[1] or b[2] <= a[1] or abs(a[3] - b[3]) >= 9, (a, b)


@pytest.mark.parametrize("name", BY_ID)
def test_no_label_touches_another_or_leaves_the_chart(name):
    assert_labels_are_clear(BY_ID[name])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    "values", [(0, 0), (5e6, 5e6), (-3e9, 1), (-2e6, -1e6), (None, 1e6), (None, None)]
)
def test_every_shape_draws_flat_negative_and_missing_figures(shape, values):
    assert_labels_are_clear(chart(shape, (2030, 2031), {"Assets": values}))


def test_eight_coincident_lines_are_each_named_and_drawn_differently():
    exhibit = chart("lines", (1, 2), dict.fromkeys(samples.SCENARIOS, (1e6, 2e6)), compact=True)
    assert_labels_are_clear(exhibit)
    assert all(label in " ".join(words(exhibit)) for label in samples.SCENARIOS)
    paths = drawn(exhibit).findall("{*}path")
    looks = {tuple(map(path.get, ("stroke", "stroke-width", "stroke-dasharray"))) for path in paths}
    assert len({look for look in looks if look[1] and look[1] not in ("0.4", "0.5")}) >= 8


def bar_lengths(exhibit):
    filled = (
        path.get("d").split()
        for path in drawn(exhibit).findall("{*}path")
        if path.get("fill") != "none"
    )
    return [float(d[4]) - float(d[1]) for d in filled]


def test_bars_are_in_proportion_to_their_figures():
    lengths = bar_lengths(BY_ID["tornado"])
    assert [x / lengths[4] * 6.5 for x in lengths] == pytest.approx(
        list(samples.SCENARIOS.values())[1:], abs=0.002
    )


def test_a_waterfall_cuts_its_levels_short_so_that_small_steps_show():
    exhibit = chart("waterfall", "ABCD", {"Surplus": (-900e6, 2e6, -1e6, -899e6)})
    opening, gain, loss, _ = bar_lengths(exhibit)
    assert opening < 0 and gain > 100 and loss == pytest.approx(-gain / 2, abs=0.05)
    assert {"$(900.0)", "+$2.0", "$(1.0)", "$(899.0)"} <= set(words(exhibit))


def test_a_part_too_small_to_see_is_still_named():
    parts = {"Large": (9e6,), "Small": (100,)}
    assert "Small under $0.1" in words(chart("bars", ["Assets"], parts))
    assert "Small (too small to see)" in words(chart("columns", [2030], parts))


def test_markup_and_dollar_signs_in_labels_stay_text():
    assert samples.MARKUP in words(BY_ID["named"])
    label = 'a" style="x: y" 1.23456 <g id="z">'
    assert label in words(chart("tornado", [label], {"Gain": [1]}))


def test_the_alt_text_states_the_finding():
    assert (
        drawn(CHARTS[0]).find("{*}title").text
        == "The fund runs out in fiscal 2034. Assets fall each year."
    )


def test_a_chart_is_the_same_whatever_matplotlibs_settings():
    first = chart_svg.__wrapped__(CHARTS[0], ACCENT), chart_png(CHARTS[0], ACCENT)
    with matplotlib.rc_context({"text.usetex": True, "lines.marker": "o", "savefig.bbox": "tight"}):
        assert (chart_svg.__wrapped__(CHARTS[0], ACCENT), chart_png(CHARTS[0], ACCENT)) == first
    assert Image.open(io.BytesIO(first[1])).width == 6.5 * 220


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"marks": (Mark("Target", math.nan),)}, "Target holds nan"),
        ({"categories": (1, 2)}, "one value per category"),
        ({"series": ()}, "nothing to draw"),
        ({"shape": "fan"}, "odd number"),
        ({"shape": "waterfall"}, "takes one series"),
    ],
)
def test_a_chart_that_cannot_be_drawn_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        replace(CHARTS[0], **change)


def test_a_figure_that_is_not_a_number_is_refused():
    with pytest.raises(ValueError, match="Assets holds nan"):
        chart("lines", (1, 2), {"Assets": (1, math.nan)})


def test_ticks_are_round_and_have_only_the_decimals_that_they_need():
    assert list(ticks([-18e6, 33e6], MILLIONS, 4).values()) == ["$(20)", "0", "$20", "$40"]
    assert list(ticks([0, 0.014], PERCENT, 3).values()) == ["0.0%", "0.5%", "1.0%", "1.5%"]
    assert list(ticks([0, 2], COUNT, 7).values()) == ["0", "1", "2"]


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.floats(-20, 120), max_size=8))
def test_spread_labels_keep_their_order_and_their_distance(wanted):
    wanted.sort()
    centers = spread(wanted, [12] * len(wanted), 0, 100)
    assert all(b - a > 11.999 for a, b in pairwise(centers))
    assert all(5.999 < center < 94.001 for center in centers)
