"""Creates a workspace: the examples, and the files for make and git.

The standard notebooks and templates stay in the package, so that each release brings its own.
"""

import shlex
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from valuation_core.cycle.start.origin import ORIGIN_FILE, Origin, tool_files
from valuation_core.editor.stripping import install_filter
from valuation_core.errors import UserError
from valuation_core.files.stamps import files_under
from valuation_core.standard import STANDARD, release


def create_workspace(folder: Path) -> None:
    """Write every file or none, and never over one that is there."""
    contents = {folder / name: content for name, content in _contents()}
    made: list[Path] = []
    try:
        if taken := [path for path in contents if path.exists() or path.is_symlink()]:
            mend = "Nothing was written. Choose a new or empty folder."
            raise UserError.at(str(taken[0]), f"exists already. {mend}")
        for path, content in contents.items():
            made += [each for each in [*reversed(path.parents), path] if not each.exists()]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        for path in reversed(made):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        mend = "Choose a folder that you can write to."
        raise UserError.at(str(folder), f"cannot be written: {error.strerror}. {mend}") from None
    install_filter(folder)


def _contents() -> Iterator[tuple[str, bytes]]:
    yield from tool_files().items()
    yield ORIGIN_FILE, Origin(started_with=release()).with_given(tool_files()).content()
    shared = STANDARD / "notebooks"
    examples = (path for path in files_under(shared) if path.parent != shared)
    for path in sorted([*examples, *files_under(STANDARD / "params")]):
        yield path.relative_to(STANDARD).as_posix(), path.read_bytes()
    if command := installed_command():
        quoted = shlex.quote(command.as_posix()).replace("$", "$$").replace("#", r"\#")
        yield ".prepaid/location.mk", f"PREPAID ?= {quoted}\n".encode()


def installed_command() -> Path | None:
    """On Windows it is prepaid.exe, in a Scripts folder that may not be the one Python is in."""
    folders = (Path(sys.executable).parent, Path(sysconfig.get_path("scripts")))
    paths = (folder / name for folder in folders for name in ("prepaid", "prepaid.exe"))
    return next((path for path in paths if path.is_file()), None)
