"""The contracts in force."""

import re
from collections.abc import Sequence

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.exhibits.catalog.common import needed, series
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import COUNT, PERCENT, YEAR
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import number, percent
from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.inputs.params.plan import ContractType
from valuation_core.model.grouping import totals
from valuation_core.studies.valuation import Valuation

_LENGTH = re.compile(r"([\d\u00bd.+ ]*[\d\u00bd])(?: years?)?")
_MOST_TYPES = 14
_COMMONEST = 6
# Earlier and later entrance years share a row, so that no census lengthens the report.
_YEARS_SHOWN = 20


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


def _count_tables(
    v: Valuation, id: str, title: str, heading: str, labels: Sequence[str], counts: Floats
) -> Several:
    """One table or, if the types are too many for a page, one for each group of them."""
    types = list(v.plan.contract_types.values())
    if len(types) <= _MOST_TYPES:
        return Several([_count_table(id, title, heading, labels, types, counts)])
    tables: list[Table] = []
    for group in dict.fromkeys(kind.group for kind in types):
        members = [i for i, kind in enumerate(types) if kind.group == group]
        for first in range(0, len(members), _MOST_TYPES):
            part = members[first : first + _MOST_TYPES]
            name = f"{id}-{len(tables) + 1}" if tables else id
            kinds = [types[i] for i in part]
            tables.append(
                _count_table(
                    name,
                    f"{title}: {group or 'other types'}",
                    heading,
                    labels,
                    kinds,
                    counts[:, part],
                )
            )
    return Several(tables)


def _count_table(
    id: str,
    title: str,
    heading: str,
    labels: Sequence[str],
    types: list[ContractType],
    counts: Floats,
) -> Table:
    total = Column("Total", COUNT, adds=tuple(range(1, len(types) + 1)))
    # Under a group's heading, "4 years" can be "4", which lets a dozen types stand upright.
    in_years = all(kind.group and _LENGTH.fullmatch(kind.label) for kind in types)
    headings = [_LENGTH.sub(r"\1", kind.label) if in_years else kind.label for kind in types]
    columns = [Column(text, COUNT, kind.group) for text, kind in zip(headings, types, strict=True)]
    table = TableBuilder([Column(heading), *columns, total, Column("Share", PERCENT)])
    everyone = counts.sum() or 1
    rows = [
        table.line(label, *row, row.sum(), row.sum() / everyone)
        for label, row in zip(labels, counts, strict=True)
    ]
    table.total("Total", adds=rows)
    table.line("Share", *counts.sum(axis=0) / everyone, counts.sum() / everyone, format=PERCENT)
    return table.table(id, title, unit="By kind of contract and years bought" * in_years)


def contracts_by_entrance(v: Valuation) -> Several:
    """Counts by year of college entrance and contract type."""
    years, counts = _by_entrance(v)
    ends = {v.year - _YEARS_SHOWN: " or before", v.year + _YEARS_SHOWN: " or later"}
    labels = [f"{year}{ends.get(year, '')}" for year in years.tolist()]
    return _count_tables(
        v, "by-entrance", "Contracts by year of entrance", "Entrance", labels, counts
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
        v, "by-payment", "Contracts by payment plan", "Payment plan", labels, counts
    )


def entrance_chart(v: Valuation) -> Chart:
    """Contracts by year of entrance."""
    years, counts = _by_entrance(v)
    counts, ahead = counts.sum(axis=1), years > v.year
    parts = {f"{v.year} or earlier": counts * ~ahead, f"After {v.year}": counts * ahead}
    share = counts[ahead].sum() / counts.sum()
    return Chart(
        "entrance-chart",
        f"College entrance is after {v.year} for {percent(share, 0)} of contracts",
        "columns",
        tuple(years.tolist()),
        tuple(series(label, part) for label, part in parts.items() if part.any()),
        COUNT,
        f"The largest class is {years[counts.argmax()]}, with {number(counts.max())} contracts.",
        unit="Contracts by year of college entrance",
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
    shown = {labels[i]: counts[i] for i in order[:_COMMONEST]}
    if rest := counts[order[_COMMONEST:]].sum():
        shown["All other types"] = rest
    return Chart(
        "type-chart",
        f"The most common type makes up {percent(counts.max() / counts.sum(), 0)} of contracts",
        "bars",
        tuple(shown),
        (series("Contracts", shown.values()),),
        COUNT,
        " ".join(f"{label}: {number(count)}." for label, count in shown.items()),
        unit="Contracts by type",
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
