"""`prepaid review`: each of a reviewer's marks, traced to its notebook and cell."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import shorten

from valuation_core.editor.drafting import drafted
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.drafts import Revised
from valuation_core.narrative.drafting.stored import StoredCell
from valuation_core.review.edits import MADE_ALREADY, Edit, as_edit, edited
from valuation_core.review.exhibits import exhibit_places
from valuation_core.review.tracked import NEW_PARAGRAPH, Mark, Marked, read_reviewed
from valuation_core.review.typed import Passage, Span, passages

_FEWEST_TYPED = 3  # characters; a passage with fewer would match any text
_CONTEXT = 30
_SENTENCE = 40  # typed characters
_MAY_NOT_PRINT = re.compile(r"only_if\(|<!--|\$\$|```|\\begin|\{math\}")


@dataclass(frozen=True)
class _Home:
    """A passage, and the cell of a draft that holds it."""

    draft: Revised
    number: int
    passage: Passage

    @property
    def cell(self) -> StoredCell:
        return self.draft.notebook.cells[self.number - 1]

    @property
    def key(self) -> tuple[Path, int]:
        return self.draft.path, self.number


@dataclass(frozen=True)
class _Finding:
    paragraph: Marked
    mark: Mark
    home: _Home | None
    place: str
    edit: Edit | str
    """Or why there is none."""


def review(settings: Settings, path: Path, apply: bool) -> list[str]:
    """List the marks. With `apply`, also make those changes that touch only typed words."""
    reviewed, report = read_reviewed(path), settings.valuation.report
    unsent = set(report.briefing) - set(report.sections)  # the Word copy has no briefing
    homes = _homes([each for each in drafted(settings, ()) if each.path.stem not in unsent])
    findings = list(_findings(reviewed.paragraphs, homes, settings))
    moved = _apply(findings, settings) if apply else {}
    lines, last = [], ""
    for each in findings:
        place = moved.get(each.home.key, each.place) if each.home else each.place
        lines += [place] * (place != last) + [f"  {line}" for line in _described(each, apply)]
        last = place
    if absent := _absent(reviewed.paragraphs, homes):
        lines.append("These read otherwise in the file. They were edited since, or not tracked:")
        lines += dict.fromkeys(f"  {moved.get(home.key, home.cell.place)}" for home in absent)
    if not reviewed.is_tracking:
        lines.append(
            "Tracking is off in this file, so any edit made while it was off is not listed."
        )
    return [*lines, _count(findings, apply)]


def _homes(drafts: list[Revised]) -> list[_Home]:
    return [
        _Home(draft, number, passage)
        for draft in drafts
        for number, cell in enumerate(draft.notebook.cells, start=1)
        if cell.kind == "markdown"
        for passage in passages(cell.source)
        if passage.typed >= _FEWEST_TYPED
    ]


def _absent(paragraphs: list[Marked], homes: list[_Home]) -> list[_Home]:
    """Sentences that the file lacks, in sections that it has. Only this shows an untracked edit."""
    found = [any(home.passage.match(each.text) for each in paragraphs) for home in homes]
    sent = {home.draft.path for home, is_found in zip(homes, found, strict=True) if is_found}
    return [
        home
        for home, is_found in zip(homes, found, strict=True)
        if not is_found and home.draft.path in sent and home.passage.typed >= _SENTENCE
        if not _MAY_NOT_PRINT.search(home.cell.source)
    ]


def _findings(
    paragraphs: list[Marked], homes: list[_Home], settings: Settings
) -> Iterator[_Finding]:
    exhibits, reached, exhibit = exhibit_places(settings), 0, ""
    for paragraph in paragraphs:
        is_entry = paragraph.style.lower().startswith(("toc", "contents"))
        exhibit = exhibits.get(" ".join(paragraph.text.split()), exhibit)
        in_exhibit = exhibit and paragraph.style.lower().startswith(
            ("table", "caption", "note", "unit")
        )
        found = None if is_entry or in_exhibit else _find(paragraph.text, homes, reached)
        if found:
            reached, exhibit = found[0] + 1, ""
        for mark in paragraph.marks:
            if found:
                home = homes[found[0]]
                edit = as_edit(mark, paragraph.text, home.passage, found[1], home.cell.source)
                yield _Finding(paragraph, mark, home, home.cell.place, edit)
            elif in_exhibit:
                why = "it is in an exhibit. A title or a note can be given as title= or notes="
                yield _Finding(paragraph, mark, None, exhibit, why)
            else:
                after = f", after {homes[reached - 1].cell.place}" if reached else ""
                why = "the params or a template print this text, or its cell has changed since"
                yield _Finding(paragraph, mark, None, f"Not typed in any cell{after}", why)


def _find(text: str, homes: list[_Home], reached: int) -> tuple[int, Mapping[int, Span]] | None:
    """The passage that accounts for most of the text. Of two alike, the next one in the report."""
    matches = [
        (n, typed)
        for n, home in enumerate(homes)
        if (typed := home.passage.match(text)) is not None
    ]
    # One that is mostly figures is believed only where it is due.
    likely = [
        (n, typed) for n, typed in matches if 0 <= n - reached < 3 or 3 * len(typed) > len(text)
    ]
    return max(
        likely, key=lambda m: (homes[m[0]].passage.typed, m[0] >= reached, -m[0]), default=None
    )


def _apply(findings: list[_Finding], settings: Settings) -> dict[tuple[Path, int], str]:
    """Write the edits, and say where each cell of those drafts now is."""
    edits: defaultdict[tuple[Path, int], list[Edit]] = defaultdict(list)
    drafts = {}
    for each in findings:
        if each.home and isinstance(each.edit, Edit) and each.mark.kind != "comment":
            edits[each.home.key].append(each.edit)
            drafts[each.home.draft.path] = each.home.draft
    places = {}
    for path, draft in drafts.items():
        shown, cells = settings.workspace.shown(path), []
        for n, cell in enumerate(draft.notebook.cells, start=1):
            source = edited(cell.source, made) if (made := edits[path, n]) else cell.source
            if made and not source:
                places[path, n] = f"{shown}, a cell that is now deleted"
            else:
                cells.append(replace(cell, source=source))
                places[path, n] = f"{shown}, cell {len(cells)}"
        notebook = replace(draft.notebook, cells=tuple(cells))
        replace(draft, notebook=notebook).write(settings.workspace)
    return places


def _described(finding: _Finding, applied: bool) -> Iterator[str]:
    mark, text = finding.mark, finding.paragraph.text
    old = shorten(text[mark.start : mark.end], 160, placeholder="...")
    new = mark.text.replace(NEW_PARAGRAPH, " ¶ ").strip()
    if mark.kind == "comment":
        yield f'{mark.author} comments on "{old or shorten(text, 60, placeholder="...")}": {new}'
        return
    before = text[max(mark.start - _CONTEXT, 0) : mark.start]
    before = f"...{before.partition(' ')[2]}" if mark.start > _CONTEXT else before
    if mark.kind == "format":
        action = f'restyles "{old}"'
    elif old and new:
        action = f'changes "{old}" to "{new}"'
    else:
        action = f'deletes "{old}"' if old else f'inserts "{new}"' if new else "edits the text"
    yield f"{mark.author} {action}" + f' after "{before.strip()}"' * bool(before.strip())
    if finding.edit == MADE_ALREADY:
        yield f"  {MADE_ALREADY}"
    elif isinstance(finding.edit, str):
        yield f"  {'Not applied' if applied else 'To be made by hand'}: {finding.edit}."
    elif applied:
        yield "  Applied."


def _count(findings: list[_Finding], applied: bool) -> str:
    changes = [each for each in findings if each.mark.kind != "comment"]
    easy = sum(isinstance(each.edit, Edit) for each in changes)
    left = len(changes) - easy - sum(each.edit == MADE_ALREADY for each in changes)
    counts = f"Tracked changes: {len(changes)}. Comments: {len(findings) - len(changes)}."
    if applied:
        return f"{counts} Applied: {easy}. Left for you: {left}."
    return counts + f" --apply would make {easy} of the changes." * bool(easy)
