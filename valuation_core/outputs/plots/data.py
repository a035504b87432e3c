"""The figures that a plot draws, read back from its lines, bars, points and slices."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

from valuation_core.exhibits.frames.tables import frame_table
from valuation_core.exhibits.table import Table

_MOST_POINTS = 10_000  # beyond which they are a cloud, and no table


class _Series(NamedTuple):
    label: str
    along: str
    places: list[Any]
    values: list[Any]


def plotted(figure: Figure) -> Table:
    """A column for each series if they share their places, and otherwise a row for each point."""
    found = [series for axes in figure.axes for series in _series(axes)]
    if not found or sum(len(series.places) for series in found) > _MOST_POINTS:
        return Table("", "", (), ())
    along = found[0].along
    if all(series.places == found[0].places for series in found):
        frame = pd.DataFrame([series.values for series in found], [each.label for each in found]).T
        frame.index = pd.Index(found[0].places, name=along)
    else:
        points = [(s.label, x, y) for s in found for x, y in zip(s.places, s.values, strict=True)]
        frame = pd.DataFrame(points, columns=["Series", along, "Value"])
    return frame_table(frame.replace([np.inf, -np.inf], np.nan))


def _series(axes: Axes) -> Iterator[_Series]:
    def named(artist: Any) -> str:
        label = str(artist.get_label() or "_")
        return axes.get_ylabel() or "Value" if label.startswith(("_", "None")) else label

    across = axes.get_xlabel()
    for line in axes.get_lines():
        if line.get_transform() == axes.transData:  # not a level drawn across the axes
            xs, ys = (np.ma.filled(np.ma.ravel(each)) for each in line.get_data())
            if len(xs) == len(ys) > 0:
                places = _places(axes.xaxis, list(pd.Index(xs)), loosely=False)
                yield _Series(
                    named(line), across, places, list(np.ravel(line.get_ydata(orig=False)))
                )
    for bars in axes.containers:
        if isinstance(bars, BarContainer) and bars.datavalues is not None:
            upright = bars.orientation != "horizontal"
            axis = axes.xaxis if upright else axes.yaxis
            centers = [round(float(bar.get_center()[0 if upright else 1]), 9) for bar in bars]
            places = _places(axis, centers, loosely=True)
            values = list(np.ravel(bars.datavalues))
            yield _Series(named(bars), axis.get_label_text(), places, values)
    for points in axes.collections:
        if isinstance(points, PathCollection):
            xs, ys = np.ma.filled(np.ma.asarray(points.get_offsets(), float), np.nan).T
            yield _Series(named(points), across, list(xs), list(ys))
    if slices := [patch for patch in axes.patches if isinstance(patch, Wedge)]:
        shares = [(each.theta2 - each.theta1) / 360 for each in slices]
        yield _Series("Share", "", [each.get_label() for each in slices], shares)


def _places(axis: Axis, places: Sequence[Any], loosely: bool) -> list[Any]:
    """Bars, and lines over names, stand at 0, 1, 2 and so on, under their real labels."""
    labels = {tick: label.get_text() for tick, label in _ticks(axis)}
    if all(isinstance(x, float | int | np.number) and np.isfinite(x) for x in places):
        nearest = [round(x) if loosely else x for x in places]
        if nearest == list(range(len(places))) and all(labels.get(x) for x in nearest):
            return [int(text) if (text := labels[x]).isdecimal() else text for x in nearest]
    return list(places)


def _ticks(axis: Axis) -> Iterator[tuple[float, Any]]:
    return zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
