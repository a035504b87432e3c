"""Excel workbooks, old and new."""

import datetime
import io
import re
import zipfile
import zlib
from typing import Any
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from valuation_core.errors import UserError, suggest
from valuation_core.files.tables.codes import Lookup
from valuation_core.files.tables.grid import Grid, columns_of
from valuation_core.files.tables.headings import SEARCHED_ROWS, Header, Headings
from valuation_core.files.tables.schema import IgnoredSheet

MAX_UNPACKED_BYTES = 2_000_000_000
MAX_CELLS = 50_000_000
"""In the rectangle from a sheet's first cell to its last, all of which is held in memory."""

_DAMAGE = (
    CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError,
    EOFError, KeyError, RuntimeError, ValueError,
)  # fmt: skip
_EXTENT = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
_ERROR = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f[^>]*>[^<]*</f>|<f[^>]*/>)?<v>([^<]*)'
)
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?(?: t="n")?><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(raw: bytes, headings: Headings, shown_as: str) -> Grid:
    """The grid on the named sheet, or on the only sheet that has the table's headings."""
    try:
        parts = _sheet_parts(raw, shown_as)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = {
            name: _rows(book, name, parts.get(name, b""), headings, shown_as)
            for name in _sheet_names(book, headings.source.sheet, shown_as)
        }
    except _DAMAGE:
        raise UserError.at(
            shown_as,
            "This cannot be opened as a workbook: it is damaged, has a password or is another "
            "kind of file. Save it again from Excel, without a password.",
        ) from None
    headers = {name: headings.find(rows) for name, rows in sheets.items()}
    name = _only_match(headers, headings, shown_as)
    header, rows = headers[name], sheets[name]
    start = header.position + 1
    return Grid(
        f"{shown_as}, sheet '{name}'" if len(book.sheet_names) > 1 else shown_as,
        header.headings,
        start,
        rows[: header.position],
        columns_of(rows[start:], len(header.headings)),
        np.arange(start + 1, len(rows) + 1, dtype=np.int32),
        ignored_sheets=[
            IgnoredSheet(shown_as, sheet.name, sheet.visible != SheetVisibleEnum.Visible)
            for sheet in book.sheets_metadata
            if sheet.name != name
        ],
        notes=[f"Read sheet '{name}' of {len(book.sheet_names)}."] * (len(book.sheet_names) > 1),
    )


def _sheet_names(book: CalamineWorkbook, asked: str | None, shown_as: str) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if asked is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    if (name := Lookup(zip(names, names, strict=True)).get(asked)) is None:
        raise UserError.at(shown_as, f"No sheet is named {asked}. {suggest(asked, names)}")
    return [name]


def _only_match(headers: dict[str, Header], headings: Headings, shown_as: str) -> str:
    best = max(headers, key=lambda name: headers[name].score, default=None)
    if best is None or not headers[best].score:
        raise headings.not_found(shown_as)
    usable = [name for name, header in headers.items() if headings.suffice(header)]
    if len(usable) > 1:
        raise UserError.at(
            shown_as,
            f"More than one sheet has the table's headings ({', '.join(usable)}). "
            f"Name the one to read, as `sheet: {best}`.",
        )
    return usable[0] if usable else best


def _rows(
    book: CalamineWorkbook, name: str, xml: bytes, headings: Headings, shown_as: str
) -> list[list[str]]:
    """A sheet as text, from cell A1; only its top if it does not have our headings."""
    extent = _EXTENT.search(xml[:4000])
    if extent and (_column_position(extent[1]) + 1) * int(extent[2]) > MAX_CELLS:
        raise UserError.at(
            shown_as,
            f"Sheet '{name}' reaches cell {extent[1].decode()}{extent[2].decode()}, past the limit "
            f"of {MAX_CELLS:,} cells. Delete stray cells, or save the sheet as CSV.",
        )
    sheet = book.get_sheet_by_name(name)
    mark = "," if headings.source.decimal == "comma" else "."

    def as_text(limit: int | None) -> list[list[str]]:
        cells = sheet.to_python(skip_empty_area=False, nrows=limit)
        return [[_text(cell, mark) for cell in row] for row in cells]

    if not headings.find(top := as_text(SEARCHED_ROWS)).score:
        return top
    rows = as_text(None)
    # The library reads these as blanks, which would pass for missing values.
    faults = _ERROR.findall(xml) if b't="e"' in xml else []
    if b"</f>" in xml:
        faults += [(*cell, b"=uncalculated formula") for cell in _UNCALCULATED.findall(xml)]
    for letters, number, text in faults:
        at = _column_position(letters)
        rows += [[] for _ in range(int(number) - len(rows))]
        row = rows[int(number) - 1]
        row += [""] * (at + 1 - len(row))
        row[at] = text.decode()
    return rows


def _text(cell: Any, mark: str) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}".replace(".", mark)  # all the digits that Excel keeps
    if isinstance(cell, datetime.datetime):
        return cell.date().isoformat()
    return str(cell).lower()


def _column_position(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters))) - 1


def _sheet_parts(raw: bytes, shown_as: str) -> dict[str, bytes]:
    """The XML of each sheet of an .xlsx file, by name; nothing for other formats."""
    if not raw.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise UserError.at(
                shown_as,
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes. "
                "Save the sheet as CSV.",
            )
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): link.get("Target", "").split("xl/")[-1] for link in links}
        return {
            sheet.attrib["name"]: archive.read(f"xl/{paths[link]}")
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
                ".//{*}sheet"
            )
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link
        }
