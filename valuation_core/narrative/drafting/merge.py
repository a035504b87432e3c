"""The one merge of a copy with the standard wording, for drafting, rolling, upgrading and building.

It needs no figures. It gives every paragraph that could print, each under its condition, and
whoever knows the facts then picks those that apply.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from valuation_core.narrative.drafting.conditions import (
    facts_in,
    opposite,
    split_condition,
    with_condition,
)
from valuation_core.narrative.drafting.stored import Origin, Stored, StoredCell

DISPUTE = "TO SETTLE:"
_DISPUTE_LINE = re.compile(rf"^.*{DISPUTE}.*\n*", re.MULTILINE)


@dataclass(frozen=True)
class Paragraph:
    """One cell of a merged section: prose or code."""

    id: str
    """By which a copy remembers it."""
    text: str
    condition: str
    """It prints only if this holds."""
    written: StoredCell | None
    """The cell of the copy, if it has one."""
    standard: "Paragraph | None"
    """The standard paragraph, if it is or was one."""

    @property
    def is_own(self) -> bool:
        """Whether the words are the copy's, and so must never be lost."""
        return bool(self.written and not (self.standard and self.written.is_untouched))

    @property
    def cell(self) -> StoredCell:
        """The cell that supplies the words."""
        return self.standard.cell if self.standard and not self.is_own else self._copied

    @property
    def place(self) -> str:
        """Where its reader will find it: in the copy if it is there, else in the standard."""
        return self.standard.place if self.standard and not self.written else self._copied.place

    @property
    def _copied(self) -> StoredCell:
        assert self.written is not None
        return self.written

    @property
    def premise(self) -> str:
        """The condition for which it was edited. If that fails, only its editor can settle it."""
        return self.cell.origin.when

    @property
    def conditional_text(self) -> str:
        """As a copy holds it, opened by the condition under which it is true."""
        return with_condition(self.cell.kind, self.condition or self.premise, self.text)


def alone(notebook: Stored) -> list[Paragraph]:
    """A notebook that is no copy of another."""
    return [_own(cell, None) for cell in notebook.cells]


def merge(copy: Stored, standard: Sequence[Paragraph]) -> list[Paragraph]:
    """Untouched cells follow the standard. What was edited, added, moved or deleted stays so."""
    by_id = {each.id: each for each in reversed(standard)}
    kept, offered = [], set(copy.offered)
    for cell in copy.cells:
        if cell.origin.disputed and DISPUTE not in cell.source:
            # The actuary has kept it, so it is now their own paragraph for the opposite case.
            offered.discard(cell.origin.id)
            kept.append(_own(replace(cell, origin=Origin(when=opposite(cell.origin.when))), None))
        elif not cell.is_untouched:
            kept.append(_own(cell, by_id.get(cell.origin.id)))
        elif source := by_id.get(cell.origin.id):
            kept.append(Paragraph(source.id, source.text, source.condition, cell, source))
    offered |= {each.standard.id for each in kept if each.standard}
    if not _was_rearranged(copy):
        kept = _in_standard_order(kept, standard)
    return _with_the_rest(kept, standard, offered)


def _own(cell: StoredCell, standard: Paragraph | None) -> Paragraph:
    source = _DISPUTE_LINE.sub("", cell.source) if cell.origin.disputed else cell.source
    condition, text = split_condition(cell.kind, source)
    return Paragraph(standard.id if standard else cell.id, text, condition, cell, standard)


def _was_rearranged(copy: Stored) -> bool:
    ids = (cell.origin.id for cell in copy.cells)
    positions = [copy.offered.index(id) for id in ids if id in copy.offered]
    return positions != sorted(positions)


def _in_standard_order(kept: list[Paragraph], standard: Sequence[Paragraph]) -> list[Paragraph]:
    """An added paragraph goes with the one before it."""
    positions = {each.id: n for n, each in enumerate(standard)}
    keyed, position = [], -1
    for each in kept:
        position = positions[each.standard.id] if each.standard else position
        keyed.append((position, each))
    return [each for _, each in sorted(keyed, key=lambda pair: pair[0])]


def _with_the_rest(
    kept: list[Paragraph], standard: Sequence[Paragraph], offered: set[str]
) -> list[Paragraph]:
    """Put each standard paragraph that the copy was never given beside its neighbors there."""
    present = {each.standard.id for each in kept if each.standard}
    wanted = [each for each in standard if each.id in present or each.id not in offered]
    runs = [list(run) for _, run in groupby(wanted, key=lambda each: each.id in present)]
    merged = list(kept)
    for n, run in enumerate(runs):
        if run[0].id in present:
            continue
        before = runs[n - 1][-1] if n else None
        after = runs[n + 1][0] if n + 1 < len(runs) else None
        # A variant of the paragraph after the gap takes that one's place, wherever it now is.
        leaning = (_kinship(each, after) > _kinship(each, before) for each in run)
        cut = next((i for i, leans in enumerate(leaning) if leans), len(run))
        new = [Paragraph(each.id, each.text, each.condition, None, each) for each in run]
        if after:
            start = _positions(merged, after)[0]
            merged[start:start] = new[cut:]
        end = _positions(merged, before)[-1] + 1 if before else 0
        merged[end:end] = new[:cut]
    return merged


def _positions(merged: list[Paragraph], standard: Paragraph) -> list[int]:
    """There are several if the cell has been split."""
    return [n for n, each in enumerate(merged) if each.standard and each.id == standard.id]


def _kinship(one: Paragraph, other: Paragraph | None) -> int:
    """Variants of a paragraph are conditional, and share facts or the start of their ids."""
    if not (other and one.condition and other.condition):
        return 0
    same_stem = one.id.partition("-")[0] == other.id.partition("-")[0]
    return 1 + 10 * same_stem + len({*facts_in(one.condition)} & {*facts_in(other.condition)})
