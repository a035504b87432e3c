"""The params of a report on tiers, which has words of its own but nothing to value."""

from typing import Any, NoReturn

from pydantic import Field, ValidationInfo, field_validator

from valuation_core.errors import UserError
from valuation_core.inputs.params.assets import Assets
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import ContractType, Payout, Plan
from valuation_core.inputs.params.report import Report, SectionName
from valuation_core.inputs.params.year import TuitionLevel, ValuationParams

ONE_PLAN_ONLY = (
    "This needs a single plan, and this report combines tiers. Use the sections letter, "
    "tiers_summary and tiers, or ask it of one tier, which `v.tiers` holds by name."
)
_OF_THE_PLAN = {
    "format", "name", "short_name", "addressee", "governing_body", "soundness_law", "firm",
    "fiscal_year_end", "guarantor", "guarantee",
}  # fmt: skip
_OF_THE_YEAR = {
    "format", "report", "tiers", "pools", "illustrates", "opinion", "limitations", "quoted",
}  # fmt: skip


class _EachTiersOwn:
    """Stands for a block that only a tier has. Zeros in its place could be printed as figures."""

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("_") else UserError.at("", ONE_PLAN_ONLY)


def _absent() -> Any:
    return _EachTiersOwn()


def _only(keys: set[str], value: Any, info: ValidationInfo) -> Any:
    if info.field_name not in keys:
        raise ValueError("belongs in each tier's own params, not in a report on tiers. Remove it.")
    return value


class CombinedPlan(Plan):
    """plan.yaml, where valuation.yaml names tiers."""

    tuition_indexes: dict[str, str] = {}
    payouts: dict[str, Payout] = {}
    contract_types: dict[str, ContractType] = {}

    @field_validator("*", mode="before")
    @classmethod
    def _no_terms(cls, value: Any, info: ValidationInfo) -> Any:
        return _only(_OF_THE_PLAN, value, info)


class CombinedReport(Report):
    """It has a briefing of its own."""

    briefing: tuple[SectionName, ...] = ("tiers_briefing",)


class CombinedParams(ValuationParams):
    """valuation.yaml, where it names tiers."""

    report: CombinedReport
    tiers: tuple[str, ...] = Field(min_length=2)
    tuition: dict[str, TuitionLevel] = {}
    assets: Assets = Field(default_factory=_absent)
    assumptions: Assumptions = Field(default_factory=_absent)

    @field_validator("*", mode="before")
    @classmethod
    def _nothing_to_value(cls, value: Any, info: ValidationInfo) -> Any:
        return _only(_OF_THE_YEAR, value, info)
