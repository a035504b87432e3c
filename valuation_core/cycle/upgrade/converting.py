"""Makes an edited notebook of release 1.0 into a copy of today's, for the draft's merge to keep."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cache, cached_property

from valuation_core.cycle.upgrade.definitions import defining, names_defined, names_used
from valuation_core.cycle.upgrade.kinship import (
    LIKELY,
    POSSIBLE,
    Gist,
    Likeness,
    is_same,
    originals,
)
from valuation_core.inputs.params.report import current_name
from valuation_core.narrative.drafting.conditions import with_condition
from valuation_core.narrative.drafting.drafts import opening_words
from valuation_core.narrative.drafting.merge import Paragraph
from valuation_core.narrative.drafting.stored import Origin, Stored, StoredCell, digest, read_stored
from valuation_core.publish.first_release import first_release, is_standard
from valuation_core.standard import STANDARD

_KEPT_FOR_YOU = "# The cells that you edited or added use these names.\n"


@cache
def first_cells() -> dict[str, tuple[StoredCell, ...]]:
    """The standard notebooks of release 1.0, by today's names."""
    return {
        current_name(name.removeprefix("notebooks/").removesuffix(".ipynb")): read_stored(
            content, name
        ).cells
        for name, content in first_release().items()
        if is_standard(name) and name.endswith(".ipynb")
    }


@cache
def _library() -> dict[str, list[Gist]]:
    paths = sorted((STANDARD / "notebooks").glob("*.ipynb"))
    notebooks = {path.stem: read_stored(path.read_bytes(), path.name) for path in paths}
    return {name: [_gist(cell) for cell in each.cells] for name, each in notebooks.items()}


@cache
def _likeness() -> Likeness:
    return Likeness([gist for gists in _library().values() for gist in gists])


def _gist(cell: StoredCell) -> Gist:
    return Gist.of(cell.kind, cell.source)


def descends_from_first_release(section: str, cells: Sequence[StoredCell]) -> bool:
    """One that shares no more than its set-up and headings was written afresh by its owner."""
    first = first_cells().get(section, ())
    gists = ((_gist(cells[n]), first[old]) for n, old in originals(cells, first).items())
    return any(
        _likeness().share(_gist(was), gist) >= LIKELY
        for gist, was in gists
        if not all(line.startswith("#") for line in was.source.splitlines())
    )


