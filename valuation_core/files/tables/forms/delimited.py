"""CSV and its relatives: text with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from valuation_core.errors import UserError
from valuation_core.files.tables.cells import pick
from valuation_core.files.tables.forms.fixed_width import Listing
from valuation_core.files.tables.grid import Grid, check_size, columns_of
from valuation_core.files.tables.layout.headings import SEARCHED_ROWS, Header, Headings
from valuation_core.files.tables.schema import place
from valuation_core.files.text import WINDOWS, to_utf8

_SEPARATORS = ",\t;|~^"
_DRAWN_BAR = "\u2502".encode()
_SAMPLED_ROWS = 2 * SEARCHED_ROWS
_BLOCK = 1 << 20


def read_text_table(raw: bytes, headings: Headings, shown_as: str) -> Grid:
    """The grid under the headings, by whichever separator or rule reveals them."""
    raw, encoding = to_utf8(raw, shown_as, headings.source.encoding)
    if not raw or raw.isspace():
        raise UserError.at(shown_as, "The file is empty. Add its headings and rows.")
    if raw[:200].lstrip().startswith((b"<", b"%PDF")):
        raise UserError.at(shown_as, "This is a web page, XML or PDF. Save it as .xlsx or CSV.")
    if not raw.endswith(b"\n"):
        raw += b"\n"
    check_size(shown_as, (lines := raw.count(b"\n")) - 1, 0)
    if _DRAWN_BAR in raw[:_BLOCK]:
        raw = raw.replace(_DRAWN_BAR, b"|")

    tops = {mark: _top(raw, mark) for mark in _SEPARATORS if mark == "," or mark.encode() in raw}
    headers = {mark: headings.find(rows) for mark, rows in tops.items()}
    separator = max(headers, key=lambda mark: headers[mark].score)
    header, top = headers[separator], tops[separator]
    if (listing := Listing(raw, headings)).header.score > header.score:
        grid = listing.grid(shown_as)
    elif header.score:
        grid = _delimited(raw, lines, separator, header, top, shown_as)
    else:
        raise headings.not_found(shown_as)
    if encoding == WINDOWS:
        grid.notes.append(f"The file is not UTF-8 and was read as {WINDOWS}.")
    return grid


def _delimited(
    raw: bytes, lines: int, separator: str, header: Header, top: list[list[str]], shown_as: str
) -> Grid:
    check_size(shown_as, 0, len(header.headings))
    raw = _without_space_before_quotes(raw, separator)

    start = header.position + 1
    usual = Counter(len(row) for row in top[start:] if any(row)).most_common(1)
    width = usual[0][0] if usual else len(header.headings)
    try:
        columns, others = _parse(raw, separator, width)
    except pa.ArrowInvalid:
        _check_quotes(raw, separator, width, shown_as)
        raise _too_long(shown_as) from None
    count = len(columns[0]) + len(others)
    if count != lines or raw.count(b'"', raw.rfind(b"\n", 0, -1) + 1) % 2:
        _check_quotes(raw, separator, width, shown_as)

    # Rows of any other length were set aside. Put those under the headings back in their places.
    numbers = np.arange(1, count + 1, dtype=np.int32)
    if others:
        numbers = np.delete(numbers, np.fromiter(others, np.int32) - 1)
    skipped = int(np.searchsorted(numbers, start, side="right"))
    numbers, columns = numbers[skipped:], [column[skipped:] for column in columns]
    below = {number: text for number, text in others.items() if number > start}
    if any(len(text) > csv.field_size_limit() for text in below.values()):
        raise _too_long(shown_as)
    rows = list(csv.reader(below.values(), delimiter=separator))
    widest = max(width, len(header.headings), *map(len, rows))
    check_size(shown_as, 0, widest)
    columns += [pa.chunked_array([pa.nulls(len(numbers), pa.string())])] * (widest - width)
    widths = None
    if rows or width != len(header.headings):
        widths = np.concatenate([np.full(len(numbers), width), np.fromiter(map(len, rows), int)])
    if rows and widths is not None:
        numbers = np.concatenate([numbers, np.fromiter(below, np.int32)])
        order = np.argsort(numbers, kind="stable")
        for at, extra in enumerate(columns_of(rows, widest)):
            columns[at] = pa.chunked_array([*columns[at].chunks, *extra.cast(pa.string()).chunks])
        if np.any(np.diff(order) < 0):
            numbers, widths = numbers[order], widths[order]
            for at in range(widest):
                columns[at] = pick(columns[at], order)

    above = top[: header.position]
    return Grid(shown_as, header.headings, start, above, columns, numbers, separator, widths)


def _too_long(shown_as: str) -> UserError:
    limit = csv.field_size_limit()
    return UserError.at(shown_as, f"A row passes the limit of {limit:,} characters. Shorten it.")


def _records(raw: bytes, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    text = io.TextIOWrapper(io.BytesIO(raw), "utf-8", newline="")
    return csv.reader(text, delimiter=separator, strict=strict, skipinitialspace=True)


def _top(raw: bytes, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        rows.extend(islice(_records(raw, separator), _SAMPLED_ROWS))
    except csv.Error:
        return rows  # an unclosed quote, which is reported once the separator is known
    return rows


def _without_space_before_quotes(raw: bytes, separator: str) -> bytes:
    """Arrow takes a quote for a plain character unless it is the first in its cell."""
    if b'"' not in raw or b' "' not in raw:
        return raw
    # A quoted cell is matched whole, so that nothing inside it changes.
    cell = rf'(?m)(?<![^\n{separator}]) *("[^"]*(?:""[^"]*)*") *(?=[{separator}]|$)'
    return re.sub(cell.encode(), rb"\1", raw)


def _parse(raw: bytes, separator: str, width: int) -> tuple[list[Any], dict[int, str]]:
    """The rows with `width` cells as columns of text, and the others by row number."""
    others: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        others[row.number] = row.text
        return "skip"

    names = [str(at) for at in range(width)]
    table = pyarrow.csv.read_csv(
        pa.BufferReader(raw),
        # Arrow knows a row's number only when it reads with one thread.
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=b'"' in raw,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), check_utf8=False
        ),
    )
    return table.columns, others


def _check_quotes(raw: bytes, separator: str, width: int, shown_as: str) -> None:
    """A cell may hold a line break, but a stray quote must not swallow the rows after it."""
    number = 0
    try:
        for number, row in enumerate(_records(raw, separator, strict=True), start=1):  # noqa: B007
            if "\n" in "".join(row) and any(
                "\n" in cell and cell.count(separator) >= max(width - 1, 2) for cell in row
            ):
                break
        else:
            return
    except csv.Error:
        number += 1
    raise UserError.at(
        place(shown_as, number),
        'A quotation mark (") in this row is not properly closed, so the rows after it could be '
        "lost. Close it or remove it.",
    )
