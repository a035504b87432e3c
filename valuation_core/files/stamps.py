"""Notices that files have changed, without reading them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

Stamp = tuple[Path, int, int]
_SCRATCH = (".", "~$", "__pycache__")  # how editors, Excel and Python begin their own files' names
_OF_THE_SYSTEM = {"desktop.ini", "thumbs.db", "ehthumbs.db", "icon\r", "__macosx"}


def stamps(paths: Iterable[Path]) -> set[Stamp]:
    """Each file that exists, with its time of change and its size."""
    found = set()
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            found.add((path, status.st_mtime_ns, status.st_size))
    return found


def is_litter(name: str) -> bool:
    """Whether a file or folder is one that the system or an editor makes unasked."""
    return name.startswith(_SCRATCH) or name.endswith("~") or name.lower() in _OF_THE_SYSTEM


def files_under(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not is_litter(name)]
        yield from (Path(parent, name) for name in names if not is_litter(name))
