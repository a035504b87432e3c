"""Creates a workspace: the notebooks, templates and examples, and the files for make and git."""

import shlex
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from valuation_core.editor.stripping import install_filter
from valuation_core.errors import UserError
from valuation_core.standard import STANDARD

_HERE = Path(__file__).parent
_FOLDERS = ("notebooks", "templates", "params")
_FILES = {"Makefile": "Makefile", ".gitignore": "gitignore", ".gitattributes": "gitattributes"}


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
    for name, source in _FILES.items():
        yield name, (_HERE / "files" / source).read_bytes()
    for path in sorted(path for name in _FOLDERS for path in (STANDARD / name).rglob("*")):
        relative = path.relative_to(STANDARD)
        if path.is_file() and not any(part.startswith((".", "__")) for part in relative.parts):
            yield relative.as_posix(), path.read_bytes()
    if (command := Path(sys.executable).with_name("prepaid")).exists():
        quoted = shlex.quote(str(command)).replace("$", "$$").replace("#", r"\#")
        yield ".prepaid/location.mk", f"PREPAID ?= {quoted}\n".encode()
