"""Arguments that the commands share."""

from pathlib import Path
from typing import Annotated

import typer

Plan = Annotated[str, typer.Argument(help="The plan's folder under params/.")]
Year = Annotated[int, typer.Argument(help="The year of the valuation date.")]
WorkspaceFolder = Annotated[
    Path | None,
    typer.Option("--workspace", metavar="DIR", help="The workspace, if not the current folder."),
]
Docx = Annotated[bool, typer.Option("--docx", help="Add a Word copy for review.")]
Briefing = Annotated[bool, typer.Option("--briefing", help="Add the short board briefing.")]
