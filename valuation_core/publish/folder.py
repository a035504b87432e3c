"""Replaces a report's folder in one step, so that the last good report is never half gone."""

import ctypes
import filecmp
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Set
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from valuation_core.files.folders import unused_name
from valuation_core.publish.manifest import MANIFEST_FILE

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


def publish(stage: Path, target: Path, unedited: Set[str]) -> dict[str, str]:
    """Put all the staged files in place or none, and give the new name of each that is set aside.

    Only the last build's unedited files are ever lost. Whatever else is there stays.
    """
    if not target.exists():
        stage.rename(target)
        return {}
    built, there = ({path.name for path in folder.iterdir()} for folder in (stage, target))
    if there <= unedited and not target.is_symlink() and _exchange(stage, target):
        return {}
    edited = [
        name
        for name in sorted(built & there - unedited - {MANIFEST_FILE})
        if not filecmp.cmp(stage / name, target / name, shallow=False)
    ]
    aside = {name: unused_name(target / name, "edited") for name in edited}
    old, changed = stage / "old", []
    old.mkdir()
    try:
        for name in there & (built | unedited):
            shutil.copyfile(target / name, old / name)
        for name, path in aside.items():
            shutil.copyfile(target / name, path)
        # The manifest goes last, so that verify notices a mixture left by a power cut.
        for name in sorted(built | unedited, key=lambda name: (name == MANIFEST_FILE, name)):
            changed.append(name)
            (stage / name).replace(target / name) if name in built else (target / name).unlink()
    except BaseException:
        for name in changed:
            with suppress(OSError):  # as for the one that could not be replaced
                (old / name).replace(target / name) if name in there else (target / name).unlink()
        for name, path in aside.items():
            with suppress(OSError):
                if filecmp.cmp(path, target / name, shallow=False):
                    path.unlink()
        raise
    return {name: path.name for name, path in aside.items()}


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders atomically, where the system can."""
    first, second = os.fsencode(one), os.fsencode(other)
    if sys.platform == "darwin":
        return bool(ctypes.CDLL(None).renamex_np(first, second, _EXCHANGE) == 0)
    swap = sys.platform == "linux" and getattr(ctypes.CDLL(None), "renameat2", None)
    return bool(swap and swap(_AT_FDCWD, first, _AT_FDCWD, second, _EXCHANGE) == 0)
