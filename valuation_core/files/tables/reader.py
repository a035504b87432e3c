"""From a file to typed columns."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from valuation_core.errors import Problems, UserError, suggest
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import Floats, Positions, pick
from valuation_core.files.tables.codes import heading_key
from valuation_core.files.tables.combining import by_name, combined, stacked
from valuation_core.files.tables.forms.opening import open_grids
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.headings import Headings, Layout
from valuation_core.files.tables.layout.rows import sort_rows
from valuation_core.files.tables.layout.selection import refuse_unmet
from valuation_core.files.tables.schema import Field, IgnoredColumn, TableData, Wide, place
from valuation_core.files.tables.values.convert import Converter, column_at
from valuation_core.files.tables.values.numbers import parse_numbers
from valuation_core.files.tables.values.totals import check_total_column, check_total_rows
from valuation_core.progress import tracked

_log = logging.getLogger(__name__)
_NO_ROWS = "The table has headings but no rows of data."
_NONE_PASSES = "No row passes all of the tests under `where`."
_LONG_ROWS = 50_000


def read_table(
    source: TableSource,
    folder: Path,
    fields: Sequence[Field],
    shown_as: str,
    *,
    wide: Wide | None = None,
) -> TableData:
    """Read these fields from the files that `shown_as` names, reporting every bad cell at once."""
    headings, problems, parts = Headings(source, fields, wide, shown_as), Problems(), []
    for grid in open_grids(folder, headings, shown_as):
        with problems.gathering():
            parts.append((grid, headings.layout(grid)))
    problems.raise_any()
    if (count := sum(len(grid) for grid, _ in parts)) >= _LONG_ROWS:
        _log.info(f"Checking {count:,} rows")
    if len(parts) == 1:
        shown_as = parts[0][0].shown_as
    refuse_unmet(parts, source, shown_as, problems)
    tables: list[TableData] = []
    earlier: dict[str, Floats] = {}
    for grid, layout in parts:
        with problems.gathering():
            tables.append(_read_part(grid, layout, headings, earlier))
    problems.raise_any()
    if not any(len(table) or table.columns for table in tables):
        unselected = any(r.kind == "unselected row" for t in tables for r in t.ignored_rows)
        raise UserError.at(shown_as, _NONE_PASSES if unselected else _NO_ROWS)
    return stacked(tables, shown_as)


def _read_part(
    grid: Grid, layout: Layout, headings: Headings, earlier: dict[str, Floats]
) -> TableData:
    """One file or sheet. Its figures are added to `earlier`, by heading, for a later total."""
    source, wide, problems = headings.source, headings.wide, Problems()
    rows = sort_rows(grid, layout, source, problems)
    if not len(rows.kept):
        problems.raise_any()
        return _table(grid, rows.kept, (), {}, {}, ())

    read = [(at, field) for field, at in layout.fields.items()]
    if wide and layout.codes:
        figure = Field(wide.values, "number", additive=True)
        read += [(at, figure) for at in (*layout.codes, layout.total) if at is not None]
    columns = [column_at(grid, at, field, rows.kept, source) for at, field in read]
    total_cells = {
        at: column_at(grid, at, replace(field, required=False), rows.totals, source)
        for at, field in read
        if field.additive and len(rows.totals)
    }
    converter = Converter([*columns, *total_cells.values()], grid, source, problems)
    values = [converter.convert(column) for column in tracked(columns)]
    stated = {at: converter.convert(column) for at, column in total_cells.items()}
    if wide and layout.codes and (layout.total is None or np.isnan(values[-1]).any()):
        across = next(field for field in headings.keys if field.name == wide.across)
        _refuse_unknown_codes(grid, layout, rows.kept, across, converter.mark, problems)
    problems.raise_any()  # sums of bad cells would only repeat these problems

    keys = {at: heading_key(grid.headings[at]) for at, field in read if field.additive}
    before = {at: earlier[key] for at, key in keys.items() if key in earlier}
    totals = check_total_rows(grid, rows, stated, converter.mark, before, problems)
    for (at, _), column in zip(read, values, strict=True):
        if at in keys:
            earlier[keys[at]] = np.concatenate([before[at], column]) if at in before else column
    if wide and layout.codes:
        figures = np.column_stack(values[len(layout.fields) :][: len(layout.codes)])
        figures = np.nan_to_num(figures)
        if layout.total is not None:
            check_total_column(columns[-1], values[-1], figures, grid, problems)
    problems.raise_any()
    ignored = headings.ignored(grid, layout, rows.data)
    data = _table(grid, rows.kept, values, layout.fields, totals, ignored)
    return _unpivot(data, figures, totals, grid, layout, wide) if wide and layout.codes else data


def _table(
    grid: Grid,
    rows: Positions,
    values: Sequence[Any],
    fields: dict[Field, int],
    totals: dict[int, float],
    ignored: tuple[IgnoredColumn, ...],
) -> TableData:
    columns = by_name((field.name, column) for field, column in zip(fields, values, strict=False))
    places = by_name((field.name, at) for field, at in fields.items())
    return TableData(
        grid.shown_as,
        {name: combined(each) for name, each in columns.items()},
        {name: " + ".join(grid.headings[at] for at in each) for name, each in places.items()},
        grid.row_numbers[rows],
        tuple(dict.fromkeys(grid.notes)),
        {
            name: sum(totals[at] for at in each)
            for name, each in places.items()
            if all(at in totals for at in each)
        },
        ignored,
        tuple(grid.ignored_sheets),
        tuple(grid.ignored_rows),
        tuple(dict.fromkeys(grid.guesses)),
    )


def _refuse_unknown_codes(
    grid: Grid, layout: Layout, rows: Positions, across: Field, mark: str, problems: Problems
) -> None:
    """With no total to check, a misspelled heading would drop its column's figures unseen."""
    for at, heading in enumerate(grid.headings):
        if at in layout.used or "%" in heading or "percent" in heading.lower():
            continue
        is_index = not heading and at < layout.used[0]
        if not is_index and np.nan_to_num(parse_numbers(grid.cells(at).at(rows).texts, mark)).any():
            problems.add(
                place(grid.shown_as, grid.header_row, heading or f"#{at + 1}"),
                f"This column holds figures, but its heading is not a known {across.name}. "
                f"{suggest(heading.lower(), across.choices or ())} Map it under "
                f"`codes.{across.name}`, remove it, or give every row a total.",
            )


def _unpivot(
    data: TableData,
    figures: Floats,
    totals: dict[int, float],
    grid: Grid,
    layout: Layout,
    wide: Wide,
) -> TableData:
    """One row for each cell that is neither blank nor zero."""
    rows, across = np.nonzero(figures)
    columns: dict[str, Any] = {
        name: column[rows] if isinstance(column, np.ndarray) else pick(column, rows)
        for name, column in data.columns.items()
    }
    columns[wide.across] = np.array(list(layout.codes.values()), np.int16)[across]
    columns[wide.values] = figures[rows, across]
    code_headings = [grid.headings[at] for at in layout.codes]
    cell_headings = [code_headings[at] for at in across]
    grand_total = {}
    if layout.total in totals:
        grand_total[wide.values] = totals[layout.total]
    elif all(at in totals for at in layout.codes):
        grand_total[wide.values] = sum(totals[at] for at in layout.codes)
    return replace(
        data,
        columns=columns,
        headings={**data.headings, wide.across: cell_headings, wide.values: cell_headings},
        row_numbers=data.row_numbers[rows],
        totals={**data.totals, **grand_total},
    )
