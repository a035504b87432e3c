"""The assumed growth of tuition against the range that its history supports."""

from dataclasses import dataclass

from valuation_core.inputs.params.audit import AuditParams
from valuation_core.model.case import Case
from valuation_core.studies.tuition import past_increases


@dataclass(frozen=True)
class TuitionReview:
    """One tuition index's long-term rate."""

    assumed: float
    low: float
    high: float
    is_given: bool
    """The range is the reviewer's own, and was not computed from the history."""

    @property
    def supported(self) -> float:
        """The nearest rate within the range."""
        return min(max(self.assumed, self.low), self.high)

    @property
    def within(self) -> bool:
        return self.supported == self.assumed


def tuition_reviews(
    params: AuditParams, case: Case, history: dict[str, dict[int, float]]
) -> dict[str, TuitionReview]:
    """By index, for those with a given range or with history enough for two averages."""
    reviews = {}
    for index, rates in case.assumptions.tuition_growth.items():
        payouts = (name for name, x in case.plan.payouts.items() if x.index == index)
        past = [round(x, 4) for name in payouts for x in past_increases(history, name)]
        given = params.tuition_ranges.get(index)
        if len(ends := given or past) > 1:
            reviews[index] = TuitionReview(rates.ultimate, min(ends), max(ends), bool(given))
    return reviews
