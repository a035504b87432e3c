"""Saying on standard error what a command is busy with."""

import logging
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Steps(logging.Handler):
    """Shows each step, on one line in a terminal."""

    def __init__(self) -> None:
        super().__init__()
        self.clear = "\r\x1b[K" if sys.stderr.isatty() else ""

    def announce(self, step: str) -> None:
        print(self.clear + step, end="" if self.clear else "\n", file=sys.stderr, flush=True)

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
        print(steps.clear, end="", file=sys.stderr, flush=True)
