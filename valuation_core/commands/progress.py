"""Showing on standard error what a command is busy with: a bar on a terminal, or else lines."""

import logging
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress


class _Lines(logging.Handler):
    """A line for each step."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.INFO:
            print(record.getMessage(), file=sys.stderr, flush=True)


class _Bar(_Lines):
    """Appears with the first step, so that quick work shows nothing and workers can still fork."""

    def __init__(self) -> None:
        super().__init__()
        self._display: Progress | None = None
        self._process = os.getpid()

    def emit(self, record: logging.LogRecord) -> None:
        if os.getpid() != self._process:  # a worker, which inherits this handler
            return
        if hasattr(record, "is_last"):
            self.close()
            super().emit(record)
        elif record.levelno >= logging.INFO:
            display = self._display = self._display or _started_display()
            display.tasks[0].total = None  # it pulses until the step says how far it has come
            display.update(display.task_ids[0], description=record.getMessage(), place="")
        elif self._display and hasattr(record, "share"):
            self._display.update(
                self._display.task_ids[0], total=100, completed=min(100 * record.share, 99)
            )
        elif self._display and hasattr(record, "place"):
            self._display.update(self._display.task_ids[0], place=f": {record.place}")

    def close(self) -> None:
        if self._display:
            self._display.stop()
            self._display = None


def _started_display() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    display = Progress(
        BarColumn(bar_width=24),
        TaskProgressColumn(text_format_no_percentage="    "),
        TimeElapsedColumn(),
        TextColumn("{task.description}{task.fields[place]}", markup=False),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=False,  # which may be a file
    )
    display.add_task("", total=None, place="")
    display.start()
    return display


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Show the steps that are announced, and the long ones that the library logs.

    Being told to stop cleans up as Ctrl-C does.
    """
    can_redraw = sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")
    logger = logging.getLogger("valuation_core")
    logger.setLevel(logging.DEBUG if can_redraw else logging.INFO)
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    with closing(_Bar() if can_redraw else _Lines()) as handler:
        logger.addHandler(handler)
        try:
            yield logger.info
        finally:
            signal.signal(signal.SIGTERM, previous)
            logger.removeHandler(handler)
