"""Saying on standard error what a command is busy with."""

import logging
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Steps(logging.Handler):
    """Shows each step, on one line in a terminal."""

    def __init__(self) -> None:
        super().__init__()
        self._width = 0

    def announce(self, step: str) -> None:
        if not sys.stderr.isatty():
            print(step, file=sys.stderr, flush=True)
            return
        self.clear()
        print(step, end="", file=sys.stderr, flush=True)
        self._width = len(step)

    def clear(self) -> None:
        """With spaces, since an older Windows console prints escape codes as they are."""
        if self._width:
            width = min(self._width, shutil.get_terminal_size().columns - 1)
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)

    def emit(self, record: logging.LogRecord) -> None:
        self.announce(record.getMessage())


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Show the steps that are announced, and the long ones that the library logs.

    Being told to stop cleans up as Ctrl-C does.
    """
    steps, logger = _Steps(), logging.getLogger("valuation_core")
    logger.setLevel(logging.INFO)
    logger.addHandler(steps)
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield steps.announce
    finally:
        signal.signal(signal.SIGTERM, previous)
        logger.removeHandler(steps)
        steps.clear()
