"""The `prepaid` command."""

import atexit
import gc
import io
import os
import sys
from concurrent.futures import BrokenExecutor
from typing import Annotated

import typer
from typer.core import TyperGroup

from valuation_core.commands import reporting, starting, study, value, writing, yearly
from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory
from valuation_core.standard import release

_SEASON = (
    "init", "upgrade", "new", "check", "value", "study", "report", "reports", "draft", "lab",
    "preview", "figures", "customize", "template", "review", "diff", "issue", "verify", "roll",
)  # fmt: skip


class _InOrderOfUse(TyperGroup):
    def list_commands(self, ctx: object) -> list[str]:
        return [*_SEASON, *(name for name in self.commands if name not in _SEASON)]


app = typer.Typer(
    cls=_InOrderOfUse,
    help="Actuarial valuation reports for prepaid college tuition plans.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(starting.app)
app.add_typer(writing.app)
app.add_typer(reporting.app)
app.add_typer(value.app)
app.add_typer(study.app)
app.add_typer(yearly.app)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"prepaid {release()}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the release."),
    ] = False,
) -> None:
    pass


def main() -> None:
    gc.set_threshold(200_000)  # imports make many objects and little garbage
    atexit.register(gc.freeze)  # and exiting need not sweep them
    # Long work keeps the cores busy itself, and idle BLAS threads would spin against it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A Windows console in cp1252 has no letter for the okina in Hawai'i, among many others.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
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
