"""Notes each file of the workspace that a notebook reads or imports, for the manifest."""

import os
import sys
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from valuation_core.workspace import Workspace

_WRITES = os.O_WRONLY | os.O_RDWR
_RECORDS = ("issued.json", "published.yaml")  # which the manifest lists with the params
_INSTALLED = (Path(sys.prefix).resolve(), Path(__file__).resolve().parents[1])


@dataclass
class Reading:
    """Python's audit hooks cannot be removed, so this one idles while it has no workspace."""

    workspace: Workspace | None = None
    known: Collection[Path] = ()
    _read: set[str] = field(default_factory=set)
    _written: set[str] = field(default_factory=set)

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "sqlite3.connect") or not self.workspace:
            return
        if isinstance(arguments[0], str | bytes | os.PathLike):
            name = os.path.abspath(os.fsdecode(arguments[0]))  # noqa: PTH100  links stay links
            writes = event == "open" and arguments[2] & _WRITES
            if not writes:
                self._read.add(name)
            elif arguments[2] & os.O_TRUNC:  # what the notebook makes for itself is no input
                self._written.add(name)

    def take(self) -> list[str]:
        """The files read since the last call."""
        names, self._read = self._read - self._written, set()
        return sorted({str(path) for path in map(_source, names) if self._counts(path)})

    def _counts(self, path: Path) -> bool:
        workspace = self.workspace
        if not workspace or not path.is_relative_to(workspace.root) or path in self.known:
            return False
        libraries = (each for each in _INSTALLED if not workspace.root.is_relative_to(each))
        ours = path.name in _RECORDS or any(map(path.is_relative_to, libraries))
        return not ours and "site-packages" not in path.parts and path.is_file()


def _source(name: str) -> Path:
    """An import may open only the compiled copy."""
    with suppress(ValueError):
        name = source_from_cache(name) if name.endswith(".pyc") else name
    return Path(name)
