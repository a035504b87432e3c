"""Lets a notebook find its helper modules and data files, whichever folder it is in.

A year's draft is a copy in another folder, and the same `open("fees.csv")` must go on working.
"""

import builtins
import importlib
import io
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from valuation_core.workspace import Workspace

_open = io.open


@dataclass
class _Search:
    folders: list[Path] = field(default_factory=list)
    root: Path = Path()
    started_in: Path = Path()

    def open(self, file: Any, mode: str = "r", *arguments: Any, **options: Any) -> Any:
        """As `open`, but a relative name to be read is looked for in each of the folders."""
        named = isinstance(file, str | Path) and not Path(file).is_absolute()
        if named and not set(mode) & set("wax+") and Path.cwd() == self.started_in:
            here = [] if self.started_in in self.folders else [self.started_in]
            paths = (os.path.normpath(each / file) for each in (*here, *self.folders, self.root))
            file = next(filter(os.path.isfile, paths), file)
        return _open(file, mode, *arguments, **options)


_SEARCH = _Search()


def search_beside_notebooks(workspace: Workspace, plan: str, year: int) -> None:
    folders = workspace.notebook_folders(plan, year)
    stale = {*map(str, _SEARCH.folders), *([""] if Path.cwd() in folders else [])}
    # Last, so that no module of the author's can hide a library.
    sys.path[:] = [*(each for each in sys.path if each not in stale), *map(str, folders)]
    for folder in folders:
        sys.path_importer_cache.pop(str(folder), None)
    _SEARCH.folders, _SEARCH.root, _SEARCH.started_in = folders, workspace.root, Path.cwd()
    builtins.open = io.open = _SEARCH.open


def is_searching() -> bool:
    return bool(_SEARCH.folders)


def forget_helpers(workspace: Workspace) -> None:
    """Have each imported afresh, as it is by a section's own kernel in JupyterLab."""
    inside = f"{workspace.notebooks}{os.sep}"
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(inside):
            del sys.modules[name]
    importlib.invalidate_caches()
