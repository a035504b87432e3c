"""A page that shows, word by word, how one report's text differs from another's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from html import escape
from itertools import groupby

_CONTEXT = 1  # unchanged blocks left in view on each side of a change
_ALIKE = 0.45  # of their words, for two blocks to be one block reworded
_STYLE = """
body { font: 17px/1.5 Georgia, serif; max-width: 50em; margin: 2em auto; padding: 0 1em; }
h1, header, summary { font-family: system-ui, sans-serif; }
h1 { font-size: 1.4em; } header { border-bottom: 1px solid #999; }
del { color: #a01818; background: #fdeaea; } ins { color: #0b5c2a; background: #e4f6e9; }
p { border-left: 3px solid transparent; padding-left: .8em; color: #59636c; }
p.changed { border-color: #17456b; color: #1c2329; }
summary { color: #59636c; font-size: .8em; cursor: pointer; }
"""


@dataclass(frozen=True)
class Redline:
    html: str
    changes: int
    """Paragraphs, headings, rows of tables and charts that differ."""


def redline(was: Sequence[str], now: Sequence[str], names: tuple[str, str]) -> Redline:
    pairs = list(_paired(was, now))
    changed = {n for n, (old, new) in enumerate(pairs) if old != new}
    in_view = {n + step for n in changed for step in range(-_CONTEXT, _CONTEXT + 1)}
    body = []
    for is_shown, run in groupby(range(len(pairs)), key=in_view.__contains__):
        blocks = [_marked(*pairs[n]) for n in run]
        folded = f"<details><summary>{len(blocks):,} unchanged</summary>{''.join(blocks)}</details>"
        body += blocks if is_shown else [folded]
    first, second = map(escape, names)
    count = f"{len(changed):,} of {len(pairs):,} passages differ."
    page = (
        '<!doctype html>\n<html lang="en-US"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Redline: {first} to {second}</title><style>{_STYLE}</style></head><body>"
        f"<header><h1>Redline</h1><p>From {first} to {second}. {count} Removed words are struck "
        "through, and added words are underlined.</p></header>\n<main>"
    )
    return Redline(page + "\n".join(body) + "</main></body></html>\n", len(changed))


def _paired(was: Sequence[str], now: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each block with its counterpart, or with nothing."""
    for _, i, j, k, m in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        old, new = list(was[i:j]), list(now[k:m])
        for position, block in enumerate(old):
            scores = [_likeness(block, each) for each in new]
            best = scores.index(max(scores)) if scores else None
            if best is not None and scores[best] >= _ALIKE:
                yield from (("", each) for each in new[:best])
                yield block, new[best]
                new = new[best + 1 :]
            elif len(new) == len(old) - position:  # as in a table with every figure changed
                yield block, new.pop(0)
            else:
                yield block, ""
        yield from (("", each) for each in new)


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one.split(), other.split(), autojunk=False).quick_ratio()


def _marked(old: str, new: str) -> str:
    if old == new:
        return f"<p>{escape(new)}</p>"
    before, after, pieces = old.split(), new.split(), []
    for kind, i, j, k, m in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        removed, added = escape(" ".join(before[i:j])), escape(" ".join(after[k:m]))
        if kind == "equal":
            pieces.append(added)
        else:
            pieces += [f"<{tag}>{x}</{tag}>" for tag, x in (("del", removed), ("ins", added)) if x]
    return f'<p class="changed">{" ".join(pieces)}</p>'
