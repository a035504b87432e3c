"""A file's headings, for telling what it is without reading it as a table."""

from collections.abc import Sequence
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.codes import heading_key
from valuation_core.files.tables.forms.choice import Choice
from valuation_core.files.tables.forms.opening import grids_in
from valuation_core.files.tables.layout.headings import Headings
from valuation_core.files.tables.schema import Field

TEXT_SUFFIXES = {".csv", ".tsv", ".txt"}
"""Of these, only the top is read."""

_TOP = 1 << 18


def headings_in(path: Path, source: TableSource, fields: Sequence[Field]) -> set[str]:
    """Their keys. There are none if the file has no such table, has no rows or cannot be read."""
    headings = Headings(source, fields, None, path.name)
    try:
        grids = grids_in(_enough_of(path), headings, Choice(()), path.name)
    except (UserError, OSError):
        return set()
    return {heading_key(heading) for grid in grids if len(grid) for heading in grid.headings}


def _enough_of(path: Path) -> bytes:
    if path.suffix.lower() not in TEXT_SUFFIXES or path.stat().st_size <= _TOP:
        return path.read_bytes()
    with path.open("rb") as file:
        top = file.read(_TOP)
    return top.rpartition(b"\n")[0] or top
