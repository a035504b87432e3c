"""Commands that build and check reports."""

import typer

app = typer.Typer()
