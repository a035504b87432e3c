"""Writes one small sheet in each workbook format. No library here writes xlsb or ods."""

import struct
import zipfile
from dataclasses import dataclass

import xlsxwriter
import xlwt

ERRORS = {
    "#NULL!": 0,
    "#DIV/0!": 7,
    "#VALUE!": 15,
    "#REF!": 23,
    "#NAME?": 29,
    "#NUM!": 36,
    "#N/A": 42,
}
UNCALCULATED = object()


@dataclass
class Error:
    text: str


@dataclass
class Formatted:
    number: float
    format: str
    shown: str = ""


def cells(rows):
    return ((r, c, x) for r, row in enumerate(rows) for c, x in enumerate(row) if x is not None)


def xlsx(path, rows, merges=(), from_1904=False, **others):
    """Merges are (top, left, bottom, right)."""
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
        for name, content in ({"Data": rows} | others).items():
            sheet = book.add_worksheet(name)
            if name.startswith("Hidden"):
                sheet.hide()
            for merge in merges:
                sheet.merge_range(*merge, None)
            for r, c, cell in cells(content):
                if isinstance(cell, Formatted):
                    sheet.write(r, c, cell.number, book.add_format({"num_format": cell.format}))
                elif isinstance(cell, Error):
                    sheet.write_formula(r, c, "=NA()", None, cell.text)
                else:
                    sheet.write(r, c, "=2+3" if cell is UNCALCULATED else cell)


def xls(path, rows, merges=(), from_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for top, left, bottom, right in merges:
        sheet.merge(top, bottom, left, right)
    for r, c, cell in cells(rows):
        if isinstance(cell, Formatted):
            sheet.write(r, c, cell.number, xlwt.easyxf(num_format_str=cell.format))
        elif isinstance(cell, Error):
            sheet.row(r).set_cell_error(c, ERRORS[cell.text])
        else:
            sheet.write(r, c, xlwt.Formula("2+3") if cell is UNCALCULATED else cell)
    book.save(str(path))


def ods(path, rows, merges=(), from_1904=False):
    spans = {(top, left): (low - top + 1, right - left + 1) for top, left, low, right in merges}

    def element(r, c, cell):
        said, shown = f'office:value-type="float" office:value="{cell}"', cell
        if cell is None or cell is UNCALCULATED:
            said, shown = 'table:formula="of:=2+3"' if cell else "", None
        elif isinstance(cell, Error):
            said = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
            shown = cell.text
        elif isinstance(cell, Formatted):
            said, shown = f'office:value-type="float" office:value="{cell.number}"', cell.shown
        elif isinstance(cell, str):
            said = 'office:value-type="string"'
        if span := spans.get((r, c)):
            said += ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'.format(
                *span
            )
        text = "" if shown is None else f"<text:p>{shown}</text:p>"
        return f"<table:table-cell {said}>{text}</table:table-cell>"

    body = "".join(
        f"<table:table-row>{''.join(element(r, c, x) for c, x in enumerate(row))}</table:table-row>"
        for r, row in enumerate(rows)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest/>")
        file.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def _record(kind, data=b""):
    def seven_bits(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128, n >> 7])

    return seven_bits(kind) + seven_bits(len(data)) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*links):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    each = (f'<Relationship Id="{k}" Type="{kinds}/{k}" Target="{to}"/>' for k, to in links)
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(each)}</Relationships>'


def xlsb(path, rows, merges=(), from_1904=False):
    formats = [cell.format for _, _, cell in cells(rows) if isinstance(cell, Formatted)]
    size = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    sheet = _record(129) + _record(148, size) + _record(145)
    for r, row in enumerate(rows):
        sheet += _record(0, struct.pack("<I", r) + bytes(13))
        for _, c, cell in cells([row]):
            at = struct.pack("<2I", c, 0)
            if isinstance(cell, Formatted):
                sheet += _record(
                    5, struct.pack("<2Id", c, formats.index(cell.format) + 1, cell.number)
                )
            elif isinstance(cell, Error):
                sheet += _record(3, at + bytes([ERRORS[cell.text]]))
            elif cell is UNCALCULATED:
                sheet += _record(9, at + bytes(18))
            elif isinstance(cell, str):
                sheet += _record(6, at + _wide(cell))
            else:
                sheet += _record(5, at + struct.pack("<d", cell))
    sheet += _record(146)
    for top, left, bottom, right in merges:
        sheet += _record(176, struct.pack("<4I", top, bottom, left, right))
    styles = _record(615, struct.pack("<I", len(formats)))
    for n, code in enumerate(formats):
        styles += _record(44, struct.pack("<H", 164 + n) + _wide(code))
    styles += _record(616) + _record(617, struct.pack("<I", len(formats) + 1))
    for number in (0, *range(164, 164 + len(formats))):
        styles += _record(47, struct.pack("<2H", 0, number) + bytes(12))
    book = (
        _record(131)
        + _record(153, bytes([from_1904]) + bytes(11))
        + _record(143)
        + _record(156, struct.pack("<2I", 0, 1) + _wide("worksheet") + _wide("Data"))
        + _record(144)
        + _record(157, bytes(24) + b"\1\0")
        + _record(132)
    )
    parts = ("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("_rels/.rels", _links(("officeDocument", "xl/workbook.bin")))
        file.writestr("xl/_rels/workbook.bin.rels", _links(*parts))
        file.writestr("xl/workbook.bin", book)
        file.writestr("xl/styles.bin", styles + _record(618))
        file.writestr("xl/worksheets/sheet1.bin", sheet + _record(130))
