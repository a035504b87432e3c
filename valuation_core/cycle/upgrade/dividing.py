"""Release 1.0 put several paragraphs in one cell. An edit to one should not hold back the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from valuation_core.cycle.upgrade.kinship import is_same, originals
from valuation_core.cycle.upgrade.lineage import first_cells, heirs_of, is_divisible
from valuation_core.narrative.drafting.merge import Paragraph
from valuation_core.narrative.drafting.stored import StoredCell, digest

# What may reach across a blank line: a condition, footnote, named link, comment, fence or list.
_SPANNING = re.compile(
    r"only_if|\[\^|^\[.+\]:|<!--|```|~~~|:::|\$\$|^([-*+:]|\d+[.)])\s|^[ \t]+\S", re.MULTILINE
)
_PARAGRAPH = re.compile(r"(?:#.*\n\s*)*(?:.*\S.*\n?)+")  # with the headings above it


@dataclass
class Paired:
    """A notebook's cells, release 1.0's, and the position of the one that each began as."""

    cells: list[StoredCell] = field(default_factory=list)
    first: list[StoredCell] = field(default_factory=list)
    began_as: dict[int, int] = field(default_factory=dict)


def paired(section: str, cells: Sequence[StoredCell], standard: Sequence[Paragraph]) -> Paired:
    """An edited cell that still has some paragraphs as they were counts as a cell for each."""
    first = first_cells()[section]
    began_as = originals(cells, first)
    new, old = [[cell] for cell in cells], [[cell] for cell in first]
    for n, was in began_as.items():
        if is_divisible(section, first[was]) and not is_same(cells[n], first[was]):
            ours = _paragraphs(cells[n])
            theirs = _paragraphs(first[was])
            theirs = [replace(each, id=f"{first[was].id}.{k}") for k, each in enumerate(theirs)]
            any_untouched = any(is_same(a, b) for a in ours for b in theirs)
            if any_untouched and all(heirs_of(section, each, standard) for each in theirs):
                new[n], old[was] = ours, theirs

    found = Paired(first=[each for parts in old for each in parts])
    for n, parts in enumerate(new):
        if n in began_as:
            were, start = old[began_as[n]], sum(map(len, old[: began_as[n]]))
            pairs = originals(parts, were) if len(were) > 1 else {0: 0}
            found.began_as |= {len(found.cells) + a: start + b for a, b in pairs.items()}
        found.cells += parts
    return found


def _paragraphs(cell: StoredCell) -> list[StoredCell]:
    """None if dividing the cell could change how it prints."""
    texts = [text.rstrip() for text in _PARAGRAPH.findall(cell.source)]
    if cell.attachments or _SPANNING.search(cell.source) or len({*texts}) < len(texts):
        return []
    return [replace(cell, id=digest(cell.kind, text)[:8], source=text) for text in texts]
