"""Scales, ticks, and labels that keep clear of one another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from matplotlib.ticker import MaxNLocator

from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DASH, Format, accounting, shown_value
from valuation_core.outputs.charts.canvas import (
    DARK,
    LEADING,
    Canvas,
    Point,
    Stroke,
    width_of,
    wrap,
)

LEADER = Stroke(DARK, 0.4)
_GAP, _KEY = 12, 10


@dataclass(frozen=True)
class Scale:
    """Maps values from `low` to `high` onto points from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low) if self.high != self.low else 0.5
        return self.start + share * (self.end - self.start)


@dataclass(frozen=True)
class Callout:
    """A label for the thing at `point`, with a key in that thing's fill if it has one."""

    text: str
    point: Point
    fill: str = ""
    has_leader: bool = True


def ticks(values: Iterable[float], style: Format, most: int) -> dict[float, str]:
    """Round values that span these, labeled with no more decimals than they need."""
    values = list(values) or [0]
    low, high = min(values), max(values)
    if high - low <= 1e-9 * max(abs(high), 1):
        high = low + (0.01 if style.kind == "percent" else style.scale)
    whole = style.kind in ("number", "year") and style.places == 0
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole)
    found = [float(tick) for tick in locator.tick_values(low, high)]
    exponents = (shown_value(x, replace(style, places=6)).normalize().as_tuple()[2] for x in found)
    style = replace(style, places=max(0, *(-int(exponent) for exponent in exponents)))
    return {tick: accounting(tick, style).replace(DASH, "0") for tick in found}


def category_names(chart: Chart) -> list[str]:
    style = chart.category_format
    return [
        x if isinstance(x, str) else accounting(x, style).replace(DASH, "0") if style else f"{x:g}"
        for x in chart.categories
    ]


def stacked(chart: Chart, n: int) -> list[tuple[float, float]]:
    """Where each series starts and ends in the nth category. Negative values stack downward."""
    reached, spans = {True: 0.0, False: 0.0}, []
    for series in chart.series:
        value = series.values[n] or 0
        spans.append((reached[value >= 0], reached[value >= 0] + value))
        reached[value >= 0] += value
    return spans


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Centers for things of these sizes: in order, apart, and as near those wanted as can be."""
    order = sorted(range(len(wanted)), key=wanted.__getitem__)

    def start(run: list[int]) -> float:
        edge, starts = 0.0, []
        for n in run:
            starts.append(wanted[n] - edge - sizes[n] / 2)
            edge += sizes[n]
        return max(low, min(sum(starts) / len(starts), high - edge))

    runs: list[list[int]] = []  # of things that touch, and so move together
    for n in order:
        runs.append([n])
        while len(runs) > 1 and start(runs[-2]) + sum(sizes[i] for i in runs[-2]) > start(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    centers = [0.0] * len(wanted)
    for run in runs:
        edge = start(run)
        for n in run:
            centers[n], edge = edge + sizes[n] / 2, edge + sizes[n]
    return centers


def callout_height(canvas: Canvas, texts: Sequence[str], left: float) -> float:
    """The room that `call_out` needs above the things that it labels."""
    return max(map(len, _callout_lines(canvas, texts, left))) * LEADING + 8 if texts else 0


def call_out(canvas: Canvas, callouts: Sequence[Callout], left: float, floor: float) -> None:
    """A row of labels that stands on `floor`, each with a leader to its point."""
    labels = _callout_lines(canvas, [each.text for each in callouts], left)
    keys = [_KEY * bool(each.fill) for each in callouts]
    widths = [width_of(lines) + key for lines, key in zip(labels, keys, strict=True)]
    wanted, sizes = [each.point[0] for each in callouts], [width + _GAP for width in widths]
    centers = spread(wanted, sizes, left - _GAP / 2, canvas.width + _GAP / 2)
    for each, lines, key, width, center in zip(
        callouts, labels, keys, widths, centers, strict=True
    ):
        x, y = center - width / 2, floor - 8 - len(lines) * LEADING / 2
        canvas.text(x + key, y, lines)
        if each.fill:
            canvas.box(x, y - 3.5, x + 7, y + 3.5, each.fill)
        foot = min(max(each.point[0], x + 3.5), x + width - 3.5)
        if each.has_leader:
            canvas.line([(foot, floor - 7.5), (each.point[0], floor - 2), each.point], LEADER)


def _callout_lines(canvas: Canvas, texts: Sequence[str], left: float) -> list[list[str]]:
    if sum(width_of(text) + _KEY + _GAP for text in texts) <= canvas.width - left:
        return [[text] for text in texts]
    return [wrap(text, (canvas.width - left) / len(texts) - _KEY - _GAP) for text in texts]
