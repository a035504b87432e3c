"""How long work tells whoever watches how far it has come.

A step is named by logging it at INFO, and these add to it. commands/progress.py shows them.
"""

import logging
from collections.abc import Collection, Iterator
from typing import TypeVar

T = TypeVar("T")
_log = logging.getLogger(__name__)


def advanced(done: float, total: float) -> None:
    """Say how much of the step last named is done."""
    _log.debug("%s of %s done", done, total, extra={"share": done / total if total else 1.0})


def reached(place: str) -> None:
    """Say where the step last named has come to, when nobody knows where it will end."""
    _log.debug("reached %s", place, extra={"place": place})


def tracked(parts: Collection[T]) -> Iterator[T]:
    """The parts of a step, each of which advances it."""
    for done, part in enumerate(parts):
        advanced(done, len(parts))
        yield part
    advanced(1, 1)


def finished(outcome: str) -> None:
    """Say how the work ended, in a command that goes on to wait for more."""
    _log.info(outcome, extra={"is_last": True})
