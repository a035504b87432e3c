"""Writes docs/replication.md from the examples. Run `python -m scripts.replication_page`."""

from collections.abc import Iterator
from pathlib import Path

from valuation_core import exhibits, load
from valuation_core.exhibits.formats import accounting
from valuation_core.exhibits.table import Table, number
from valuation_core.studies.replication import replicate

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "replication.md"
INTRODUCTION = """\
# Published and computed figures

The examples are independent illustrations from public reports. This page repeats the comparisons
in each one's replication appendix, and is written by `python -m scripts.replication_page`.
`tests/published/` holds the tolerances.

Published results live in each example's `published.yaml`, which no calculation reads. Where a
report does not print a quantity or a convention that the model needs, it is an estimated input:
declared in `valuation.yaml` and, if it is a fitted number, rebuilt by a script in
`scripts/estimates/`. Every example has some. Agreement in the base case is then partly by
construction, and the scenarios are the better test.

Where a report's printed cash flows leave out something that its liability includes, list the steps
under `printed_flows.reconciliation`. Each has a `label`, and either assumptions to `set` or a
`load` on the printed tuition. The appendix values the flows after each step, and shows what
difference remains from the figure whose `result` is `liability`.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for path in sorted(ROOT.glob("params/*/*/published.yaml")):
        parts.extend(_example(path.parts[-3], int(path.parts[-2])))
    return "\n".join(parts)


def _example(plan: str, year: int) -> Iterator[str]:
    v = load(plan, year, ROOT)
    yield f"## {plan} {year}\n\nFrom {v.params.illustrates}.\n"
    figures, steps = exhibits.replication_figures(v), exhibits.replication_reconciliation(v)
    tables = (exhibits.estimated_inputs(v), *figures, steps)
    yield from (_markdown(table) for table in tables if table)
    replication = replicate(v)
    for series, years in replication.series if replication else ():
        worst = max(abs(each.difference or 0) for each in years.values())
        finding = f"{series.label}: within \\${worst:,.0f} in each of {len(years)} years."
        yield f"{finding} {series.reason}".strip() + "\n"


def _markdown(table: Table) -> str:
    def text(r: int, c: int) -> str:
        value = number(cell := table.rows[r].cells[c])
        return str(cell or "") if value is None else accounting(value, table.format_at(r, c))

    columns = range(len(table.columns))
    lines = [
        [column.heading or table.title for column in table.columns],
        ["---" if column.format.kind == "text" else "--:" for column in table.columns],
        *([text(r, c) for c in columns] for r in range(len(table.rows))),
    ]
    grid = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return (grid + "".join(f"\n{note}\n" for note in table.notes)).replace("$", r"\$")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
