"""A folder of params appears whole or not at all, and never in place of another."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.workspace import Workspace


@contextmanager
def new_folder(target: Path, workspace: Workspace) -> Iterator[Path]:
    """An empty folder to fill, which then takes the target's name."""
    shown = workspace.shown(target)
    if os.path.lexists(target):
        raise UserError.at(shown, "exists already, and is never overwritten. Move it away first.")
    partial = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        partial.mkdir()
        yield partial
        partial.rename(target)
    except OSError as error:
        raise UserError.at(shown, f"cannot be written ({error.strerror}).") from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)
