"""Arguments that the commands share, and the settings that they name."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation_core.workspace import Workspace

if TYPE_CHECKING:
    from valuation_core.inputs.settings import Settings

Plan = Annotated[str, typer.Argument(help="The plan's folder under params/.")]
Year = Annotated[int, typer.Argument(help="The year of the valuation date.")]
WorkspaceFolder = Annotated[
    Path | None,
    typer.Option("--workspace", metavar="DIR", help="The workspace, if not the current folder."),
]
Docx = Annotated[bool, typer.Option("--docx", help="Add a Word copy for review.")]
Briefing = Annotated[bool, typer.Option("--briefing", help="Add the short board briefing.")]


def settings_of(folder: Path | None, plan: str, year: int) -> "Settings":
    """Called before importing the work, so that a mistake in the params shows at once."""
    from valuation_core.inputs.consistency.checks import read_settings

    return read_settings(Workspace.find(folder), plan, year)
