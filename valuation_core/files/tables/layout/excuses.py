"""A faulty cell refuses a table only if its value could matter."""

import numpy as np

from valuation_core.errors import Problem
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import (
    FAULT,
    SPREADSHEET_ERROR,
    Mask,
    Positions,
    holds_any,
)
from valuation_core.files.tables.codes import Lookup, code_positions
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.headings import Layout
from valuation_core.files.tables.schema import Field, place, so_many


def ended(grid: Grid, layout: Layout, source: TableSource) -> Mask:
    """The rows whose code says that they are only a record of something over."""
    rows = np.zeros(len(grid), bool)
    for field, at in layout.fields.items():
        if field.endings:
            lookup, cells = code_positions(field, source, grid.shown_as), grid.cells(at)
            ends = {n for n, code in enumerate(field.choices or ()) if code in field.endings}
            found = [lookup.get(text) in ends for text in cells.texts.to_pylist()]
            rows |= cells.spread(np.array(found, bool))
    return rows


def blank_harmless_errors(
    grid: Grid, layout: Layout, source: TableSource, kept: Positions, totals: Positions
) -> None:
    """Those on rows that have ended or in a second choice of column, and the totals they spoil."""
    for field, at in layout.fields.items():
        if field.required or not (errors := _errors(grid, field, at, source)).any():
            continue
        harmless = ended(grid, layout, source)
        for first, other in layout.fields.items():
            if first.name == field.second_to:
                harmless |= ~grid.cells(other).blank() & ~_errors(grid, first, other, source)
        if not len(rows := kept[(errors & harmless)[kept]]):
            continue
        message = (
            f"The spreadsheet has {grid.cells(at)[rows[0]].removeprefix(FAULT)} here, where no "
            "value is needed, and it was read as blank."
            + f" Likewise in {so_many(len(rows) - 1, 'more row')}."
            * (len(rows) > 1)
        )
        where = place(grid.shown_as, grid.row_numbers[rows[0]], grid.headings[at])
        grid.guesses.append(Problem(where, message))
        grid.rewrite(at, dict.fromkeys([*rows, *totals[errors[totals]]], ""))


def _errors(grid: Grid, field: Field, at: int, source: TableSource) -> Mask:
    """The rows with an error that `codes` does not explain."""
    cells = grid.cells(at)
    if not holds_any(cells.texts, f"#{FAULT}"):
        return np.zeros(len(grid), bool)
    found = cells.matching_words(SPREADSHEET_ERROR)
    explained = Lookup(source.codes.get(field.name, {}).items())
    for text in np.flatnonzero(found):
        found[text] = explained.get(cells.texts[text].as_py()) is None
    return cells.spread(found)
