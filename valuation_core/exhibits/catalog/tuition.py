"""Weighted average tuition and its history."""

from valuation_core.exhibits.catalog.common import needed, series
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import CENTS, COUNT, DOLLARS, PERCENT, RATE, YEAR
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import academic_year, counted, dollars, percent
from valuation_core.inputs.data.schools import Schools
from valuation_core.model.grouping import totals
from valuation_core.studies.tuition import compound_increase, whole_dollars
from valuation_core.studies.valuation import Valuation

_QUARTER_HOURS_PER_SEMESTER_HOUR = 1.5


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
    """The average by year, by contract and by hour, beside last year's."""
    last, unit = needed(v, v.last_year_end, "prior"), v.plan.unit
    year = v.case.calendar.academic_year + 1
    columns = [Column(academic_year(year - 1), CENTS), Column(academic_year(year), CENTS)]
    increase = Column("Increase", CENTS, adds=(2,), less=(1,))
    table = TableBuilder([Column(""), *columns, increase, Column("Change", RATE)])
    for name, payout in v.plan.payouts.items():
        pair = last.tuition.get(name, v.case.tuition[name]), v.case.tuition[name]
        years = {"One year": 1.0}
        if "hour" in unit.name:
            years["Semester hour"] = 1 / unit.per_year
            years["Quarter hour"] = 1 / unit.per_year / _QUARTER_HOURS_PER_SEMESTER_HOUR
        if (usual := _usual_years(v, name)) > 1:
            years[counted(usual, "year").capitalize()] = usual
        rows = {label: [share * x for x in pair] for label, share in years.items()}
        growth = 1 + v.assumptions.tuition_growth[payout.index].at(year + 1)
        rows["One year, with a year’s assumed growth"] = [whole_dollars(x * growth) for x in pair]
        table.heading(payout.label)
        for label, (before, now) in rows.items():
            table.line(label, before, now, now - before, now / before - 1)
    return table.table("tuition-rates", "Increase in weighted average tuition")


def _usual_years(v: Valuation, payout: str) -> int:
    """The length of the commonest contract that buys only this payout."""
    if (census := v.case.census) is None:
        return 1
    types = list(v.plan.contract_types.values())
    counts = totals(census.contract_type, census.count, len(types))
    alone = [
        (n, t.years[payout]) for n, t in zip(counts, types, strict=True) if [*t.years] == [payout]
    ]
    return int(max(alone, default=(0, 1))[1])


def _history(v: Valuation) -> dict[str, dict[int, float]]:
    """Each column of the history under its heading."""
    history = needed(v, v.inputs.tuition_history or None, "data.tuition_history")
    return {
        payout.label + note: history[name + suffix]
        for name, payout in v.plan.payouts.items()
        for suffix, note in (("", ""), ("_weighted", ", weighted"))
        if history.get(name + suffix)
    }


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
    return table.table("tuition-history", "History of tuition and fees")


def compound_increases(v: Valuation) -> Table | None:
    """The level yearly increase over each span of five, ten, ... years."""
    history = _history(v)
    table = TableBuilder([Column("Period"), *(Column(name, RATE) for name in history)])
    for span in range(5, max(map(len, history.values())), 5):
        table.line(f"Last {span} years", *(compound_increase(x, span) for x in history.values()))
    return table.table("compound-increases", "Compound yearly increase") if table.rows else None


def tuition_chart(v: Valuation) -> Chart:
    """Yearly increases against the assumption."""
    history = {
        name: x for name, x in _history(v).items() if not name.endswith(", weighted")
    } or _history(v)
    label, principal = next(iter(history.items()))
    years = range(min(principal) + 1, max(principal) + 1)
    assumed = v.assumptions.tuition_growth[next(iter(v.plan.tuition_indexes))].ultimate
    lines = [
        series(
            name,
            (x[y] / x[y - 1] - 1 if {y, y - 1} <= set(x) else None for y in years),
            x is principal,
        )
        for name, x in history.items()
    ]
    average = compound_increase(principal, len(years)) or 0
    return Chart(
        "tuition-chart",
        f"{label} tuition has risen {percent(average)} a year over {len(years)} years",
        "lines",
        tuple(years),
        (*lines, series("Assumed", [assumed] * len(years))),
        PERCENT,
        f"It went from {dollars(principal[years[0] - 1])} to {dollars(principal[years[-1]])}.",
        unit="Increase, by the year in which the academic year ends",
        category_format=YEAR,
        notes=(f"The assumed line is the long-term rate for {label.lower()} tuition.",),
    )
