"""The Excel workbook: an index, the live fund sheet, and every exhibit as numbers."""

import datetime
from base64 import b64decode
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_range

from valuation_core.errors import UserError
from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.display import printable
from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.exhibits.table import Cell, Look, Table, number
from valuation_core.outputs.archive import make_portable
from valuation_core.outputs.type.setting import column_groups, dollar_signs, set_table
from valuation_core.outputs.workbook import fund
from valuation_core.outputs.workbook.sheet import FIRST_ROW, Book, Sheet, number_format

_ROW_LOOKS: dict[str, dict[str, Any]] = {
    "heading": {"bold": True},
    "subtotal": {"bold": True, "top": 4},
    "total": {"bold": True, "top": 1},
}
_MOST_ROWS = 1_048_000
_MOST_MEASURED = 1_000


def write_workbook(
    path: Path,
    *,
    title: str,
    accent: str,
    exhibits: Sequence[tuple[str, Exhibit]],
    results: dict[str, Any],
    date: datetime.date,
) -> None:
    """The same arguments give the same bytes."""
    workbook = xlsxwriter.Workbook(path, {"in_memory": True})
    created = datetime.datetime.combine(date, datetime.time())
    workbook.set_properties({"title": printable(title), "created": created})
    book = Book(workbook, accent)
    index = book.sheet("Index", title, "Figures are unrounded, and totals are formulas.")
    if results.get("cash_flows"):
        fund.write_fund(book, results)
    for label, exhibit in exhibits:
        if not isinstance(exhibit, Pages | PageBreak):
            _write_exhibit(book, label, exhibit)
    _write_index(index, book.sheets[1:])
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None  # the OSError, which the build explains
    make_portable(path)


def _write_index(index: Sheet, sheets: Sequence[Sheet]) -> None:
    index.lay_out([34, 100], FIRST_ROW, landscape=False)
    index.head(FIRST_ROW, 0, "Sheet", align="left")
    index.head(FIRST_ROW, 1, "Contents", align="left")
    for r, sheet in enumerate(sheets, FIRST_ROW + 1):
        index.link(r, 0, sheet.name)
        index.text(r, 1, sheet.title, text_wrap=True)


def _write_exhibit(book: Book, label: str, exhibit: Table | Chart | Headlines | Plot) -> None:
    """A sheet is named by the exhibit's number and its id, which is steadier than its title."""
    if isinstance(exhibit, Plot):
        table = replace(exhibit.data, title=exhibit.title, notes=exhibit.notes, unit=exhibit.unit)
    else:
        table = exhibit if isinstance(exhibit, Table) else exhibit.as_table()
    unnumbered = "Unnumbered " + ("figure" if isinstance(exhibit, Plot) else "table")
    words = exhibit.id.removeprefix("workbook-").removesuffix("-chart").replace("-", " ")
    name = exhibit.title or unnumbered if words.startswith("unnumbered") else words.capitalize()
    sheet = book.sheet(f"{label} {name}".strip(), table.title or name, table.unit)
    if table.columns:
        _write_table(sheet, table)
    if isinstance(exhibit, Plot):
        sheet.picture(FIRST_ROW, len(table.columns) + 1, b64decode(exhibit.png), exhibit.alt_text)


def _write_table(sheet: Sheet, table: Table) -> None:
    if len(table.rows) > _MOST_ROWS:
        message = f"has {len(table.rows):,} rows, more than a sheet can hold. Split it."
        raise UserError.at(table.title, message)
    setting = set_table(_widest_rows(table))
    head = FIRST_ROW + any(column.group for column in table.columns)
    widths = [width * 2.1 + 1 for width in setting.widths]  # in digits, each half an em wide
    sheet.lay_out(widths, head, setting.landscape)
    for group, columns in column_groups(table) if head > FIRST_ROW else ():
        sheet.span(FIRST_ROW, columns[0], columns[-1], group)
    looks = {(r, c): _properties(look) for r, c, look in table.looks}
    for c, column in enumerate(table.columns):
        align = "left" if setting.is_text[c] else "right"
        sheet.head(head, c, column.heading, align=align)
        for r, (row, sign) in enumerate(zip(table.rows, dollar_signs(table, c), strict=True)):
            look = {"align": align, **_ROW_LOOKS.get(row.style, {}), **looks.get((r, c), {})}
            if (value := number(row.cells[c])) is None:
                wrap, indent = row.style != "heading", int(c == 0 and row.style == "detail")
                text = str(row.cells[c] or "")
                sheet.text(head + 1 + r, c, text, text_wrap=wrap, indent=indent, **look)
            else:
                look["num_format"] = number_format(table.format_at(r, c), sign)
                sheet.figure(head + 1 + r, c, value, _total(table, r, c, head + 1), **look)
    sheet.notes(head + len(table.rows) + 2, table.notes)


def _properties(look: Look) -> dict[str, Any]:
    properties = {"bg_color": look.fill, "font_color": look.color, "bold": look.bold}
    return {name: value for name, value in properties.items() if value}


def _widest_rows(table: Table) -> Table:
    """Of a long listing, just the rows that decide the columns' widths."""
    if len(table.rows) <= _MOST_MEASURED:
        return table

    def length(cell: Cell) -> int:
        return len(str(cell or "") if (value := number(cell)) is None else f"{value:.0f}")

    widest = []
    for cells in zip(*(row.cells for row in table.rows), strict=True):
        lengths = list(map(length, cells))
        widest.append(replace(table.rows[lengths.index(max(lengths))], adds=(), less=()))
    return replace(table, rows=tuple(widest))


def _total(table: Table, r: int, c: int, top: int) -> str:
    """The formula of a total; empty for any other cell."""
    if not (terms := table.terms_at(r, c)):
        return ""
    formula = ""
    for sign, operator in ((1, "+"), (-1, "-")):
        if cells := sorted((top + i, j) for each, i, j in terms if each == sign):
            formula += f"{operator}SUM({','.join(_ranges(cells))})"
    total = sum(sign * (number(table.rows[i].cells[j]) or 0) for sign, i, j in terms)
    # A reported statement may be a dollar out. Its total stays as printed, and shows by how much.
    if difference := round((number(table.rows[r].cells[c]) or 0) - total, 2):
        formula += f"{difference:+.15g}"
    return formula.removeprefix("+")


def _ranges(cells: Sequence[tuple[int, int]]) -> Iterable[str]:
    """Cells of one row or one column, with neighbors joined."""
    for _, run in groupby(enumerate(cells), lambda each: sum(each[1]) - each[0]):
        neighbors = [cell for _, cell in run]
        yield xl_range(*neighbors[0], *neighbors[-1])
