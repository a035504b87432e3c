"""Charts with a row for each category, which leaves room for long names."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import Format, accounting, shown_value
from valuation_core.outputs.charts.canvas import (
    DARK,
    FAINT,
    INK,
    LEADING,
    Canvas,
    Stroke,
    ink_on,
    width_of,
    wrap,
)
from valuation_core.outputs.charts.layout import (
    Callout,
    Scale,
    call_out,
    callout_height,
    category_names,
    stacked,
    ticks,
)

_NAMES_SHARE = 0.353  # of the width
_LOSS = "#a3acb3"
_AXIS = Stroke(INK, 0.6)


@dataclass(frozen=True)
class _Row:
    middle: float
    top: float
    bottom: float


def bars(canvas: Canvas, chart: Chart) -> None:
    stacks = [stacked(chart, n) for n in range(len(chart.categories))]
    totals = [sum(end - start for start, end in stack) for stack in stacks]
    labels = [accounting(total, chart.format) for total in totals]
    left, is_stack = _names_width(canvas, chart), len(chart.series) > 1
    ends = [0, *(end for stack in stacks for _, end in stack)]
    x = Scale(min(ends), max(ends), left, canvas.width - width_of(labels, bold=True) - 5)
    unnamed = set(range(len(chart.series))) if is_stack else set()
    for n, (name, stack) in enumerate(zip(category_names(chart), stacks, strict=True)):
        parts = {s: (x(start), x(end)) for s, (start, end) in enumerate(stack) if start != end}
        amounts = {s: _part(chart.series[s].values[n] or 0, chart.format) for s in parts}
        inside = {s for s, (a, b) in parts.items() if abs(b - a) > width_of(amounts[s]) + 6}
        names = {
            s: chart.series[s].label + ("" if s in inside else f" {amounts[s]}")
            for s in parts
            if s in unnamed
        }
        unnamed -= names.keys()
        canvas.height += callout_height(canvas, list(names.values()), left)
        row = _row(canvas, name, left, 26 if is_stack else 13, bold=is_stack)
        for s, (start, end) in parts.items():
            canvas.box(start, row.top, end, row.bottom, canvas.fill(s))
            if s in inside and is_stack:
                color = ink_on(canvas.fill(s))
                canvas.text((start + end) / 2, row.middle, amounts[s], "center", color)
        callouts = [
            Callout(text, (sum(parts[s]) / 2, row.top), canvas.fill(s)) for s, text in names.items()
        ]
        call_out(canvas, callouts, left, row.top)
        reach = x(max(0, *(end for _, end in stack)))
        canvas.text(reach + 4, row.middle, labels[n], bold=True)


def tornado(canvas: Canvas, chart: Chart) -> None:
    changes = [value or 0 for value in chart.series[0].values]
    left = _names_width(canvas, chart)
    margin = width_of([_change(change, chart.format) for change in changes]) + 6
    x = Scale(min(0, *changes), max(0, *changes), left + margin, canvas.width - margin)
    for name, change in zip(category_names(chart), changes, strict=True):
        _step(canvas, _ruled_row(canvas, name, left), x(0), x(change), change, chart.format)
    canvas.line([(x(0), 0), (x(0), canvas.height)], _AXIS)


def waterfall(canvas: Canvas, chart: Chart) -> None:
    opening, *changes, closing = (value or 0 for value in chart.series[0].values)
    first, *names, last = category_names(chart)
    levels = [*accumulate(changes, initial=opening)]
    base, left = _base([*levels, closing]), _names_width(canvas, chart)
    labels = [_change(value, chart.format) for value in (opening, *changes, closing)]
    margin, reach = width_of(labels, bold=True) + 6, [base, closing, *levels]
    x = Scale(min(reach), max(reach), left + margin, canvas.width - margin)

    def level(name: str, value: float) -> _Row:
        row = _ruled_row(canvas, name, left, bold=True)
        canvas.box(x(base), row.top, x(value), row.bottom, DARK)
        if base:  # the bar is cut short
            cut = x(base) + (9 if value > base else -9)
            for at in (cut - 2, cut + 2):
                slash = [(at + 2.5, row.top - 1), (at - 2.5, row.bottom + 1)]
                canvas.line(slash, Stroke("white", 1.6))
        _beside(canvas, row, x(value), value >= 0, accounting(value, chart.format), bold=True)
        return row

    rows = [level(first, opening)]
    for name, change, (start, end) in zip(names, changes, pairwise(levels), strict=True):
        rows.append(_ruled_row(canvas, name, left))
        _step(canvas, rows[-1], x(start), x(end), change, chart.format)
    rows.append(level(last, closing))
    for value, (above, below) in zip(levels, pairwise(rows), strict=True):
        canvas.line([(x(value), above.top), (x(value), below.bottom)], Stroke(INK, 0.4))
    if not base:
        for row in (rows[0], rows[-1]):
            canvas.line([(x(0), row.top - 3), (x(0), row.bottom + 3)], _AXIS)


def intervals(canvas: Canvas, chart: Chart) -> None:
    figures = [value for series in chart.series for value in series.values if value is not None]
    if figures and min(figures) < max(figures) / 2:  # from zero, unless that hides the intervals
        figures.append(0)
    left, axis = _names_width(canvas, chart), ticks(figures, chart.format, 7)
    x = Scale(min(axis), max(axis), left + 8, canvas.width - width_of(list(axis.values())) / 2 - 2)
    keys = [f"{chart.series[0].label}, with its interval", chart.series[3].label]
    second = x.start + width_of(keys[0]) + 46
    _estimate(canvas, 6, x.start + 10, (x.start, x.start + 20))
    canvas.text(x.start + 25, 6, keys[0])
    _comparison(canvas, 6, second)
    canvas.text(second + 6, 6, keys[1])
    top = canvas.height = 17
    rows = [_ruled_row(canvas, name, left) for name in category_names(chart)]
    for value, text in axis.items():
        canvas.line([(x(value), top), (x(value), canvas.height)], Stroke(FAINT))
        canvas.text(x(value), canvas.height + 9, text, "center", DARK)
    canvas.line([(0, canvas.height), (canvas.width, canvas.height)], _AXIS)
    canvas.height += LEADING + 6
    for n, row in enumerate(rows):
        estimate, low, high, against = (series.values[n] for series in chart.series)
        if estimate is not None:
            ends = None if low is None or high is None else (x(low), x(high))
            _estimate(canvas, row.middle, x(estimate), ends)
        if against is not None:
            _comparison(canvas, row.middle, x(against))


def _estimate(canvas: Canvas, y: float, x: float, ends: tuple[float, float] | None) -> None:
    if ends:
        canvas.line([(end, y) for end in ends], Stroke(canvas.tint(0.55), 3.5))
    canvas.dot((x, y), 3.2, canvas.accent)


def _comparison(canvas: Canvas, y: float, x: float) -> None:
    canvas.line([(x, y - 6), (x, y + 6)], Stroke(INK, 1.4))


def _base(levels: Sequence[float]) -> float:
    """Where the levels' bars start: at zero, unless they would dwarf the steps between them."""
    low, high = min(levels), max(levels)
    span = high - low
    if span and low > span:
        return low - span / 2
    if span and high < -span:
        return high + span / 2
    return 0


