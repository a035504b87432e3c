"""Surveys OpenDocument sheets, whose cells hold the text that they show."""

import io
import re
import zipfile
from collections import defaultdict
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat

from valuation_core.files.tables.cells import trim
from valuation_core.files.tables.forms.workbook.survey import Cell, Survey, Surveyor
from valuation_core.files.tables.grid import Merge

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ERROR = re.compile(r"#[A-Z/0_]+[!?]?|Err:\d+")
_MEANINGFUL = (":formula", ":string-value", "-spanned")
_EMPTY_CELLS = b'<table:table-cell table:number-columns-repeated="%d"/>'
_DRESSED_ID = re.compile(r"0\d+|[A-Za-z]+[- ]?\d[-/ \d]*|\d+[-/][-/\d]+")


def surveyor(archive: zipfile.ZipFile, shown_as: str) -> Surveyor:
    surveys: dict[str, Survey] = defaultdict(lambda: Survey(merges=[]))
    found, row, from_1904 = Survey(), 0, False
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                found, row = surveys[element.get(f"{_TABLE}name", "")], 0
            elif (event, element.tag) == ("end", f"{_TABLE}table-row"):
                rows = range(row, row + _count(element, "rows-repeated"))
                _survey_rows(element, rows, found)
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}null-date":
                from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
    for name, each in surveys.items():  # the library holds every sheet of this format at once
        each.refuse_if_too_large(f"{shown_as}, sheet '{name}'")
    return Surveyor(surveys.__getitem__, counts_from_1904=from_1904)


def without_spaces(archive: zipfile.ZipFile) -> bytes:
    """The workbook with each cell that holds only spaces emptied, so that it takes no memory."""
    content, parser = archive.read("content.xml"), expat.ParserCreate()
    cuts: list[tuple[int, int, int]] = []
    start, repeats, is_blank = 0, 1, False

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal start, repeats, is_blank
        if tag == "table:table-cell":
            start = parser.CurrentByteIndex
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            is_blank = attributes.get("office:value-type") == "string" and not any(
                trim(text) for name, text in attributes.items() if name.endswith(_MEANINGFUL)
            )

    def said(text: str) -> None:
        nonlocal is_blank
        is_blank = is_blank and not trim(text)

    def closed(tag: str) -> None:
        if tag == "table:table-cell" and is_blank:
            end = parser.CurrentByteIndex
            has_end_tag = content.startswith(b"</table:table-cell", end)
            cuts.append((start, content.index(b">", end) + 1 if has_end_tag else end, repeats))

    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = said
    parser.Parse(content, True)
    pieces, done = [], 0
    for first, last, count in cuts:
        pieces += [content[done:first], _EMPTY_CELLS % count]
        done = last
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as file:
        for name in archive.namelist():
            is_content = name == "content.xml"
            file.writestr(
                name, b"".join([*pieces, content[done:]]) if is_content else archive.read(name)
            )
    return copy.getvalue()


def _survey_rows(row: Element, rows: range, found: Survey) -> None:
    columns = range(0)
    for element in row:
        columns = range(columns.stop, columns.stop + _count(element, "columns-repeated"))
        if element.get(f"{_OFFICE}value-type") or element.get(f"{_TABLE}formula"):
            found.reach((rows[-1], columns[-1]))
            for cell in () if found.is_too_large else product(rows, columns):
                _survey_cell(element, cell, found)


def _survey_cell(element: Element, cell: Cell, found: Survey) -> None:
    kind, paragraph = element.get(f"{_OFFICE}value-type"), element.find("{*}p")
    shown = "" if paragraph is None else "".join(paragraph.itertext())
    is_formula = f"{_TABLE}formula" in element.attrib
    if element.get(f"{_CALC}value-type") == "error" or (is_formula and _ERROR.fullmatch(shown)):
        found.errors[cell] = shown or "#ERROR!"
    elif is_formula and kind is None and paragraph is None:
        found.add_formula(cell, None)
    elif kind == "float" and _DRESSED_ID.fullmatch(shown):
        found.pictures[cell] = tuple(None if each.isdigit() else each for each in shown)
    down, across = (_count(element, f"{each}-spanned") - 1 for each in ("rows", "columns"))
    if (down or across) and found.merges is not None:
        found.merges.append(Merge(*cell, cell[0] + down, cell[1] + across))


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
