"""Rows of text, lined up in columns for a terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

_GAP = "  "


def lined_up(rows: Sequence[Sequence[str]], right: set[int]) -> Iterator[str]:
    """A line for each row. `right` numbers the columns that are set flush right."""
    widths = _widths(rows)
    for row in rows:
        aligned = (f"{cell:{'>' if n in right else '<'}{widths[n]}}" for n, cell in enumerate(row))
        yield _GAP.join(aligned).rstrip()


def spanning(groups: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A line of headings, each over the neighboring columns that are in its group."""
    spans = []
    for group, columns in groupby(zip(groups, _widths(rows), strict=True), lambda x: x[0]):
        blank = _GAP.join(" " * width for _, width in columns)
        spans.append(group.center(len(blank), "-") if group else blank)
    return _GAP.join(spans).rstrip()


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(len, column)) for column in zip(*rows, strict=True)]


def print_rows(rows: Sequence[Sequence[str]], right: set[int]) -> None:
    for line in lined_up(rows, right):
        print(line)
