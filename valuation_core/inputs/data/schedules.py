"""Tables by year: supplied benefits, contract payments and the history of tuition."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.errors import Problems, UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import Field, TableData, read_table
from valuation_core.inputs.data.rows import Reader
from valuation_core.inputs.settings import Settings


@dataclass(frozen=True, eq=False)
class Schedule:
    """Benefits from another system. Each array starts with the first projected fiscal year."""

    years: dict[str, Floats]
    """Years of tuition, by payout."""
    balances: dict[str, Floats]
    """Today's account balance behind each of those years, by payout."""
    tuition: Floats
    """Dollars, on this valuation's assumptions."""
    refunds: Floats


def _read(
    settings: Settings, source: TableSource, year: Field, names: Sequence[str], read: Reader
) -> TableData:
    """A table with one row for each of a run of years, and at least one of the named columns."""
    fields = [year, *(Field(name, "number", additive=True, exact=True) for name in names)]
    table = read(source, settings.year_folder, fields, settings.shown(source))
    if not len(table) or not any(name in table for name in names):
        message = f"has no figures. Give a row for each year, with any of: {', '.join(names)}."
        raise UserError.at(settings.shown(source), message)
    problems, years = Problems(), table[year.name]
    for i in np.flatnonzero(np.diff(years) != 1) + 1:
        message = f"{years[i]:g} follows {years[i - 1]:g}. Give each year once, in order."
        problems.add(table.locate(int(i), year.name), message)
    for name in filter(table.__contains__, names):
        for i in np.flatnonzero(table[name] < 0):
            message = f"{table[name][i]:g} is negative. Write payments as positive amounts."
            problems.add(table.locate(int(i), name), message)
    problems.raise_any()
    return table


def _by_fiscal_year(
    settings: Settings, source: TableSource, names: Sequence[str], read: Reader
) -> dict[str, Floats]:
    table = _read(settings, source, Field("fiscal_year", "year", required=True), names, read)
    if (first := table["fiscal_year"][0]) != settings.year + 1:
        message = f"The table begins with {first:g}, but must begin with {settings.year + 1}."
        raise UserError.at(table.locate(0, "fiscal_year"), message)
    problems = Problems()
    for name in filter(table.__contains__, names):
        for i in np.flatnonzero(np.isnan(table[name])):
            problems.add(table.locate(int(i), name), "is blank. Give the amount, or 0.")
    problems.raise_any()
    return {name: table[name] for name in names if name in table}


def read_schedule(settings: Settings, source: TableSource, read: Reader = read_table) -> Schedule:
    payouts = list(settings.plan.payouts)
    names = [*payouts, *(f"{payout}_balance" for payout in payouts), "tuition", "refunds"]
    columns = _by_fiscal_year(settings, source, names, read)
    years = {payout: columns[payout] for payout in payouts if payout in columns}
    if "tuition" not in columns and (missing := [p for p in payouts if p not in years]):
        raise UserError.at(
            settings.shown(source),
            f"has no column headed {' or '.join(missing)}. Give each payout's years of tuition, "
            "even if 0, or dollars under `tuition`. The file's own headings go under `columns`.",
        )
    balances = {p: columns[f"{p}_balance"] for p in years if f"{p}_balance" in columns}
    lacks_balances = "tuition" in columns or len(balances) < len(years)
    if settings.valuation.assumptions.pays_balances and lacks_balances:
        raise UserError.at(
            settings.shown(source),
            "Outcomes that pay a balance need years of tuition under each payout's name, and "
            "the balance behind a year under <payout>_balance, in place of dollars of tuition.",
        )
    if closes := settings.terms.closes:
        paid = (columns[name] for name in (*years, "tuition", "refunds") if name in columns)
        if any(column[closes - settings.year :].any() for column in paid):
            raise UserError.at(
                settings.shown(source),
                f"pays benefits after {closes}, when the plan closes. "
                "End the schedule with that year's refunds, or correct `closes`.",
            )
    zeros = np.zeros_like(next(iter(columns.values())))
    return Schedule(years, balances, columns.get("tuition", zeros), columns.get("refunds", zeros))


def read_contract_payments(
    settings: Settings, source: TableSource, read: Reader = read_table
) -> Floats:
    return _by_fiscal_year(settings, source, ["contract_payments"], read)["contract_payments"]


def read_tuition_history(
    settings: Settings, source: TableSource, read: Reader = read_table
) -> dict[str, dict[int, float]]:
    """For each column, tuition by the year in which the academic year ends."""
    names = [name for p in settings.plan.payouts for name in (p, f"{p}_weighted")]
    table = _read(
        settings, source, Field("academic_year", "academic_year", required=True), names, read
    )
    return {
        name: {
            int(year) + 1: float(value)
            for year, value in zip(table["academic_year"], table[name], strict=True)
            if value > 0
        }
        for name in names
        if name in table
    }
