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
