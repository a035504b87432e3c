"""Divides a table that is too wide for any page into panels, each with the first column."""

from dataclasses import replace

from valuation_core.exhibits.table import Table
from valuation_core.outputs.type.setting import PAGE_WIDTH, SIZES, set_table

_COMFORTABLE = 8.5


def panels(table: Table) -> list[Table]:
    """The fewest panels that fit, with about as many columns in each."""
    if not table.splits or len(table.columns) < 3:
        return [table]
    stub, *widths = set_table(table).least_widths
    if stub + sum(widths) <= PAGE_WIDTH[True] / SIZES[-1]:
        return [table]
    room = PAGE_WIDTH[table.landscape] / _COMFORTABLE - stub
    for count in range(2, len(widths) + 1):
        edges = [round(n * len(widths) / count) for n in range(count + 1)]
        runs = [range(edges[n], edges[n + 1]) for n in range(count)]
        if all(sum(widths[c] for c in run) <= room for run in runs):
            break
    return [_panel(table, [0, *(c + 1 for c in run)]) for run in runs]


def _panel(table: Table, kept: list[int]) -> Table:
    return replace(
        table,
        columns=tuple(table.columns[c] for c in kept),
        rows=tuple(replace(row, cells=tuple(row.cells[c] for c in kept)) for row in table.rows),
        looks=tuple((r, kept.index(c), look) for r, c, look in table.looks if c in kept),
    )
