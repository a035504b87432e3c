"""Sets a table as accountants do: each cell's text, the type size and the columns' widths.

Measuring here lets the page use a fixed table layout, which prints much faster than an automatic
one, and lets the PDF, Word and Excel agree. Widths are in ems.
"""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import Literal

from valuation_core.exhibits.formats import DASH, accounting
from valuation_core.exhibits.table import Figure, Table, number
from valuation_core.outputs.type.fonts import text_width, wrapped

PAGE_WIDTH = {False: 468, True: 684}
"""Points between the margins, by whether the page is landscape."""
Medium = Literal["report", "briefing", "phone"]
CHART_WIDTHS: dict[Medium, int] = {"report": PAGE_WIDTH[False], "briefing": 380, "phone": 290}
"""A chart is scaled to its page, so the narrower it is drawn, the larger its type comes out."""
SIZES = (9.5, 9, 8.5, 8, 7.5)
CLOSE_ROWS = 10
"""A table of more rows than this has them set closer."""
_LANDSCAPE_HEIGHT, _PROSE_LINE = 504, 11  # points; a landscape line holds half as much again
_SQUEEZED_SIZE, _SQUEEZED_ROW = 8, 1.36  # points and ems, as `.squeezed` has them in the stylesheet
_PADDING = 0.9  # both sides of a cell, with room for a hanging parenthesis
_PHRASE = 14  # text narrower than this is not wrapped to make room
_ROOMY = 9  # the widest that a column of figures is stretched to
_GUTTER = 0.6  # more between columns, which is worth a smaller type down to the size below
_COMFORTABLE = 8.5
_MANY_COLUMNS = 16  # more than this are not squeezed onto an upright page
_INDENT = 1
_APART = 1  # more before text that follows figures, since the two are set against each other
# A table that moves to the next page leaves a gap, so it moves only if these few lines do not fit.
_OPENING = 8
_SHORT = {False: 13, True: 28}  # lines of a table that is never divided
_FEW_ROWS, _FEW_ROWS_LINES = 6, 18  # nor is one of few rows, though they wrap


@dataclass(frozen=True)
class Setting:
    texts: list[list[str]]
    is_text: list[bool]
    """For each column, whether it is set flush left."""
    widths: list[float]
    least_widths: list[float]
    size: float
    landscape: bool
    is_short: bool
    """Whether it is kept on one page."""
    opening_rows: int
    """How many must fit, for a longer table to start on a page."""


def set_table(table: Table) -> Setting:
    """The largest type that fits the page, which is turned if none does."""
    columns = range(len(table.columns))
    by_column = [list(_column_texts(table, c)) for c in columns]
    is_text = [c == 0 or _holds_text(table, c) for c in columns]
    spans = [_span(table, c, by_column[c], is_text[c]) for c in columns]
    apart = [_APART * follows_figures(is_text, c) for c in columns]
    least, natural = ([span[n] + apart[c] for c, span in enumerate(spans)] for n in (0, 1))

    def fits(turned: bool, size: float) -> bool:
        gutters = _GUTTER * len(least) * (size > _COMFORTABLE)
        if not turned and size < _COMFORTABLE and len(least) > _MANY_COLUMNS:
            return False
        return sum(least) + gutters <= PAGE_WIDTH[turned] / size

    choices = [(turned, size) for turned in (table.landscape, True) for size in SIZES]
    landscape, size = next((each for each in choices if fits(*each)), choices[-1])
    widths = _widths(least, natural, is_text, PAGE_WIDTH[landscape] / size)
    texts = [list(row) for row in zip(*by_column, strict=True)]
    depths = list(accumulate(_lines(row, widths) for row in texts))
    few = len(texts) <= _FEW_ROWS and max(depths, default=0) <= _FEW_ROWS_LINES
    is_short = few or max(depths, default=0) <= _SHORT[landscape]
    opening = max(2, bisect(depths, _OPENING))
    return Setting(texts, is_text, widths, least, size, landscape, is_short, opening)


def follows_figures(is_text: Sequence[bool], c: int) -> bool:
    return c > 0 and is_text[c] and not is_text[c - 1]


def spare_lines(table: Table, squeezed: bool = False) -> float:
    """About how many lines of prose fit above a landscape table that is kept on one page."""
    setting = set_table(table)
    if not setting.is_short:
        return math.inf
    size, row = setting.size, 1.53 if len(table.rows) > CLOSE_ROWS else 1.9
    if squeezed and size >= _SQUEEZED_SIZE:
        size, row = _SQUEEZED_SIZE, _SQUEEZED_ROW
    notes = sum(math.ceil(len(note) / 170) for note in table.notes)
    height = size * (row * len(table.rows) + 5) + 12 * notes + 60  # with headings and margins
    return (_LANDSCAPE_HEIGHT - height) / _PROSE_LINE


