"""Files in the year's folder that look like a census, though the params do not list them."""

import re
from collections.abc import Iterator
from pathlib import Path

from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import TableData
from valuation_core.files.tables.codes import heading_key
from valuation_core.files.tables.glance import TEXT_SUFFIXES, headings_in
from valuation_core.inputs.data.census_file import ENTRANCE_COLUMNS, census_fields
from valuation_core.inputs.data.rows import quoted
from valuation_core.inputs.settings import Settings
from valuation_core.studies.doubts.doubt import Doubt, Kind
from valuation_core.studies.doubts.evidence import Evidence

_OTHER_SUFFIXES = {
    ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".zip", ".gz", ".bz2", ".xz", ".zst",
}  # fmt: skip
_QUICK_BYTES = 2_000_000


def unlisted(evidence: Evidence) -> Iterator[Doubt]:
    settings, file = evidence.settings, evidence.inputs.census
    source = settings.valuation.data.census
    for path in _unmentioned(settings, _tables_in_folder(settings)):
        if not _is_like_a_census(path, settings, file.table if file else None):
            continue
        names = ", ".join(map(quoted, [*(source.files if source else ()), path.name]))
        yield Doubt(
            "unlisted_file",
            Kind.SLIP,
            settings.workspace.shown(path),
            "looks like a census, but valuation.yaml does not list it, so it was not valued.",
            f"To value it, write `file: [{names}]` under data.census. Otherwise move it, or name "
            "it in a comment in valuation.yaml.",
        )


def _tables_in_folder(settings: Settings) -> list[Path]:
    """A large workbook or archive is slow to open, so it must be of the census's own kind."""
    source = settings.valuation.data.census
    at_any_size = TEXT_SUFFIXES | {Path(x).suffix.lower() for x in (source.files if source else ())}
    return [
        path
        for path in sorted(settings.year_folder.iterdir())
        if path.is_file() and not path.name.startswith((".", "~$"))  # left by macOS and Excel
        if (suffix := path.suffix.lower()) in at_any_size
        or (suffix in _OTHER_SUFFIXES and path.stat().st_size <= _QUICK_BYTES)
    ]


def _unmentioned(settings: Settings, paths: list[Path]) -> list[Path]:
    """Those that are no input, and that no comment, notebook or helper module names."""
    inputs = settings.input_files()
    if not (paths := [path for path in paths if not any(map(path.samefile, inputs))]):
        return []
    writings = [settings.year_folder / "valuation.yaml"]
    for folder in settings.workspace.notebook_folders(settings.plan_id, settings.year):
        writings += [*folder.glob("*.ipynb"), *folder.glob("*.py")]
    text = "\n".join(each.read_text("utf-8", "replace") for each in writings if each.is_file())
    return [path for path in paths if not re.search(rf"(?<![\w.-]){re.escape(path.name)}", text)]


def _is_like_a_census(path: Path, settings: Settings, census: TableData | None) -> bool:
    """It has most of the census's own headings or, under our names, enough to be read as one."""
    fields, source = census_fields(settings.plan), settings.valuation.data.census
    if source and census:
        own = {heading_key(heading) for heading in _headings_read(census)}
        as_the_census = source.model_copy(update={"sheet": None})
        if len(own & headings_in(path, as_the_census, fields)) > max(1, len(own) / 2):
            return True
    found = headings_in(path, TableSource(file=path.name), fields)
    ours = {field.name for field in fields if heading_key(field.name) in found}
    return len(ours) > 1 and not ours.isdisjoint(ENTRANCE_COLUMNS)


def _headings_read(table: TableData) -> Iterator[str]:
    for headings in table.headings.values():
        yield from [headings] if isinstance(headings, str) else set(headings)
