"""Draws an author's figure, to the same bytes each time."""

import base64
import io
import re
import sys
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary
from xml.etree import ElementTree

import matplotlib
import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator, MaxNLocator, ScalarFormatter, StrMethodFormatter

from valuation_core.errors import UserError
from valuation_core.exhibits.inserts import Plot
from valuation_core.outputs.plots.data import plotted
from valuation_core.outputs.type import fonts
from valuation_core.outputs.type.setting import PAGE_WIDTH

_DPI = 200
_MOST_SHAPES = 5_000
_LEAST_SCALE = 0.8  # of the type, when a figure is too large for its page
_PAGE_HEIGHT = {False: 560, True: 400}  # points, with room for a title and notes
_COUNTER = count(1)
_SERIALS: WeakKeyDictionary[Figure, int] = WeakKeyDictionary()


def whole_figure(plot: Any) -> Figure:
    """The figure that holds whatever a plotting call returned."""
    while isinstance(plot, np.ndarray | list | tuple) and len(plot):
        plot = plot[-1] if isinstance(plot, tuple) else plot[0]
    if hasattr(plot, "gcf"):  # pyplot itself
        plot = plot.gcf()
    figure = getattr(getattr(plot, "figure", None), "figure", None)
    if not isinstance(figure, Figure):
        message = f"figure takes a matplotlib figure or axes, not {type(plot).__name__}."
        raise UserError.at("", f"{message} For a DataFrame, write figure(df.plot(), ...).")
    return figure


def draw_plot(figure: Figure, landscape: bool = False) -> Plot:
    """The figure with no title. It is closed, or the notebook would show it a second time."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)
    if len(figure.get_children()) < 2:
        raise UserError.at("", "the figure is empty. plt.show() clears it, so leave that out.")
    size = figure.get_size_inches()
    room = np.array([PAGE_WIDTH[landscape], _PAGE_HEIGHT[landscape]]) / 72
    figure.set_size_inches(size * min(1, *(room / _LEAST_SCALE / size)))
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            _label_plainly(axis)
    _keep_dollar_signs(figure)
    png = _saved(figure, "png", {"Software": None})
    settings: Any = {"svg.hashsalt": "prepaid", "svg.image_inline": True}
    settings["svg.fonttype"] = "none" if _is_in_our_fonts(figure) else "path"
    with matplotlib.rc_context(settings):
        root = ElementTree.fromstring(_saved(figure, "svg", {"Date": None}))
    width, height = map(float, root.attrib["viewBox"].split()[2:])
    width *= min(1, PAGE_WIDTH[landscape] / width, _PAGE_HEIGHT[landscape] / height)
    svg = _for_a_page(root) if sum(1 for _ in root.iter()) <= _MOST_SHAPES else ""
    picture, serial = base64.b64encode(png).decode(), _SERIALS.setdefault(figure, next(_COUNTER))
    drawn = _described(figure), svg, picture, round(width, 1), plotted(figure)
    return Plot("", "", *drawn, landscape=landscape, serial=serial)


def _saved(figure: Figure, kind: str, metadata: dict[str, Any]) -> bytes:
    content = io.BytesIO()
    figure.savefig(
        content, format=kind, dpi=_DPI, metadata=metadata, bbox_inches="tight", pad_inches=0.03
    )
    return content.getvalue()


def _label_plainly(axis: Axis) -> None:
    """Left alone, matplotlib writes 2022.5 for a year and 1e7 for ten million."""
    if type(axis.get_major_formatter()) is not ScalarFormatter or axis.get_scale() != "linear":
        return
    low, high = axis.get_data_interval()
    if 1900 <= low <= high <= 2151:
        if isinstance(axis.get_major_locator(), AutoLocator):
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    elif 1000 <= max(abs(low), abs(high)) < np.inf and high - low >= 10:
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _keep_dollar_signs(figure: Figure) -> None:
    """Two amounts in one label are not a formula."""
    for text in figure.findobj(Text):
        if len(re.findall(r"(?<!\\)\$[\d(]", words := text.get_text())) == words.count("$") > 1:
            text.set_parse_math(False)


def _is_in_our_fonts(figure: Figure) -> bool:
    """If so its text stays text, which can be searched. Any other is drawn as outlines."""
    return all(
        text.get_fontfamily()[0] in fonts.FAMILIES
        and not fonts.lacking(text.get_text())
        and not (text.get_parse_math() and text.get_text().count("$") > 1)
        for text in figure.findobj(Text)
        if text.get_text()
    )


def _described(figure: Figure) -> str:
    """Alt text for a figure whose author gave none."""
    parts = [figure.get_suptitle()]
    for axes in figure.axes:
        parts += [axes.get_title("left"), axes.get_title()]
        shown = axes.get_ylabel() or ", ".join(axes.get_legend_handles_labels()[1])
        parts.append(" by ".join(filter(None, (shown, axes.get_xlabel()))))
    return f"A chart: {'. '.join(dict.fromkeys(filter(None, parts)))}".removesuffix(": ")


def _for_a_page(root: ElementTree.Element) -> str:
    """An <svg> with nothing that would act on the rest of the page that holds it."""
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element[:] = [each for each in element if not each.tag.endswith(("}style", "}metadata"))]
        for name in [name for name in element.attrib if name.endswith("}href")]:
            element.set("href", element.attrib.pop(name))
        if element.tag == "g":
            element.attrib.pop("id", None)
        # WeasyPrint would read a style as the page's CSS.
        for declaration in filter(str.strip, element.attrib.pop("style", "").split(";")):
            name, _, value = declaration.partition(":")
            element.set(name.strip(), value.strip())
        if family := element.get("font-family"):
            element.set("font-family", family.split(",")[0].strip("'"))
    root.attrib = {"viewBox": root.attrib["viewBox"], "stroke-linejoin": "round"}
    return ElementTree.tostring(root, "unicode")
