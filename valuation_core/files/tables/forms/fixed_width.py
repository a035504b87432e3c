"""A database's listing, whose columns line up under a rule of dashes."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation_core.errors import Problem, UserError
from valuation_core.files.tables.cells import matches, pick, strings, to_numpy
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.headings import SEARCHED_ROWS, Header, Headings
from valuation_core.files.tables.layout.remarks import NOTE
from valuation_core.files.tables.schema import place

_RULE = re.compile(r"[ \t]*[-=]+(?:[ \t]+[-=]+)+\s*")
_HEAD = 1 << 20
_DB2_TRAILER = b"record(s) selected"


class Listing:
    """The columns that the first rule marks out, if there is one."""

    def __init__(self, raw: bytes, headings: Headings) -> None:
        self.raw = raw
        lines = raw[:_HEAD].decode(errors="ignore").split("\n", SEARCHED_ROWS)[:SEARCHED_ROWS]
        self.top = [line.expandtabs() for line in lines]
        self.header, self.starts = Header(0, 0, []), [0]
        for at, line in enumerate(self.top):
            if _RULE.fullmatch(line):
                starts = [0, *[run.start() for run in re.finditer(r"[-=]+", line)][1:]]
                cut = [[text[a:b] for a, b in pairwise([*starts, None])] for text in self.top[:at]]
                if (header := headings.find(cut)).score > self.header.score:
                    self.header, self.starts = header, starts

    def grid(self, shown_as: str) -> Grid:
        start, raw = self.header.position + 1, self.raw
        text = raw.decode().expandtabs() if b"\t" in raw else raw.decode()
        lines = pc.split_pattern(strings([text[:-1]]), "\n").flatten()[start:]
        numbers = np.arange(start + 1, start + 1 + len(lines), dtype=np.int32)
        is_remark = matches(lines, rf"\s*(?:{NOTE}|[-=]{{3,}})\s*")
        for at in self.starts[1:]:
            gap = _between(lines, at - 1, at, raw.isascii())
            misfits = (to_numpy(pc.binary_length(pc.ascii_trim_whitespace(gap))) > 0) & ~is_remark
            if misfits.any():
                raise UserError.at(
                    place(shown_as, numbers[misfits][0]),
                    f"This row does not line up with the rule of dashes, at character {at}. "
                    "Mend or remove it, or export the table as CSV.",
                )
        columns = [_between(lines, a, b, raw.isascii()) for a, b in pairwise([*self.starts, _HEAD])]
        rows = np.arange(len(lines))
        columns = [pick(column, rows, ~is_remark) for column in columns]
        columns[0] = pc.coalesce(columns[0], lines)
        guesses = []
        if _DB2_TRAILER in raw[-1000:]:
            dashes = [matches(column.fill_null(strings([""])[0]), " *- *") for column in columns]
            columns = [pick(c, rows, ~dash) for c, dash in zip(columns, dashes, strict=True)]
            message = "A lone dash is DB2's mark for no value, and was read as blank, not as zero."
            guesses = [Problem(shown_as, message)] * bool(np.any(dashes))
        above = [[line] for line in self.top[: self.header.position]]
        chunked = [pa.chunked_array([column]) for column in columns]
        return Grid(
            shown_as, self.header.headings, start, above, chunked, numbers, " ", guesses=guesses
        )


def _between(lines: Any, start: int, stop: int, is_ascii: bool) -> Any:
    if is_ascii:  # far quicker, since a character is then a byte
        cut = pc.binary_slice(lines.view(pa.large_binary()), start, stop)
        return cut.view(pa.large_string())
    return pc.utf8_slice_codeunits(lines, start, stop)
