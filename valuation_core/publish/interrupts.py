"""Ctrl-C always stops a build.

Python drops a KeyboardInterrupt that is raised in a finalizer or a C library's callback, and
printing runs many of both. So the signal is also remembered.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def remembering_interrupts() -> Iterator[Callable[[], None]]:
    """Gives a function that raises KeyboardInterrupt if there has been one."""
    received: list[int] = []

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        raise KeyboardInterrupt

    def stop_if_interrupted() -> None:
        if received:
            raise KeyboardInterrupt

    ours = [
        number
        for number in (signal.SIGINT, signal.SIGTERM)
        if signal.getsignal(number) is signal.default_int_handler
        and threading.current_thread() is threading.main_thread()
    ]
    for number in ours:
        signal.signal(number, interrupt)
    try:
        yield stop_if_interrupted
    except Exception:
        stop_if_interrupted()  # a library may have made an error of it
        raise
    finally:
        for number in ours:
            signal.signal(number, signal.default_int_handler)
