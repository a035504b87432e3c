"""Goes by a file's contents, not its name: systems export text as .xls, and people rename files."""

import logging
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from valuation_core.errors import OUT_OF_MEMORY, Problems, UserError
from valuation_core.files.tables.forms.choice import Choice, more_than_one
from valuation_core.files.tables.forms.delimited import read_text_table
from valuation_core.files.tables.forms.packed import decompressed, members
from valuation_core.files.tables.grid import MAX_BYTES, Grid
from valuation_core.files.tables.layout.headings import Headings, NoHeadings
from valuation_core.files.tables.schema import IgnoredSheet
from valuation_core.files.text import read_bytes

_log = logging.getLogger(__name__)
_LONG_BYTES = 5_000_000
_MOST_NESTED = 3
_DOCUMENTS = (".pdf", ".doc", ".docx", ".md", ".htm", ".html", ".xml", ".json", ".png", ".jpg")


def open_grids(folder: Path, headings: Headings, shown_as: str) -> list[Grid]:
    """A grid for each file and sheet of the table. Several files are shown after their folder."""
    source, problems, grids = headings.source, Problems(), []
    choice = Choice(source.sheets)
    for name in source.files:
        shown = shown_as
        if len(source.files) > 1:
            shown = shown_as.removesuffix(source.file_names) + name
        with problems.gathering():
            try:
                grids += grids_in(
                    read_bytes(folder / name, shown, MAX_BYTES), headings, choice, shown
                )
            except MemoryError:
                raise UserError.at(shown, OUT_OF_MEMORY) from None
    problems.raise_any()
    choice.check(shown_as)
    return grids


def grids_in(
    raw: bytes, headings: Headings, choice: Choice, shown_as: str, depth: int = 0
) -> list[Grid]:
    """Those of one file."""
    raw = decompressed(raw, shown_as)
    if (files := members(raw, shown_as)) is not None:
        if depth == _MOST_NESTED:
            raise UserError.at(shown_as, "This archive is within too many others. Unpack them.")
        return _in_archive(files, headings, choice, shown_as, depth + 1)
    if len(raw) >= _LONG_BYTES:
        _log.info(f"Reading {shown_as} ({len(raw) / 1e6:,.0f} MB)")
    # Only the library for this kind of file is imported.
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from valuation_core.files.tables.forms.workbook.book import read_workbook

        return read_workbook(raw, headings, choice, shown_as)
    if raw.startswith(b"PAR1"):
        from valuation_core.files.tables.forms.parquet import read_parquet

        return [read_parquet(raw, headings, shown_as)]
    return [read_text_table(raw, headings, shown_as)]


def _in_archive(
    files: dict[str, Callable[[], bytes]],
    headings: Headings,
    choice: Choice,
    shown_as: str,
    depth: int,
) -> list[Grid]:
    """An archive's files are chosen as a workbook's sheets are."""
    named = choice.any_of(list(files))
    within = Choice(()) if named and len(named) == len(choice.asked) else choice
    tables = [
        name
        for name in files
        if not (headings.ignores(name) or PurePosixPath(name).suffix.lower() in _DOCUMENTS)
    ]
    found = {}
    for name in named or tables:
        try:
            found[name] = grids_in(files[name](), headings, within, f"{shown_as}/{name}", depth)
        except NoHeadings:
            if named or len(tables) == 1:
                raise
    if not found:
        raise headings.not_found(shown_as)
    if len(found) > 1 and not named:
        raise more_than_one("file in the archive", list(found), shown_as)
    grids = [grid for each in found.values() for grid in each]
    suffixes = {PurePosixPath(name).suffix for name in found}
    grids[0].ignored_sheets += [
        IgnoredSheet(
            shown_as, name, resembles=name in tables and PurePosixPath(name).suffix in suffixes
        )
        for name in files
        if name not in found
    ]
    return grids
