"""A valuation, with the views of it that a notebook uses."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from valuation_core.studies import valuation as studies
from valuation_core.studies.results import results

if TYPE_CHECKING:
    from valuation_core.narrative.figures.namespace import Figures


class Valuation(studies.Valuation):
    """What a notebook gets from `load`: the studies, and each view that is made from them."""

    @property
    def identity(self) -> str:
        return f"{self.settings.plan_id} {self.year}"

    def results(self) -> dict[str, Any]:
        """The contents of results.json."""
        return results(self)

    @cached_property
    def figures(self) -> "Figures":
        """Named figures for prose, and named facts for `only_if`."""
        from valuation_core.narrative.figures.namespace import Figures

        return Figures(self)
