"""`prepaid value`: the results, with no notebook run."""

import json
from typing import Annotated

import typer

from valuation_core.commands import what_if
from valuation_core.commands.options import Plan, WorkspaceFolder, Year, settings_of
from valuation_core.commands.progress import progress
from valuation_core.outputs.columns import print_rows

app = typer.Typer()


@app.command()
def value(
    plan: Plan,
    year: Year,
    as_json: Annotated[bool, typer.Option("--json", help="Print all of results.json.")] = False,
    sets: what_if.Sets = None,
    shifts: what_if.Shifts = None,
    contributions: what_if.Contributions = None,
    workspace: WorkspaceFolder = None,
) -> None:
    """Value a plan and print the results, without building the report."""
    settings = settings_of(workspace, plan, year)
    asked = what_if.what_if_arguments(sets or (), shifts or (), contributions or ())

    from valuation_core.api.valuation import Valuation

    with progress():
        valuation = Valuation(settings)
        doubts = valuation.doubts.lines()
        shown = valuation.what_if(**asked) if asked else valuation
        if as_json:
            rows: list[tuple[str, ...]] = [
                (json.dumps(shown.results(), indent=2, allow_nan=False),)
            ]
        elif asked:
            rows = what_if.side_by_side(valuation, shown)
        else:
            from valuation_core.exhibits.catalog.summary import headlines

            rows = [(item.label, item.value, item.note) for item in headlines(valuation).items]
    for line in doubts:
        typer.echo(line, err=True)
    if warning := valuation.standing.warning:
        typer.echo(warning, err=True)
    print_rows(rows, right={1, 2, 3} if asked else {1})
