"""The rows that `where` keeps."""

from collections.abc import Sequence

import numpy as np

from valuation_core.errors import Problems, suggest
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import SPREADSHEET_ERROR, Positions, matches, mend_fault
from valuation_core.files.tables.codes import key
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.headings import Layout
from valuation_core.files.tables.schema import IgnoredRows, place, so_many


def select(
    grid: Grid, layout: Layout, source: TableSource, data: Positions, problems: Problems
) -> Positions:
    """The rows that pass every test."""
    if not layout.filters:
        return data
    keep, could_keep = np.ones(len(data), bool), np.ones(len(data), bool)
    for heading, at in layout.filters.items():
        cells, wanted = grid.cells(at).at(data), set(map(key, source.where[heading]))
        passes = np.array([key(text) in wanted for text in cells.texts.to_pylist()], bool)
        keep &= passes[cells.index]
        could_keep &= (passes | matches(cells.texts, SPREADSHEET_ERROR))[cells.index]
    for row in data[could_keep & ~keep][:1]:
        for at in layout.filters.values():
            cells = grid.cells(at).at(np.array([row]))
            if cells.spread(matches(cells.texts, SPREADSHEET_ERROR))[0]:
                where = place(grid.shown_as, grid.row_numbers[row], grid.headings[at])
                problems.add(where, mend_fault(cells[0]))
    grid.notes.append(f"`where` kept {keep.sum():,} of {so_many(len(data), 'row')}.")
    if not keep.all():
        left_out = grid.row_numbers[data[~keep]]
        grid.ignored_rows.append(IgnoredRows(grid.shown_as, "unselected row", left_out))
    return data[keep]


def refuse_unmet(
    parts: Sequence[tuple[Grid, Layout]], source: TableSource, shown_as: str, problems: Problems
) -> None:
    """A value that no row of any file has is more likely a slip than a wish."""
    for heading, values in source.where.items():
        columns = [grid.cells(layout.filters[heading]) for grid, layout in parts]
        texts = [text for cells in columns for text in cells.texts.to_pylist()]
        keys, (grid, layout) = set(map(key, texts)), parts[0]
        for value in (value for value in values if key(value) not in keys):
            hint = suggest(value, texts)
            problems.add(
                f"{shown_as}, column '{grid.headings[layout.filters[heading]]}'",
                f"No row has {value!r}. Correct `where`." + f" {hint}" * hint.endswith("?"),
            )
