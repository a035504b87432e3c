"""Merged cells beneath the headings. The file holds a value for only the first of them."""

from collections import defaultdict

import numpy as np

from valuation_core.errors import Problem, Problems
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import Positions
from valuation_core.files.tables.grid import Grid, Merge
from valuation_core.files.tables.layout.excuses import ended
from valuation_core.files.tables.layout.headings import Layout
from valuation_core.files.tables.schema import MAX_LISTED, place, so_many

_ACROSS = "are merged across columns, so the value could belong to either"
_DOWN = "are merged down rows, so the figure could be each row's or their total"


class Merges:
    """Gives a merged value to each row that it spans, where it can mean only that."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid, self.layout = grid, layout
        self.unclear: dict[int, Problem] = {}
        if not grid.merges:
            return
        self.additive = {at for field, at in layout.fields.items() if field.additive}
        self.additive |= {*layout.codes}
        self.is_empty = np.logical_and.reduce([grid.cells(at).blank() for at in layout.used])
        texts: dict[int, dict[int, str]] = defaultdict(dict)
        spread, used = [], layout.used
        for merge in grid.merges:
            for at in (at for at in used if merge.left <= at <= merge.right):
                if filled := self._fill(merge, at):
                    texts[at] |= filled
                    spread.append(merge)
        for at, rows in texts.items():
            grid.rewrite(at, rows)
        if spread:
            message = (
                "These cells are merged, and their value was read for each of their rows."
                + f" Likewise in {so_many(len(spread) - 1, 'more block')}." * (len(spread) > 1)
            )
            grid.guesses.append(Problem(f"{grid.shown_as}, cells {spread[0]}", message))

    def refuse_unclear(self, data: Positions, source: TableSource, problems: Problems) -> None:
        """A footnote, a total or a row that has ended may be merged in any way."""
        if not self.unclear:
            return
        rows = np.intersect1d(list(self.unclear), data)
        is_over = ended(self.grid, self.layout, source)[rows]
        problems.found += [self.unclear[row] for row in rows[~is_over][:MAX_LISTED]]
        for row in rows[is_over][:MAX_LISTED]:
            message = "This cell is merged with others that need no value, and was read alone."
            self.grid.guesses.append(Problem(self.unclear[row].where, message))

    def _fill(self, merge: Merge, at: int) -> dict[int, str]:
        """The texts that this merge shows in one of our columns, where the file has others."""
        grid, first = self.grid, merge.top - self.grid.header_row
        if first >= len(grid) or not (text := grid.cells(merge.left)[first]):
            return {}
        spanned = range(first, min(merge.bottom - grid.header_row + 1, len(grid)))
        rows = [row for row in spanned if not self.is_empty[row] and grid.cells(at)[row] != text]
        if at != merge.left and any(grid.headings[merge.left : at]):
            fault = _ACROSS
        elif at in self.additive and text != "0" and any(row > first for row in rows):
            fault = _DOWN
        else:
            return dict.fromkeys(rows, text)
        for row in rows:
            self.unclear[row] = Problem(
                place(grid.shown_as, grid.row_numbers[first], grid.headings[at]),
                f"Cells {merge} {fault}. Unmerge them, and give each its own value.",
            )
        return {}
