"""Everything that one valuation reads."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from valuation_core.arrays import Floats
from valuation_core.brief import brief
from valuation_core.errors import Problems
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import TableData, read_table
from valuation_core.inputs.data import schedules
from valuation_core.inputs.data.census_file import (
    CensusFile,
    read_census,
    read_payment_options,
)
from valuation_core.inputs.data.needs import check_needs
from valuation_core.inputs.data.rows import Reader
from valuation_core.inputs.data.schools import Schools, read_schools
from valuation_core.inputs.records.issued import Revision, read_revisions
from valuation_core.inputs.settings import Settings

T = TypeVar("T")


@brief("settings")
@dataclass(frozen=True, eq=False)
class Inputs:
    """The params with their tables."""

    settings: Settings
    census: CensusFile | None
    schedule: schedules.Schedule | None
    contract_payments: Floats | None
    payment_options: Floats | None
    tuition_history: dict[str, dict[int, float]]
    schools: dict[str, Schools]
    issued: dict[int, Revision]
    """The latest revision of each earlier year that was issued."""
    tables: dict[tuple[str, ...], TableData]
    """Each table as it was read, by its key in valuation.yaml."""


def load_inputs(settings: Settings) -> Inputs:
    """Read every table, or raise the problems of them all."""
    problems = Problems()
    inputs = read_tables(settings, problems)
    if inputs.census:
        with problems.gathering():
            check_needs(settings, inputs.census, inputs.payment_options)
    problems.raise_any()
    return inputs


def read_tables(settings: Settings, problems: Problems) -> Inputs:
    """Each table by itself. One that has problems is left out."""
    data = settings.valuation.data

    keys, tables = {id(source): key for key, source in settings.tables().items()}, {}

    def keeping(source: TableSource, *arguments: Any, **options: Any) -> TableData:
        table = tables[keys[id(source)]] = read_table(source, *arguments, **options)
        return table

    def read(
        reader: Callable[[Settings, TableSource, Reader], T], source: TableSource | None
    ) -> T | None:
        with problems.gathering():
            return reader(settings, source, keeping) if source else None
        return None

    schools, issued = {}, {}
    for payout, level in settings.valuation.tuition.items():
        if level.schools:
            with problems.gathering():
                schools[payout] = read_schools(
                    settings, level.schools, level.enrollment_years, keeping
                )
    for year, path in settings.issued_files().items():
        with problems.gathering():
            issued[year] = read_revisions(path, settings.workspace, year)[-1]
    return Inputs(
        settings,
        read(read_census, data.census),
        read(schedules.read_schedule, data.schedule),
        read(schedules.read_contract_payments, data.contract_payments),
        read(read_payment_options, data.payment_options),
        read(schedules.read_tuition_history, data.tuition_history) or {},
        schools,
        issued,
        tables,
    )
