"""Columns of text become typed values, and every cell that cannot is reported."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow.compute as pc

from valuation_core.errors import Problem, Problems, suggest
from valuation_core.files import dates
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import (
    SPREADSHEET_ERROR,
    Cells,
    Mask,
    Positions,
    holds_any,
    matches,
    mend_fault,
    strings,
    to_numpy,
    where,
)
from valuation_core.files.tables.codes import Lookup, code_positions
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.schema import MAX_LISTED, Field, place, so_many
from valuation_core.files.tables.values import compact_dates, numbers

_MISSING = r"|\.|#?n/a|na|n\.a\.|null|nan|nat|<na>|none|\\n|[(\[<]null[)\]>]"
_MISSING_OR_DASH = f"{_MISSING}|{numbers.DASH}"
_SHORTENED_ID = r"\d(?:[.,]\d+)?e\+\d+"


@dataclass(frozen=True)
class Column:
    """The cells of one field, in the rows that are read."""

    field: Field
    heading: str
    cells: Cells
    row_numbers: Positions


@dataclass(frozen=True)
class _Converted:
    """What became of each distinct text."""

    values: Any
    missing: Mask
    bad: Mask
    reason: Callable[[str], str]


def column_at(grid: Grid, at: int, field: Field, rows: Positions, source: TableSource) -> Column:
    """These rows of a column, with the file's own codes replaced."""
    cells = grid.cells(at).at(rows)
    if field.kind != "code" and field.name in source.codes:
        ours = Lookup(source.codes[field.name].items())
        found = [(ours.get(text), text) for text in cells.texts.to_pylist()]
        cells = Cells(strings([old if new is None else new for new, old in found]), cells.index)
    if field.kind == "date":
        cells = _without_times(cells)
    numbered = grid.row_numbers if len(rows) == len(grid) else grid.row_numbers[rows]
    return Column(field, grid.headings[at], cells, numbered)


def _without_times(cells: Cells) -> Cells:
    """Times of day would make every date distinct."""
    if not holds_any(cells.texts, ":."):
        return cells
    texts = pc.replace_substring_regex(cells.texts, dates.BARE_MIDNIGHT, "0")
    days = pc.replace_substring_regex(texts, dates.TIME_OF_DAY, "").dictionary_encode()
    return Cells(days.dictionary, to_numpy(days.indices)[cells.index])


