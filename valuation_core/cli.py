"""The `prepaid` command."""

import sys

import typer

from valuation_core.commands import reporting, starting, value, yearly
from valuation_core.errors import UserError

app = typer.Typer(
    help="Actuarial valuation reports for prepaid college tuition plans.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(starting.app)
app.add_typer(reporting.app)
app.add_typer(value.app)
app.add_typer(yearly.app)


def main() -> None:
    try:
        app()
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(1)
