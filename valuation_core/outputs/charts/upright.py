"""Charts whose values run up the page: lines, fan, columns and histogram."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count, cycle, pairwise

from valuation_core.exhibits.chart import Chart, Series
from valuation_core.exhibits.formats import DECIMAL, accounting
from valuation_core.outputs.charts.canvas import (
    DARK,
    FAINT,
    INK,
    LEADING,
    MEDIUM,
    Canvas,
    Point,
    Stroke,
    ink_on,
    width_of,
    wrap,
)
from valuation_core.outputs.charts.layout import (
    LEADER,
    Callout,
    Scale,
    call_out,
    callout_height,
    category_names,
    spread,
    stacked,
    ticks,
)

_PLOT_HEIGHT = {False: 178, True: 112}  # by whether the chart is compact
_LABELS_SHARE = 0.261  # of the width
_LEADER_WIDTH, _KEY_WIDTH = 20, 16
_AXIS_WIDTH = 24
_MARK = Stroke(INK, 0.8, (5, 3))
_LESSER_LINES = (
    Stroke(DARK, 1.1),
    Stroke(DARK, 1.1, (4, 2)),
    Stroke(DARK, 1.3, (1, 1.5)),
    Stroke(MEDIUM, 1.6),
    Stroke(DARK, 1.1, (6, 1.5, 1.2, 1.5)),
    Stroke(MEDIUM, 1.6, (2, 1.2)),
    Stroke(INK, 0.6),
    Stroke(MEDIUM, 1.6, (6, 1.5)),
)


@dataclass(frozen=True)
class _Plot:
    left: float
    right: float
    y: Scale

    @property
    def bottom(self) -> float:
        return self.y.start


@dataclass(frozen=True)
class _Ending:
    """Where a line ends, for the label at its side."""

    label: str
    point: Point
    stroke: Stroke | None = None
    emphasis: bool = False


def lines(canvas: Canvas, chart: Chart) -> None:
    plot, xs = _line_plot(canvas, chart)
    leading = [series for series in chart.series if series.emphasis] or [chart.series[0]]
    accented = cycle(Stroke(canvas.accent, 2.1, dashes) for dashes in ((), (3, 1), (1, 1)))
    lesser, endings = cycle(_LESSER_LINES), []
    for series in sorted(chart.series, key=lambda series: series in leading):
        stroke = next(accented if series in leading else lesser)
        if drawn := _trace(canvas, _points(series, xs, plot.y), stroke):
            endings.append(_Ending(series.label, drawn[-1], stroke, series in leading))
    _label_sides(canvas, chart, plot, endings)


def fan(canvas: Canvas, chart: Chart) -> None:
    plot, xs = _line_plot(canvas, chart)
    edges = [_present(_points(series, xs, plot.y)) for series in chart.series]
    middle = len(edges) // 2
    for n in range(middle):
        if outline := edges[n] + edges[-1 - n][::-1]:
            canvas.area(outline, canvas.tint(0.84 - 0.4 * n / middle))
    _zero_line(canvas, plot)
    _trace(canvas, edges[middle], Stroke(canvas.accent, 2.1))
    endings = [
        _Ending(series.label, edge[-1], emphasis=n == middle)
        for n, (series, edge) in enumerate(zip(chart.series, edges, strict=True))
        if edge
    ]
    _label_sides(canvas, chart, plot, endings)


def columns(canvas: Canvas, chart: Chart) -> None:
    stacks = [stacked(chart, n) for n in range(len(chart.categories))]
    named = [n for n, each in enumerate(chart.series) if any(each.values) and chart.series[1:]]
    values = [0, *(end for stack in stacks for _, end in stack), *(x.value for x in chart.marks)]
    hairline = (max(values) - min(values)) / _PLOT_HEIGHT[chart.compact] / 2
    seen = {n for n in named if any(abs(x or 0) > hairline for x in chart.series[n].values)}
    labels = {n: chart.series[n].label + " (too small to see)" * (n not in seen) for n in named}
    top = callout_height(canvas, list(labels.values()), _AXIS_WIDTH) + 6
    plot = _plot(canvas, chart, values, [mark.label for mark in chart.marks], top)
    slot = (plot.right - plot.left) / len(stacks)
    xs, half = [plot.left + slot * (n + 0.5) for n in range(len(stacks))], min(slot * 0.37, 22)
    for x, stack in zip(xs, stacks, strict=True):
        for n, (start, end) in enumerate(stack):
            if start != end:
                canvas.box(x - half, plot.y(end), x + half, plot.y(start), canvas.fill(n))
    callouts: list[Callout] = []
    for n in named:
        taken = [callout.point[0] for callout in callouts if callout.has_leader]
        _, x, stack = max(
            (_prominence(stack, n) * (0.01 if x in taken else 1), x, stack)
            for x, stack in zip(xs, stacks, strict=True)
        )
        upper, lower = sorted(map(plot.y, stack[n]))
        point = (x, min(upper + 5, (upper + lower) / 2))
        where = point if n in seen else (canvas.width, top)
        callouts.append(Callout(labels[n], where, canvas.fill(n), has_leader=n in seen))
    call_out(canvas, callouts, _AXIS_WIDTH, top - 4)
    for callout in (callout for callout in callouts if callout.has_leader):
        canvas.dot(callout.point, 1.2, ink_on(callout.fill))
    _zero_line(canvas, plot)
    _label_categories(canvas, chart, plot, xs)
    _label_sides(canvas, chart, plot, [])


def histogram(canvas: Canvas, chart: Chart) -> None:
    style, heights = chart.category_format or DECIMAL, chart.series[0].values
    labels = [f"{mark.label} {accounting(mark.value, style)}" for mark in chart.marks]
    top = callout_height(canvas, labels, _AXIS_WIDTH) + 6
    plot = _plot(canvas, chart, [0, *(height or 0 for height in heights)], [], top)
    centers = [float(center) for center in chart.categories]
    half = min((abs(b - a) for a, b in pairwise(centers)), default=1) / 2
    reach = [min(centers) - half, max(centers) + half, *(mark.value for mark in chart.marks)]
    x = Scale(min(reach), max(reach), plot.left + 4, plot.right - 4)
    for center, height in zip(centers, heights, strict=True):
        left, right = x(center - 0.9 * half), x(center + 0.9 * half)
        canvas.box(left, plot.y(height or 0), right, plot.bottom, canvas.tint(0.55))
    callouts = []
    for mark, label in zip(chart.marks, labels, strict=True):
        stroke = Stroke(canvas.accent, 1.6) if mark is chart.marks[-1] else _MARK
        canvas.line([(x(mark.value), top - 4), (x(mark.value), plot.bottom)], stroke)
        callouts.append(Callout(label, (x(mark.value), top - 4)))
    call_out(canvas, callouts, _AXIS_WIDTH, top - 4)
    _zero_line(canvas, plot)
    found = ticks(reach, style, 8).items()
    _label_foot(canvas, chart, plot, [(x(at), [s]) for at, s in found if x.low <= at <= x.high])


def _plot(
    canvas: Canvas, chart: Chart, values: Iterable[float], sides: Sequence[str], top: float = 6
) -> _Plot:
    """Draw the value axis, leaving room at the right for the labels in `sides`."""
    labels = [_side_lines(canvas, label) for label in sides]
    height = max(_PLOT_HEIGHT[chart.compact], sum(map(_side_height, labels)))
    found = ticks(values, chart.format, 5 if chart.compact else 7)
    keys = _KEY_WIDTH * (chart.shape == "lines")
    margin = max((width_of(x, bold=True) + _LEADER_WIDTH + keys + 3 for x in labels), default=0)
    y = Scale(min(found), max(found), top + height, top)
    plot = _Plot(width_of(list(found.values())) + 6, canvas.width - margin, y)
    for value, text in found.items():
        canvas.line([(plot.left, y(value)), (plot.right, y(value))], Stroke(FAINT))
        canvas.text(plot.left - 5, y(value), text, "right", DARK)
    return plot


def _line_plot(canvas: Canvas, chart: Chart) -> tuple[_Plot, list[float]]:
    values = [value for series in chart.series for value in series.values if value is not None]
    values += [mark.value for mark in chart.marks]
    if values and min(values) < max(values) / 2:  # start from zero unless that hides the movement
        values.append(0)
    sides = [series.label for series in chart.series] + [mark.label for mark in chart.marks]
    plot = _plot(canvas, chart, values, sides)
    numbers = [x for x in chart.categories if not isinstance(x, str)]
    places = numbers if len(numbers) == len(chart.categories) else range(len(chart.categories))
    x = Scale(min(places), max(places), plot.left + 8, plot.right)
    xs = [x(place) for place in places]
    _zero_line(canvas, plot)
    _label_categories(canvas, chart, plot, xs)
    return plot, xs


def _zero_line(canvas: Canvas, plot: _Plot) -> None:
    if plot.y.low <= 0 <= plot.y.high:
        canvas.line([(plot.left, plot.y(0)), (plot.right, plot.y(0))], Stroke(INK, 0.6))


def _points(series: Series, xs: Sequence[float], y: Scale) -> list[Point]:
    pairs = zip(xs, series.values, strict=True)
    return [(x, math.nan if value is None else y(value)) for x, value in pairs]


def _present(points: Iterable[Point]) -> list[Point]:
    return [point for point in points if not math.isnan(point[1])]


def _trace(canvas: Canvas, points: list[Point], stroke: Stroke) -> list[Point]:
    """Draw a line, with a dot at its end and wherever a point stands alone."""
    if drawn := _present(points):
        canvas.line(points, stroke)
        alone = (p for n, p in enumerate(points) if _present(points[max(n - 1, 0) : n + 2]) == [p])
        for point in dict.fromkeys([*alone, drawn[-1]]):
            canvas.dot(point, 1 + stroke.width * 0.7, stroke.color)
    return drawn


def _prominence(stack: Sequence[tuple[float, float]], n: int) -> float:
    """A leader goes to a tall part of a series that has little stacked over it."""
    height, cover = abs(stack[n][1] - stack[n][0]), max(map(max, stack)) - max(stack[n])
    return height * height / (height + 4 * cover) if height else 0


def _side_lines(canvas: Canvas, label: str) -> list[str]:
    return wrap(label, _LABELS_SHARE * canvas.width, bold=True)


def _side_height(lines: Sequence[str]) -> float:
    return len(lines) * LEADING + 2.5


def _label_sides(canvas: Canvas, chart: Chart, plot: _Plot, endings: list[_Ending]) -> None:
    """Draw the marks, then label them and the lines at the right."""
    for mark in chart.marks:
        level = plot.y(mark.value)
        canvas.line([(plot.left, level), (plot.right, level)], _MARK)
        endings = [*endings, _Ending(mark.label, (plot.right, level))]
    labels = [_side_lines(canvas, ending.label) for ending in endings]
    wanted = [ending.point[1] for ending in endings]
    heights = spread(wanted, list(map(_side_height, labels)), 0, plot.bottom + 5)
    for ending, label, y in zip(endings, labels, heights, strict=True):
        (end_x, end_y), x = ending.point, plot.right + _LEADER_WIDTH
        if end_x < plot.right - 1:
            canvas.line([(end_x, end_y), (plot.right + 3, end_y)], Stroke(MEDIUM, 0.4, (2, 4)))
        canvas.line([(plot.right + 3, end_y), (x - 2, y)], LEADER)
        if ending.stroke:  # a sample, which tells apart lines that nearly coincide
            canvas.line([(x, y), (x + _KEY_WIDTH - 3, y)], ending.stroke)
            x += _KEY_WIDTH
        color = canvas.accent if ending.emphasis else INK
        canvas.text(x + 1, y, label, color=color, bold=ending.emphasis)


def _label_categories(canvas: Canvas, chart: Chart, plot: _Plot, xs: Sequence[float]) -> None:
    """Label every category if there is room, or else every second, fifth, tenth and so on."""
    slot = min((abs(b - a) for a, b in pairwise(xs) if a != b), default=canvas.width)
    names = category_names(chart)
    longest = width_of([word for name in names for word in name.split()]) + 7
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step * slot >= longest)
    first = chart.categories[0]
    offset = 0 if isinstance(first, str) or step < 5 or step > len(xs) / 2 else -int(first) % step
    labels = [(x, wrap(name, step * slot - 5)) for x, name in zip(xs, names, strict=True)]
    _label_foot(canvas, chart, plot, labels[offset::step])


def _label_foot(
    canvas: Canvas, chart: Chart, plot: _Plot, labels: Sequence[tuple[float, list[str]]]
) -> None:
    top = plot.bottom + 5
    for x, label in labels:
        canvas.line([(x, plot.bottom), (x, plot.bottom + 3)], Stroke(MEDIUM))
        half = width_of(label) / 2
        center = min(max(x, half), canvas.width - half)
        canvas.text(center, top + len(label) * LEADING / 2, label, "center", DARK)
    canvas.height = top + LEADING * max((len(label) for _, label in labels), default=0) + 1
    if chart.category_label:
        middle = (plot.left + plot.right) / 2
        canvas.text(middle, canvas.height + 7, chart.category_label, "center", DARK)
        canvas.height += LEADING + 4
