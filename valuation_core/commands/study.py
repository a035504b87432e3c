"""`prepaid study`: the experience study, with no notebook run."""

import json
import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from valuation_core.commands.options import Plan, WorkspaceFolder, Year, settings_of
from valuation_core.commands.progress import progress
from valuation_core.errors import UserError
from valuation_core.outputs.columns import print_rows, spanning

if TYPE_CHECKING:
    from valuation_core.exhibits.table import Table

app = typer.Typer()


@app.command()
def study(
    plan: Plan,
    year: Year,
    as_json: Annotated[bool, typer.Option("--json", help="Print every figure as JSON.")] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Set past experience against the assumptions, and propose new ones."""
    settings = settings_of(workspace, plan, year)
    if tiers := settings.valuation.tiers:
        raise UserError.at(
            settings.locate("tiers"),
            "Each tier has its own assumptions, and so its own study. "
            f"Run `prepaid study {tiers[0]} {year}`, and likewise for the others.",
        )

    from valuation_core.studies.valuation import Valuation

    with progress():
        valuation = Valuation(settings, read_later=True)
        results = valuation.study.results()
    if as_json:
        print(json.dumps(results, indent=2, allow_nan=False))
        return

    from valuation_core.exhibits.catalog.experience import study_tables

    for table in study_tables(valuation):
        _print_table(table)
    if not results["yaml"]:
        print("No change is proposed.")
        return
    where = settings.workspace.shown(settings.year_folder / "valuation.yaml")
    print(f"# Nothing has been changed. To adopt these, replace the same blocks in {where}.")
    print("# To try them first: v.what_if(**v.study.proposals)")
    print(results["yaml"], end="")


def _print_table(table: "Table") -> None:
    from valuation_core.exhibits.formats import accounting
    from valuation_core.exhibits.table import number

    rows = [[column.heading for column in table.columns]]
    for r, row in enumerate(table.rows):
        cells = [
            str(cell or "") if (x := number(cell)) is None else accounting(x, table.format_at(r, c))
            for c, cell in enumerate(row.cells)
        ]
        rows.append(["  " * (row.style == "detail") + cells[0], *cells[1:]])
    print(table.title)
    if any(groups := [column.group for column in table.columns]):
        print(spanning(groups, rows))
    print_rows(
        rows, right={c for c, x in enumerate(table.columns) if c and x.format.kind != "text"}
    )
    for note in table.notes:
        print(textwrap.fill(note, 100))
    print()
