"""Adds to the HTML report a narrow drawing of each chart, whose text a phone can show full size."""

from collections.abc import Iterable

from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.outputs.charts import chart_svg


def with_phone_charts(html: str, exhibits: Iterable[Exhibit], accent: str) -> str:
    """Kept from the page that is printed, which would only be slowed by them."""
    for chart in (each for each in exhibits if isinstance(each, Chart)):
        wide, narrow = chart_svg(chart, accent, "report"), chart_svg(chart, accent, "phone")
        html = html.replace(f">{wide}</div>", f"><phone-chart>{narrow}</phone-chart>{wide}</div>")
    return html