def _names_width(canvas: Canvas, chart: Chart) -> float:
    room = _NAMES_SHARE * canvas.width
    lines = [line for name in category_names(chart) for line in wrap(name, room, bold=True)]
    return width_of(lines, bold=True) + 10


def _row(canvas: Canvas, name: str, left: float, thickness: float, bold: bool) -> _Row:
    """Add a named row at the foot of the canvas."""
    lines = wrap(name, left - 10 + 1e-6, bold)
    height = max(thickness + 7, len(lines) * LEADING + 5)
    middle = canvas.height + height / 2
    canvas.text(0, middle, lines, bold=bold)
    canvas.height += height
    return _Row(middle, middle - thickness / 2, middle + thickness / 2)


def _ruled_row(canvas: Canvas, name: str, left: float, bold: bool = False) -> _Row:
    """A rule between rows carries the eye from a name to a bar far from it."""
    if canvas.height:
        canvas.line([(0, canvas.height), (canvas.width, canvas.height)], Stroke(FAINT))
    return _row(canvas, name, left, 14, bold)


def _step(
    canvas: Canvas, row: _Row, start: float, end: float, change: float, style: Format
) -> None:
    canvas.box(start, row.top, end, row.bottom, canvas.accent if change >= 0 else _LOSS)
    _beside(canvas, row, end, change >= 0, _change(change, style))


def _beside(
    canvas: Canvas, row: _Row, end: float, rightward: bool, text: str, bold: bool = False
) -> None:
    x = end + (4 if rightward else -4)
    canvas.text(x, row.middle, text, "left" if rightward else "right", bold=bold)


def _part(value: float, style: Format) -> str:
    """An amount that is there, even if it rounds to nothing."""
    least = 10.0**-style.places * (0.01 if style.kind == "percent" else style.scale)
    return (
        accounting(value, style)
        if shown_value(value, style)
        else f"under {accounting(least, style)}"
    )


def _change(value: float, style: Format) -> str:
    return "+" * (shown_value(value, style) > 0) + accounting(value, style)
