"""Rows of text, lined up in columns."""

from collections.abc import Sequence


def print_rows(rows: Sequence[Sequence[str]], right: set[int]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        aligned = (f"{cell:{'>' if n in right else '<'}{widths[n]}}" for n, cell in enumerate(row))
        print("  ".join(aligned).rstrip())
