"""valuation.yaml: one year's data, assets, assumptions and report."""

from typing import Annotated, Any, Literal, Self

from pydantic import AliasChoices, Field, field_validator, model_validator

from valuation_core.files.fields import Amount, Params, Positive, Rate, Year
from valuation_core.files.table_source import TableSource
from valuation_core.inputs.params.assets import Assets
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.audit import AuditParams
from valuation_core.inputs.params.history import Position, Prior
from valuation_core.inputs.params.opinion import Opinion
from valuation_core.inputs.params.outlooks import OutlookParams
from valuation_core.inputs.params.pools import AssetPool
from valuation_core.inputs.params.pricing import PricingParams
from valuation_core.inputs.params.report import Report
from valuation_core.inputs.params.scenarios import Scenario
from valuation_core.inputs.params.simulation import Simulation


class TuitionLevel(Params):
    """A payout's value for one year: a number, or the weighted average of a table of schools."""

    value: Positive | None = None
    """Dollars a year."""
    schools: TableSource | None = None
    """Columns: school, tuition, enrollment, and enrollment_2 and so on for earlier years."""
    enrollment_years: int = Field(1, ge=1, le=9)
    """How many years of enrollment are averaged for the weights."""
    paid: Positive | None = None
    """The level that the plan pays, where the payout's `growth_cap` has held it below tuition."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.value is None) == (self.schools is None):
            raise ValueError("needs either a `value` or a table of `schools`.")
        return self


class Data(Params):
    """The tables of this valuation. File names start from the year's folder."""

    census: TableSource | None = None
    """One row for each contract, or for each group with a `count`."""
    schedule: TableSource | None = None
    """Benefits by fiscal year from another system, used in place of projecting the census."""
    contract_payments: TableSource | None = None
    """Installments by fiscal year, used in place of those in the census."""
    payment_options: TableSource | None = None
    """Counts by payment plan and contract type, when the census has no payment plan."""
    tuition_history: TableSource | None = None
    """Tuition by academic year: a column for each payout, and optionally `<payout>_weighted`."""
    tuition_history_note: str = ""
    """A sentence printed under each exhibit of that history, such as a change in its basis."""
    blank_use: Literal["zero", "inferred"] | None = None
    """What a blank among the census's units used, or remaining, means. Without this, use is
    inferred from the entrance year, and the report says so."""
    control_totals: dict[Literal["contracts", "units_bought", "paid_in"], Amount] = {}
    """The administrator's own totals for the contracts in force, checked in the data review."""
    supplied_by: str = "the plan's administrator"
    """Who supplied the data, as it reads in a sentence."""
    adjustments: tuple[str, ...] = ()
    """A sentence on each change made to the data before it was valued."""


class Source(Params):
    """Where an assumption comes from."""

    set_by: str = ""
    """Who chose it, such as "the Board". Silence makes it the actuary's."""
    rationale: str = ""
    """A sentence on why it is reasonable."""


class Estimate(Params):
    """A quantity that was not available and has been estimated."""

    label: str
    """What it is."""
    value: str
    """As printed."""
    basis: str
    """How it was estimated."""


class ValuationParams(Params):
    """valuation.yaml"""

    format: Literal[1]
    """The version of this file's format."""
    report: Report
    """The report's sections, date and signatories."""
    illustrates: str | None = None
    """For an example built from public figures: the publication that they come from."""
    opinion: Opinion | None = None
    """The actuary's opinion on the assumptions. Without it, the letter says that none is given."""
    limitations: tuple[str, ...] = ()
    """A sentence on each limit of the model that bears on this plan, beyond the standard ones."""
    data: Data = Data()
    """The tables."""
    tuition: dict[str, TuitionLevel]
    """By payout, for the academic year of the next tuition payment."""
    assets: Assets
    """The fund."""
    assumptions: Assumptions
    """What is assumed about the future."""
    sources: dict[str, Source] = {}
    """By the name of an assumption."""
    amendments: dict[str, Any] = {}
    """Contract terms that now differ from plan.yaml, written as under `terms`."""
    scenarios: dict[str, Scenario] = {}
    """Sensitivity tests, by id."""
    outlooks: dict[str, OutlookParams] = Field(
        {}, validation_alias=AliasChoices("outlooks", "experience")
    )
    """Projections in which events differ from the assumptions, by id. Also `experience`."""
    simulation: Simulation | None = None
    """The stochastic valuation."""
    low_risk_rate: Rate | None = None
    """A low-default-risk yield at which the liability is also measured."""
    pricing: PricingParams | None = None
    """How new contracts are priced."""
    audit: AuditParams | None = None
    """A review of another actuary's work."""
    history: dict[Year, Position] = {}
    """Earlier results that were not issued from this workspace, by year."""
    prior: Prior | None = None
    """Last year's basis, if that year has no folder here."""
    quoted: dict[Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")], str] = {}
    """Figures from elsewhere, as they are to print. Prose names one as `f.quoted.<name>`."""
    estimated_inputs: tuple[Estimate, ...] = ()
    """Listed in the report."""
    tiers: tuple[str, ...] = ()
    """Other plans of the workspace, [reported together](tiers.md). Such a report has no data,
    tuition, assets or assumptions of its own."""
    pools: dict[str, AssetPool] = {}
    """By id, each fund that pays more than one of those tiers."""

    @field_validator(
        "tuition", mode="before", json_schema_input_type=dict[str, Positive | TuitionLevel]
    )
    @classmethod
    def _bare_values(cls, levels: Any) -> Any:
        if not isinstance(levels, dict):
            return levels
        return {
            payout: level if isinstance(level, dict) else {"value": level}
            for payout, level in levels.items()
        }

    @model_validator(mode="before")
    @classmethod
    def _one_name(cls, given: Any) -> Any:
        if isinstance(given, dict) and {"outlooks", "experience"} <= given.keys():
            raise ValueError("`experience` is the old name of `outlooks`. Keep only `outlooks`.")
        return given

    @model_validator(mode="after")
    def _an_illustration_gives_no_opinion(self) -> Self:
        if self.illustrates and self.opinion:
            raise ValueError("An illustration gives no opinion. Remove `opinion` or `illustrates`.")
        return self

    @model_validator(mode="after")
    def _pools_are_of_tiers(self) -> Self:
        if self.pools and not self.tiers:
            raise ValueError("has `pools` but no `tiers`. Move them to the report on the tiers.")
        return self

    @property
    def experience(self) -> dict[str, OutlookParams]:
        """The first release's name for `outlooks`."""
        return self.outlooks

    @property
    def has_benefits(self) -> bool:
        """Whether there is anything to value. An audit may have neither census nor schedule."""
        return self.data.census is not None or self.data.schedule is not None
