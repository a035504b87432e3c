"""Surveys xlsx and xlsm sheets."""

import io
import re
from functools import cache, partial
from string import digits
from xml.etree import ElementTree
from xml.parsers import expat

from valuation_core.files.tables.forms.workbook.package import Package
from valuation_core.files.tables.forms.workbook.survey import (
    Cell,
    Picture,
    Survey,
    Surveyor,
    picture_of,
)

_TRUE = ("1", "true")
_PEEKED_COLUMNS = 500
_LARGE = 5_000_000
# However it is spelled, a formula, an error or a cell past column Z leaves one of these.
_SIGNS = (b"<f", b":f", b'"e"', b"'e'", b"&#")
_FAR_COLUMN = re.compile(rb"""r\s*=\s*["'][A-Za-z]{2}""")


def surveyor(package: Package, raw: bytes) -> Surveyor:
    book = ElementTree.fromstring(package.read(package.workbook))
    links = {
        sheet.attrib["name"]: link
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }
    pictures = _pictures(package.styles())

    def survey(name: str) -> Survey:
        xml = package.linked(links[name])
        # Parsing would double the time that a large sheet of plain values takes.
        if len(xml) > _LARGE and not (pictures or _may_hide_anything(xml)):
            return Survey()
        return _SheetParser(pictures).parse(xml)

    calculation, options = book.find("{*}calcPr"), book.find("{*}workbookPr")
    return Surveyor(
        survey,
        is_calculated=calculation is not None
        and calculation.get("fullCalcOnLoad") not in _TRUE
        and calculation.get("calcCompleted", "1") in _TRUE,
        counts_from_1904=options is not None and options.get("date1904") in _TRUE,
        peek=partial(_peek, raw),
    )


def _peek(raw: bytes, name: str, count: int) -> list[list[str]]:
    import openpyxl  # slow, but it reads a row at a time

    sheet = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)[name]
    rows = sheet.iter_rows(max_row=count, max_col=_PEEKED_COLUMNS, values_only=True)
    return [["" if cell is None else str(cell) for cell in row] for row in rows]


def _may_hide_anything(xml: bytes) -> bool:
    cells = xml.find(b"sheetData"), xml.rfind(b"sheetData")
    # One byte is far quicker to look for than two.
    signs = (sign for sign in _SIGNS if xml.find(sign[-1:], *cells) >= 0)
    return any(xml.find(sign, *cells) >= 0 for sign in signs) or bool(
        _FAR_COLUMN.search(xml, *cells)
    )


def _pictures(styles: bytes) -> dict[str, Picture]:
    """By the number of the style."""
    if not styles:
        return {}
    root = ElementTree.fromstring(styles)
    formats = {
        each.get("numFmtId"): picture_of(each.get("formatCode", ""))
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(number): picture
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        if (picture := formats.get(style.get("numFmtId")))
    }


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(letters.upper()[::-1])) - 1


class _SheetParser:
    """Listens only for the starts of elements, and for the text of few, to be quick."""

    def __init__(self, pictures: dict[str, Picture]) -> None:
        self.pictures, self.found = pictures, Survey()
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.row = self.column = -1
        self.cell: dict[str, str] = {}
        self.is_formula = False
        self.watched: Cell | None = None
        self.result: list[str] | None = None

    def parse(self, xml: bytes) -> Survey:
        self.parser.Parse(xml, True)
        self._finish()
        return self.found

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if ":" in name:
            name = name.rpartition(":")[2]
        if name == "c":
            self._start_cell(attributes)
        elif name in ("v", "is"):
            self._start_value()
        elif name == "f" and self.cell:
            self.is_formula, self.watched = True, (self.row, self.column)
        elif name in ("row", "extLst"):  # an extension's own formulas belong to no cell
            self._finish()
            self.row, self.column, self.cell = int(attributes.get("r", self.row + 2)) - 1, -1, {}

    def _start_cell(self, attributes: dict[str, str]) -> None:
        if self.watched:
            self._finish()
        if reference := attributes.get("r"):
            letters = reference.rstrip(digits)
            self.row, self.column = int(reference[len(letters) :]) - 1, _column(letters)
        else:
            self.column += 1
        self.cell = attributes or {"t": "n"}
        if attributes.get("t") == "e":
            self.watched = self.row, self.column

    def _start_value(self) -> None:
        if self.row >= self.found.rows or self.column >= self.found.columns:
            self.found.reach((self.row, self.column))
        if self.watched:
            self.result = []
            self.parser.CharacterDataHandler = self.result.append
        picture = self.pictures and self.pictures.get(self.cell.get("s", "0"))
        if picture and self.cell.get("t", "n") == "n":
            self.found.pictures[self.row, self.column] = picture

    def _finish(self) -> None:
        if not self.watched:
            return
        kind = self.cell.get("t", "n")
        result = None if self.result is None else "".join(self.result).strip()
        if kind == "e" and result:
            self.found.errors[self.watched] = result
        elif self.is_formula:
            self.found.add_formula(self.watched, result if result or kind != "n" else None)
        self.parser.CharacterDataHandler = None
        self.is_formula, self.watched, self.result = False, None, None
