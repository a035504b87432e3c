"""Opens a workbook, and chooses the sheets that hold the table."""

import io
import struct
import zipfile
import zlib
from collections.abc import Sequence
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from valuation_core.errors import UserError
from valuation_core.files.tables.forms.choice import Choice, more_than_one
from valuation_core.files.tables.forms.workbook import ods, xls, xlsb, xlsx
from valuation_core.files.tables.forms.workbook.package import Package
from valuation_core.files.tables.forms.workbook.sheet import Sheet
from valuation_core.files.tables.forms.workbook.survey import Surveyor
from valuation_core.files.tables.grid import Grid
from valuation_core.files.tables.layout.headings import Headings
from valuation_core.files.tables.schema import IgnoredSheet

MAX_UNPACKED_BYTES = 2_000_000_000

_DAMAGE = (
    CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, expat.ExpatError,
    struct.error, EOFError, LookupError, RuntimeError, ValueError, *xls.DAMAGE,
)  # fmt: skip


def read_workbook(raw: bytes, headings: Headings, choice: Choice, shown_as: str) -> list[Grid]:
    """The grids on the named sheets, or on the only sheet that has the table's headings."""
    try:
        sheets = _sheets(raw, headings, shown_as)
        names = choice.among(list(sheets), shown_as) or [_only_match(sheets, headings, shown_as)]
        chosen = [sheets[name] for name in names]
        for sheet in chosen:
            if not sheet.header.score:
                raise headings.not_found(sheet.shown_as)
        grids = [sheet.grid() for sheet in chosen]
    except _DAMAGE:
        raise UserError.at(
            shown_as,
            "This cannot be opened as a workbook: it is damaged, has a password or is another "
            "kind of file. Save it again from Excel, without a password.",
        ) from None
    grids[0].ignored_sheets += [
        IgnoredSheet(shown_as, name, sheet.hidden, _resembles(sheet, chosen[0]), tuple(names))
        for name, sheet in sheets.items()
        if name not in names
    ]
    return grids


def _sheets(raw: bytes, headings: Headings, shown_as: str) -> dict[str, Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(b"PK") else None
    if archive and sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise UserError.at(
            shown_as,
            f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes. "
            "Save the sheet as CSV.",
        )
    surveyor, raw = _zip_surveyor(archive, raw, shown_as) if archive else (None, raw)
    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    surveyor = surveyor or xls.surveyor(raw, book.sheet_names)
    return {
        each.name: Sheet(
            book,
            surveyor,
            each.name,
            each.visible != SheetVisibleEnum.Visible,
            headings,
            f"{shown_as}, sheet '{each.name}'" if len(book.sheet_names) > 1 else shown_as,
        )
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    }


def _zip_surveyor(archive: zipfile.ZipFile, raw: bytes, shown_as: str) -> tuple[Surveyor, bytes]:
    """With the workbook that it surveys."""
    if "content.xml" in archive.namelist():
        try:
            return ods.surveyor(archive, shown_as), raw
        except UserError:  # too large, perhaps only by a stray space
            raw = ods.without_spaces(archive)
            return ods.surveyor(zipfile.ZipFile(io.BytesIO(raw)), shown_as), raw
    package = Package(archive)
    if package.workbook.endswith(".bin"):
        return xlsb.surveyor(package), raw
    return xlsx.surveyor(package, raw), raw


def _only_match(sheets: dict[str, Sheet], headings: Headings, shown_as: str) -> str:
    offered = [sheet for name, sheet in sheets.items() if not headings.ignores(name)]
    visible = sorted((s for s in offered if not s.hidden), key=_score, reverse=True)
    best = _score(visible[0]) if visible else 0
    # One stray word on a cover, such as Status, does not make it a table.
    usable = [s.name for s in offered if not s.hidden and _suffices(s, 2 if best > 2 else 1)]
    if len(usable) > 1:
        raise more_than_one("sheet", usable, shown_as)
    if usable and best > 1:
        return usable[0]
    if hidden := [s.name for s in offered if s.hidden and _suffices(s, best + 1)]:
        raise UserError.at(
            shown_as,
            f"The table's headings are on a hidden sheet ({', '.join(hidden)}), and on no sheet "
            f"that shows. Unhide it or, if it is the one to read, add `sheet: {hidden[0]}`.",
        )
    if best:
        return usable[0] if usable else visible[0].name
    for sheet in visible:
        sheet.header  # noqa: B018 (a sheet that cannot be read says why)
    raise headings.not_found(shown_as)


def _score(sheet: Sheet) -> int:
    """A fault in a sheet that is not ours does not refuse the workbook."""
    try:
        return sheet.header.score
    except (UserError, *_DAMAGE):
        return 0


def _suffices(sheet: Sheet, least: int) -> bool:
    return _score(sheet) >= least and sheet.headings.suffice(sheet.header)


def _resembles(sheet: Sheet, read: Sheet) -> bool:
    """Whether a sheet has most of the table's headings, or goes on with its rows under none."""
    if sheet.headings.ignores(sheet.name):
        return False
    try:
        below = read.top[read.header.position + 1 :]
        shapes = {shape for row in below if sum(map(bool, shape := _shape(row))) > 1}
        goes_on = not sheet.header.score and any(_shape(row) in shapes for row in sheet.top[:3])
    except (UserError, *_DAMAGE):
        return True  # it could not be read, so nothing shows that it does not
    return goes_on or 2 * sheet.header.score > read.header.score


def _shape(row: Sequence[str]) -> tuple[str, ...]:
    return tuple(cell and ("figure" if cell[0].isdigit() else "word") for cell in row)
