"""One plan and year's two YAML files, each read and valid by itself."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pydantic import BaseModel

from valuation_core.brief import brief
from valuation_core.errors import Problems, UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.yaml.document import Document
from valuation_core.files.yaml.placeholders import read_filled, read_text
from valuation_core.files.yaml.tree import parse
from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.combined import CombinedParams, CombinedPlan
from valuation_core.inputs.params.plan import Plan, Terms
from valuation_core.inputs.params.year import ValuationParams
from valuation_core.workspace import Workspace

ISSUED_FILE = "issued.json"
STUDY_SECTION = "experience_study"


@brief("plan_id", "year")
@dataclass(frozen=True)
class Settings:
    """The params of one valuation, without its tables."""

    workspace: Workspace
    plan_id: str
    year: int
    plan_document: Document[Plan]
    valuation_document: Document[ValuationParams]

    @property
    def plan(self) -> Plan:
        return self.plan_document.value

    @property
    def valuation(self) -> ValuationParams:
        return self.valuation_document.value

    @property
    def plan_folder(self) -> Path:
        return self.workspace.params / self.plan_id

    @property
    def year_folder(self) -> Path:
        return self.plan_folder / str(self.year)

    @property
    def date(self) -> datetime.date:
        return self.plan.valuation_date(self.year)

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.date, self.valuation.assumptions.timing.tuition)

    @property
    def terms(self) -> Terms:
        """The contract terms in force this year."""
        return overlay(self.plan.all_terms, self.valuation.amendments)

    def locate(self, *keys: str | int) -> str:
        return self.valuation_document.locate(*keys)

    def shown(self, source: TableSource) -> str:
        """A table's file as messages name it. Several files follow their folder's name."""
        if len(source.files) > 1:
            return f"{self.workspace.shown(self.year_folder)}/{source.file_names}"
        return self.workspace.shown(self.paths(source)[0])

    def paths(self, source: TableSource) -> tuple[Path, ...]:
        return tuple(self.year_folder / name for name in source.files)

    def has_files(self, source: TableSource) -> bool:
        return all(path.is_file() for path in self.paths(source))

    def tables(self) -> dict[tuple[str, ...], TableSource]:
        """Every table that valuation.yaml names, by its key."""
        return dict(_tables(self.valuation, ()))

    def issued_files(self) -> dict[int, Path]:
        """The records of earlier years that were issued from this workspace."""
        earlier = (year for year in self.workspace.years(self.plan_id) if year < self.year)
        paths = {year: self.plan_folder / str(year) / ISSUED_FILE for year in earlier}
        return {year: path for year, path in paths.items() if path.is_file()}

    @cached_property
    def tiers(self) -> dict[str, "Settings"]:
        """The same year's params of each plan that this one reports on."""
        problems, found = Problems(), {}
        for name in self.valuation.tiers:
            with problems.gathering():
                found[name] = parse_settings(self.workspace, name, self.year)
        problems.raise_any()
        return found

    @cached_property
    def last_year(self) -> "Settings | None":
        """Last year's params, if they are in this workspace and no `prior` block replaces them."""
        if self.valuation.tiers:  # each has its own
            return None
        if self.valuation.prior or self.year - 1 not in self.workspace.years(self.plan_id):
            return None
        return parse_settings(self.workspace, self.plan_id, self.year - 1)

    @cached_property
    def earlier_years(self) -> tuple["Settings", ...]:
        """The params of every earlier year in this workspace, oldest first."""
        years = (year for year in self.workspace.years(self.plan_id) if year < self.year)
        held = (y for y in years if (self.plan_folder / str(y) / "valuation.yaml").is_file())
        return tuple(parse_settings(self.workspace, self.plan_id, year) for year in held)

    @property
    def prints_study(self) -> bool:
        """Whether the report holds the experience study, which reads every earlier year."""
        report = self.valuation.report
        return STUDY_SECTION in (*report.sections, *report.briefing)

    def own_files(self) -> set[Path]:
        tables = {path for source in self.tables().values() for path in self.paths(source)}
        return {self.plan_folder / "plan.yaml", self.year_folder / "valuation.yaml", *tables}

    def input_files(self) -> tuple[Path, ...]:
        """Every file on which the figures depend."""
        files = self.plan_files()
        for tier in self.tiers.values():  # with its record, by which it is a draft or not
            files |= {*tier.plan_files(), tier.year_folder / ISSUED_FILE}
        return tuple(sorted(path for path in files if path.is_file()))

    def plan_files(self) -> set[Path]:
        """The inputs apart from any tier's."""
        issued = self.issued_files()
        files = self.own_files() | set(issued.values())
        if last := self.last_year:
            if last.year not in issued:
                files |= last.own_files()
            elif census := last.valuation.data.census:
                files.update(last.paths(census))
        if self.prints_study:
            files.update(*(year.own_files() for year in self.earlier_years))
        return files


def _tables(value: object, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], TableSource]]:
    if isinstance(value, TableSource):
        yield keys, value
    elif isinstance(value, BaseModel | dict):
        for key, inner in dict(value).items():
            yield from _tables(inner, (*keys, key))


def names_tiers(path: Path, workspace: Workspace) -> bool:
    """Whether a valuation.yaml is that of a report on tiers, whatever faults it has."""
    try:
        text = read_text(path, shown := workspace.shown(path))
        return "tiers" in text and "tiers" in parse(text, shown, Problems()).parts
    except UserError:
        return False


def parse_settings(workspace: Workspace, plan: str, year: int) -> Settings:
    """Read both files, each valid by itself."""
    plan_path = workspace.plan_folder(plan) / "plan.yaml"
    valuation_path = workspace.year_folder(plan, year) / "valuation.yaml"
    problems, combines = Problems(), names_tiers(valuation_path, workspace)
    terms, params = (CombinedPlan, CombinedParams) if combines else (Plan, ValuationParams)
    with problems.gathering():
        plan_document = read_filled(plan_path, terms, workspace.shown(plan_path))
    with problems.gathering():
        valuation = read_filled(valuation_path, params, workspace.shown(valuation_path))
    problems.raise_any()
    return Settings(workspace, plan, year, plan_document, valuation)
