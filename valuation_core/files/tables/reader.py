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
from valuation_core.files.tables.convert import Converter, column_at
from valuation_core.files.tables.delimited import read_delimited
from valuation_core.files.tables.grid import MAX_BYTES, Grid
from valuation_core.files.tables.headings import Headings, Layout
from valuation_core.files.tables.numbers import parse_numbers
from valuation_core.files.tables.rows import sort_rows
from valuation_core.files.tables.schema import Field, TableData, Wide, counted, place
from valuation_core.files.tables.totals import check_total_column, check_total_rows
from valuation_core.files.text import read_bytes

_log = logging.getLogger(__name__)
_LONG_BYTES = 5_000_000
_LONG_ROWS = 50_000


def read_table(
    source: TableSource,
    folder: Path,
    fields: Sequence[Field],
    shown_as: str,
    *,
    wide: Wide | None = None,
) -> TableData:
    """Read these fields from the file that `shown_as` names, reporting every bad cell at once."""
    headings = Headings(source, fields, wide, shown_as)
    grid = _open(folder / source.files[0], headings, shown_as)
    layout = headings.layout(grid)
    if len(grid) >= _LONG_ROWS:
        _log.info(f"Checking {len(grid):,} rows")
    problems = Problems()
    rows = sort_rows(grid, layout, source, problems)
    if not len(rows.kept):
        problems.raise_any()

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
    values = [converter.convert(column) for column in columns]
    stated = {at: converter.convert(column) for at, column in total_cells.items()}
    if wide and layout.codes and (layout.total is None or np.isnan(values[-1]).any()):
        across = next(field for field in fields if field.name == wide.across)
        _refuse_unknown_codes(grid, layout, rows.kept, across, converter.mark, problems)
    problems.raise_any()  # sums of bad cells would only repeat these problems

    totals = check_total_rows(grid, rows, stated, converter.mark, problems)
    if wide and layout.codes:
        figures = np.column_stack(values[len(layout.fields) :][: len(layout.codes)])
        figures = np.nan_to_num(figures)
        if layout.total is not None:
            check_total_column(columns[-1], values[-1], figures, grid, problems)
    problems.raise_any()
    if ignored := headings.ignored(grid, layout):
        grid.notes.append(f"Ignored {counted(len(ignored), 'other column')}.")
    data = TableData(
        grid.shown_as,
        {field.name: column for field, column in zip(layout.fields, values, strict=False)},
        {field.name: grid.headings[at] for field, at in layout.fields.items()},
        grid.row_numbers[rows.kept],
        tuple(dict.fromkeys(grid.notes)),
        {field.name: totals[at] for field, at in layout.fields.items() if at in totals},
        ignored,
        tuple(grid.ignored_sheets),
        tuple(grid.ignored_rows),
        tuple(grid.guesses),
    )
    return _unpivot(data, figures, totals, grid, layout, wide) if wide and layout.codes else data


def _open(path: Path, headings: Headings, shown_as: str) -> Grid:
    """Go by the contents, not the name: systems export text as .xls, and people rename files."""
    raw = read_bytes(path, shown_as, MAX_BYTES)
    if len(raw) >= _LONG_BYTES:
        _log.info(f"Reading {shown_as} ({len(raw) / 1e6:,.0f} MB)")
    # Only the library for this kind of file is imported.
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from valuation_core.files.tables.workbook import read_workbook

        return read_workbook(raw, headings, shown_as)
    if headings.source.sheet is not None:
        raise UserError.at(shown_as, "This is not a workbook, so it has no sheets. Remove `sheet`.")
    if raw.startswith(b"PAR1"):
        from valuation_core.files.tables.parquet import read_parquet

        return read_parquet(raw, headings, shown_as)
    return read_delimited(raw, headings, shown_as)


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
