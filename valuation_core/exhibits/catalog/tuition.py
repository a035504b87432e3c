"""Weighted average tuition and its history."""

from valuation_core.exhibits.catalog.common import needed, sentence_case, series
from valuation_core.exhibits.catalog.rules import payout_in_words
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import COUNT, DOLLARS, PERCENT, RATE, YEAR
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import academic_year, dollars, percent
from valuation_core.inputs.data.schools import Schools
from valuation_core.studies.tuition import compound_increase, spans
from valuation_core.studies.valuation import Valuation

_QUARTER_HOURS_PER_SEMESTER_HOUR = 1.5
_SIMPLE, _WEIGHTED = ", simple average", ", weighted"


def school_tables(v: Valuation) -> Several:
    """The derivation of each weighted average."""
    return Several(
        _school_table(v, payout, schools) for payout, schools in v.inputs.schools.items()
    )


def _school_table(v: Valuation, payout: str, schools: Schools) -> Table:
    weights, by_year = schools.enrollment.mean(axis=0), list(schools.enrollment)
    names = ["Latest year", "Year before", *(f"{n} years before" for n in range(2, 9))]
    enrollment = {"Enrollment": weights}
    if len(by_year) > 1:
        enrollment = dict(zip(names, by_year, strict=False)) | {"Average": weights}
    group = "Enrollment" if len(by_year) > 1 else ""
    table = TableBuilder(
        [
            Column("School"),
            *(Column(name, COUNT, group) for name in enrollment),
            Column("Weight", RATE),
            Column("Tuition and fees", DOLLARS),
        ]
    )
    shares = weights / weights.sum()
    schools_rows = zip(schools.names, *enrollment.values(), shares, schools.tuition, strict=True)
    rows = [table.line(*row) for row in schools_rows]
    sums = (counts.sum() for counts in enrollment.values())
    table.total(
        "Total, and weighted average", *sums, 1, Figure(v.case.tuition[payout], DOLLARS), adds=rows
    )
    highest = schools.tuition.max() / v.case.tuition[payout]
    return table.table(
        f"schools-{payout}",
        f"Weighted average tuition for {academic_year(v.case.calendar.academic_year + 1)}: "
        f"{v.plan.payouts[payout].label}",
        f"The highest tuition is {percent(highest, 0)} of the average.",
    )


def tuition_rates(v: Valuation) -> Table:
    """Each payout's tuition beside last year's."""
    last, year = needed(v, v.last_year_end, "prior"), v.case.calendar.academic_year + 1
    columns = [Column(academic_year(year - 1), DOLLARS), Column(academic_year(year), DOLLARS)]
    increase = Column("Increase", DOLLARS, adds=(2,), less=(1,))
    table = TableBuilder([Column(""), *columns, increase, Column("Change", RATE)])
    for name, payout in v.plan.payouts.items():
        now = v.case.tuition[name]
        before = last.tuition.get(name, now)
        table.line(payout.label, before, now, now - before, now / before - 1)
    title = f"Increase in {'weighted average' if v.inputs.schools else 'a year’s'} tuition"
    return table.table("tuition-rates", title, *(_by_hour(v, name) for name in v.plan.payouts))


def _by_hour(v: Valuation, payout: str) -> str:
    if "hour" not in v.plan.unit.name:
        return ""
    semester = v.case.tuition[payout] / v.plan.unit.per_year
    quarter = semester / _QUARTER_HOURS_PER_SEMESTER_HOUR
    return (
        f"{v.plan.payouts[payout].label}: now {dollars(semester, 2)} a semester hour, or "
        f"{dollars(quarter, 2)} a quarter hour."
    )


def _history(v: Valuation) -> dict[str, dict[int, float]]:
    """Each column of the history under its heading."""
    history = needed(v, v.inputs.tuition_history or None, "data.tuition_history")
    columns = {}
    for name, payout in v.plan.payouts.items():
        weighted = history.get(f"{name}_weighted")
        if plain := history.get(name):
            columns[payout.label + _SIMPLE * bool(weighted)] = plain
        if weighted:
            columns[payout.label + _WEIGHTED] = weighted
    return columns


def tuition_history(v: Valuation) -> Table:
    """Tuition year by year."""
    history = _history(v)
    pairs = [
        (Column("Tuition", DOLLARS, name), Column("Increase", PERCENT, name)) for name in history
    ]
    table = TableBuilder([Column("Academic year"), *(column for pair in pairs for column in pair)])
    years = sorted({year for column in history.values() for year in column})
    for year in years:
        cells: list[Cell] = []
        for x in history.values():
            cells += [
                x.get(year),
                x[year] / x[year - 1] - 1 if {year, year - 1} <= set(x) else None,
            ]
        table.line(academic_year(year), *cells)
    return table.table("tuition-history", "History of tuition and fees", _note(v))


def compound_increases(v: Valuation) -> Table | None:
    """The level yearly increase over each span of five, ten, ... years."""
    history = _history(v)
    table = TableBuilder([Column("Period"), *(Column(name, RATE) for name in history)])
    for span in max(map(spans, history.values()), key=len):
        table.line(f"Last {span} years", *(compound_increase(x, span) for x in history.values()))
    last = academic_year(max(year for column in history.values() for year in column))
    title = f"Compound yearly increase in tuition, to {last}"
    return table.table("compound-increases", title, _note(v)) if table.rows else None


def _note(v: Valuation) -> str:
    return v.params.data.tuition_history_note


def tuition_chart(v: Valuation) -> Chart:
    """Yearly increases against the assumption."""
    history = {
        name: x for name, x in _history(v).items() if not name.endswith(_WEIGHTED)
    } or _history(v)
    heading, principal = next(iter(history.items()))
    label = heading.removesuffix(_SIMPLE).removesuffix(_WEIGHTED)
    simple = "The lines are simple averages of the schools." * heading.endswith(_SIMPLE)
    code = next(name for name, x in v.plan.payouts.items() if x.label == label)
    kind = payout_in_words(v.plan, code)
    notes = (f"The assumed line is the long-term rate for {kind}.", simple)
    years = range(min(principal) + 1, max(principal) + 1)
    assumed = v.assumptions.tuition_growth[v.plan.payouts[code].index].ultimate
    lines = [
        series(
            name.removesuffix(_SIMPLE),
            (x[y] / x[y - 1] - 1 if {y, y - 1} <= set(x) else None for y in years),
            x is principal,
        )
        for name, x in history.items()
    ]
    average = compound_increase(principal, len(years)) or 0
    return Chart(
        "tuition-chart",
        f"{sentence_case(kind)} {'have' if kind.endswith('s') else 'has'} risen "
        f"{percent(average)} a year over {len(years)} years",
        "lines",
        tuple(years),
        (*lines, series("Assumed", [assumed] * len(years))),
        PERCENT,
        f"It went from {dollars(principal[years[0] - 1])} to {dollars(principal[years[-1]])}.",
        unit="Increase, by the year in which the academic year ends",
        category_format=YEAR,
        notes=tuple(filter(None, (*notes, _note(v)))),
    )
