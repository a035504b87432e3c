"""Finds a section's notebooks, from the year's to the standard one, and merges them."""

from dataclasses import dataclass
from pathlib import Path

from valuation_core.errors import UserError, reading, suggest
from valuation_core.files.hashing import sha256
from valuation_core.inputs.params.report import current_name
from valuation_core.narrative.drafting.merge import Paragraph, alone, merge
from valuation_core.narrative.drafting.stored import Stored, read_stored
from valuation_core.workspace import Workspace


@dataclass(frozen=True)
class Source:
    """One notebook file. `name` is as messages and the manifest give it."""

    path: Path
    name: str
    sha256: str
    notebook: Stored

    @property
    def is_copy(self) -> bool:
        """One that was saved under another section's name is that section's no longer."""
        return current_name(self.notebook.copy_of) == current_name(self.path.stem)


def search_path(workspace: Workspace, plan: str, year: int | None) -> list[Path]:
    """The folders that may hold a section, the most particular first."""
    standard = (folder / "notebooks" for folder in workspace.standard_folders(plan, year))
    return list(dict.fromkeys([*workspace.notebook_folders(plan, year), *standard]))


def valuation_of_folder(workspace: Workspace, folder: Path) -> tuple[str, int | None]:
    """The plan and year that a folder of notebooks serves. A shared one has neither."""
    plan, year = (*folder.relative_to(workspace.notebooks).parts, "", "")[:2]
    return plan, int(year) if year.isdecimal() else None


def find_sources(
    workspace: Workspace, folders: list[Path], name: str, where: str = ""
) -> list[Source]:
    """The most particular notebook of that name and, while it is a copy, the next."""
    sources: list[Source] = []
    available = []
    for folder in folders:
        here = sorted(folder.glob("[!_.]*.ipynb"), key=lambda path: path.stem != name)
        available += [path.stem for path in here]
        if path := next((p for p in here if current_name(p.stem) == current_name(name)), None):
            sources.append(read_source(workspace, path))
            if not sources[-1].is_copy:
                break
    if not sources:
        hint = suggest(name, sorted(set(available)))
        raise UserError.at(where, f"There is no section notebook named {name!r}. {hint}")
    return sources


def read_source(workspace: Workspace, path: Path) -> Source:
    with reading(name := workspace.shown(path)):
        content = path.read_bytes()
    return Source(path, name, sha256(content), read_stored(content, name))


def merged(sources: list[Source]) -> list[Paragraph]:
    """Every paragraph that the first of the sources could print."""
    copy, *rest = sources
    return merge(copy.notebook, merged(rest)) if rest else alone(copy.notebook)
