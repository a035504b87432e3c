"""Tells cells apart by their words, since release 1.0 left no record of where each came from."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from itertools import pairwise
from math import log

from valuation_core.cycle.upgrade.lineage import first_cells, shown_by
from valuation_core.narrative.drafting.stored import StoredCell, digest, read_stored
from valuation_core.narrative.markdown import COMMENT
from valuation_core.narrative.markup.source import EXPRESSION
from valuation_core.standard import STANDARD

_LIKELY, _POSSIBLE = 0.5, 0.4  # shares of one cell's words that another holds
_LEAST_WORDS = 20  # with their pairs. Fewer are shared by chance

_CONDITION = re.compile(r"\A\s*\{eval\}`only_if\([^`]*`")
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
    pair([(ratio, n, old) for n, a, old, b in left if (ratio := _ratio(a, b)) >= _LIKELY])
    return found


def is_same(one: StoredCell, other: StoredCell) -> bool:
    return digest(one.kind, one.source) == digest(other.kind, other.source)


def _ratio(one: StoredCell, other: StoredCell) -> float:
    a, b = (re.findall(r"\w+", cell.source) for cell in (one, other))
    return SequenceMatcher(None, a, b, autojunk=False).ratio() * (one.kind == other.kind)


def descends_from_first_release(section: str, cells: Sequence[StoredCell]) -> bool:
    """One that shares no more than its set-up and headings was written afresh by its owner."""
    first = first_cells().get(section, ())
    pairs = ((_gist(cells[n]), _gist(first[old])) for n, old in originals(cells, first).items())
    return any(now.exhibits & was.exhibits or _share(was, now) >= _LIKELY for now, was in pairs)


def may_repeat(one: StoredCell, other: StoredCell) -> bool:
    """Whether two cells of a section may say the same."""
    a, b = _gist(one), _gist(other)
    return bool(a.marks & b.marks) or max(_share(a, b), _share(b, a)) >= _POSSIBLE


def sections_holding(cell: StoredCell) -> Iterator[str]:
    """The standard sections that show one of a cell's exhibits, or say much the same."""
    own = _gist(cell)
    for section, gists in _library().items():
        long = (each for each in gists if len(each.words) > 2 * _LEAST_WORDS)
        is_said = any(_share(each, own) >= _LIKELY for each in long)
        if is_said or any(each.exhibits & own.exhibits for each in gists):
            yield section


@dataclass(frozen=True)
class _Gist:
    """What a cell says, whatever its expressions and conditions."""

    words: frozenset[str] = frozenset()
    """Each word of its prose, and each pair of neighbors."""
    marks: frozenset[str] = frozenset()
    """What no section has twice: its title, headings, labels and bold openings."""
    exhibits: frozenset[str] = frozenset()


def _gist(cell: StoredCell) -> _Gist:
    if cell.kind == "code":
        return _Gist(exhibits=frozenset(shown_by(cell)))
    text = _CONDITION.sub("", COMMENT.sub("", cell.source))
    marks = {"#" if level == "#" else name for level, name in _HEADING.findall(text)}
    marks |= {*_LEAD.findall(text), *(f"({name})" for name in _LABEL.findall(text))}
    # Release 1.0 wrote whole sentences inside expressions.
    prose = EXPRESSION.sub(lambda x: " ".join(re.findall(r'"([^"]* [^"]*)"', x["code"])), text)
    words = re.findall(r"[a-z]+", re.sub(r"\{[^}]*\}", " ", prose).lower())
    stems = [word[:_STEM] for word in words]
    pairs = (f"{a} {b}" for a, b in pairwise(stems))
    return _Gist(frozenset({*stems, *pairs}), frozenset(mark.lower() for mark in marks))


def _share(part: _Gist, whole: _Gist) -> float:
    """How much of one cell's prose another holds, with each word weighed by its rarity."""
    if len(part.words) < _LEAST_WORDS:
        return 0
    cells, counts = _frequencies()
    weights = {word: log(cells / (counts[word] or 1)) / len(word.split()) for word in part.words}
    return sum(weights[word] for word in part.words & whole.words) / sum(weights.values())


@cache
def _library() -> dict[str, list[_Gist]]:
    paths = sorted((STANDARD / "notebooks").glob("*.ipynb"))
    return {path.stem: [*map(_gist, read_stored(path.read_bytes(), "").cells)] for path in paths}


@cache
def _frequencies() -> tuple[int, Counter[str]]:
    gists = [gist for each in _library().values() for gist in each]
    return len(gists) + 1, Counter(word for gist in gists for word in gist.words)
