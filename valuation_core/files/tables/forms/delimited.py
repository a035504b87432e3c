"""CSV and its relatives: text with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from valuation_core.errors import UserError
from valuation_core.files.tables.cells import Cells, Positions, pick
from valuation_core.files.tables.forms.collector import Collector
from valuation_core.files.tables.forms.fixed_width import Listing
from valuation_core.files.tables.grid import Grid, check_size, columns_of
from valuation_core.files.tables.layout.headings import SEARCHED_ROWS, Header, Headings
from valuation_core.files.tables.schema import place
from valuation_core.files.text import WINDOWS, to_utf8

_SEPARATORS = ",\t;|~^"
_DRAWN_BAR = "\u2502".encode()
_SAMPLED_ROWS = 2 * SEARCHED_ROWS
_BLOCK = 1 << 20
_STRETCH = 200_000
"""Rows that are held as the file has them, before their repeats are dropped."""


def read_text_table(raw: bytes, headings: Headings, shown_as: str) -> Grid:
    """The grid under the headings, by whichever separator or rule reveals them."""
    raw, encoding = to_utf8(raw, shown_as, headings.source.encoding)
    if not raw or raw.isspace():
        raise UserError.at(shown_as, "The file is empty. Add its headings and rows.")
    if raw[:200].lstrip().startswith((b"<", b"%PDF")):
        raise UserError.at(shown_as, "This is a web page, XML or PDF. Save it as .xlsx or CSV.")
    if not raw.endswith(b"\n"):
        raw += b"\n"
    check_size(shown_as, (lines := _count_lines(raw)) - 1, 0)
    if _DRAWN_BAR in raw[:_BLOCK]:
        raw = raw.replace(_DRAWN_BAR, b"|")

    marks = [mark for mark in _SEPARATORS if mark == "," or mark.encode() in raw[:_BLOCK]]
    tops = {mark: _top(raw, mark) for mark in marks}
    headers = {mark: headings.find(rows) for mark, rows in tops.items()}
    separator = max(headers, key=lambda mark: headers[mark].score)
    header, top = headers[separator], tops[separator]
    if (listing := Listing(raw, headings)).header.score > header.score:
        grid = listing.grid(shown_as)
    elif header.score:
        grid = _delimited(raw, lines, separator, header, top, headings, shown_as)
    else:
        raise headings.not_found(shown_as)
    if encoding == WINDOWS:
        grid.notes.append(f"The file is not UTF-8 and was read as {WINDOWS}.")
    return grid


def _delimited(
    raw: bytes,
    lines: int,
    separator: str,
    header: Header,
    top: list[list[str]],
    headings: Headings,
    shown_as: str,
) -> Grid:
    check_size(shown_as, 0, len(header.headings))
    raw = _without_space_before_quotes(raw, separator)

    start = header.position + 1
    usual = Counter(len(row) for row in top[start:] if any(row)).most_common(1)
    width = usual[0][0] if usual else len(header.headings)
    titles = chain(header.headings, repeat(""))
    collectors = [Collector(headings.kind_of(title)) for title in islice(titles, width)]
    try:
        count, others = _parse(raw, separator, start, collectors)
    except pa.ArrowInvalid:
        _check_quotes(raw, separator, width, shown_as)
        raise _too_long(shown_as) from None
    if count != lines or raw.count(b'"', raw.rfind(b"\n", 0, -1) + 1) % 2:
        _check_quotes(raw, separator, width, shown_as)

    # Rows of any other length were set aside. Put those under the headings back in their places.
    numbers = np.arange(1, count + 1, dtype=np.int32)
    if others:
        numbers = np.delete(numbers, np.fromiter(others, np.int32) - 1)
    numbers = numbers[numbers.searchsorted(np.int32(start), side="right") :]
    below = {number: text for number, text in others.items() if number > start}
    if any(len(text) > csv.field_size_limit() for text in below.values()):
        raise _too_long(shown_as)
    rows = list(csv.reader(below.values(), delimiter=separator))
    widest = max(width, len(header.headings), *map(len, rows))
    check_size(shown_as, 0, widest)
    for _ in range(width, widest):
        collectors.append(Collector(None))
        collectors[-1].add(pa.chunked_array([pa.nulls(len(numbers), pa.string())]))
    for collector, extra in zip(collectors, columns_of(rows, widest), strict=True):
        collector.add(extra.cast(pa.string()))
    columns, widths = [collector.finish() for collector in collectors], None
    if rows or width != len(header.headings):
        widths = np.concatenate([np.full(len(numbers), width), np.fromiter(map(len, rows), int)])
    if rows and widths is not None:
        numbers = np.concatenate([numbers, np.fromiter(below, np.int32)])
        if np.any(np.diff(numbers) < 0):
            order = np.argsort(numbers, kind="stable")
            numbers, widths = numbers[order], widths[order]
            columns = [_in_order(column, order) for column in columns]

    above = top[: header.position]
    return Grid(shown_as, header.headings, start, above, columns, numbers, separator, widths)


def _count_lines(raw: bytes) -> int:
    """Three times as quick as `bytes.count`."""
    data = np.frombuffer(raw, np.uint8)
    blocks = (data[at : at + _BLOCK] for at in range(0, len(data), _BLOCK))
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)


def _in_order(column: Any, order: Positions) -> Any:
    if isinstance(column, Cells):
        return Cells(column.texts, column.index[order])
    return pick(column, order)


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


def _parse(
    raw: bytes, separator: str, start: int, collectors: list[Collector]
) -> tuple[int, dict[int, str]]:
    """Collect the rows below row `start` that have a cell for each collector.

    Returns the number of rows in the file, and those of any other length by row number.
    """
    others: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        others[row.number] = row.text
        return "skip"

    names = [str(at) for at in range(len(collectors))]
    batches = pyarrow.csv.open_csv(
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
    count = 0
    for stretch in _stretches(batches):
        above = 0 if count else sum(number not in others for number in range(1, start + 1))
        for collector, column in zip(collectors, stretch.columns, strict=True):
            collector.add(column[above:])
        count += len(stretch)
    return count + len(others), others


def _stretches(batches: Any) -> Iterator[Any]:
    """Arrow's batches, joined as tables."""
    held, rows = [], 0
    for batch in batches:
        held.append(batch)
        if (rows := rows + len(batch)) >= _STRETCH:
            yield pa.Table.from_batches(held)
            held, rows = [], 0
    yield pa.Table.from_batches(held, batches.schema)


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
