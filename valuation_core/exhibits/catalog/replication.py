"""Published figures beside ours."""

from valuation_core.exhibits.catalog.common import depletion, text_table
from valuation_core.exhibits.formats import CENTS, DECIMAL, DOLLARS, RATE, YEAR, Format
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.inputs.records.published import PublishedSeries, Shown
from valuation_core.studies.present_values import shortfall
from valuation_core.studies.replication import Comparison, replicate
from valuation_core.studies.valuation import Valuation

_FORMATS: dict[Shown, Format] = {
    "dollars": DOLLARS,
    "cents": CENTS,
    "millions": DOLLARS,
    "percent": RATE,
    "year": YEAR,
    "number": DECIMAL,
}
_UNEXPLAINED = "We have not found the reason for this difference."


def has_published(v: Valuation) -> bool:
    """Whether there are published figures to compare with."""
    return (v.settings.year_folder / "published.yaml").is_file()


def _cells(x: Comparison) -> list[Cell]:
    absent = "Never" if x.shown == "year" else "None"
    cells: list[Cell] = [
        absent if figure is None else figure for figure in (x.published, x.computed)
    ]
    if x.difference is None:
        return cells
    return [*cells, Figure(x.difference, Format("number")) if x.shown == "year" else x.difference]


def replication_figures(v: Valuation) -> Several | None:
    """Each published figure, ours, the difference, and the reason for a material one."""
    if not (replication := replicate(v)):
        return None
    tables = []
    for n, (heading, group) in enumerate(replication.figures.items(), 1):
        columns = (Column(name, DOLLARS) for name in ("Published", "Computed", "Difference"))
        table, reasons = TableBuilder([Column(""), *columns]), dict[str, str]()
        for x in group:
            reason = x.reason or _UNEXPLAINED * x.material
            letter = reason and reasons.setdefault(reason, f"({chr(ord('a') + len(reasons))})")
            table.line(f"{x.label} {letter}".strip(), *_cells(x), format=_FORMATS[x.shown])
        notes = [f"{letter} {reason}" for reason, letter in reasons.items()]
        if any(x.shown == "millions" for x in group):
            notes.append("Round published amounts were printed to the nearest $100,000.")
        tables.append(table.table(f"replication-{n}", f"Published and computed: {heading}", *notes))
    return Several(tables)


def replication_series(v: Valuation) -> Several | None:
    """Printed projections beside ours, year by year."""
    if not (replication := replicate(v)):
        return None
    pairs = [replication.series[i : i + 2] for i in range(0, len(replication.series), 2)]
    return Several(_series_table(n, pair) for n, pair in enumerate(pairs, 1))


def _series_table(n: int, series: list[tuple[PublishedSeries, dict[int, Comparison]]]) -> Table:
    headings = ("Published", "Computed", "Difference")
    columns = (Column(heading, DOLLARS, each.label) for each, _ in series for heading in headings)
    table = TableBuilder([Column("Fiscal year", YEAR), *columns])
    for year in sorted({year for _, rows in series for year in rows}):
        rows = [rows.get(year, Comparison("", None, None)) for _, rows in series]
        table.line(year, *(cell for x in rows for cell in (x.published, x.computed, x.difference)))
    notes = (
        f"{each.label}: {each.reason or _UNEXPLAINED}"
        for each, rows in series
        if each.reason or any(x.material for x in rows.values())
    )
    return table.table(f"replication-years-{n}", "Published and computed, year by year", *notes)


def replication_reconciliation(v: Valuation) -> Table | None:
    """From the value of the printed cash flows to the published liability, step by step."""
    if not (replication := replicate(v)) or not replication.reconciliation:
        return None
    after = "After this step"
    table = TableBuilder(
        [
            Column(""),
            Column("Present value", DOLLARS),
            Column("Fund runs out", YEAR, after),
            Column("Payments left unmet", DOLLARS, after),
        ]
    )
    rows, so_far = [], 0.0
    for label, x in replication.reconciliation:
        future = depletion(x.depletion_year), shortfall(x).total
        rows.append(table.line(label, x.liability - so_far, *future))
        so_far = x.liability
    ours = table.total("Value of the printed cash flows", so_far, adds=rows, style="subtotal")
    if (published := replication.published_liability) is not None:
        theirs = table.line("Less: published liability", published)
        table.total("Difference that remains", so_far - published, adds=[ours], less=[theirs])
    title = "From the printed cash flows to the published liability"
    return table.table("replication-reconciliation", title)


def replication_findings(v: Valuation) -> Table | None:
    """Points to note in the published report."""
    if not (replication := replicate(v)) or not replication.published.findings:
        return None
    title, rows = "Points to note in the published report", replication.published.findings.items()
    return text_table("replication-findings", title, ("Subject", "Finding"), rows)
