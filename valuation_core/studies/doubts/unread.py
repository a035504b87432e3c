"""The headings, sheets and rows of each table that were not read."""

from collections.abc import Iterator

import numpy as np

from valuation_core.errors import UserError
from valuation_core.files.tables import TableData
from valuation_core.inputs.data.census_file import read_census
from valuation_core.inputs.data.needs import check_needs
from valuation_core.inputs.data.rows import mapping_line, quoted
from valuation_core.studies.doubts.doubt import Doubt, Kind, Size
from valuation_core.studies.doubts.evidence import Evidence

_CENSUS = ("data", "census")
# Each column, and the one that makes it needless.
_SECOND_TO = {
    "grade": "entrance_year",
    "birth_date": "entrance_year",
    "units_remaining": "units_used",
    "units_used": "units_remaining",
}
_MEANINGS = {
    "id": "contract number",
    "type": "contract type",
    "count": "number of contracts",
    "paid_in": "amount paid in",
}


def unread(evidence: Evidence) -> Iterator[Doubt]:
    for keys, table in evidence.inputs.tables.items():
        yield from _columns(evidence, keys, table)
        yield from _sheets(evidence, keys, table)
        for rows in table.ignored_rows:
            yield Doubt("ignored_rows", Kind.PASSED_OVER, rows.where, f"Passed over {rows}.")
        for note in table.notes:
            yield Doubt("reading", Kind.PASSED_OVER, table.shown_as, note)
        for guess in table.guesses:
            yield Doubt("reading", Kind.PASSED_OVER, guess.where, guess.message)


def _columns(evidence: Evidence, keys: tuple[str, ...], table: TableData) -> Iterator[Doubt]:
    near: dict[str, str] = {}
    others: dict[str, list[str]] = {}
    for column in table.ignored_columns:
        name, shown = column.resembles, f"'{column.heading}'"
        if name and not _is_needless(evidence, table, name):
            near[column.heading] = name
        else:
            hint = f" (`{mapping_line({name: column.heading})}` would read it)" if name else ""
            others.setdefault(column.where, []).append(shown + hint)
    for where, headings in others.items():
        text = f"Ignored the column{'s' * (len(headings) > 1)} {', '.join(headings)}."
        yield Doubt("ignored_columns", Kind.PASSED_OVER, where, text)
    if not near:
        return
    mapping: dict[str, str] = {}
    for heading, name in near.items():
        mapping.setdefault(name, heading)
    several, source = len(near) > 1, evidence.settings.tables()[keys]
    guessed = ", and ".join(f"“{heading}” may be the {_meaning(x)}" for heading, x in near.items())
    reading = f"With {'them' if several else 'it'} read"
    yield Doubt(
        "unread_columns",
        Kind.NEAR_MATCH,
        table.shown_as,
        f"We did not read {f'{len(near)} columns' if several else 'a column'} of the "
        f"{_table_name(keys)}: {guessed}.",
        f"Under {'.'.join(keys)}, beside `file`, add `{mapping_line(mapping)}`, or else "
        f"`ignore: [{', '.join(map(quoted, near))}]`.",
        _once_read(evidence, keys, reading, columns=source.columns | mapping),
        tuple(near),
    )


def _is_needless(evidence: Evidence, table: TableData, name: str) -> bool:
    if name == "type":
        return len(evidence.case.plan.contract_types) == 1
    first = _SECOND_TO.get(name, "")
    return first in table and not np.isnan(table[first]).any()


def _once_read(
    evidence: Evidence, keys: tuple[str, ...], reading: str, **options: object
) -> Size | None:
    """No size if the census cannot be read so. The reason would quote cells, and is dropped."""
    if keys != _CENSUS:
        return None
    settings, source = evidence.settings, evidence.settings.tables()[_CENSUS]
    try:
        file = read_census(settings, source.model_copy(update=options))
        check_needs(settings, file, evidence.inputs.payment_options)
    except UserError:
        return None
    return evidence.size_of_case(reading, evidence.holding(file.in_force))


def _sheets(evidence: Evidence, keys: tuple[str, ...], table: TableData) -> Iterator[Doubt]:
    sources = evidence.settings.tables()
    same_book = [each for each in sources.values() if set(each.files) & set(sources[keys].files)]
    read = {name.casefold() for each in same_book for name in each.sheets}
    for sheet in table.ignored_sheets:
        if sheet.name.casefold() in read:  # as another table
            continue
        noun = "hidden sheet" if sheet.hidden else "sheet"
        if not sheet.resembles:
            text = f"Ignored the {noun} '{sheet.name}'."
            yield Doubt("ignored_sheet", Kind.PASSED_OVER, sheet.where, text)
            continue
        size, advice = None, "list it under `sheet` with the others to be read"
        if sheet.beside and len(sources[keys].files) == 1:
            sheets = [*sheet.beside, sheet.name]
            size = _once_read(evidence, keys, "With it read", sheet=sheets)
            advice = f"write `sheet: [{', '.join(map(quoted, sheets))}]`"
        yield Doubt(
            "unread_sheet",
            Kind.NEAR_MATCH,
            sheet.where,
            f"We did not read the {noun} “{sheet.name}”, which may hold more of the "
            f"{_table_name(keys)}.",
            f"Under {'.'.join(keys)}, {advice}, or else add `ignore: [{quoted(sheet.name)}]`.",
            size,
            (sheet.name,),
        )


def _meaning(name: str) -> str:
    return _MEANINGS.get(name, name.replace("_", " "))


def _table_name(keys: tuple[str, ...]) -> str:
    name = keys[-1].replace("_", " ")
    return name if keys[-1] in ("census", "schedule", "tuition_history") else f"table of {name}"
