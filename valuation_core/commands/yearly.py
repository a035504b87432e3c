"""Commands of the yearly cycle: start a plan, check it, issue it, roll it on, and compare."""

from pathlib import Path
from typing import Annotated

import typer

from valuation_core.commands.options import Briefing, Docx, Plan, WorkspaceFolder, Year, settings_of
from valuation_core.commands.progress import progress
from valuation_core.commands.reporting import print_built
from valuation_core.workspace import Workspace

app = typer.Typer()

Results = Annotated[
    str,
    typer.Argument(
        help="PLAN/YEAR as it stands, PLAN/YEAR@REVISION as issued, or a built or issued file."
    ),
]


@app.command()
def new(plan: Plan, year: Year, workspace: WorkspaceFolder = None) -> None:
    """Start a plan, with commented params and a census template."""
    from valuation_core.cycle.start.new import create_plan

    found = Workspace.find(workspace)
    for path in create_plan(found, plan, year):
        print(f"Wrote {found.shown(path)}")
    print(f"Replace each TODO and add the contracts. `prepaid check {plan} {year}` lists the rest.")


@app.command()
def check(plan: Plan, year: Year, workspace: WorkspaceFolder = None) -> None:
    """List every problem in the params and the data, without building the report."""
    from valuation_core.cycle.check import checked, review_in_words
    from valuation_core.cycle.standing import standing_in_words
    from valuation_core.cycle.upgrade.planning import why_due

    if due := why_due(Workspace.find(workspace)):
        print(due)
    with progress():
        valuation = checked(Workspace.find(workspace), plan, year)
        lines = [*review_in_words(valuation), *standing_in_words(valuation)]
    print("\n".join(lines))


@app.command()
def issue(
    plan: Plan,
    year: Year,
    revise: Annotated[
        str | None,
        typer.Option(metavar="REASON", help="Issue a revision. The letter gives the reason."),
    ] = None,
    docx: Docx = False,
    briefing: Briefing = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Build the report as signed, and keep it. Later years compare against it."""
    from valuation_core.run.startup import assistant

    settings = settings_of(workspace, plan, year)
    with progress() as announce, assistant() as pool:
        from valuation_core.cycle.issue import issue
        from valuation_core.publish.build import Extras

        built, lines = issue(settings, revise, Extras(docx, briefing), pool, announce)
    print_built(settings, built)
    print("", *lines, sep="\n")


@app.command()
def roll(plan: Plan, year: Year, workspace: WorkspaceFolder = None) -> None:
    """Start the year after YEAR, carrying its assumptions and narrative forward."""
    from valuation_core.cycle.roll import roll

    with progress():
        lines = roll(Workspace.find(workspace), plan, year)
    print("\n".join(lines))


@app.command()
def diff(
    first: Results,
    second: Results,
    every_year: Annotated[
        bool, typer.Option("--all", help="Also list the figures of each projected year.")
    ] = False,
    words: Annotated[
        bool, typer.Option("--words", help="Write a redline of the printed text, as an HTML page.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="For the redline, if not reports/redline.html."),
    ] = None,
    workspace: WorkspaceFolder = None,
) -> None:
    """Compare two valuations, builds or revisions: their figures, or their words."""
    if words:
        from valuation_core.review.sides import write_redline

        with progress():
            said = write_redline((first, second), output, workspace)
        print(said)
        return
    from valuation_core.cycle.diff import comparison, read_results

    with progress():
        before, after = read_results(first, workspace), read_results(second, workspace)
    print("\n".join(comparison(before, after, every_year)))
