"""The `prepaid` command."""

import sys
from concurrent.futures import BrokenExecutor

import typer

from valuation_core.commands import reporting, starting, value, yearly
from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory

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
    except BrokenExecutor:  # the system ends a process that takes too much memory
        print("A worker process was stopped. It may have run out of memory.", file=sys.stderr)
        sys.exit(1)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        print(OUT_OF_MEMORY, file=sys.stderr)
        sys.exit(1)
