"""published.yaml: another report's figures. Only the replication appendix reads them."""

from typing import Any, Literal

from pydantic import field_validator

from valuation_core.files.fields import Amount, Params, Share, Year, parse_amount
from valuation_core.files.yaml.document import Document, read_yaml
from valuation_core.inputs.settings import Settings

Shown = Literal["dollars", "cents", "millions", "percent", "year", "number"]


class PublishedFigure(Params):
    """One figure, and where results.json holds ours."""

    label: str
    """As printed."""
    result: str
    """A dotted path such as scenarios.return_up.liability or projection.2024.assets_end. A path
    that begins `rerun.` reads the valuation of the printed cash flows, and `reconciled.` the same
    after the steps of their reconciliation."""
    published: float | None
    """Write a rate with its percent sign. Null means none, as for a fund that is never depleted."""
    shown: Shown = "dollars"
    """The format of the row."""
    reason: str = ""
    """Why ours differs. Needed where the difference is material."""

    @field_validator("published", mode="before", json_schema_input_type=float | str | None)
    @classmethod
    def _as_written(cls, value: Any) -> float | None:
        if isinstance(value, str) and value.endswith("%"):
            return parse_amount(value[:-1]) / 100
        return None if value is None else parse_amount(value)


class PublishedSeries(Params):
    """A printed column of a projection."""

    label: str
    """As printed."""
    result: tuple[str, ...]
    """The keys of a projection row that add up to ours."""
    of: str = "projection"
    """The path of the projection, such as rerun.projection."""
    published: dict[Year, Amount]
    """By fiscal year."""
    reason: str = ""
    """Why ours differs."""


class ReconcilingStep(Params):
    """One thing that the published liability allows for and the printed cash flows do not."""

    label: str
    """As printed."""
    set: dict[str, Any] = {}
    """Assumptions replaced, written as under `assumptions`."""
    load: Share = 0
    """A share added to each printed tuition payment."""


class PrintedFlows(Params):
    """The printed cash flows, to test the fund roll-forward apart from the benefit projection."""

    tuition: tuple[Amount, ...]
    """From the first projected year on."""
    refunds: tuple[Amount, ...] = ()
    """Likewise."""
    contract_payments: tuple[Amount, ...] = ()
    """Likewise."""
    set: dict[str, Any] = {}
    """Assumptions on which the printed projection differs from the valuation."""
    reconciliation: tuple[ReconcilingStep, ...] = ()
    """Steps, each on top of the last, from these flows to the published `liability`."""


class Published(Params):
    """published.yaml"""

    format: Literal[1]
    """The version of this file's format."""
    figures: dict[str, tuple[PublishedFigure, ...]] = {}
    """Under each heading."""
    series: tuple[PublishedSeries, ...] = ()
    """Year-by-year comparisons."""
    printed_flows: PrintedFlows | None = None
    """Valued separately for comparison; no other figure uses them."""
    findings: dict[str, str] = {}
    """Points to note in the published report: a heading and a paragraph for each."""


def read_published(settings: Settings) -> Document[Published] | None:
    path = settings.year_folder / "published.yaml"
    return read_yaml(path, Published, settings.workspace.shown(path)) if path.is_file() else None
