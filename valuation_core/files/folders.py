"""A folder or a file appears whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.workspace import Workspace


@contextmanager
def new_folder(target: Path, workspace: Workspace) -> Iterator[Path]:
    """An empty folder to fill, which then takes the target's name. It never replaces another."""
    shown = workspace.shown(target)
    if os.path.lexists(target):
        raise UserError.at(shown, "exists already, and is never overwritten. Move it away first.")
    partial = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        partial.mkdir(parents=True)
        yield partial
        partial.rename(target)
    except OSError as error:
        raise UserError.at(shown, f"cannot be written ({error.strerror}).") from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def write_whole(path: Path, content: bytes, workspace: Workspace) -> None:
    """Write a file, or leave it as it was."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        message = f"cannot be written ({error.strerror})."
        raise UserError.at(workspace.shown(path), message) from None
    finally:
        partial.unlink(missing_ok=True)


def unused_name(path: Path, remark: str) -> Path:
    """`report (remark).docx`, or else `report (remark 2).docx`, and so on."""
    free, number = path.with_stem(f"{path.stem} ({remark})"), 1
    while os.path.lexists(free):
        number += 1
        free = path.with_stem(f"{path.stem} ({remark} {number})")
    return free
