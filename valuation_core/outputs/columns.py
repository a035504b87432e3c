"""Rows of text, lined up in columns for a terminal."""

from collections.abc import Iterator, Sequence


def lined_up(rows: Sequence[Sequence[str]], right: set[int]) -> Iterator[str]:
    """A line for each row. `right` numbers the columns that are set flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        aligned = (f"{cell:{'>' if n in right else '<'}{widths[n]}}" for n, cell in enumerate(row))
        yield "  ".join(aligned).rstrip()


def print_rows(rows: Sequence[Sequence[str]], right: set[int]) -> None:
    for line in lined_up(rows, right):
        print(line)
