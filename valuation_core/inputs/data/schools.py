"""Tables of schools, from which average tuition is weighted."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.errors import Problems
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import Field, read_table
from valuation_core.inputs.data.rows import Reader
from valuation_core.inputs.settings import Settings


@dataclass(frozen=True, eq=False)
class Schools:
    """One entry for each school."""

    names: tuple[str, ...]
    tuition: Floats
    enrollment: Floats
    """By year, latest first, and then by school."""
    participants: Floats | None = None
    """The plan's own students."""


def read_schools(
    settings: Settings, source: TableSource, enrollment_years: int, read: Reader = read_table
) -> Schools:
    years = ["enrollment", *(f"enrollment_{n}" for n in range(2, enrollment_years + 1))]
    fields = [
        Field("school", "text", required=True),
        Field("tuition", "number", required=True),
        *(Field(name, "number", required=True, additive=True) for name in years),
        Field("participants", "number", additive=True),
    ]
    table = read(source, settings.year_folder, fields, settings.shown(source))
    problems = Problems()
    for name in filter(table.__contains__, ["tuition", *years, "participants"]):
        for i in np.flatnonzero(table[name] < 0):
            message = f"{table[name][i]:g} is negative. Correct it, or leave the school out."
            problems.add(table.locate(int(i), name), message)
        if not np.nansum(table[name]) > 0:
            problems.add(settings.shown(source), f"has no school with any {name}.")
    problems.raise_any()
    return Schools(
        tuple(map(str, table.columns["school"])),  # `table[...]` would import pandas
        table["tuition"],
        np.array([table[name] for name in years]),
        np.nan_to_num(table["participants"]) if "participants" in table else None,
    )