class Converter:
    """Converts a file's columns under one decimal mark and one order of day and month."""

    def __init__(
        self, columns: Sequence[Column], grid: Grid, source: TableSource, problems: Problems
    ) -> None:
        self.grid, self.source, self.problems = grid, source, problems
        self.mark = self._decimal_mark([c for c in columns if c.field.kind in ("number", "rate")])
        self.day_first = self._day_first([c for c in columns if c.field.kind == "date"])

    def convert(self, column: Column) -> Any:
        """A value for each row: a NumPy array, or an Arrow array for text."""
        field, cells = column.field, column.cells
        match field.kind:
            case "text" | "id":
                found = _text(cells, field)
            case "number" | "rate":
                found = self._numbers(cells, rate=field.kind == "rate")
            case "code":
                found = self._codes(cells, field)
            case "date":
                found = self._dates(column)
            case "year" | "academic_year":
                academic = field.kind == "academic_year"
                missing = self._missing(column, dates.stands_for_no_year, "year")
                found = _each(cells, missing, lambda text: dates.parse_year(text, academic), np.nan)
        self._report(column, found)
        if holds_any(cells.texts, "#"):
            failed = found.missing & matches(cells.texts, "#n/a")
            self._say(column, failed, "may be a failed lookup, and was read as blank.")
        if isinstance(found.values, np.ndarray):
            return cells.by_row(found.values)
        return cells.texts_by_row(found.missing)

    def _missing(self, column: Column, stands_in: Callable[[str], bool], noun: str) -> Mask:
        """The blanks, and what a system writes in place of one."""
        missing = matches(column.cells.texts, _MISSING_OR_DASH)
        stand_ins: Mask = ~missing & np.fromiter(
            map(stands_in, column.cells.texts.to_pylist()), bool
        )
        self._say(column, stand_ins, f"stands for no {noun}, and was read as blank.")
        return missing | stand_ins

    def _dates(self, column: Column) -> _Converted:
        cells, source = column.cells, self.source
        missing = self._missing(column, dates.stands_for_no_date, "date")
        texts = where(cells.texts, ~missing).to_pylist()
        forms = compact_dates.forms_of(texts, source.date_order)
        at_column = f"{self.grid.shown_as}, column '{column.heading}'"
        if len(forms) > 1:
            names = " or ".join(form.name for form in forms)
            orders = " or ".join(dict.fromkeys(f"`date_order: {form.order}`" for form in forms))
            self.problems.add(at_column, f"These dates could be {names}. Add {orders}.")
        elif forms:
            self.grid.guesses.append(Problem(at_column, f"Dates were read as {forms[0].name}."))
        elif self.grid.counts_from_1904 and any(map(dates.SERIAL.fullmatch, texts)):
            message = "Dates given as numbers were counted from 1904, as this workbook counts them."
            self.grid.guesses.append(Problem(at_column, message))

        def parse(text: str) -> datetime.date:
            if forms and text.isdecimal():
                if date := forms[0].read(text):
                    return date
                raise ValueError(f"is not a date in the form {forms[0].name}, as the others are.")
            return dates.parse_date(
                text,
                self.day_first,
                year_first=source.date_order == "year_first",
                from_1904=self.grid.counts_from_1904,
            )

        return _each(cells, missing, parse, np.datetime64("NaT", "D"))

    def _say(self, column: Column, chosen: Mask, message: str) -> None:
        """Tell the user how the cells with these texts were read."""
        if not chosen.any():
            return
        cells = column.cells
        rows = np.flatnonzero(cells.spread(chosen))
        for first, count in _by_first(cells.alike(rows)):
            more = f" Likewise in {so_many(count - 1, 'more row')}." * (count > 1)
            said = f"{cells[rows[first]]!r} {message}{more}"
            self.grid.guesses.append(Problem(self._place(column, rows[first]), said))

    def _numbers(self, cells: Cells, rate: bool) -> _Converted:
        values = numbers.parse_numbers(cells.texts, self.mark, rate=rate)
        unread = np.isnan(values)
        missing = unread.copy()
        missing[unread] = matches(where(cells.texts, unread), _MISSING)
        bad = unread & ~missing
        if rate:
            bad |= (np.abs(values) > 1) & ~matches(cells.texts, ".*%.*")

        def reason(text: str) -> str:
            other, name = (",", "comma") if self.mark == "." else (".", "point")
            value, otherwise = (
                numbers.parse_numbers(strings([text]), mark, rate=rate)[0]
                for mark in (self.mark, other)
            )
            if not np.isnan(value):
                return f"means {value * 100:g}%. Write {value:g}% or {value / 100:g}."
            if not np.isnan(otherwise):
                return (
                    f"is a number only with a decimal {name}. Correct it or, if the whole file "
                    f"is written that way, add `decimal: {name}`."
                )
            if rate:
                return "is not a rate. Write it like 4.25% or 0.0425."
            return "is not a number. Write it like 1,234.50 or (1,234.50)."

        return _Converted(values, missing, bad, reason)

    def _codes(self, cells: Cells, field: Field) -> _Converted:
        lookup = code_positions(field, self.source, self.grid.shown_as)
        found = [lookup.get(text) for text in cells.texts.to_pylist()]
        values = np.array([-1 if position is None else position for position in found], np.int16)
        missing = (values < 0) & matches(cells.texts, _MISSING_OR_DASH)

        def reason(text: str) -> str:
            return (
                f"is not a known {field.name.replace('_', ' ')}. "
                f"{suggest(text.lower(), field.choices or ())} "
                f"If it is the file's own code, map it under `codes.{field.name}`."
            )

        return _Converted(values, missing, (values < 0) & ~missing, reason)

    def _report(self, column: Column, found: _Converted) -> None:
        """List each bad value once, at its first row, with a count of its other rows."""
        bad = found.bad | found.missing if column.field.required else found.bad
        if not bad.any():
            return
        cells, rows = column.cells, np.flatnonzero(bad[column.cells.index])
        same = np.where(found.missing[cells.index[rows]], -1, cells.alike(rows))
        shown = _by_first(same)
        for first, count in shown:
            text = cells[rows[first]]
            if same[first] < 0:
                message = "A value is required here. Fill it in."
                if rows[first] == len(cells.index) - 1 and column.field.kind != "number":
                    message += " If this row holds totals, label it Total."
            elif matches(strings([text]), SPREADSHEET_ERROR)[0]:
                message = mend_fault(text)
            else:
                message = f"{text if len(text) <= 40 else text[:37] + '...'!r} {found.reason(text)}"
            if count > 1:
                later = column.row_numbers[rows[same == same[first]][1]]
                message += f" Likewise in {so_many(count - 1, 'more row')}, from row {later}."
            self.problems.add(self._place(column, rows[first]), message)
        if rest := len(rows) - sum(count for _, count in shown):
            self.problems.add(
                f"{self.grid.shown_as}, column '{column.heading}'",
                f"Not listed: {so_many(rest, 'more bad cell')}.",
            )

    def _decimal_mark(self, columns: Sequence[Column]) -> str:
        if self.source.decimal or not self.grid.separator:
            return "," if self.source.decimal == "comma" else "."
        mark = numbers.infer_mark([column.cells.texts for column in columns], self.grid.separator)
        if mark == ",":
            self.grid.notes.append("Numbers were read with decimal commas.")
        if mark is None:
            self._refuse_first(
                columns,
                lambda cells: numbers.reads_either_way(cells.texts),
                "could be in thousands or a decimal, and no other number settles it. Add "
                "`decimal: point` if the file writes 1,234.56, or `decimal: comma` for 1.234,56.",
            )
        return mark or "."

    def _day_first(self, columns: Sequence[Column]) -> bool:
        if self.source.date_order not in (None, "julian"):
            return self.source.date_order == "day_first"
        texts = (text for column in columns for text in column.cells.texts.to_pylist())
        day_first = dates.infer_day_first(texts)
        if day_first:
            self.grid.notes.append("Dates were read with the day first.")
        if day_first is None:
            self._refuse_first(
                columns,
                lambda cells: np.fromiter(
                    map(dates.depends_on_order, cells.texts.to_pylist()), bool
                ),
                "could have the month or the day first, and the other dates do not settle it. "
                "Add `date_order: month_first` for US dates, or `date_order: day_first`, beside "
                "this table's `file` in the params.",
            )
        return bool(day_first)

    def _refuse_first(
        self, columns: Sequence[Column], ambiguous: Callable[[Cells], Mask], message: str
    ) -> None:
        for column in columns:
            if len(rows := np.flatnonzero(ambiguous(column.cells)[column.cells.index])):
                text = column.cells[rows[0]]
                self.problems.add(self._place(column, rows[0]), f"{text!r} {message}")
                return

    def _place(self, column: Column, row: int) -> str:
        return place(self.grid.shown_as, column.row_numbers[row], column.heading)


def _by_first(same: Positions) -> list[tuple[int, int]]:
    """For the first few distinct values, where each first appears and how often it does."""
    _, firsts, counts = np.unique(same, return_index=True, return_counts=True)
    return [(int(firsts[at]), int(counts[at])) for at in np.argsort(firsts)[:MAX_LISTED]]


def _text(cells: Cells, field: Field) -> _Converted:
    faults = SPREADSHEET_ERROR + f"|{_SHORTENED_ID}" * (field.kind == "id")
    missing = cells.matching_words(_MISSING_OR_DASH)
    reason = "is a long id that a spreadsheet has rounded. Export the column as text."
    return _Converted(cells.texts, missing, cells.matching_words(faults), lambda _: reason)


def _each(cells: Cells, missing: Mask, parse: Callable[[str], Any], blank: Any) -> _Converted:
    """Convert with a function of one text, for kinds that have few distinct values."""
    values = np.full(len(missing), blank)
    bad = np.zeros(len(missing), bool)
    reasons = {}
    for at, text in enumerate(cells.texts.to_pylist()):
        try:
            if not missing[at]:
                values[at] = parse(text)
        except ValueError as error:
            bad[at], reasons[text] = True, str(error)
    return _Converted(values, missing, bad, reasons.__getitem__)
