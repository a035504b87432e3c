"""Brings a workspace's notebooks up to date, and leaves each issued year its own words."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from valuation_core.cycle.upgrade.converting import Conversion
from valuation_core.cycle.upgrade.kinship import descends_from_first_release, is_same
from valuation_core.cycle.upgrade.lineage import first_cells
from valuation_core.errors import UserError
from valuation_core.files.stamps import files_under
from valuation_core.narrative.drafting.conditions import with_condition
from valuation_core.narrative.drafting.drafts import refreshed
from valuation_core.narrative.drafting.library import (
    Source,
    find_sources,
    merged,
    read_source,
    search_path,
    valuation_of_folder,
)
from valuation_core.narrative.drafting.stored import (
    Origin,
    Stored,
    notebook_bytes,
    read_stored,
    stored_bytes,
)
from valuation_core.publish.first_release import first_release
from valuation_core.publish.wording import section_of
from valuation_core.standard import STANDARD
from valuation_core.workspace import Workspace

_PINNED = "prepaid_pinned"


def open_notebooks(workspace: Workspace, issued: set[tuple[str, int]]) -> list[Path]:
    """Those that are not an issued year's own, each after any that it could be a copy of."""
    closed = {workspace.drafts(plan, year) for plan, year in issued}
    paths = (path for path in files_under(workspace.notebooks) if path.match("[!_]*.ipynb"))
    paths = (path for path in paths if path.parent not in closed and _folders(workspace, path))
    return sorted(paths, key=lambda path: (len(path.parts), path))


def _folders(workspace: Workspace, path: Path) -> list[Path]:
    """The search path from a notebook's own folder on, if sections are looked for there."""
    folders = search_path(workspace, *valuation_of_folder(workspace, path.parent))
    return folders[folders.index(path.parent) :] if path.parent in folders else []


def is_of_first_release(workspace: Workspace, path: Path) -> bool:
    """Whether a notebook is a standard one of release 1.0, edited or not, or a draft of one."""
    section = section_of(path)
    if section not in first_cells() or not (STANDARD / "notebooks" / f"{section}.ipynb").is_file():
        return False
    try:
        base = find_sources(workspace, _folders(workspace, path), path.stem)[-1]
    except UserError:  # the build reports one that is damaged
        return False
    if base.name.startswith("standard/") or _format(base) > 1:
        return False
    is_example = base.path.parent != workspace.notebooks and _is_as_given(base)
    return not is_example and descends_from_first_release(section, base.notebook.cells)


def _is_as_given(source: Source) -> bool:
    """Running a notebook and saving it is no edit."""
    if source.name not in first_release():
        return False
    cells = [cell for cell in source.notebook.cells if cell.source.strip()]
    given = read_stored(first_release()[source.name], source.name).cells
    return len(cells) == len(given) and all(map(is_same, cells, given))


def modernize(workspace: Workspace, path: Path) -> list[str]:
    """Rewrite a notebook of release 1.0 or, if it was never edited, remove it. Gives notes."""
    source = read_source(workspace, path)
    if _is_as_given(source):
        path.unlink()
        return []
    beneath = merged(find_sources(workspace, _folders(workspace, path)[1:], path.stem))
    conversion = Conversion(section_of(path), source.notebook, beneath)
    path.write_bytes(stored_bytes(conversion.converted()))
    refreshed(workspace, path).write(workspace)
    return list(conversion.notes())


def refresh(workspace: Workspace, path: Path) -> list[str]:
    """Give a copy or a draft today's standard wording."""
    if not read_source(workspace, path).is_copy:
        return []
    revised = refreshed(workspace, path)
    revised.write(workspace)
    return revised.notes


def wording_of(
    workspace: Workspace, plan: str, year: int, sections: list[str]
) -> Iterator[tuple[str, list[Source]]]:
    for name in sections:
        with suppress(UserError):  # the build reports one that is missing or damaged
            yield name, find_sources(workspace, search_path(workspace, plan, year), name)


def could_print(sources: list[Source]) -> list[tuple[str, ...]]:
    paragraphs = (each for each in merged(sources) if not each.cell.sets_parameters)
    said = ((each.condition, each.premise, " ".join(each.text.split())) for each in paragraphs)
    return [each for each in said if each[-1]]


def pinned(sources: list[Source], content: bytes, is_own: bool) -> bytes:
    """One notebook that stands alone and prints what the sources do. `content` is the first's."""
    if len(sources) > 1:
        cells = (
            replace(
                each.cell,
                source=with_condition(each.cell.kind, each.condition, each.text),
                origin=Origin(when=each.premise),
            )
            for each in merged(sources)
        )
        content = stored_bytes(Stored(tuple(cells)))
    notebook = json.loads(content)
    notebook["metadata"] |= {"prepaid": {"format": _format(sources[-1])}, _PINNED: not is_own}
    return notebook_bytes(notebook)


def is_pinned(path: Path) -> bool:
    """Whether a file is there only to hold an issued year's words, and so is not rolled forward."""
    with suppress(UserError):
        is_notebook = path.suffix == ".ipynb"
        return is_notebook and bool(read_stored(path.read_bytes(), "").metadata.get(_PINNED))
    return False


def _format(source: Source) -> int:
    return int(source.notebook.metadata.get("prepaid", {}).get("format", 1))