@dataclass
class Conversion:
    """`standard` is what lies beneath the notebook, which may itself hold the owner's words."""

    section: str
    notebook: Stored
    standard: Sequence[Paragraph]

    @cached_property
    def cells(self) -> list[StoredCell]:
        return [replace(cell, origin=Origin()) for cell in self.notebook.cells]

    @cached_property
    def first(self) -> tuple[StoredCell, ...]:
        return first_cells()[self.section]

    @cached_property
    def began_as(self) -> dict[int, int]:
        return originals(self.cells, self.first)

    @cached_property
    def own(self) -> list[int]:
        """The cells that were edited or added."""
        began = {n: self.first[old] for n, old in self.began_as.items()}
        cells = ((n, cell) for n, cell in enumerate(self.cells) if cell.source.strip())
        return [n for n, cell in cells if not (n in began and is_same(cell, began[n]))]

    @cached_property
    def deleted(self) -> list[int]:
        kept = {old for n, old in self.began_as.items() if self.cells[n].source.strip()}
        return [old for old in range(len(self.first)) if old not in kept]

    @cached_property
    def heirs(self) -> Mapping[int, list[int]]:
        """The standard paragraphs that each cell has become, the likeliest first.

        A deleted cell goes by its old position, counted down from -1.
        """
        ancestors = {n: [_gist(self.first[old])] for n, old in self.began_as.items()}
        ancestors |= {-1 - old: [_gist(self.first[old])] for old in self.deleted}
        for n in self.own:
            ancestors.setdefault(n, []).append(_gist(self.cells[n]))
        ranked = []
        for position, each in enumerate(self.standard):
            gist = Gist.of(each.cell.kind, each.text)
            shares = {n: max(_likeness().share(gist, x) for x in a) for n, a in ancestors.items()}
            for n, cell in enumerate(self.cells):
                if cell.sets_parameters and each.cell.sets_parameters:
                    shares[n] = 3
                elif n in self.own and is_same(cell, each.cell):
                    shares[n] = 4
                elif n in self.own and "exhibit" in " ".join(gist.marks & _gist(cell).marks):
                    shares[n] = 3  # an exhibit can be shown only once
            best = max(shares, key=shares.__getitem__)
            if shares[best] >= LIKELY:
                ranked.append((-shares[best], position, best))
        heirs = defaultdict(list)
        for _, position, n in sorted(ranked):
            heirs[n].append(position)
        return heirs

    def converted(self) -> Stored:
        offered = tuple(each.id for each in self.standard)
        return Stored(tuple(self._merged), self.section, offered, False, self.notebook.metadata)

    @cached_property
    def _merged(self) -> list[StoredCell]:
        """In the standard's order, with each added or moved cell after the one that it followed."""
        slots = [[_copy_of(each)] for each in self.standard]
        claimed = {position for positions in self.heirs.values() for position in positions}
        for position, each in enumerate(self.standard):
            if each.is_own and position not in claimed and self._is_added_beneath(each):
                slots[position] = []
        for old in self.deleted:
            for position in self.heirs[-1 - old]:
                slots[position] = []
        anchor = max((p for p, each in enumerate(self.standard) if _sets_up(each.cell)), default=0)
        definitions, moved = self._definitions(), self._moved()
        after: defaultdict[int, list[StoredCell]] = defaultdict(list)
        for n in range(len(self.cells)):
            heirs, run = self.heirs[n], _run(self.heirs[n])
            if n in self.own:
                for position in heirs:
                    slots[position] = []
            if n in definitions:
                after[min(anchor, run[0] - 1) if run else anchor].append(definitions[n])
            if n in moved or not run:
                taken = [self._own(n)] if n in self.own else [slots[p].pop() for p in sorted(heirs)]
                after[anchor] += taken
                continue
            if n in self.own:
                slots[run[0]] = [self._own(n)]
            anchor = anchor if self.cells[n].sets_parameters else run[-1]
        return [cell for position, slot in enumerate(slots) for cell in (*slot, *after[position])]

    def _is_added_beneath(self, each: Paragraph) -> bool:
        """Release 1.0 did not pass a shared notebook's added cells down to its copies."""
        return each.standard is None and each.cell.place.startswith("notebooks/")

    def _own(self, n: int) -> StoredCell:
        if not (run := _run(self.heirs[n])):
            return self.cells[n]
        return replace(self.cells[n], origin=_copy_of(self.standard[run[0]]).origin)

    def _moved(self) -> set[int]:
        """The fewest cells whose moving explains the notebook's order."""
        cells = sorted(self.began_as)
        order = [self.began_as[n] for n in cells]
        blocks = SequenceMatcher(None, order, sorted(order), False).get_matching_blocks()
        return set(cells) - {cells[i] for each in blocks for i in range(each.a, each.a + each.size)}

    def _definitions(self) -> dict[int, StoredCell]:
        found, needed = {}, set[str]()
        for n, cell in reversed([*enumerate(self.cells)]):
            if n in self.own:
                needed |= names_used(cell)
            elif not cell.sets_parameters and (code := defining(cell, needed)):
                found[n] = StoredCell(f"names-{n}", "code", _KEPT_FOR_YOU + code, cell.place)
        return found

    def notes(self) -> Iterator[str]:
        """What its owner should look at, by the cells' new numbers."""
        numbers = {cell.source: number for number, cell in enumerate(self._merged, 1)}
        for n in (n for n in self.own if not self.cells[n].sets_parameters):
            cell, replaced = self.cells[n], [self.standard[p] for p in sorted(self.heirs[n])]
            if any(is_same(cell, each.cell) for each in replaced):
                continue
            name = f"cell {numbers[cell.source]}"
            yield f"{name} is yours, and is kept: {opening_words(cell.source)}"
            yield from (f"  It takes the place of {opening_words(each.text)}" for each in replaced)
            if "f" in names_defined(cell):
                yield "  It sets `f`, which the standard wording needs for its figures. Rename it."
            yield from (f"  It may repeat {place}" for place in self._repeating(cell))
        for old in self.deleted:
            for each in (self.standard[p] for p in sorted(self.heirs[-1 - old])):
                yield f"left out, as you had deleted it: {opening_words(each.text)}"
            for place in self._repeating(self.first[old]):
                yield f"you had deleted something like {place}"
        for n in (n for n in self.began_as if n not in self.own):
            for each in (self.standard[p] for p in self.heirs[n] if self.standard[p].is_own):
                if each.cell.place.startswith("notebooks/") and not each.cell.sets_parameters:
                    yield f"now follows your edit in {each.cell.place}: {opening_words(each.text)}"

    def _repeating(self, cell: StoredCell) -> Iterator[str]:
        gist, share = _gist(cell), _likeness().share
        for number, other in enumerate(self._merged, 1):
            shared = max(share(_gist(other), gist), share(gist, _gist(other)))
            if other.is_untouched and other.source != cell.source and shared >= POSSIBLE:
                yield f"cell {number}: {opening_words(other.source)}"
        unique = replace(gist, marks=frozenset(m for m in gist.marks if m.startswith("exhibit ")))
        for section, gists in _library().items():
            if section != self.section and any(_is_held(each, unique) for each in gists):
                yield f"part of the standard section {section}"


def _is_held(new: Gist, old: Gist) -> bool:
    """Across sections, a few words in common are chance."""
    return bool(new.marks & old.marks) or (
        len(new.words) > 15 and _likeness().share(new, old) >= LIKELY
    )


def _copy_of(each: Paragraph) -> StoredCell:
    kind = each.cell.kind
    source = with_condition(kind, each.condition or each.premise, each.text)
    return replace(
        each.cell, id=each.id, source=source, origin=Origin(each.id, "", digest(kind, source))
    )


def _sets_up(cell: StoredCell) -> bool:
    return cell.sets_parameters or "setup" in cell.metadata.get("tags", ())


def _run(heirs: list[int]) -> list[int]:
    """The likeliest heir and those next to it, in order. The others lie elsewhere."""
    run = heirs[:1]
    while run and (near := [p for p in heirs if p not in run and run[0] - 3 < p < run[-1] + 3]):
        run = sorted([*run, *near])
    return run
