"""Surveys xlsb sheets, by the records of Microsoft's specification [MS-XLSB]."""

from collections.abc import Iterator
from struct import unpack_from

from valuation_core.files.tables.forms.workbook.package import Package
from valuation_core.files.tables.forms.workbook.survey import (
    ERROR_CODES,
    Picture,
    Survey,
    Surveyor,
    picture_of,
)
from valuation_core.files.tables.grid import Merge

_ROW, _TEXT_FORMULA, _NUMBER_FORMULA, _MERGE = 0, 8, 9, 176
_VALUES, _NUMBERS, _ERRORS = range(2, 12), (2, 5, 9), (3, 11)
_FORMAT, _STYLE, _CELL_STYLES = 44, 47, 617
_OPTIONS, _SHEET, _CALCULATION = 153, 156, 157


def surveyor(package: Package) -> Surveyor:
    links, is_calculated, from_1904 = {}, True, False
    for kind, data in _records(package.read(package.workbook)):
        if kind == _SHEET and data[8:12] != b"\xff" * 4:
            link, end = _text(data, 8)
            links[_text(data, end)[0]] = link
        elif kind == _OPTIONS:
            from_1904 = bool(data[0] & 1)
        elif kind == _CALCULATION and len(data) > 24:
            is_calculated = not data[24] & 1
    pictures = _pictures(package.styles())
    return Surveyor(
        lambda name: _survey(package.linked(links[name]), pictures), is_calculated, from_1904
    )


def _survey(part: bytes, pictures: dict[int, Picture]) -> Survey:
    merges: list[Merge] = []
    found, row = Survey(merges=merges), 0
    for kind, data in _records(part):
        if kind == _ROW:
            (row,) = unpack_from("<I", data)
        elif kind == _MERGE:
            top, bottom, left, right = unpack_from("<4I", data)
            merges.append(Merge(top, left, bottom, right))
        elif kind in _VALUES:
            column, style = unpack_from("<2I", data)
            found.reach(cell := (row, column))
            if kind in _ERRORS:
                found.errors[cell] = ERROR_CODES.get(data[8], "#ERROR!")
            elif kind == _NUMBER_FORMULA:
                found.add_formula(cell, unpack_from("<d", data, 8)[0])
            elif kind == _TEXT_FORMULA:
                found.add_formula(cell, _text(data, 8)[0])
            if kind in _NUMBERS and (picture := pictures.get(style & 0xFFFFFF)):
                found.pictures[cell] = picture
    return found


def _pictures(styles: bytes) -> dict[int, Picture]:
    formats: dict[int, Picture | None] = {}
    of_styles: list[Picture | None] = []
    for kind, data in _records(styles):
        if kind == _FORMAT:
            formats[unpack_from("<H", data)[0]] = picture_of(_text(data, 2)[0])
        elif kind == _CELL_STYLES:
            of_styles.clear()  # those before were named styles, which cells do not refer to
        elif kind == _STYLE:
            of_styles.append(formats.get(unpack_from("<H", data, 2)[0]))
    return {number: picture for number, picture in enumerate(of_styles) if picture}


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _number(part, at)
        size, at = _number(part, at)
        yield kind, part[at : at + size]
        at += size


def _number(part: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, lowest first; and where it ends."""
    number = shift = 0
    while part[at] & 0x80:
        number, shift, at = number | (part[at] & 0x7F) << shift, shift + 7, at + 1
    return number | part[at] << shift, at + 1


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", data, at)[0]
    return data[at + 4 : end].decode("utf-16-le", "replace"), end
