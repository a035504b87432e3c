"""What the exhibits share."""

from collections.abc import Iterable
from operator import attrgetter
from typing import TypeVar

from valuation_core.errors import UserError
from valuation_core.exhibits.chart import Series
from valuation_core.exhibits.formats import MILLIONS, YEAR, Format
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import long_date, millions, percent, surplus_or_deficit
from valuation_core.inputs.params.history import Position
from valuation_core.studies.valuation import Valuation

T = TypeVar("T")
SURPLUS = "Surplus (deficit)"
NOT_PROJECTED = "Not projected"
"""Of depletion. "Never" would read as a promise."""


def needed(v: Valuation, value: T | None, key: str) -> T:
    """An input without which the exhibit cannot be drawn."""
    if value is None:
        raise UserError.at(
            v.settings.locate(*key.split(".")),
            f"This section needs `{key}`. Add it, or take the section out of report.sections.",
        )
    return value


def require(v: Valuation, *keys: str) -> None:
    """Stop a section whose params, such as "assets.smoothing", are not given."""
    for key in keys:
        needed(v, attrgetter(key)(v.params) or None, key)


def chart_money(v: Valuation) -> tuple[Format, str]:
    """A format that suits the plan's size, and its unit."""
    audit = None if v.params.has_benefits else v.params.audit
    size = audit.retained.liability if audit else v.liability
    if size < 5e6:
        return Format("dollars", 0, 1e3), "$ thousands"
    return (MILLIONS if size < 1e9 else Format("dollars", 0, 1e6)), "$ millions"


def fund_money(v: Valuation) -> tuple[Format, str]:
    """The same for a chart of the whole fund or liability, which may run to billions."""
    return (Format("dollars", 2, 1e9), "$ billions") if v.liability >= 1e9 else chart_money(v)


def last_year_notes(surplus: float, prior: Position | None) -> list[str]:
    """Under the headlines of assets, liability, surplus and funded ratio. Empty where unknown."""
    if not prior:
        return [""] * 4
    was = surplus_or_deficit(prior.net)
    notes = [
        "",
        "",
        millions(abs(prior.net)) + f" {was}" * (was != surplus_or_deficit(surplus)),
        "",
    ]
    if prior.liability and prior.total_assets is not None:
        notes[:2] = millions(prior.total_assets), millions(prior.liability)
        notes[3] = percent(prior.total_assets / prior.liability)
    return [note and f"Last year: {note}" for note in notes]


def text_table(
    id: str, title: str, headings: Iterable[str], rows: Iterable[Iterable[Cell]]
) -> Table:
    """A table of words alone."""
    table = TableBuilder([*map(Column, headings)])
    for row in rows:
        table.line(*row)
    return table.table(id, title)


def counted_as(v: Valuation) -> str:
    """The heading of a count: Contracts, or Accounts."""
    return f"{v.plan.contract_noun.capitalize()}s"


def series(label: str, values: Iterable[float | None], emphasis: bool = False) -> Series:
    return Series(label, tuple(None if x is None else float(x) for x in values), emphasis)


def depletion(year: int | None) -> Cell:
    return Figure(year, YEAR) if year else NOT_PROJECTED


def date_in(v: Valuation, year: int) -> str:
    return long_date(v.plan.valuation_date(year))


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
