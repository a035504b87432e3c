"""The contracts in force."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.exhibits.catalog.common import counted_as, needed, series
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import COUNT, DOLLARS, PERCENT, YEAR, Format
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import listed, number, percent
from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.inputs.params.plan import ContractType
from valuation_core.model.grouping import totals
from valuation_core.model.result import HALF_A_CENT
from valuation_core.studies.allocation import liability_by
from valuation_core.studies.valuation import Valuation

_LENGTH = re.compile(r"([\d\u00bd.+ ]*[\d\u00bd])(?: years?)?")
_ROOMY, _MOST_TYPES = 9, 14
_COMMONEST = 6
# Earlier and later entrance years share a row, so that no census lengthens the report.
_YEARS_SHOWN = 20
_BAND, _BANDS = 4, 5


def _census(v: Valuation) -> Census:
    return needed(v, v.inputs.census, "data.census").in_force


def _by_type(v: Valuation, rows: Integers, size: int) -> Floats:
    census, types = _census(v), len(v.plan.contract_types)
    return totals(rows * types + census.contract_type, census.count, size * types).reshape(
        size, types
    )


def _by_entrance(v: Valuation) -> tuple[Integers, Floats]:
    entrance = np.clip(_census(v).entrance_year, v.year - _YEARS_SHOWN, v.year + _YEARS_SHOWN)
    years = np.arange(entrance.min(), entrance.max() + 1)
    counts = _by_type(v, entrance - years[0], len(years))
    held = np.flatnonzero(counts.any(axis=1))
    return years[held[0] : held[-1] + 1], counts[held[0] : held[-1] + 1]


def entrance_bands(v: Valuation, entrance_year: Integers) -> tuple[list[str], Integers]:
    """A few runs of entrance years, and the run of each."""
    starts = v.year + 1 + _BAND * np.arange(_BANDS)
    labels = [f"{start}\N{EN DASH}{(start + _BAND - 1) % 100:02d}" for start in starts[:-1]]
    labels = [f"{v.year} or before", *labels, f"{starts[-1]} or later"]
    return labels, np.searchsorted(starts, entrance_year, side="right")


def _families(v: Valuation) -> dict[str, list[int]]:
    """The types of each table that has them across the page. None fits, if they are too many."""
    types = list(v.plan.contract_types.values())
    if len(types) <= _MOST_TYPES:
        return {"": list(range(len(types)))}
    groups: dict[str, list[int]] = {}
    for i, kind in enumerate(types):
        groups.setdefault(kind.group, []).append(i)
    fit = len(groups) == 2 and all(name and len(x) <= _MOST_TYPES for name, x in groups.items())
    return groups if fit else {}


def _count_tables(
    v: Valuation, id: str, title: str, heading: str, labels: Sequence[str], counts: Floats
) -> Several:
    """A table for each family of types or, if they are too many, one with a row for each type."""
    types, tables = list(v.plan.contract_types.values()), []
    for n, (group, members) in enumerate(_families(v).items(), 1):
        named = (f"{id}-{n}" if n > 1 else id, f"{title}: {group}" if group else title)
        kinds = [types[i] for i in members]
        tables.append(_count_table(*named, heading, labels, kinds, counts[:, members]))
    if len(tables) > 1:
        note = (
            f"The two tables together hold {number(counts.sum())} {v.plan.contract_noun}s. "
            "Each share is of this table’s total."
        )
        tables = [replace(table, notes=(*table.notes, note)) for table in tables]
    return Several(tables or [_type_rows(id, title, heading, labels, types, counts)])


def _type_rows(
    id: str,
    title: str,
    heading: str,
    labels: Sequence[str],
    types: list[ContractType],
    counts: Floats,
) -> Table:
    held, present = np.flatnonzero(counts.any(axis=1)), np.flatnonzero(counts.any(axis=0))
    columns = [Column(labels[i], COUNT, heading) for i in held.tolist()]
    names = [types[i].full_label for i in present.tolist()]
    return _with_totals("Contract type", columns, names, counts[held].T[present]).table(id, title)


def _count_table(
    id: str,
    title: str,
    heading: str,
    labels: Sequence[str],
    types: list[ContractType],
    counts: Floats,
) -> Table:
    if len(types) == 1:
        return _with_totals(heading, [], labels, counts).table(id, title)
    # Under a group's heading, "4 years" can be "4", which lets a dozen types stand upright.
    in_years = all(kind.group and _LENGTH.fullmatch(kind.label) for kind in types)
    headings = [_LENGTH.sub(r"\1", kind.label) if in_years else kind.label for kind in types]
    columns = [Column(text, COUNT, kind.group) for text, kind in zip(headings, types, strict=True)]
    table, everyone = _with_totals(heading, columns, labels, counts), counts.sum() or 1
    style = PERCENT if len(types) <= _ROOMY else Format("percent")
    table.line("Share", *counts.sum(axis=0) / everyone, counts.sum() / everyone, format=style)
    return table.table(id, title, unit="By kind of contract and years bought" * in_years)


def _with_totals(
    heading: str, columns: list[Column], labels: Sequence[str], counts: Floats
) -> TableBuilder:
    """Each row of counts under any columns given, with its total and its share."""
    total = Column("Total", COUNT, adds=tuple(range(1, len(columns) + 1)))
    table = TableBuilder([Column(heading), *columns, total, Column("Share", PERCENT)])
    rows = [
        table.line(label, *row[: len(columns)], row.sum(), row.sum() / (counts.sum() or 1))
        for label, row in zip(labels, counts, strict=True)
    ]
    table.total("Total", adds=rows)
    return table


def contracts_by_entrance(v: Valuation) -> Several:
    """Counts by year of college entrance and contract type."""
    years, counts = _by_entrance(v)
    ends = {v.year - _YEARS_SHOWN: " or before", v.year + _YEARS_SHOWN: " or later"}
    labels = [f"{year}{ends.get(year, '')}" for year in years.tolist()]
    if not _families(v):
        labels, band = entrance_bands(v, _census(v).entrance_year)
        counts = _by_type(v, band, len(labels))
    return _count_tables(
        v, "by-entrance", f"{counted_as(v)} by year of entrance", "Entrance", labels, counts
    )


def contracts_by_payment(v: Valuation) -> Several | None:
    """Counts by payment plan and contract type."""
    labels = [option.label for option in v.plan.payment_plans.values()]
    counts, plans = v.inputs.payment_options, _census(v).payment_plan
    if counts is None:
        if (plans == UNKNOWN).all():
            return None
        counts = _by_type(v, plans % (len(labels) + 1), len(labels) + 1)
        labels, counts = (
            ([*labels, "Not given"], counts) if counts[-1].any() else (labels, counts[:-1])
        )
    return _count_tables(
        v, "by-payment", f"{counted_as(v)} by payment plan", "Payment plan", labels, counts
    )


def entrance_chart(v: Valuation) -> Chart:
    """Contracts by year of entrance."""
    years, counts = _by_entrance(v)
    counts, ahead = counts.sum(axis=1), years > v.year
    parts = {f"{v.year} or earlier": counts * ~ahead, f"After {v.year}": counts * ahead}
    share = counts[ahead].sum() / counts.sum()
    return Chart(
        "entrance-chart",
        f"College entrance is after {v.year} for {percent(share, 0)} of {v.plan.contract_noun}s",
        "columns",
        tuple(years.tolist()),
        tuple(series(label, part) for label, part in parts.items() if part.any()),
        COUNT,
        f"The largest class is {years[counts.argmax()]}, with {number(counts.max())} "
        f"{v.plan.contract_noun}s.",
        unit=f"{counted_as(v)} by year of college entrance",
        category_format=YEAR,
        compact=True,
    )


def type_chart(v: Valuation) -> Chart | None:
    """The commonest contract types."""
    labels = [kind.full_label for kind in v.plan.contract_types.values()]
    counts = _by_entrance(v)[1].sum(axis=0)
    if np.count_nonzero(counts) < 2:
        return None
    order = np.argsort(-counts, kind="stable")
    named = _COMMONEST + int(np.count_nonzero(counts) == _COMMONEST + 1)  # no "other" of one
    shown = {labels[i]: counts[i] for i in order[:named]}
    if rest := counts[order[named:]].sum():
        shown["All other types"] = rest
    return Chart(
        "type-chart",
        f"The most common type, “{labels[order[0]]}”, makes up "
        f"{percent(counts.max() / counts.sum(), 0)} of {v.plan.contract_noun}s",
        "bars",
        tuple(shown),
        (series(counted_as(v), shown.values()),),
        COUNT,
        " ".join(f"{label}: {number(count)}." for label, count in shown.items()),
        unit=f"{counted_as(v)} by type",
    )


def supplied_years(v: Valuation) -> Table | None:
    """The years of tuition in a supplied schedule."""
    if not (v.inputs.schedule and (years := v.inputs.schedule.years)):
        return None
    columns = (Column(v.plan.payouts[name].label, COUNT) for name in years)
    table = TableBuilder([Column("Fiscal year", YEAR), *columns])
    rows = enumerate(zip(*years.values(), strict=True), v.year + 1)
    table.total("Total", adds=[table.line(year, *row) for year, row in rows])
    return table.table("supplied-years", "Years of tuition expected to be drawn")


def liability_by_type(v: Valuation) -> Table | None:
    """The liability for each type of contract in force."""
    parts = liability_by(v.result, "contract_type")
    if parts.contracts is None or not parts.codes:
        return None
    table = TableBuilder(
        [
            Column("Contract type"),
            Column(counted_as(v), COUNT),
            Column("Average", DOLLARS),
            Column("Liability", DOLLARS),
            Column("Share", PERCENT),
        ]
    )
    rows = [
        table.line(label, count, Figure(amount / count, DOLLARS), amount, amount / v.liability)
        for label, count, amount in zip(parts.labels, parts.contracts, parts.amounts, strict=True)
    ]
    note = ""
    if abs(rest := parts.remainder) >= HALF_A_CENT:
        rows.append(table.line("Not divided", None, None, rest, rest / v.liability))
        note = f"The undivided amount belongs to the plan as a whole: {_shared_costs(v)}."
    table.total("Total", parts.contracts.sum(), None, v.liability, 1, adds=rows)
    return table.table("liability-by-type", "The liability by type of contract", note)


def liability_by_payout(v: Valuation) -> Table:
    """The liability for each kind of tuition that the plan pays."""
    parts = liability_by(v.result, "payout")
    table = TableBuilder([Column(""), Column("Liability", DOLLARS), Column("Share", PERCENT)])
    lines = [*zip(parts.labels, parts.amounts, strict=True), ("Not divided", parts.remainder)]
    rows = [table.line(label, x, x / v.liability) for label, x in lines if abs(x) >= HALF_A_CENT]
    table.total("Total", v.liability, 1, adds=rows)
    note = "The undivided amount is what we do not trace to one payout, such as any refunds and "
    note += "general expenses" + ", with the simulation’s effect" * bool(v.measure.simulator) + "."
    return table.table(
        "liability-by-payout",
        "The liability by payout",
        note * (abs(parts.remainder) >= HALF_A_CENT),
    )


def _shared_costs(v: Valuation) -> str:
    expenses = v.assumptions.expenses
    costs = {
        "its administrative budget": expenses.administrative or expenses.one_time,
        "its investment expenses": expenses.investment,
        "the difference that the simulation makes": v.measure.simulator,
    }
    return listed([cost for cost, applies in costs.items() if applies] or ["its general costs"])
