"""One sheet, as the text that it shows."""

import datetime
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from valuation_core.errors import Problem, UserError
from valuation_core.files.tables.cells import FAULT, UNCALCULATED
from valuation_core.files.tables.forms.workbook.survey import Cell, Survey, Surveyor, pictured
from valuation_core.files.tables.grid import Grid, Merge, columns_of
from valuation_core.files.tables.layout.headings import SEARCHED_ROWS, Header, Headings
from valuation_core.files.tables.layout.stacking import stacked
from valuation_core.files.tables.schema import cell_name, so_many

_REMEMBERED = 1 << 16  # years, counts and dates repeat


@dataclass
class Sheet:
    """Nothing is read until it is asked for."""

    book: CalamineWorkbook
    surveyor: Surveyor
    name: str
    hidden: bool
    headings: Headings
    shown_as: str

    @cached_property
    def top(self) -> list[list[str]]:
        """The first rows, with a heading that is merged downward in each of its rows."""
        if self._survey.is_too_large and self.surveyor.peek:
            return self.surveyor.peek(self.name, SEARCHED_ROWS)
        rows = self._rows(SEARCHED_ROWS)
        for merge in self._merges:
            for row in rows[merge.top + 1 : merge.bottom + 1]:
                if merge.left < len(row):
                    row[merge.left] = rows[merge.top][merge.left]
        return rows

    @cached_property
    def header(self) -> Header:
        header = self.headings.find(self.top)
        ours = {at for at, text in enumerate(header.headings) if self.headings.wants(text)}
        ends = (m.bottom for m in self._merges if m.top <= header.position and m.left in ours)
        end = min(max(ends, default=0), len(self.top) - 1)
        if end <= header.position:
            return header
        lines = self.top[header.position : end + 1]
        lowest = stacked([header.headings, *lines[1:]], self.headings.wants)
        kept = [header.headings[at] if at in ours else text for at, text in enumerate(lowest)]
        return Header(header.score, end, kept)

    def grid(self) -> Grid:
        header, survey, rows = self.header, self._survey, self._rows(None)
        ids = {at for at, heading in enumerate(header.headings) if self.headings.is_id(heading)}
        for (row, at), picture in survey.pictures.items():
            if at in ids and rows[row][at].isdecimal():
                rows[row][at] = pictured(rows[row][at], picture)
        # The library reads these as blanks and zeros, which would pass for values.
        is_unsure = not self.surveyor.is_calculated
        uncalculated = survey.unsaved + survey.zeros * (is_unsure and not survey.has_results)
        for cell, text in (dict.fromkeys(uncalculated, UNCALCULATED) | survey.errors).items():
            _put(rows, cell, FAULT + text)
        start = header.position + 1
        grid = Grid(
            self.shown_as,
            header.headings,
            start,
            self.top[: header.position],
            columns_of(rows[start:], len(header.headings)),
            np.arange(start + 1, len(rows) + 1, dtype=np.int32),
            merges=[merge for merge in self._merges if merge.top >= start],
            counts_from_1904=self.surveyor.counts_from_1904,
        )
        for at, text in enumerate(rows[header.position]):
            if text.startswith(FAULT) and not self.headings.wants(text):
                message = f"This heading is {text.removeprefix(FAULT)}, so its column was not read."
                grid.guesses.append(Problem(self._place((header.position, at)), message))
        if is_unsure and survey.has_results:
            grid.guesses += self._unsure_zeros()
        return grid

    def _unsure_zeros(self) -> list[Problem]:
        """Where a program saved some formulas' results, a 0 may be one, or the lack of one."""
        ours = {at for at, text in enumerate(self.header.headings) if self.headings.wants(text)}
        zeros = [cell for cell in self._survey.zeros if cell[1] in ours]
        message = (
            f"From this cell on, 0 or a blank was read for {so_many(len(zeros), 'formula')} that "
            "no spreadsheet program has calculated. Open the workbook in Excel and save it."
        )
        return [Problem(self._place(cell), message) for cell in zeros[:1]]

    @cached_property
    def _survey(self) -> Survey:
        return self.surveyor.survey(self.name)

    @cached_property
    def _values(self) -> CalamineSheet:
        survey = self._survey
        survey.refuse_if_too_large(self.shown_as)
        try:
            return self.book.get_sheet_by_name(self.name)
        except CalamineError as error:  # it stops at an error that is newer than it is
            for cell, text in survey.errors.items():
                if text in str(error):
                    message = f"The spreadsheet has {text} here. Mend the cell and save it."
                    raise UserError.at(self._place(cell), message) from None
            raise

    @cached_property
    def _merges(self) -> list[Merge]:
        if self._survey.merges is not None or self._survey.is_too_large:
            return self._survey.merges or []
        return [Merge(*first, *last) for first, last in self._values.merged_cell_ranges or ()]

    def _rows(self, limit: int | None) -> list[list[str]]:
        """From cell A1."""
        mark = "," if self.headings.source.decimal == "comma" else "."
        rows = self._values.to_python(skip_empty_area=False, nrows=limit)
        text = lru_cache(_REMEMBERED, typed=True)(lambda cell: _text(cell, mark))
        return [[cell if type(cell) is str else text(cell) for cell in row] for row in rows]

    def _place(self, cell: Cell) -> str:
        return f"{self.shown_as}, cell {cell_name(*cell)}"


def _put(rows: list[list[str]], cell: Cell, text: str) -> None:
    number, at = cell
    rows += [[] for _ in range(number + 1 - len(rows))]
    rows[number] += [""] * (at + 1 - len(rows[number]))
    rows[number][at] = text


def _text(cell: Any, mark: str) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}".replace(".", mark)  # all the digits that Excel keeps
    if isinstance(cell, datetime.datetime):
        return cell.date().isoformat()
    return str(cell).lower()
