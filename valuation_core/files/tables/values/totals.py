"""A table's own totals are checked against its rows, and are not counted."""

from collections.abc import Mapping

import numpy as np

from valuation_core.errors import Problems
from valuation_core.files.tables.cells import Floats, matches, strings
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.rows import Rows
from valuation_core.files.tables.schema import MAX_LISTED, place, so_many
from valuation_core.files.tables.values.convert import Column
from valuation_core.files.tables.values.numbers import DASH, parse_numbers


def check_total_rows(
    grid: Grid,
    rows: Rows,
    stated: Mapping[int, Floats],
    mark: str,
    earlier: Mapping[int, Floats],
    problems: Problems,
) -> dict[int, float]:
    """Check each column's totals and subtotals. Returns the totals of the rows that were read.

    A grand total may also cover `earlier`, the column's values in the files or sheets before.
    """
    totals, checked = {}, set()
    for at, figures in stated.items():
        cells = grid.cells(at).at(rows.data)
        values = np.nan_to_num(parse_numbers(cells.texts, mark))[cells.index]
        kept = values[np.isin(rows.data, rows.kept)] if len(rows.kept) < len(values) else values
        ends = np.searchsorted(rows.data, rows.totals)
        for start, end, row, figure in zip([0, *ends], ends, rows.totals, figures, strict=False):
            if np.isnan(figure) or matches(strings([grid.cells(at)[row]]), DASH)[0]:
                continue  # this column has no total
            checked.add(at)
            where = place(grid.shown_as, grid.row_numbers[row], grid.headings[at])
            # A subtotal covers the rows since the last one; a total covers them all.
            spans = [values[start:end]] if 0 < end < len(values) or start < end else []
            spans += [kept, values, np.concatenate([np.nan_to_num(earlier.get(at, [])), kept])]
            covered = next((span for span in spans if _agrees(figure, span)), None)
            if covered is None:
                problems.add(
                    where,
                    f"The total is {_shown(figure)}, but the rows add up to "
                    f"{_shown(spans[0].sum())}. A row is missing or wrong, or the total is stale.",
                )
                continue
            if len(covered) == len(kept):
                totals[at] = float(figure)
            if _shown(covered.sum()) != _shown(figure):
                grid.notes.append(
                    f"The total of '{grid.headings[at]}' agrees only within rounding."
                )
    if len(rows.totals):
        outcome = f"checked in {so_many(len(checked), 'column')}" if checked else "nothing to check"
        grid.notes.append(f"Totals: {outcome}.")
    return totals


def check_total_column(
    column: Column, stated: Floats, values: Floats, grid: Grid, problems: Problems
) -> None:
    """Check a wide table's row totals."""
    differing = np.flatnonzero(np.abs(values.sum(axis=1) - stated) > 1e-9)
    wrong = [row for row in differing if not _agrees(stated[row], values[row])]
    for row in wrong[:MAX_LISTED]:
        problems.add(
            place(grid.shown_as, column.row_numbers[row], column.heading),
            f"The total is {_shown(stated[row])}, but the row adds up to "
            f"{_shown(values[row].sum())}. A cell is wrong, or a heading is not one of the codes.",
        )
    if len(wrong) > MAX_LISTED:
        problems.add(
            grid.shown_as, f"Not listed: {so_many(len(wrong) - MAX_LISTED, 'more total')}."
        )
    grid.notes.append(f"Each row was checked against column '{column.heading}'.")


def _agrees(total: float, values: Floats) -> bool:
    """Whether rounding explains the difference. It never explains a whole row."""
    difference = abs(values.sum() - total)
    if difference <= 1e-12 * np.abs(values).sum():
        return True
    # Rounding errors partly cancel: this allows about 3.5 standard deviations of their sum.
    rounding = _last_place(values) * np.sqrt(len(values)) + _last_place(np.array([total])) / 2
    smallest = np.abs(values[values != 0]).min(initial=np.inf)
    return bool(difference <= min(rounding, smallest / 2, abs(total) / 1000))


def _last_place(values: Floats) -> float:
    """1 if the values are whole, 0.01 if they are in cents, and so on."""
    places = (n for n in range(7) if np.allclose(values, values.round(n), rtol=0, atol=1e-8))
    return 10.0 ** -next(places, 7)


def _shown(value: float) -> str:
    return f"{value:,.4f}".rstrip("0").rstrip(".")