def column_groups(table: Table) -> Iterator[tuple[str, list[int]]]:
    """Each run of columns under one group heading. The heading of ungrouped columns is empty."""
    for group, run in groupby(range(len(table.columns)), lambda c: table.columns[c].group):
        yield group, list(run)


def dollar_signs(table: Table, c: int) -> Iterator[bool]:
    """For each row, whether it shows `$`: totals do, and the first of each run of dollars."""
    opens = True
    for r, row in enumerate(table.rows):
        if number(row.cells[c]) is None:
            yield False
        else:
            is_dollars = table.format_at(r, c).kind == "dollars"
            yield is_dollars and (opens or c == 0 or row.style == "total")
            opens = not is_dollars or row.style == "total"


def _column_texts(table: Table, c: int) -> Iterator[str]:
    for r, (row, sign) in enumerate(zip(table.rows, dollar_signs(table, c), strict=True)):
        if (value := number(row.cells[c])) is None:
            yield str(row.cells[c] or "")
        elif isinstance(cell := row.cells[c], Figure) and cell.text:
            yield cell.text
        else:
            text = accounting(value, table.format_at(r, c), dollar_sign=sign)
            yield f"$\N{NO-BREAK SPACE}{DASH}" if sign and text == DASH else text


def _holds_text(table: Table, c: int) -> bool:
    figures = any(number(row.cells[c]) is not None for row in table.rows)
    return table.columns[c].format.kind == "text" and not figures


def _span(table: Table, c: int, texts: Sequence[str], is_text: bool) -> tuple[float, float]:
    """The least width that a column can have, and the width at which nothing in it wraps."""
    column = table.columns[c]
    sharing = next(len(run) for _, run in column_groups(table) if c in run)
    words = [text_width(word, bold=True) for word in column.heading.split()]
    words += [text_width(word, bold=True) / sharing for word in column.group.split()]
    least = max(words, default=0)
    natural = min(0.6 * text_width(column.heading, bold=True), _ROOMY)  # on two lines
    for row, text in zip(table.rows, texts, strict=True):
        if row.style != "heading":
            width = text_width(text.removesuffix(")"), bold=row.style in ("total", "subtotal"))
            width += _INDENT * (c == 0 and row.style == "detail")
            if is_text or isinstance(row.cells[c], str):
                width += 0.4  # the parenthesis does not hang
                least = max(least, min(width, _PHRASE if is_text else _ROOMY))
            else:
                least = max(least, width)
            natural = max(natural, width)
    return least + _PADDING, max(least, natural) + _PADDING


def _widths(
    least: list[float], natural: list[float], is_text: list[bool], room: float
) -> list[float]:
    """Share the spare room: to gutters, to unwrap text, to even out figures, and last to text."""
    if any(width > room / 2 for width in natural[1:]):  # short text gives way to prose
        least = [min(x, _ROOMY + 1) if text else x for x, text in zip(least, is_text, strict=True)]
        natural = [x if x > room / 2 else low for x, low in zip(natural, least, strict=True)]
        natural[0] = least[0]
    if sum(least) > room:  # text must wrap harder, as far as it can
        floor = [min(x, _ROOMY) if text else x for x, text in zip(least, is_text, strict=True)]
        return _raised(floor, least, room)
    gutter = min(2 * _GUTTER, (room - sum(least)) / len(least))
    widths = _raised([x + gutter for x in least], [x + gutter for x in natural], room)
    even = [x if text else max(x, _ROOMY) for x, text in zip(widths, is_text, strict=True)]
    widths = _raised(widths, even, room)
    stretch = is_text if any(is_text[1:]) or natural[0] > _ROOMY else [True] * len(widths)
    limits = [room if stretches else x for x, stretches in zip(widths, stretch, strict=True)]
    return _raised(widths, limits, room)


def _raised(widths: list[float], limits: list[float], room: float) -> list[float]:
    """Widen the narrowest columns first, each up to its limit, until the room is used."""

    def at(level: float) -> list[float]:
        return [max(x, min(level, limit)) for x, limit in zip(widths, limits, strict=True)]

    low, high = 0.0, room
    while high - low > 1e-3:
        middle = (low + high) / 2
        low, high = (middle, high) if sum(at(middle)) <= room else (low, middle)
    return at(low)


def _lines(texts: Sequence[str], widths: Sequence[float]) -> int:
    phrases = ((text, width) for text, width in zip(texts, widths, strict=True) if " " in text)
    return max(
        (len(wrapped(text, math.ceil(width - _PADDING))) for text, width in phrases), default=1
    )
