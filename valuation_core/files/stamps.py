"""Notices that files have changed, without reading them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

Stamp = tuple[Path, int, int]
_SCRATCH = (".", "~$", "__pycache__")  # how editors, Excel and Python begin their own files' names


def stamps(paths: Iterable[Path]) -> set[Stamp]:
    """Each file that exists, with its time of change and its size."""
    found = set()
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            found.add((path, status.st_mtime_ns, status.st_size))
    return found


def files_under(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(_SCRATCH)]
        yield from (Path(parent, name) for name in names if not name.startswith(_SCRATCH))
