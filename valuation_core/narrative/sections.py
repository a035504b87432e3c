"""Finds and reads the notebooks that make up a report."""

import hashlib
import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from valuation_core.errors import Problems, UserError, suggest
from valuation_core.inputs.params.report import current_name
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.markdown import Prose, read_prose
from valuation_core.workspace import Workspace

FORMAT = 2
"""Of our conventions, in a notebook's metadata under `prepaid`. Without it, 1 is meant."""
Listing = Literal["sections", "briefing"]


@dataclass(frozen=True)
class Cell:
    """A code cell, or with `prose` a Markdown cell. `place` names it in messages."""

    place: str
    source: str
    prose: Prose | None
    attachments: Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Section:
    """One notebook, without its parameters cell."""

    name: str
    path: Path
    sha256: str
    cells: tuple[Cell, ...]


def search_path(workspace: Workspace, plan: str, year: int | None) -> list[Path]:
    """The folders that may hold a section, the most particular first."""
    own = workspace.notebooks / plan
    return [*([own / str(year)] if year else []), own, workspace.notebooks]


def find_section(folders: list[Path], name: str, where: str) -> Path:
    available = []
    for folder in folders:
        here = sorted(folder.glob("*.ipynb"), key=lambda path: path.stem != name)
        for path in here:
            if current_name(path.stem) == current_name(name):
                return path
        available += [path.stem for path in here]
    hint = suggest(name, sorted(set(available)))
    raise UserError.at(where, f"There is no section notebook named {name!r}. {hint}")


def read_sections(settings: Settings, listing: Listing) -> tuple[Section, ...]:
    """The notebooks that one list in valuation.yaml names, in order."""
    workspace, names = settings.workspace, getattr(settings.valuation.report, listing)
    folders = search_path(workspace, settings.plan_id, settings.year)
    sections, problems = [], Problems()
    for position, name in enumerate(names):
        where = settings.locate("report", listing, position)
        with problems.gathering():
            if name in names[:position]:
                raise UserError.at(where, f"{name} is listed twice. Remove one.")
            path = find_section(folders, name, where)
            sections.append(_read_section(path, workspace.shown(path), path.read_bytes()))
    problems.raise_any()
    return tuple(sections)


@lru_cache(maxsize=128)
def _read_section(path: Path, shown: str, content: bytes) -> Section:
    try:
        notebook = json.loads(content)
        if (version := notebook["metadata"].get("prepaid", {}).get("format", 1)) > FORMAT:
            raise UserError.at(shown, f"has format {version}. Upgrade prepaid to read it.")
        listed = [
            (cell["cell_type"], "".join(cell["source"]), cell.get("attachments", {}), number)
            for number, cell in enumerate(notebook["cells"], start=1)
            if not {"parameters", "injected-parameters"} & set(cell["metadata"].get("tags", ()))
        ]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        mend = "Restore it from version control, or finish merging it."
        raise UserError.at(shown, f"is not a readable notebook ({error}). {mend}") from None
    cells, problems = [], Problems()
    for kind, source, attachments, number in listed:
        place = f"{shown}, cell {number}"
        if not source.strip():
            continue
        if kind == "raw":
            problems.add(place, "a raw cell is never printed. Make it Markdown, or delete it.")
        with problems.gathering():
            prose = read_prose(source, place) if kind == "markdown" else None
            cells.append(Cell(place, source, prose, attachments))
    problems.raise_any()
    return Section(path.stem, path, hashlib.sha256(content).hexdigest(), tuple(cells))


def copy_section(workspace: Workspace, plan: str, name: str, year: int | None) -> Path:
    """Copy the section that a plan or year now uses into its own folder."""
    workspace.year_folder(plan, year) if year else workspace.plan_folder(plan)
    folders = search_path(workspace, plan, year)
    source = find_section(folders, name.removesuffix(".ipynb"), "")
    target = folders[0] / source.name
    if source == target:
        raise UserError.at(workspace.shown(target), "exists already. Edit it, or delete it first.")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
    return target
