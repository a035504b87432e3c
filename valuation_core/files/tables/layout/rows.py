"""Tell the rows of data from blank rows, totals, repeated headings and notes.

A row is passed over only on positive evidence. Any other is data, and is reported if it is bad.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from valuation_core.errors import Problem, Problems, UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import (
    SPREADSHEET_ERROR,
    Mask,
    Positions,
    trim,
)
from valuation_core.files.tables.codes import Lookup, code_positions, heading_key
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.excuses import blank_harmless_errors
from valuation_core.files.tables.layout.headings import Layout
from valuation_core.files.tables.layout.merges import Merges
from valuation_core.files.tables.layout.remarks import (
    ANNOUNCED,
    BARE_TOTAL,
    MARKED,
    NOTE,
    OTHER_TOTAL,
    ROW_COUNT,
    RULE,
    SHARES,
    TOTAL,
)
from valuation_core.files.tables.layout.selection import select
from valuation_core.files.tables.schema import MAX_LISTED, IgnoredRows, place, so_many

_FOOT = 50
"""Rows at the foot of a table that are examined in full."""
_ANOTHER_BLOCK = (
    "A second block begins here, whose headings differ from the first's. Give both the same "
    "columns in the same order, or put it on a sheet or in a file of its own and list both."
)

_FIGURE = re.compile(r"[-+($ ]*\d[-\d.,/ ]*[%)*]*")


@dataclass(frozen=True)
class Rows:
    """Positions in the grid."""

    data: Positions
    kept: Positions
    """The data rows that `where` selects."""
    totals: Positions


def sort_rows(grid: Grid, layout: Layout, source: TableSource, problems: Problems) -> Rows:
    """Account for every row, noting each that is not read."""
    merges = Merges(grid, layout)
    blank, unusual = _screen(grid, layout)
    found: dict[str, list[int]] = defaultdict(list)
    judge = _Judge(grid, layout, source)
    across = grid.across(unusual)
    columns = [np.array(cells.texts.to_pylist(), object)[cells.index] for cells in across]
    rows = {int(row): cells for row, *cells in zip(unusual, *columns, strict=True)}
    is_data = ~blank
    for row, cells in rows.items():
        if kind := judge.anywhere(cells):
            found[kind].append(row)
            is_data[row] = False
        elif not layout.filters and judge.heads_another_block(cells):  # `where` may drop it
            # Its cells may lie under the wrong headings, so none is read or quoted.
            raise UserError.at(place(grid.shown_as, grid.row_numbers[row]), _ANOTHER_BLOCK)
    # Unmarked prose is a footnote only beneath the last row of data.
    foot = [row for row in list(rows)[-_FOOT:] if is_data[row]]
    while foot and judge.is_prose(rows[foot[-1]], set_apart=_set_apart(foot, rows, is_data)):
        found["footnote"].append(foot[-1])
        is_data[foot.pop()] = False

    titles = [number for number, row in enumerate(grid.above, 1) if trim("".join(row))]
    for number in titles:
        if judge.is_record([trim(cell) for cell in grid.above[number - 1]]):
            problems.add(
                place(grid.shown_as, number),
                f"This looks like data, but is above the headings in row {grid.header_row}. "
                "Move the headings to the top.",
            )
    if figures := [n for n in titles if judge.is_mostly_figures(grid.above[n - 1])]:
        message = (
            f"Above the headings in row {grid.header_row}, {so_many(len(figures), 'row')} of "
            "figures went unread. Check that none belongs to the table."
        )
        grid.guesses.append(Problem(place(grid.shown_as, figures[0]), message))
    passed: dict[str, list[int] | Positions] = {
        "title row": titles,
        "blank row": grid.row_numbers[blank],
        **{noun: grid.row_numbers[sorted(at)] for noun, at in found.items() if noun != "total"},
    }
    for noun, numbers in passed.items():
        if len(numbers):
            grid.ignored_rows.append(IgnoredRows(grid.shown_as, noun, numbers))
    if found["total"]:
        totals = grid.row_numbers[found["total"]]
        grid.ignored_rows.append(IgnoredRows(grid.shown_as, "totals row", totals))
    _check_widths(grid, is_data, problems)
    data = np.flatnonzero(is_data)
    _check_row_count(grid, {row: rows[row] for row in found["footnote"]}, len(data))
    kept = select(grid, layout, source, data, problems)
    merges.refuse_unclear(kept, source, problems)
    total_rows = np.array(found["total"], int)
    blank_harmless_errors(grid, layout, source, kept, total_rows)
    return Rows(data, kept, total_rows)


def _check_row_count(grid: Grid, footnotes: dict[int, list[str]], read: int) -> None:
    """A database ends its listing with the number of rows that it wrote."""
    texts = {row: ",".join(filter(None, cells)) for row, cells in footnotes.items()}
    counts = {
        row: int(found[1].replace(",", "") or 0)
        for row, text in texts.items()
        if (found := re.fullmatch(ROW_COUNT, text, re.IGNORECASE))
    }
    if counts and read not in (stated := sum(counts.values()), *counts.values()):
        message = (
            f"The file says that it has {so_many(stated, 'row')}, but {read:,} were found. "
            "Check that it is whole."
        )
        grid.guesses.append(Problem(place(grid.shown_as, grid.row_numbers[max(counts)]), message))


def _screen(grid: Grid, layout: Layout) -> tuple[Mask, Positions]:
    """The blank rows, and the few others that may not be data."""
    unusual = np.ones(len(grid), bool)
    for at in layout.used:
        if unusual.any():
            unusual &= grid.cells(at).blank()
    blank = unusual.copy()
    if blank.any():
        rows = np.flatnonzero(blank)
        blank[rows] = np.logical_and.reduce([cells.blank() for cells in grid.across(rows)])
    labels = {at for field, at in layout.fields.items() if field.kind not in ("number", "rate")}
    words = (re.findall(r"[A-Za-z0-9]+", grid.headings[at]) for at in {0, *layout.used})
    heading = "|".join(r"[\s_-]*".join(each) or MARKED for each in words)
    pattern = "|".join(
        (TOTAL, OTHER_TOTAL, MARKED, NOTE, SPREADSHEET_ERROR, rf"\W*(?:{heading})\W*")
    )
    for at in {0, layout.used[0], *labels}:
        cells = grid.cells(at)
        unusual |= cells.spread(cells.matching_words(pattern))
    unusual[np.flatnonzero(~blank)[-_FOOT:]] = True
    unusual[:1] = True  # a rule under the headings may be as short as one dash
    return blank, np.flatnonzero(unusual & ~blank)


def _set_apart(foot: list[int], rows: dict[int, list[str]], is_data: Mask) -> bool:
    """Whether a blank, a total or a note lies between the last row and the table above it."""
    for row in reversed(foot):
        if row and not is_data[row - 1]:
            return True
        if sum(map(bool, rows.get(row - 1, []))) != 1:
            break
    return False


class _Judge:
    """Reads one whole row."""

    def __init__(self, grid: Grid, layout: Layout, source: TableSource) -> None:
        self.used = layout.used
        self.headings = [heading_key(heading) for heading in grid.headings]
        self.filters = list(layout.filters.values())
        self.kinds = dict.fromkeys(layout.used, "number") | dict.fromkeys(self.filters, "text")
        self.codes: dict[int, Lookup[int] | Lookup[str]] = {}
        for field, at in layout.fields.items():
            self.kinds[at] = field.kind
            if field.kind == "code":
                self.codes[at] = code_positions(field, source, grid.shown_as)
            else:
                self.codes[at] = Lookup(source.codes.get(field.name, {}).items())

    def anywhere(self, cells: list[str]) -> str | None:
        """What the row is, if its own contents show that it is not data."""
        if all(heading_key(cells[at]) == self.headings[at] for at in self.used):
            return "repeated heading"
        if all(_is(f"{RULE}*", cell) for cell in cells) and (
            max(map(len, cells)) > 2 or (len(cells) > 1 and all(cells))
        ):
            return "rule"
        lead, text = _lead(cells)
        values = [at for at in self.used if at != lead and self._is_value(at, cells[at])]
        if self._is_code(lead, text):
            return None
        if _is(SPREADSHEET_ERROR, text):
            # Formulas are often filled down past the last row, beside a blank first column.
            is_filler = not cells[self.used[0]] and all(
                not cells[at] or _is(SPREADSHEET_ERROR, cells[at]) for at in self.used
            )
            return "error row" if is_filler else None
        if _is(SHARES, text):
            return "percentage row"
        labels = [text, *(cells[at] for at in self.used if not self._is_code(at, cells[at]))]
        if any(_is(BARE_TOTAL, label) for label in labels):
            return "total"
        # Under a looser label, a totals row may count ids, but has no type, date or year.
        if all(self.kinds[at] in ("number", "rate", "id") for at in values):
            is_name = self.kinds.get(lead, "text") == "text"
            is_selectable = any(cells[at] for at in self.filters if at != lead)
            if not is_selectable and (_is(TOTAL, text) or (_is(OTHER_TOTAL, text) and not is_name)):
                return "total"
        is_marked = _is(MARKED, text) and not text[1:].isdigit()  # #1042 is an id
        if not values and (is_marked or _is(NOTE, text)):
            return "footnote"
        return None

    def heads_another_block(self, cells: list[str]) -> bool:
        """Whether a row has most of our headings, though not each in its place."""
        ours = {self.headings[at] for at in self.used if not self.headings[at].isdigit()}
        return len(ours & set(map(heading_key, filter(None, cells)))) > max(1, len(ours) / 2)

    def is_prose(self, cells: list[str], set_apart: bool) -> bool:
        """Whether a row at the foot of the table is a remark."""
        lead, text = _lead(cells)
        if self._is_value(lead, text) or _is(SPREADSHEET_ERROR, text):
            return False
        values = sum(self._is_value(at, cells[at]) for at in self.used if at != lead)
        is_name = self.kinds.get(lead, "text") == "text"
        if _is(ANNOUNCED, text) and (":" in text or set_apart or not is_name):
            # "Printed June 30, 2021" without quotes puts the year in the next cell.
            return values <= 1 and (not values or ":" in text or not is_name)
        words = len(re.findall(r"[^\W\d]{2,}", text))
        if values or not words:
            return False
        is_sentence = words >= 3 and (text.endswith(".") or ":" in text or not is_name)
        return is_sentence or (set_apart and words >= 2)

    def is_record(self, cells: list[str]) -> bool:
        """Whether a row has a plausible value in every column that we read."""
        cells = cells + [""] * (len(self.headings) - len(cells))
        typed = [at for at in self.used if self.kinds[at] not in ("text", "id")]
        return (
            len(typed) > 1
            and all(cells[at] for at in self.used)
            and all(self._is_value(at, cells[at]) for at in typed)
            and not _is(TOTAL, _lead(cells)[1])
        )

    def is_mostly_figures(self, cells: list[str]) -> bool:
        values = sum(self._is_value(at, trim(cells[at])) for at in self.used if at < len(cells))
        return values >= max(2, len(self.used) / 2)

    def _is_value(self, at: int, text: str) -> bool:
        return bool(_FIGURE.fullmatch(text)) or self._is_code(at, text)

    def _is_code(self, at: int, text: str) -> bool:
        return bool(text) and at in self.codes and self.codes[at].get(text) is not None


def _lead(cells: list[str]) -> tuple[int, str]:
    return next((at, text) for at, text in enumerate(cells) if text)


def _is(pattern: str, text: str) -> bool:
    return re.fullmatch(pattern, text, re.IGNORECASE | re.DOTALL) is not None


def _check_widths(grid: Grid, is_data: Mask, problems: Problems) -> None:
    """A row with too many or too few cells has its values under the wrong headings."""
    if grid.widths is None or not is_data.any():
        return
    headed = max(at for at, heading in enumerate(grid.headings, start=1) if heading)
    usual = int(np.bincount(grid.widths[is_data]).argmax())
    long = grid.widths > max(usual, len(grid.headings))
    for at in range(len(grid.headings), len(grid.columns)):
        long |= ~grid.cells(at).blank()
    short = is_data & (grid.widths < headed)
    # Some programs end each row at its last value. Then no full row ends with a blank.
    if short.sum() > 1 and not (is_data & ~short & grid.cells(headed - 1).blank()).any():
        grid.notes.append(f"{so_many(short.sum(), 'row')} ended early; the rest was read as blank.")
        short[:] = False
    rows = np.flatnonzero(is_data & (long | short))
    for row in rows[:MAX_LISTED]:
        advice = (
            f"Put quotes around any value that holds {grid.separator!r}."
            if long[row]
            else f"Complete it, with {grid.separator!r} for each blank cell."
        )
        problems.add(
            place(grid.shown_as, grid.row_numbers[row]),
            f"This row has {so_many(grid.widths[row], 'cell')} under "
            f"{so_many(headed, 'heading')}. {advice}",
        )
    if len(rows) > MAX_LISTED:
        problems.add(
            grid.shown_as, f"Not listed: {so_many(len(rows) - MAX_LISTED, 'more such row')}."
        )
    # Their cells may have moved out of columns that we ignore, so none is read or quoted.
    if len(rows) < is_data.sum():
        is_data[rows] = False
    else:
        problems.raise_any()
