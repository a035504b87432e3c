"""Which cells descend from which. Release 1.0 left no record, so they are known by their words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise
from math import log

from valuation_core.narrative.drafting.stored import StoredCell, digest
from valuation_core.narrative.markdown import COMMENT

LIKELY = 0.5
"""The share of a paragraph that an older cell must hold, to be taken for its ancestor."""
POSSIBLE = 0.3

EXPRESSION = re.compile(r"\{eval\}`([^`]+)`")
_CONDITION = re.compile(r"\A\s*(?:\{eval\}`only_if\([^`]*`|only_if\(.*\n)")
_EXHIBIT = re.compile(r"\bexhibits\.(\w+)\(")
_HEADING = re.compile(r"^(#+) +(?:Appendix: *)?(.+)$", re.MULTILINE)
_LEAD = re.compile(r"^\*\*([A-Z][^*`]{2,40}?)\.?\*\*", re.MULTILINE)
_LABEL = re.compile(r"^\(([\w-]+)\)=", re.MULTILINE)
_STEM = 5  # letters, so that "assume" and "assumption" are one word


def originals(cells: Sequence[StoredCell], first: Sequence[StoredCell]) -> dict[int, int]:
    """For each cell of a notebook that is not new, the position of the cell that it began as."""
    found: dict[int, int] = {}

    def pair(scored: list[tuple[float, int, int]]) -> None:
        for _, n, old in sorted(scored, key=lambda each: -each[0]):
            if n not in found and old not in found.values():
                found[n] = old

    pairs = [(n, cell, old, was) for n, cell in enumerate(cells) for old, was in enumerate(first)]
    pair([(cell.id == was.id, n, old) for n, cell, old, was in pairs if is_same(cell, was)])
    pair([(1, n, old) for n, a, old, b in pairs if a.sets_parameters and b.sets_parameters])
    # JupyterLab keeps a cell's id, but some tools number the cells afresh.
    if all(cells[n].id == first[old].id for n, old in found.items()):
        pair([(1, n, old) for n, a, old, b in pairs if (a.id, a.kind) == (b.id, b.kind)])
    left = [each for each in pairs if each[0] not in found and each[2] not in found.values()]
    pair([(ratio, n, old) for n, a, old, b in left if (ratio := _ratio(a, b)) >= LIKELY])
    return found


def is_same(one: StoredCell, other: StoredCell) -> bool:
    return digest(one.kind, one.source) == digest(other.kind, other.source)


def _ratio(one: StoredCell, other: StoredCell) -> float:
    words = (re.findall(r"\w+", cell.source) for cell in (one, other))
    return SequenceMatcher(None, *words, autojunk=False).ratio() * (one.kind == other.kind)


@dataclass(frozen=True)
class Gist:
    """What a cell says, whatever its expressions and conditions."""

    words: frozenset[str]
    """Each word of its prose, and each pair of neighbors."""
    marks: frozenset[str]
    """What no section has twice: its exhibits, title, headings, labels and bold openings."""

    @classmethod
    def of(cls, kind: str, source: str) -> "Gist":
        text = _CONDITION.sub("", COMMENT.sub("", source))
        if kind == "code":
            return cls(frozenset(), frozenset(f"exhibit {name}" for name in _EXHIBIT.findall(text)))
        marks = {"title" if level == "#" else name for level, name in _HEADING.findall(text)}
        marks |= {*_LEAD.findall(text), *(f"label {name}" for name in _LABEL.findall(text))}
        # Release 1.0 wrote whole sentences inside expressions.
        prose = EXPRESSION.sub(lambda code: " ".join(re.findall(r'"([^"]* [^"]*)"', code[1])), text)
        words = re.findall(r"[a-z]+", re.sub(r"\{[^}]*\}", " ", prose).lower())
        stems = [word[:_STEM] for word in words]
        pairs = (f"{a} {b}" for a, b in pairwise(stems))
        return cls(frozenset({*stems, *pairs}), frozenset(mark.lower() for mark in marks))


class Likeness:
    """Weighs each word by its rarity among some cells."""

    def __init__(self, gists: Sequence[Gist]) -> None:
        self._cells = len(gists) + 1
        self._counts = Counter(word for gist in gists for word in gist.words)

    def share(self, new: Gist, old: Gist) -> float:
        """How much of the new cell the old one holds. With a mark in common, it is over 1."""
        total = sum(map(self._weight, new.words))
        held = sum(map(self._weight, new.words & old.words)) / total if total else 0
        return held + bool(new.marks & old.marks)

    def _weight(self, word: str) -> float:
        rarity = log(self._cells / max(self._counts[word], 1))
        return rarity / 2 if " " in word else rarity
