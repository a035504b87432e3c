"""Writes a merge back as a notebook: a year's draft, or a copy with every condition."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from textwrap import shorten

from valuation_core.errors import UserError
from valuation_core.files.folders import write_whole
from valuation_core.narrative.drafting.conditions import split_condition, with_condition
from valuation_core.narrative.drafting.library import (
    Source,
    find_sources,
    merged,
    read_source,
    search_path,
    valuation_of_folder,
)
from valuation_core.narrative.drafting.merge import DISPUTE, Paragraph, merge
from valuation_core.narrative.drafting.stored import (
    Origin,
    Stored,
    StoredCell,
    digest,
    stored_bytes,
)
from valuation_core.narrative.markup.source import EXPRESSION
from valuation_core.workspace import Workspace

Holds = Callable[[str], bool]
_NOTICE = (
    f"{DISPUTE} this was written for a case that no longer holds. Delete the cell, "
    "or make it true and delete this line."
)
_NOTICES = {"markdown": f"> **{_NOTICE}**\n\n", "code": f"# {_NOTICE}\n"}


@dataclass(frozen=True)
class Revised:
    """What a notebook should now hold, and what its owner should be told of that."""

    path: Path
    notebook: Stored
    before: Stored | None
    notes: list[str] = field(default_factory=list)

    @property
    def is_changed(self) -> bool:
        return not self.before or stored_bytes(self.before) != stored_bytes(self.notebook)

    def write(self, workspace: Workspace) -> None:
        """Whole or not at all, and not at all if nothing would change."""
        if self.is_changed:
            write_whole(self.path, stored_bytes(self.notebook), workspace)


def draft(
    workspace: Workspace, plan: str, year: int, name: str, holds: Holds | None, where: str = ""
) -> Revised:
    """A section for one year, with only what applies.

    Without `holds`, as when the year has no figures yet, the paragraphs that it has are kept.
    """
    folders = search_path(workspace, plan, year)
    sources = find_sources(workspace, folders, name, where)
    revised = _revised(sources, folders[0], holds, is_draft=True)
    return _for_year(revised, plan, year)


def customize(workspace: Workspace, plan: str, name: str, year: int | None) -> Path:
    """Copy a section for one plan or year, with every paragraph and its condition."""
    workspace.year_folder(plan, year) if year else workspace.plan_folder(plan)
    folders = search_path(workspace, plan, year)
    name = name.removesuffix(".ipynb")
    if (target := folders[0] / f"{name}.ipynb").exists():
        raise UserError.at(workspace.shown(target), "exists already. Edit it, or delete it first.")
    copy = _revised(find_sources(workspace, folders, name), folders[0], None, is_draft=False)
    copy.write(workspace)
    return copy.path


def refreshed(workspace: Workspace, path: Path) -> Revised:
    """Any notebook of the workspace, with today's standard wording. It needs no figures."""
    plan, year = valuation_of_folder(workspace, path.parent)
    if year and read_source(workspace, path).notebook.is_draft:
        return draft(workspace, plan, year, path.stem, None)
    folders = search_path(workspace, plan, year)
    revised = _revised(find_sources(workspace, folders, path.stem), path.parent, None, False)
    return _for_year(revised, plan, year) if year else revised


def _revised(sources: list[Source], folder: Path, holds: Holds | None, is_draft: bool) -> Revised:
    first = sources[0]
    if first.path.parent != folder:
        path, before, standard = folder / first.path.name, None, merged(sources)
    elif len(sources) == 1:  # the owner's own section, which has no standard wording
        own = replace(first.notebook, copy_of="")
        return Revised(first.path, own, own)
    else:
        path, before, standard = first.path, first.notebook, merged(sources[1:])
    paragraphs = merge(before or Stored(()), standard)
    cells = [_as_cell(each, holds, is_draft) for each in paragraphs]
    left_out = {each.id for each, cell in zip(paragraphs, cells, strict=True) if not cell}
    notebook = Stored(
        tuple(cell for cell in cells if cell),
        path.stem,
        tuple(each.id for each in standard if each.id not in left_out),
        is_draft,
        before.metadata if before else {},
    )
    return Revised(path, notebook, before, list(_notes(paragraphs, cells)) if before else [])


