"""`prepaid value`: the results, with no notebook run."""

import json
from typing import Annotated

import typer

from valuation_core.commands.options import Plan, WorkspaceFolder, Year
from valuation_core.commands.progress import progress
from valuation_core.workspace import Workspace

app = typer.Typer()


@app.command()
def value(
    plan: Plan,
    year: Year,
    as_json: Annotated[bool, typer.Option("--json", help="Print all of results.json.")] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Value a plan and print the results, without building the report."""
    from valuation_core.inputs.consistency.checks import read_settings

    settings = read_settings(Workspace.find(workspace), plan, year)

    from valuation_core.api.valuation import Valuation

    with progress():
        valuation = Valuation(settings)
        if as_json:
            lines = [json.dumps(valuation.results(), indent=2, allow_nan=False)]
        else:
            from valuation_core.exhibits.catalog import headlines

            items = headlines(valuation).items
            lines = [f"{item.label:<24}{item.value:>18}   {item.note}".rstrip() for item in items]
    if warning := valuation.standing.warning:
        typer.echo(warning, err=True)
    typer.echo("\n".join(lines))
