"""All that one run of the model takes."""

import datetime
from dataclasses import dataclass, field, replace
from typing import Any, Self

from valuation_core.arrays import Floats
from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import Plan, Terms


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
    census: Census | None = None
    """The contracts in force."""
    schedule: Schedule | None = None
    """Supplied benefits, all in years of tuition apart from refunds."""
    contract_payments: Floats | None = None
    """Supplied installments."""
    deferred_losses: dict[int, float] = field(default_factory=dict)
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

    def assuming(self, **changes: Any) -> Self:
        """The same case with some assumptions replaced."""
        return replace(self, assumptions=self.assumptions.model_copy(update=changes))
