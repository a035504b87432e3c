"""Headings that take more than one row."""

from collections.abc import Callable, Sequence
from itertools import accumulate, zip_longest


def stacked(lines: Sequence[list[str]], wanted: Callable[[str], bool]) -> list[str]:
    """One heading for each column: its words together if we want those, or else the lowest."""
    present = {text for text in lines[-1] if wanted(text)}
    headings = []
    for own, whole in zip(zip_longest(*lines, fillvalue=""), joined(lines), strict=True):
        lowest = next((" ".join(text.split()) for text in reversed(own) if text), "")
        if not own[-1] and lowest in present:
            lowest = ""
        options = (" ".join(filter(None, own)), whole)
        headings.append(next(filter(wanted, options), lowest))
    return headings


def _own_or_left(left: str, text: str) -> str:
    return text or left


def joined(lines: Sequence[list[str]]) -> list[str]:
    """Each column's words from the top down. A group's name reaches over blanks to its right."""
    width = max(map(len, lines))
    *upper, lowest = (line + [""] * (width - len(line)) for line in lines)
    spread = [list(accumulate(line, _own_or_left)) for line in upper]
    return [
        " ".join(" ".join([line[at] for line in (spread if text else upper)] + [text]).split())
        for at, text in enumerate(lowest)
    ]