def _as_cell(each: Paragraph, holds: Holds | None, is_draft: bool) -> StoredCell | None:
    if each.is_own:
        return _own_cell(each, holds, is_draft)
    condition = each.condition or each.premise
    if is_draft and condition and not (holds(condition) if holds else each.written):
        return None
    source = each.text if is_draft else each.conditional_text
    origin = Origin(each.id, condition if is_draft else "", digest(each.cell.kind, source))
    look = each.written or replace(each.cell, id=each.id)  # its tags, and whether it is folded
    return replace(
        look, kind=each.cell.kind, source=source, origin=origin, attachments=each.cell.attachments
    )


def _own_cell(each: Paragraph, holds: Holds | None, is_draft: bool) -> StoredCell:
    cell, origin = each.cell, each.cell.origin
    if each.standard:
        text = each.standard.text if is_draft else each.standard.conditional_text
        origin = replace(origin, digest=digest(each.standard.cell.kind, text))
    disputed = not holds(origin.when) if holds else origin.disputed
    source = cell.source
    if disputed != origin.disputed:
        notice = _NOTICES.get(cell.kind, "") if disputed else ""
        source = notice + with_condition(cell.kind, each.condition, each.text)
    return replace(cell, source=source, origin=replace(origin, disputed=disputed))


def _for_year(revised: Revised, plan: str, year: int) -> Revised:
    """A year's notebook names its own valuation, so that it shows that one however it is opened."""
    notebook = revised.notebook
    cells = tuple(_selecting(cell, plan, year, notebook.is_draft) for cell in notebook.cells)
    return replace(revised, notebook=replace(notebook, cells=cells))


def _selecting(cell: StoredCell, plan: str, year: int, is_draft: bool) -> StoredCell:
    if not cell.sets_parameters:
        return cell
    if not (is_draft and cell.is_untouched):
        source = re.sub(r'(?m)^plan = "[^"]*"', f'plan = "{plan}"', cell.source)
        return replace(cell, source=re.sub(r"(?m)^year = \d+", f"year = {year}", source))
    source = f'plan = "{plan}"\nyear = {year}'
    return replace(cell, source=source, origin=replace(cell.origin, digest=digest("code", source)))


def _notes(paragraphs: Sequence[Paragraph], cells: Sequence[StoredCell | None]) -> Iterator[str]:
    number, pairs = 0, list(zip(paragraphs, cells, strict=True))
    # Two variants that open alike would read as one paragraph both removed and new.
    swapped = {opening_words(each.text) for each, cell in pairs if each.written and not cell}
    swapped &= {opening_words(each.text) for each, cell in pairs if cell and not each.written}
    for each, cell in pairs:
        number += cell is not None
        was, words = each.written, opening_words(each.text)
        if each.cell.sets_parameters or not (cell or was):
            continue
        if words in swapped and not (cell and was):
            if cell:
                yield f"cell {number} is reworded to fit the results: {words}"
        elif cell is None:
            yield f"removed, as it does not apply: {words}"
        elif was is None:
            yield f"cell {number} is new: {words}"
        elif cell.origin.disputed:
            yield f"cell {number} is yours, but its case no longer holds. SETTLE IT: {words}"
        elif cell.origin.digest != was.origin.digest and each.is_own:
            yield f"cell {number} is yours, and the standard wording has changed: {words}"
        elif not each.is_own and digest(cell.kind, each.text) != digest(was.kind, _text_of(was)):
            yield f"cell {number} is reworded: {words}"


def _text_of(cell: StoredCell) -> str:
    return split_condition(cell.kind, cell.source)[1]


def opening_words(text: str) -> str:
    plain = EXPRESSION.sub(r"[\g<code>]", text).replace("**", "").lstrip("# ")
    return f'"{shorten(plain, 70, placeholder="...")}"'
