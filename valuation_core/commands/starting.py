"""Commands that set up a workspace."""

from pathlib import Path
from typing import Annotated

import typer

from valuation_core.workspace import Workspace

app = typer.Typer()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Create a workspace, with the notebooks, the templates and the example plans."""
    import shlex

    from valuation_core.cycle.start.init import create_workspace

    create_workspace(folder)
    workspace = Workspace(folder)
    plan = workspace.plans()[0]
    print(f"Created a workspace with these examples: {', '.join(workspace.plans())}.\n")
    print(f"  cd {shlex.quote(str(folder))}")
    print(f"  make report PLAN={plan} YEAR={workspace.years(plan)[-1]}\n")
    print("Start your own plan there with `prepaid new PLAN YEAR`.")


@app.command(hidden=True)
def prepare() -> None:
    """For the Makefile: see to the system's libraries, and have git strip notebooks."""
    from valuation_core.editor.stripping import install_filter
    from valuation_core.outputs.pdf.libraries import ensure_libraries

    ensure_libraries()
    install_filter(Path.cwd())
