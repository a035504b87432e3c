"""A valuation, with the views of it that a notebook uses."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from valuation_core.errors import UserError
from valuation_core.exhibits.words import millions, percent, surplus_or_deficit
from valuation_core.inputs.consistency.what_if import read_what_if
from valuation_core.studies import valuation as studies
from valuation_core.studies.results import results
from valuation_core.studies.risk.scenarios import under

if TYPE_CHECKING:
    import pandas as pd

    from valuation_core.narrative.figures.namespace import Figures

# What no assumption can change, and is slow to find again.
_SHARED = {"inputs", "standing", "last_census", "last_year_end", "history"}


class Valuation(studies.Valuation):
    """What a notebook gets from `load`: the studies, and each view that is made from them."""

    is_what_if = False

    @property
    def identity(self) -> str:
        return f"{'a what-if on ' * self.is_what_if}{self.settings.plan_id} {self.year}"

    def __repr__(self) -> str:
        if not (self.params.has_benefits or self.params.tiers):
            return f"<{self.identity}>"
        position = f"{surplus_or_deficit(self.surplus)} {millions(abs(self.surplus))}"
        figures = f"liability {millions(self.liability)}, {position}"
        return f"<{self.identity}: {figures}, {percent(self.funded_ratio)} funded>"

    def results(self) -> dict[str, Any]:
        """The contents of results.json."""
        return results(self)

    @cached_property
    def figures(self) -> "Figures":
        """Named figures for prose, and named facts for `only_if`."""
        from valuation_core.narrative.figures.namespace import Figures

        return Figures(self)

    def what_if(
        self,
        *,
        shift: Mapping[str, Any] | None = None,
        contributions: Mapping[int, Any] | None = None,
        **assumptions: Any,
    ) -> "Valuation":
        """The plan valued again, with assumptions replaced, rates shifted or money paid in.

        Each is written as in a scenario: `what_if(investment_return="3%")`, or
        `what_if(shift={"tuition_growth": "1%", "years": 3}, contributions={2030: 5_000_000})`.
        """
        if self.tiers:
            if contributions:
                raise UserError.at("What-if:", "contributions go to one tier. Ask it of that one.")
            other = self._unvalued()
            other.tiers = {k: v.what_if(shift=shift, **assumptions) for k, v in self.tiers.items()}
            return other
        given: dict[str, Any] = {"shift": shift, "contributions": contributions}
        asked = {key: value for key, value in given.items() if value is not None}
        asked |= {"label": "What if", "set": assumptions}
        case = under(self.case, read_what_if(self.settings, self.assumptions, asked))
        other = self._unvalued()
        other.case, other.assumptions = case, case.assumptions
        other.params = self.params.model_copy(update={"assumptions": case.assumptions})
        # The same draws and the same base, so that it agrees with the scenario of the same terms.
        vars(other)["_simulator"] = self._simulator
        return other

    def _unvalued(self) -> "Valuation":
        """A copy for a what-if, which has forgotten every result."""
        other = copy.copy(self)
        for name in set(vars(other)) - _SHARED:
            if isinstance(getattr(Valuation, name, None), cached_property):
                delattr(other, name)
        other.is_what_if = True
        return other

    def liability_by(self, key: str) -> "pd.DataFrame":
        """By `type`, `payout`, `entrance_year` or `payment_plan`. The rows add up to the whole."""
        from valuation_core.api.frames import liability_frame

        return liability_frame(self, key)

    def projection_frame(self) -> "pd.DataFrame":
        """The fund by fiscal year, not discounted."""
        from valuation_core.api.frames import projection_frame

        return projection_frame(self)

    def scenario_frame(self) -> "pd.DataFrame":
        """The results of the base case and of each scenario."""
        from valuation_core.api.frames import scenario_frame

        return scenario_frame(self)

    def census_frame(self) -> "pd.DataFrame":
        """The contracts in force, as they were valued. Amounts are for one contract."""
        from valuation_core.api.frames import census_frame

        return census_frame(self)
