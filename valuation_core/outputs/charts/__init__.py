"""Draws a chart as SVG for the page, or as PNG for Word."""

import io
import re
from collections.abc import Callable
from functools import lru_cache
from html import escape
from typing import Any

import matplotlib

from valuation_core.exhibits.chart import Chart
from valuation_core.outputs.charts import horizontal, upright
from valuation_core.outputs.charts.canvas import Canvas
from valuation_core.outputs.type.setting import CHART_WIDTHS, Medium

_SHAPES: dict[str, Callable[[Canvas, Chart], None]] = {
    "lines": upright.lines,
    "fan": upright.fan,
    "columns": upright.columns,
    "histogram": upright.histogram,
    "bars": horizontal.bars,
    "waterfall": horizontal.waterfall,
    "tornado": horizontal.tornado,
    "intervals": horizontal.intervals,
}
_GROUP = re.compile(r"\s*(?:<g id=[^>]*>|</g>)")
_SHAPE = re.compile(r"<(?:path|text) [^>]*>")
_PNG_DPI = 220


def alt_text(chart: Chart) -> str:
    return f"{chart.title.rstrip('.')}. {chart.description}".strip()


@lru_cache(maxsize=64)
def chart_svg(chart: Chart, accent: str, medium: Medium = "report") -> str:
    """An <svg> element whose text is text, set in the page's fonts."""
    content, height = _saved(chart, accent, medium, format="svg")
    # Drop the header, with its date and page-wide style, and the groups, whose ids would repeat.
    shapes = _GROUP.sub("", content.decode().partition("</defs>")[2]).rstrip()
    shapes = _SHAPE.sub(lambda tag: _tidied(tag[0]), shapes)
    return (
        f'<svg class="drawing" role="img" viewBox="0 0 {CHART_WIDTHS[medium]} {height:g}"'
        ' stroke-linejoin="round" xmlns="http://www.w3.org/2000/svg">'
        f"<title>{escape(alt_text(chart))}</title>{shapes}"
    )


def chart_png(chart: Chart, accent: str) -> bytes:
    return _saved(chart, accent, "report", format="png", dpi=_PNG_DPI, metadata={"Software": None})[
        0
    ]


def _tidied(tag: str) -> str:
    """Styles as attributes, or WeasyPrint reads them as the page's CSS; and shorter numbers."""

    def attributes(style: re.Match[str]) -> str:
        pairs = (declaration.split(": ") for declaration in style[1].split("; "))
        return " ".join(f'{name}="{value}"' for name, value in pairs)

    tag = re.sub(r' transform="rotate\(-?0 [^"]*"', "", re.sub(r'style="([^"]*)"', attributes, tag))
    return " ".join(re.sub(r"(\.\d\d)\d+", r"\1", tag).split())


def _saved(chart: Chart, accent: str, medium: Medium, **options: Any) -> tuple[bytes, float]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # whatever this machine's matplotlibrc says
        matplotlib.rcParams.update({"svg.fonttype": "none", "path.snap": False})
        canvas, content = Canvas(accent, CHART_WIDTHS[medium]), io.BytesIO()
        _SHAPES[chart.shape](canvas, chart)
        canvas.save(content, **options)
    return content.getvalue(), canvas.height
