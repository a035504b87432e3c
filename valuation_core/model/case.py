"""All that one run of the model takes."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from valuation_core.arrays import Floats
from valuation_core.brief import brief
from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import Plan, Terms


@brief("year", "assets")
@dataclass(frozen=True, eq=False)
class Case:
    """A plan on a date, under one set of assumptions. Studies vary it with `replace`."""

    plan: Plan
    date: datetime.date
    terms: Terms
    assumptions: Assumptions
    tuition: dict[str, float]
    """A year's tuition, by payout."""
    assets: float = 0
    """On the valuation basis: smoothed, if the plan smooths."""
    census: Census | None = None
    """The contracts in force."""
    schedule: Schedule | None = None
    """Supplied benefits, all in years of tuition apart from refunds."""
    contract_payments: Floats | None = None
    """Supplied installments."""
    deferred_losses: dict[int, float] = field(default_factory=dict)
    unrecognized: float = 0
    """The market value less the smoothed value."""
    contributions: dict[int, float] = field(default_factory=dict)
    """Outside money, at the start of each fiscal year given."""
    tuition_paid: dict[str, float] = field(default_factory=dict)
    """By payout, the level paid now, where a growth cap has held it below tuition."""
    payments_basis: "Case | None" = field(default=None, repr=False)
    """The case whose contracts and cancellations gave the supplied installments, if not this."""
    projections: dict[Any, Any] = field(default_factory=dict, repr=False)
    """Shared by the variants of a case, so that each distinct projection is made once."""

    @property
    def year(self) -> int:
        return self.date.year

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.date, self.assumptions.timing.tuition)

    @property
    def years_to_closure(self) -> int | None:
        return None if self.terms.closes is None else max(self.terms.closes - self.year, 1)

    @property
    def opening_assets(self) -> float:
        """Where every projection starts: the money in hand, unless losses are stated instead."""
        return self.assets + (0 if any(self.deferred_losses.values()) else self.unrecognized)

    def contributing(self, more: Mapping[int, float]) -> Self:
        """The same case with further outside money."""
        both = {y: self.contributions.get(y, 0) + amount for y, amount in more.items()}
        return replace(self, contributions=self.contributions | both)

    def assuming(self, **changes: Any) -> Self:
        """The same case with some assumptions replaced."""
        return replace(self, assumptions=self.assumptions.model_copy(update=changes))
