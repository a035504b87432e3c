"""What every sheet of the workbook shares. Text is always written as text, never as a formula."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from itertools import count
from typing import Any

from valuation_core.exhibits.display import printable
from valuation_core.exhibits.formats import DASH, Format

FIRST_ROW = 3
_MUTED = "#59636c"
_SCALES = {1e3: ",", 1e6: ",,", 1e9: ",,,"}
_LINE_HEIGHT = 13
_LONGEST_NAME = 31


def number_format(style: Format, dollar_sign: bool = False) -> str:
    """Excel's code for a figure set as the report sets it."""
    if style.kind == "year":
        return "0_)"
    decimals = "." * bool(style.places) + "0" * style.places
    if style.kind == "percent":
        return f"0{decimals}%_);(0{decimals}%)"
    sign, digits = '"$"' * dollar_sign, f"#,##0{decimals}{_SCALES.get(style.scale, '')}"
    return f'{sign}{digits}_);{sign}({digits});"{DASH}"_)'


class Book:
    def __init__(self, workbook: Any, accent: str) -> None:
        self.workbook, self.accent = workbook, accent
        self.sheets: list[Sheet] = []
        self._looks: dict[tuple[Any, ...], Any] = {}

    def sheet(self, name: str, title: str, subtitle: str) -> "Sheet":
        """Add a sheet, numbering its name if that is taken."""
        taken = {"history", *(sheet.name.lower() for sheet in self.sheets)}  # Excel's own
        names = (_sheet_name(name, "" if n == 1 else f" {n}") for n in count(1))
        sheet = Sheet(self, next(name for name in names if name.lower() not in taken), title)
        sheet.text(0, 0, title, bold=True, font_size=13, font_color=self.accent)
        sheet.text(1, 0, subtitle, font_color=_MUTED)
        self.sheets.append(sheet)
        return sheet

    def look(self, **properties: Any) -> Any:
        if (key := tuple(properties.items())) not in self._looks:
            usual = {"font_name": "Arial", "font_size": 10, "valign": "top"}
            self._looks[key] = self.workbook.add_format(usual | properties)
        return self._looks[key]


class Sheet:
    def __init__(self, book: Book, name: str, title: str) -> None:
        self.book, self.name, self.title = book, name, title
        self._sheet = book.workbook.add_worksheet(name)
        self._widths: Sequence[float] = ()
        self._heading_lines: dict[int, int] = {}

    def lay_out(self, widths: Sequence[float], head: int | None, landscape: bool) -> None:
        """Set the columns and the printed page. Rows down to `head` stay in view."""
        sheet, self._widths = self._sheet, widths
        for c, width in enumerate(widths):
            sheet.set_column(c, c, width)
        if head is not None:
            sheet.freeze_panes(head + 1, 1)
            sheet.repeat_rows(0, head)
        if landscape:
            sheet.set_landscape()
        sheet.hide_gridlines(2)
        sheet.set_paper(1)  # US Letter
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")

    def text(self, r: int, c: int, text: str, **look: Any) -> None:
        if text:
            self._sheet.write_string(r, c, _plain(printable(text)), self.book.look(**look))
        else:
            self._sheet.write_blank(r, c, None, self.book.look(**look))

    def figure(self, r: int, c: int, value: float, formula: str = "", **look: Any) -> None:
        """A formula keeps its value too, for programs that do not calculate."""
        if formula:
            self._sheet.write_formula(r, c, formula, self.book.look(**look), value)
        else:
            self._sheet.write_number(r, c, value, self.book.look(**look))

    def head(self, r: int, c: int, text: str, align: str = "right") -> None:
        self.text(r, c, text, **self._heading(align))
        lines = len(textwrap.wrap(text, int(self._widths[c] * 0.9), break_long_words=False))
        self._heading_lines[r] = max(lines, self._heading_lines.get(r, 1))
        self._sheet.set_row(r, _LINE_HEIGHT * self._heading_lines[r] + 3)

    def span(self, r: int, first: int, last: int, text: str) -> None:
        """A heading over several columns."""
        look = self._heading("center") | {"bottom": int(bool(text)), "border_color": "white"}
        self._merged(r, first, last, text, look | {"left": int(bool(text))})

    def link(self, r: int, c: int, sheet: str) -> None:
        look = self.book.look(font_color=self.book.accent, underline=1)
        self._sheet.write_url(r, c, f"internal:'{sheet}'!A1", look, sheet)

    def picture(self, r: int, c: int, png: bytes, description: str) -> None:
        options = {"image_data": io.BytesIO(png), "description": description}
        self._sheet.insert_image(r, c, "plot.png", options)

    def notes(self, top: int, notes: Sequence[str]) -> None:
        look = {"text_wrap": True, "font_size": 9, "font_color": _MUTED}
        for r, note in enumerate(notes, top):
            self._merged(r, 0, len(self._widths) - 1, note, look)
            # Excel does not fit a row to merged cells.
            self._sheet.set_row(r, _LINE_HEIGHT * math.ceil(len(note) / sum(self._widths)))

    def _merged(self, r: int, first: int, last: int, text: str, look: dict[str, Any]) -> None:
        if last > first:
            self._sheet.merge_range(r, first, r, last, "", self.book.look(**look))
        self.text(r, first, text, **look)

    def _heading(self, align: str) -> dict[str, Any]:
        colors = {"bg_color": self.book.accent, "font_color": "white"}
        return {"bold": True, "text_wrap": True, "align": align, "valign": "bottom", **colors}


def _sheet_name(name: str, suffix: str) -> str:
    """Whole words, within Excel's limits."""
    name, room = re.sub(r"[][:*?/\\']", " ", name), _LONGEST_NAME - len(suffix)
    return (textwrap.wrap(" ".join(name.split()), room) or ["Sheet"])[0] + suffix


def _plain(text: str) -> str:
    """XlsxWriter takes text between these tags as its own markup, unless something follows."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
