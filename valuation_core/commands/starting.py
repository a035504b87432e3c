"""Commands that set up a workspace, and keep it up to date."""

from pathlib import Path
from typing import Annotated

import typer

from valuation_core.commands.options import WorkspaceFolder
from valuation_core.workspace import Workspace

app = typer.Typer()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Create a workspace, with the example plans."""
    from valuation_core.cycle.start.init import create_workspace

    create_workspace(folder)
    workspace = Workspace(folder)
    plan = workspace.plans()[0]
    print(f"Created a workspace with these examples: {', '.join(workspace.plans())}.\n")
    print(f'  cd "{folder}"')  # every shell takes double quotes
    print(f"  prepaid report {plan} {workspace.years(plan)[-1]}\n")
    print("Start your own plan there with `prepaid new PLAN YEAR`.")


@app.command()
def upgrade(
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would change, and write nothing.")
    ] = False,
    workspace: WorkspaceFolder = None,
) -> None:
    """Bring a workspace up to date with this release, keeping every edit."""
    from valuation_core.cycle.upgrade.applying import apply_upgrade, upgrade_in_words
    from valuation_core.cycle.upgrade.planning import plan_upgrade

    found = Workspace.find(workspace)
    planned = plan_upgrade(found)
    saved = None if dry_run else apply_upgrade(found, planned)
    for line in upgrade_in_words(found, planned, is_done=not dry_run):
        print(line)
    if saved:
        print(f"Your notebooks as they were are in {found.shown(saved)}.")


@app.command()
def template(
    name: Annotated[str, typer.Argument(help="Such as report.css or letter.html.j2.")],
    workspace: WorkspaceFolder = None,
) -> None:
    """Copy a standard template into the workspace, to edit."""
    from valuation_core.cycle.start.origin import copy_template

    found = Workspace.find(workspace)
    copy = found.shown(copy_template(found, name))
    print(f"Edit {copy}. Delete it to go back to the standard template.")


@app.command(hidden=True)
def prepare() -> None:
    """For the Makefile: see to the system's libraries, and have git strip notebooks."""
    from valuation_core.editor.stripping import install_filter
    from valuation_core.outputs.pdf.libraries import ensure_libraries

    ensure_libraries()
    install_filter(Path.cwd())
