"""Several columns become one, and the tables of several files or sheets become one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation_core.errors import Problem
from valuation_core.files.tables.cells import pick, strings, to_numpy
from valuation_core.files.tables.schema import Part, TableData

_BETWEEN_IDS = " / "


def by_name(named: Iterable[tuple[str, Any]]) -> dict[str, list[Any]]:
    found = defaultdict(list)
    for name, value in named:
        found[name].append(value)
    return found


def combined(columns: Sequence[Any]) -> Any:
    """Numbers are added and texts joined. A row is blank only if it is so in every column."""
    if len(columns) == 1:
        return columns[0]
    if isinstance(columns[0], np.ndarray):
        return np.where(np.isnan(columns).all(axis=0), np.nan, np.nansum(columns, axis=0))
    given = np.logical_or.reduce([to_numpy(column.is_valid()) for column in columns])
    texts = pc.binary_join_element_wise(
        *columns, strings([_BETWEEN_IDS])[0], null_handling="replace"
    )
    return pick(texts, np.arange(len(given)), given)


def stacked(tables: Sequence[TableData], shown_as: str) -> TableData:
    """The rows of each table in turn, each remembering where it came from."""
    if len(tables) == 1:
        return tables[0]
    filled = [table for table in tables if len(table)] or tables
    models = {name: table.columns[name] for table in filled for name in table.columns}
    lacking = [
        Problem(
            table.shown_as, f"This has no {name} column, as others do, so it was read as blank."
        )
        for table in filled
        for name in models
        if name not in table
    ]
    starts = np.cumsum([0, *map(len, filled)]).tolist()
    return TableData(
        shown_as,
        {name: _end_to_end(filled, name, model) for name, model in models.items()},
        {name: heading for table in filled[::-1] for name, heading in table.headings.items()},
        np.concatenate([table.row_numbers for table in filled]),
        (
            f"Read {'; '.join(f'{len(t):,} from {t.shown_as}' for t in tables)}.",
            *dict.fromkeys(note for table in tables for note in table.notes),
        ),
        {
            name: sum(table.totals[name] for table in filled)
            for name in models
            if all(name in table.totals for table in filled)
        },
        tuple(each for table in tables for each in table.ignored_columns),
        tuple(each for table in tables for each in table.ignored_sheets),
        tuple(each for table in tables for each in table.ignored_rows),
        (*(each for table in tables for each in table.guesses), *lacking),
        tuple(Part(at, t.shown_as, t.headings) for at, t in zip(starts, filled, strict=False)),
    )


def _end_to_end(tables: Sequence[TableData], name: str, model: Any) -> Any:
    pieces = [t.columns[name] if name in t else _blank(model, len(t)) for t in tables]
    return np.concatenate(pieces) if isinstance(model, np.ndarray) else pa.concat_arrays(pieces)


def _blank(model: Any, length: int) -> Any:
    if not isinstance(model, np.ndarray):
        return pa.nulls(length, model.type)
    return np.full(length, {"f": np.nan, "i": -1, "M": "NaT"}[model.dtype.kind], model.dtype)
