"""The experience study's charts: actual rates with their intervals, against those assumed."""

from valuation_core.exhibits.catalog.common import series
from valuation_core.exhibits.catalog.experience import FORMATS
from valuation_core.exhibits.chart import Chart
from valuation_core.studies.experience.finding import Line
from valuation_core.studies.valuation import Valuation

_SERIES = {
    "Actual": "actual_rate",
    "Lower 95% limit": "rate_low",
    "Upper 95% limit": "rate_high",
    "Assumed at the time": "expected_rate",
}
_FINDINGS = {
    "above": "were above those assumed",
    "below": "were below those assumed",
    "within": "differed from those assumed by no more than chance, taken as a whole",
    "unknown": "cannot be judged from these censuses",
}


def study_cancellation_chart(v: Valuation) -> Chart | None:
    """Yearly rates of cancellation."""
    return _chart(v, "cancellations", "Cancellations", "Share canceling in a year")


def study_start_chart(v: Valuation) -> Chart | None:
    """The share of unused contracts that started."""
    return _chart(v, "starts", "Starts", "Share of unused contracts starting in a year")


def study_pace_chart(v: Valuation) -> Chart | None:
    """Units drawn by a contract in use."""
    unit = f"{v.plan.unit.name.capitalize()} drawn in a year by a contract in use"
    return _chart(v, "pace", "The amounts drawn", unit)


def study_refund_chart(v: Valuation) -> Chart | None:
    """Yearly rates of refund after entrance."""
    return _chart(v, "refunds", "Refunds after entrance", "Share refunded in a year")


def _chart(v: Valuation, key: str, subject: str, unit: str) -> Chart | None:
    """One row would only repeat the table."""
    finding = v.study.findings[key]
    if len(pools := [line for line in finding.pools if line.exposure]) < 2:
        return None
    figures = [line.figures() for line in pools]
    return Chart(
        f"study-{key}-chart",
        f"{subject} {_FINDINGS[finding.total.verdict]}",
        "intervals",
        tuple(map(_name, pools)),
        tuple(series(label, (x[name] for x in figures)) for label, name in _SERIES.items()),
        FORMATS[key][3],
        "Each actual rate with its 95% interval, beside the rate assumed at the time.",
        unit,
    )


def _name(line: Line) -> str:
    years = "all years" if line.pool == "All" else f"year{'s' * (' to ' in line.pool)} {line.pool}"
    years = years.replace("or more", "on")
    return f"{line.group_label}: {years}" if line.group_label else years.capitalize()
