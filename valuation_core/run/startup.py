"""Every trick that shortens a build without changing its output.

A cold build begins with seconds of importing. Three processes share that work: this one (papermill,
nbconvert, WeasyPrint), the kernel (NumPy and the valuation) and an assistant (matplotlib, then the
charts and the workbook). The kernel has the most to do, so it starts first, and the assistant
begins once this one has finished its own imports.
"""

import atexit
import gc
import importlib
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

KERNEL_LAUNCHER = """
import gc, sys
gc.set_threshold(1_000_000)    # seldom collect: imports make many objects and little garbage
sys.modules["debugpy"] = None    # nobody debugs this kernel
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""

# Optional imports of our libraries that no build uses. jsonschema's check of IRI syntax alone
# costs over a second, and papermill looks for remote file systems.
_UNUSED = ("rfc3987_syntax", "rfc3986_validator", "isoduration", "pyarrow", "pyarrow.fs")


def preload(*modules: str) -> None:
    """Import now, while another process is busy, and without the optional imports above."""
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "HarfBuzz-Subset")  # fontTools stands in for it
            for module in modules:
                importlib.import_module(module)
    finally:
        for name in hidden:
            del sys.modules[name]


def preload_drawing(*modules: str) -> None:
    """A quarter of matplotlib's import goes to tables of keywords, for help that nobody reads."""
    preload("matplotlib.artist")
    artist: Any = sys.modules["matplotlib.artist"]
    keywords, artist.kwdoc = artist.kwdoc, lambda _: ""
    try:
        preload(*modules)
    finally:
        artist.kwdoc = keywords


@contextmanager
def collector_paused() -> Iterator[None]:
    """Layout makes millions of objects that live to its end, so looking for garbage is wasted."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # with unfreeze, files them all as old, so that no collection falls due
        gc.unfreeze()
        gc.enable()
        atexit.register(gc.freeze)  # and the interpreter exits without sweeping them


@contextmanager
def workers(count: int) -> Iterator[ProcessPoolExecutor]:
    """Processes that never outlive this one. Where it is safe they fork, and so start warm."""
    fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if fork else "spawn")
    others = set(context.active_children())
    pool = ProcessPoolExecutor(count, context, initializer=_follow_parent)
    try:
        yield pool
    except BaseException:
        for process in set(context.active_children()) - others:
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    def leave() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    gc.set_threshold(200_000)
    threading.Thread(target=leave, daemon=True).start()


class NoAssistant(Executor):
    """Does the assistant's work in this process, for when every core is busy already."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def assistant() -> Iterator[ProcessPoolExecutor]:
    """A second process for charts and the workbook."""
    with workers(1) as pool:
        pool.submit(preload)  # nothing to do but fork, while this process has only one thread
        yield pool
