"""What the estimates share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from valuation_core.files.table_source import TableSource
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.census_file import read_census
from valuation_core.inputs.data.schools import read_schools
from valuation_core.inputs.settings import Settings, parse_settings
from valuation_core.model.case import Case
from valuation_core.studies.tuition import weighted_average, whole_dollars
from valuation_core.workspace import Workspace


@dataclass(frozen=True)
class Fit:
    """The files that an estimate writes, and its values as `estimated_inputs` lists them."""

    folder: Path
    files: dict[str, str]
    values: tuple[str, ...]

    def write(self) -> None:
        for name, text in self.files.items():
            (self.folder / name).write_text(text, encoding="utf-8", newline="\n")
        print("\n".join(self.values))


def settings_of(plan: str, year: int) -> Settings:
    return parse_settings(Workspace(Path(__file__).parents[2]), plan, year)


def empty_case(settings: Settings) -> Case:
    """The plan's terms and assumptions, without the tables that are being estimated."""
    tuition = {}
    for payout, level in settings.valuation.tuition.items():
        schools = level.schools and read_schools(settings, level.schools, level.enrollment_years)
        tuition[payout] = whole_dollars(weighted_average(schools)) if schools else level.value or 0
    return Case(
        settings.plan, settings.date, settings.terms, settings.valuation.assumptions, tuition
    )


def published_counts(settings: Settings) -> Census:
    census = read_census(settings, TableSource(file="counts.csv")).census
    census = census[census.count > 0]
    return census[np.lexsort((census.contract_type, census.entrance_year))]


def as_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in [headings, *rows])


def census_csv(settings: Settings, census: Census, **amounts: Iterable[float]) -> str:
    """Zero and unknown amounts in the extra columns are left blank."""
    codes = list(settings.plan.contract_types)
    columns = [
        census.entrance_year,
        [codes[kind] for kind in census.contract_type],
        [f"{count:g}" for count in census.count],
        [f"{units:.3f}" for units in census.units_remaining],
        *([f"{x:.2f}" if x > 0 else "" for x in column] for column in amounts.values()),
    ]
    headings = ["entrance_year", "type", "count", "units_remaining", *amounts]
    return as_csv(headings, zip(*columns, strict=True))
