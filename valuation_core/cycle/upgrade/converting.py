"""Makes an edited notebook of release 1.0 into a copy of today's, for the draft's merge to keep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from valuation_core.cycle.upgrade.definitions import defining, names_defined, names_used
from valuation_core.cycle.upgrade.dividing import paired
from valuation_core.cycle.upgrade.kinship import is_same, may_repeat, sections_holding
from valuation_core.cycle.upgrade.lineage import heirs_of, referred_to_by, shown_by
from valuation_core.narrative.drafting.drafts import opening_words
from valuation_core.narrative.drafting.merge import Paragraph
from valuation_core.narrative.drafting.stored import Origin, Stored, StoredCell, digest

_KEPT_FOR_YOU = "# The cells that you edited or added use these names.\n"


class Conversion:
    """`standard` is what lies beneath the notebook, which may itself hold its owner's words.

    Here `n` counts the notebook's cells, `old` release 1.0's, and a position is in `standard`.
    """

    def __init__(self, section: str, notebook: Stored, standard: Sequence[Paragraph]) -> None:
        self.section, self.notebook, self.standard = section, notebook, standard
        cells = [replace(c, origin=Origin()) for c in notebook.cells if c.source.strip()]
        found = paired(section, cells, standard)
        self.cells, self.first, self.began_as = found.cells, found.first, found.began_as
        self.own = {
            n
            for n, cell in enumerate(self.cells)
            if n not in self.began_as or not is_same(cell, self.first[self.began_as[n]])
        }
        self.own |= self._retired_but_referred_to()
        self.heirs = [self._heirs(n) for n in range(len(self.cells))]
        self.deleted = [was for old, was in enumerate(self.first) if self._is_deleted(old)]
        self.left_out = self._left_out()
        self.merged = self._merged()

    def converted(self) -> Stored:
        offered = tuple(each.id for each in self.standard)
        return Stored(tuple(self.merged), self.section, offered, False, self.notebook.metadata)

    def _is_deleted(self, old: int) -> bool:
        return old not in self.began_as.values() and not _sets_up(self.first[old])

    def _retired_but_referred_to(self) -> set[int]:
        """Exhibits of which the owner's words speak, and that the standard may not show."""
        wanted = {id for n in self.own for id in referred_to_by(self.cells[n])}
        wanted -= {id for x in self.standard if not x.condition for id in shown_by(x.cell)}
        return {n for n, cell in enumerate(self.cells) if shown_by(cell) & wanted}

    def _heirs(self, n: int) -> list[int]:
        cell, old = self.cells[n], self.began_as.get(n)
        found = [] if old is None else heirs_of(self.section, self.first[old], self.standard)
        if n not in self.own:
            return found
        # A copy shares cells with the shared notebook that it was made from, under the same ids.
        return [
            position
            for position, each in enumerate(self.standard)
            if position in found
            or is_same(cell, each.cell)
            or shown_by(cell) & shown_by(each.cell)
            or (_is_owners(each) and each.cell.id == cell.id and not cell.id.isdecimal())
        ]

    def _left_out(self) -> set[int]:
        """What was deleted, with any paragraph that would then refer to a missing exhibit."""
        gone = {p for was in self.deleted for p in heirs_of(self.section, was, self.standard)}
        gone -= {position for heirs in self.heirs for position in heirs}
        replaced = gone | {position for n in self.own for position in self.heirs[n]}
        missing = {id for position in replaced for id in shown_by(self.standard[position].cell)}
        missing -= {id for n in self.own for id in shown_by(self.cells[n])}
        return gone | {p for p, x in enumerate(self.standard) if referred_to_by(x.cell) & missing}

    def _merged(self) -> list[StoredCell]:
        """In the standard's order, with each added or moved cell after the one that it followed."""
        claimed = {position for heirs in self.heirs for position in heirs}
        replaced = self.left_out | {position for n in self.own for position in self.heirs[n]}
        # Release 1.0 did not pass the cells added to a shared notebook down to its copies.
        slots = [
            []
            if position in replaced
            or (position not in claimed and _is_owners(each) and not each.standard)
            else [_copy_of(each)]
            for position, each in enumerate(self.standard)
        ]
        after: defaultdict[int, list[StoredCell]] = defaultdict(list)
        anchor = max((p for p, each in enumerate(self.standard) if _sets_up(each.cell)), default=0)
        after[anchor] += self._definitions()
        moved = self._moved()
        for n, heirs in enumerate(self.heirs):
            if n in moved or not heirs:
                lifted = [slots[position].pop() for position in heirs if slots[position]]
                after[anchor] += [self._own(n)] if n in self.own else lifted
                continue
            if n in self.own:
                after[heirs[0]].append(self._own(n))
            if not _sets_up(self.cells[n]):
                anchor = heirs[0] if n in self.own else heirs[-1]
        return [cell for position, slot in enumerate(slots) for cell in (*slot, *after[position])]

    def _own(self, n: int) -> StoredCell:
        heirs = [self.standard[position] for position in self.heirs[n]]
        if same := next((each for each in heirs if is_same(self.cells[n], each.cell)), None):
            return _copy_of(same)
        return replace(self.cells[n], origin=_copy_of(heirs[0]).origin) if heirs else self.cells[n]

    def _moved(self) -> set[int]:
        """The cells whose moving explains the notebook's order."""
        cells = sorted(self.began_as)
        order = [self.began_as[n] for n in cells]
        blocks = SequenceMatcher(None, order, sorted(order), False).get_matching_blocks()
        return set(cells) - {cells[i] for each in blocks for i in range(each.a, each.a + each.size)}

    def _definitions(self) -> list[StoredCell]:
        kept: list[str] = []
        needed: set[str] = set()
        for n, cell in reversed([*enumerate(self.cells)]):
            if n in self.own:
                needed |= names_used(cell)
            elif not cell.sets_parameters and (code := defining(cell, needed)):
                kept.insert(0, code)
        return [StoredCell("names", "code", _KEPT_FOR_YOU + "\n".join(kept), "")] if kept else []

    def notes(self) -> Iterator[str]:
        """What its owner should look at, by the cells' new numbers."""
        numbers = {cell.source: number for number, cell in enumerate(self.merged, 1)}
        for n in sorted(self.own):
            cell, replaced = self.cells[n], [self.standard[p] for p in self.heirs[n]]
            if cell.sets_parameters or self._own(n).is_untouched:
                continue
            yield f"cell {numbers[cell.source]} is yours, and is kept: {opening_words(cell.source)}"
            variants = (f"  It takes the place of {opening_words(each.text)}" for each in replaced)
            yield from dict.fromkeys(variants)
            if "f" in names_defined(cell):
                yield "  It sets `f`, which the standard wording needs for its figures. Rename it."
            yield from (f"  It may repeat {place}" for place in self._repeating(cell))
        for position in sorted(self.left_out):
            words = opening_words(self.standard[position].text)
            yield f"left out, with what you had deleted: {words}"
        for was in self.deleted:
            yield from (f"you had deleted something like {each}" for each in self._repeating(was))
        for n in sorted(set(self.began_as) - self.own):
            for each in filter(_is_owners, (self.standard[p] for p in self.heirs[n])):
                yield f"now follows your edit in {each.cell.place}: {opening_words(each.text)}"

    def _repeating(self, cell: StoredCell) -> Iterator[str]:
        for number, other in enumerate(self.merged, 1):
            if other.is_untouched and may_repeat(cell, other):
                yield f"cell {number}: {opening_words(other.source)}"
        for section in sections_holding(cell):
            if section != self.section:
                yield f"part of the standard section {section}"


def _copy_of(each: Paragraph) -> StoredCell:
    origin = Origin(each.id, "", digest(each.cell.kind, each.conditional_text))
    return replace(each.cell, id=each.id, source=each.conditional_text, origin=origin)


def _is_owners(each: Paragraph) -> bool:
    return each.cell.place.startswith("notebooks/") and not each.cell.sets_parameters


def _sets_up(cell: StoredCell) -> bool:
    return cell.sets_parameters or "setup" in cell.metadata.get("tags", ())
