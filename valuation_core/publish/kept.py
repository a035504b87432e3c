"""issued/PLAN/YEAR/revision-N/: a revision's outputs and, under sources/, what made them."""

import os
import posixpath
from collections.abc import Mapping, Set
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from valuation_core.errors import UserError
from valuation_core.files.folders import new_folder, unused_name, write_whole
from valuation_core.files.hashing import sha256
from valuation_core.inputs.settings import parse_settings
from valuation_core.publish.first_release import is_standard, prints_as_first_release
from valuation_core.publish.manifest import Manifest, read_manifest
from valuation_core.workspace import Workspace

SOURCES = "sources"
FOR_ADMINISTRATOR = "-administrator.xlsx"
"""How the name ends of the one output that may hold contract ids."""

_FOR_GIT = {
    ".gitattributes": "# These files are hashed, so git must not change a byte.\n* -text -filter\n",
    ".gitignore": (
        "# Commit all that is here, whatever is ignored elsewhere, but never a contract's id.\n"
        f"!*\n*{FOR_ADMINISTRATOR}\n__pycache__/\n.DS_Store\ndesktop.ini\nThumbs.db\n"
    ),
}


def keep(
    workspace: Workspace, folder: Path, outputs: Mapping[str, bytes], sources: Mapping[str, bytes]
) -> None:
    """Write a revision's folder, whole. Sources go by the names that a manifest gives them."""
    files = {**outputs, **{place_of(name): content for name, content in sources.items()}}
    for name, content in sources.items():
        # An upgrade may remove such a copy, and the year must then still find the same words.
        is_template = name.startswith("templates/")
        if is_template or (is_standard(name) and prints_as_first_release(name, content)):
            files[place_of(f"standard/{name}")] = content
    for name, text in _FOR_GIT.items():
        if not (workspace.issued / name).exists():
            write_whole(workspace.issued / name, text.encode(), workspace)
    if os.path.lexists(folder):  # its issue was cut short, or its record has been removed
        folder.rename(unused_name(folder.with_name(f"unrecorded-{folder.name}"), "set aside"))
    with new_folder(folder, workspace) as partial:
        for name, content in files.items():
            (partial / name).parent.mkdir(parents=True, exist_ok=True)
            (partial / name).write_bytes(content)


def place_of(source: str) -> str:
    """Where in a revision's folder a source is kept."""
    name = posixpath.normpath(source)
    if name.startswith("../") or PureWindowsPath(name).anchor:
        tag = sha256(name.encode())[:8]
        name = f"outside/{tag}-{PurePosixPath(name).name}"
    return f"{SOURCES}/{name}"


def without_census(workspace: Workspace, paths: Set[Path]) -> list[Path]:
    """A census names people, so it is never copied. A notebook may read that of any valuation."""
    folders = {folder for path in paths for folder in path.parents}
    private = set[Path]()
    for plan in (plan for plan in workspace.plans() if workspace.params / plan in folders):
        for year in workspace.years(plan):
            with suppress(UserError):  # one that cannot be read has not been
                settings = parse_settings(workspace, plan, year)
                files = census.files if (census := settings.valuation.data.census) else ()
                private.update((settings.year_folder / file).resolve() for file in files)
    return sorted(path for path in paths if path.resolve() not in private)


def kept_manifest(workspace: Workspace, plan: str, year: int, revision: int) -> Manifest | None:
    try:
        return read_manifest(workspace.kept(plan, year, revision), workspace)
    except UserError:
        return None
