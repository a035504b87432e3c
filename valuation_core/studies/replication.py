"""Our results beside a published report's."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from valuation_core.errors import Problems, UserError, suggest
from valuation_core.inputs.consistency.place import Place
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.records.published import (
    PrintedFlows,
    Published,
    PublishedSeries,
    Shown,
    read_published,
)
from valuation_core.model.grouping import padded
from valuation_core.model.result import Result, value
from valuation_core.studies.base_case import with_schedule
from valuation_core.studies.results import results as computed_results
from valuation_core.studies.results import summary
from valuation_core.studies.valuation import Valuation

# A difference is material above 1% of the figure, unless rounding in print could explain it.
_MATERIAL = 0.01
_ROUNDING: dict[Shown, float] = {
    "dollars": 100, "cents": 1, "millions": 50_000, "percent": 0.001, "year": 0, "number": 0.05,
}  # fmt: skip


@dataclass(frozen=True)
class Comparison:
    """One published figure and ours."""

    label: str
    published: float | None
    computed: float | None
    shown: Shown = "dollars"
    reason: str = ""

    @property
    def difference(self) -> float | None:
        if self.published is None or self.computed is None:
            return None
        return self.computed - self.published

    @property
    def material(self) -> bool:
        if self.difference is None or self.published is None or self.shown == "year":
            return self.published != self.computed
        return abs(self.difference) > max(_MATERIAL * abs(self.published), _ROUNDING[self.shown])


@dataclass(frozen=True)
class Replication:
    """Comparisons by heading, and by fiscal year for each printed series."""

    published: Published
    figures: dict[str, list[Comparison]]
    series: list[tuple[PublishedSeries, dict[int, Comparison]]]
    reconciliation: list[tuple[str, Result]]
    """The printed cash flows valued as printed, and again after each step. Empty without steps."""

    @property
    def published_liability(self) -> float | None:
        figures = (x for group in self.published.figures.values() for x in group)
        return next((x.published for x in figures if x.result == "liability"), None)


def replicate(v: Valuation) -> Replication | None:
    if not (document := read_published(v.settings)):
        return None
    published, results = document.value, computed_results(v)
    steps: list[tuple[str, Result]] = []
    if flows := published.printed_flows:
        steps = _reconcile(v, flows, Place(document, Problems()) / "printed_flows")
        results["rerun"] = summary(steps[0][1])
        if flows.reconciliation:
            results["reconciled"] = summary(steps[-1][1])
    figures = {
        heading: [
            Comparison(
                figure.label,
                figure.published,
                _look_up(results, figure.result, document.locate("figures", heading, i)),
                figure.shown,
                figure.reason,
            )
            for i, figure in enumerate(group)
        ]
        for heading, group in published.figures.items()
    }
    series = [
        (each, _by_year(each, results, document.locate("series", i)))
        for i, each in enumerate(published.series)
    ]
    return Replication(published, figures, series, steps if steps[1:] else [])


def _reconcile(v: Valuation, flows: PrintedFlows, at: Place) -> list[tuple[str, Result]]:
    """The printed cash flows valued as printed, and again after each step."""
    assumed = _overlaid(v.assumptions, flows.set, at)
    steps = [("The cash flows as printed", rerun(v, flows, assumed))]
    for i, step in enumerate(flows.reconciliation):
        assumed = _overlaid(assumed, step.set, at / "reconciliation" / i)
        loaded = tuple(amount * (1 + step.load) for amount in flows.tuition)
        flows = flows.model_copy(update={"tuition": loaded})
        steps.append((step.label, rerun(v, flows, assumed)))
    return steps


def _overlaid(base: Assumptions, changes: dict[str, Any], at: Place) -> Assumptions:
    if assumed := (at / "set").overlaid(base, changes):
        return assumed
    raise UserError(*at.problems.found)


def rerun(v: Valuation, flows: PrintedFlows, assumptions: Assumptions) -> Result:
    """The printed cash flows, valued as a supplied schedule."""
    tuition, years = np.array(flows.tuition), len(flows.tuition)
    receipts = np.array(flows.contract_payments, float)
    case = replace(v.case, assumptions=assumptions, census=None, contract_payments=receipts)
    refunds = padded(np.array(flows.refunds, float), years)
    return value(with_schedule(case, Schedule({}, {}, tuition, refunds)))


def _by_year(series: PublishedSeries, results: dict[str, Any], where: str) -> dict[int, Comparison]:
    rows = {row["fiscal_year"]: row for row in _look_up(results, series.of, where)}
    return {
        year: Comparison(
            str(year),
            amount,
            sum(_look_up(rows[year], key, where) for key in series.result)
            if year in rows
            else None,
        )
        for year, amount in series.published.items()
    }


def _look_up(results: Any, path: str, where: str) -> Any:
    """Follow a dotted path. A list of rows is entered by the value in its first column."""
    for key in path.replace("%", "").split("."):
        if results is None:
            return None
        if isinstance(results, list):
            results = {_row_key(next(iter(row.values()))): row for row in results}
        if not isinstance(results, dict) or key not in results:
            names = results if isinstance(results, dict) else ()
            raise UserError.at(where, f"The results have no {key} in {path}. {suggest(key, names)}")
        results = results[key]
    return results


def _row_key(value: object) -> str:
    """A fraction is named by its percentage, since a path cannot hold a decimal point."""
    return f"{value * 100:g}" if isinstance(value, float) else str(value)
