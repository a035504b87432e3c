"""Surveys xls sheets, by the records of Microsoft's specification [MS-XLS].

xlrd finds the records and reads the number formats, but does not tell a formula from a value.
"""

import io
from collections.abc import Iterator
from struct import unpack_from

import xlrd
from xlrd.compdoc import CompDoc

from valuation_core.files.tables.forms.workbook.survey import (
    ERROR_CODES,
    Picture,
    Survey,
    Surveyor,
    picture_of,
)

_START, _END, _SHEET, _CALCULATED_BY = 0x809, 0x0A, 0x85, 0x1C1
_FORMULA, _FLAG_OR_ERROR, _NUMBERS, _RUN_OF_NUMBERS = 0x06, 0x205, (0x06, 0x203, 0x27E), 0xBD
_ERROR_RESULT, _EMPTY_RESULT = 2, 3

DAMAGE = (xlrd.XLRDError, xlrd.compdoc.CompDocError)


def surveyor(raw: bytes, sheet_names: list[str]) -> Surveyor:
    log = io.StringIO()
    document = CompDoc(raw, log, ignore_workbook_corruption=True)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    book = xlrd.open_workbook(
        file_contents=stream, logfile=log, formatting_info=True, on_demand=True
    )
    formats = {key: picture_of(each.format_str or "") for key, each in book.format_map.items()}
    pictures = {
        number: picture
        for number, style in enumerate(book.xf_list)
        if (picture := formats.get(style.format_key))
    }
    records = list(_records(stream, 0))
    offsets = (unpack_from("<I", data)[0] for kind, data in records if kind == _SHEET)
    starts = dict(zip(sheet_names, offsets, strict=False))
    return Surveyor(
        lambda name: _survey(stream, starts[name], pictures),
        is_calculated=any(kind == _CALCULATED_BY for kind, _ in records),
        counts_from_1904=bool(book.datemode),
    )


def _survey(stream: bytes, start: int, pictures: dict[int, Picture]) -> Survey:
    found = Survey()
    for kind, data in _records(stream, start):
        if kind not in (*_NUMBERS, _FLAG_OR_ERROR, _RUN_OF_NUMBERS):
            continue
        row, column = cell = unpack_from("<2H", data)
        if kind == _FLAG_OR_ERROR:
            if data[7]:
                found.errors[cell] = ERROR_CODES.get(data[6], "#ERROR!")
        elif kind == _FORMULA and data[12:14] == b"\xff\xff":  # the result is not a number
            if data[6] == _ERROR_RESULT:
                found.errors[cell] = ERROR_CODES.get(data[8], "#ERROR!")
            else:
                found.add_formula(cell, "" if data[6] == _EMPTY_RESULT else "text")
        else:
            if kind == _FORMULA:
                found.add_formula(cell, unpack_from("<d", data, 6)[0])
            styles = range(4, len(data) - 2, 6) if kind == _RUN_OF_NUMBERS else [4]
            for step, at in enumerate(styles):
                if picture := pictures.get(unpack_from("<H", data, at)[0]):
                    found.pictures[row, column + step] = picture
    return found


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """From one start to its end, without those of the charts within."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<2H", stream, at)
        depth += (kind == _START) - (kind == _END)
        if not depth:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
