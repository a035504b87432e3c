"""Scenarios: what-ifs laid over the assumptions."""

from typing import Any

from pydantic import Field

from valuation_core.files.fields import Params, Quantity, SmallRate, Year


class Shift(Params):
    """Amounts added to assumed rates."""

    investment_return: SmallRate = 0
    """Added to the return."""
    tuition_growth: SmallRate = 0
    """Added to the growth of every tuition index."""
    bias_load: SmallRate = 0
    """Added to each bias load that is assumed or, if none is, to every payout."""
    years: int | None = Field(None, ge=1, le=100)
    """The return and tuition shifts last this many years. Without it, they last for good."""


class Scenario(Params):
    """A what-if: an overlay on the assumptions."""

    label: str
    """A few words, as printed."""
    description: str = ""
    """A sentence for the report."""
    shift: Shift = Shift()
    """Amounts added to rates."""
    set: dict[str, Any] = {}
    """Assumptions replaced, written as under `assumptions`."""
    contributions: dict[Year, Quantity] = {}
    """Outside money by fiscal year, on top of any scheduled. Each arrives as its year begins."""
