"""Replaces a report's folder in one step, so that the last good report is never half gone."""

import ctypes
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Set
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

_AT_FDCWD, _EXCHANGE = -100, 2  # Linux's RENAME_EXCHANGE, and macOS's RENAME_SWAP


@contextmanager
def staging(target: Path, announce: Callable[[str], None]) -> Iterator[Path]:
    """An empty folder beside the target. One build holds it at a time."""
    target.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(target.with_name(f".{target.name}.lock"))
    stage = target.with_name(f".{target.name}.partial")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        announce("Waiting for another build of this report")
        lock.acquire()
    try:
        shutil.rmtree(stage, ignore_errors=True)  # left by a build that was killed
        stage.mkdir()
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        lock.release()


def publish(stage: Path, target: Path, stale: Set[str]) -> None:
    """Put the staged files in place. Whatever else the user keeps there stays, unless stale."""
    if not target.exists():
        stage.rename(target)
        return
    built = sorted(path.name for path in stage.iterdir())
    others = {path.name for path in target.iterdir()} - set(built) - stale
    if not others and not target.is_symlink() and _exchange(stage, target):
        return
    # File by file, each is still whole. The manifest goes last, so that verify notices a mixture.
    for name in sorted(built, key=lambda name: name == "manifest.json"):
        (stage / name).replace(target / name)
    for name in stale - set(built):
        (target / name).unlink(missing_ok=True)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders atomically, where the system can."""
    first, second = os.fsencode(one), os.fsencode(other)
    if sys.platform == "darwin":
        return bool(ctypes.CDLL(None).renamex_np(first, second, _EXCHANGE) == 0)
    swap = sys.platform == "linux" and getattr(ctypes.CDLL(None), "renameat2", None)
    return bool(swap and swap(_AT_FDCWD, first, _AT_FDCWD, second, _EXCHANGE) == 0)
