"""From last year's basis to this year's, one change at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.history import YearEnd
from valuation_core.model.case import Case
from valuation_core.studies.gain_loss.year_end import with_expenses_grown


@dataclass(frozen=True)
class AssumptionChange:
    """One assumption, before and after. `index` names a tuition index."""

    name: str
    index: str | None
    before: Any
    after: Any

    @property
    def key(self) -> str:
        return f"{self.name}.{self.index}" if self.index else self.name

    def applied(self, case: Case) -> Case:
        if self.index:
            return case.assuming(
                tuition_growth=case.assumptions.tuition_growth | {self.index: self.after}
            )
        return case.assuming(**{self.name: self.after})


def on_last_basis(case: Case, last: YearEnd) -> Case:
    """Today's contracts under last year's terms and assumptions, with tuition as it expected."""
    assumed, first_increase = last.assumptions, case.calendar.first_increase_year
    growth = case.assumptions.tuition_growth | assumed.tuition_growth
    tuition = {
        name: last.tuition[name] * (1 + growth[payout.index].at(first_increase - 1))
        for name, payout in case.plan.payouts.items()
        if name in last.tuition
    }
    earlier = replace(case, terms=last.terms, assumptions=assumed, tuition=case.tuition | tuition)
    # A payment plan that is new this year has only this year's rates.
    cancellation_rates = assumed.cancellation_rates and (
        case.assumptions.cancellation_rates | assumed.cancellation_rates
    )
    return with_expenses_grown(earlier, 1).assuming(
        tuition_growth=growth, cancellation_rates=cancellation_rates
    )


def assumption_changes(earlier: Case, case: Case) -> Iterator[AssumptionChange]:
    """Those that differ in any year still to come."""
    before, after = _still_to_come(earlier), _still_to_come(case)
    for name in Assumptions.model_fields:
        old, new = getattr(earlier.assumptions, name), getattr(case.assumptions, name)
        if name == "tuition_growth":
            for index in case.plan.tuition_indexes:
                if before[name][index] != after[name][index]:
                    yield AssumptionChange(name, index, old[index], new[index])
        elif not _same(before[name], after[name]):
            yield AssumptionChange(name, None, old, new)


def _still_to_come(case: Case) -> dict[str, Any]:
    assumed, first, years = case.assumptions, case.year + 1, 100
    plain = assumed.model_dump()
    for name in ("investment_return", "crediting_rate", "inflation"):
        plain[name] = getattr(assumed, name).over(first, years)
    plain["tuition_growth"] = {
        index: rates.over(case.calendar.first_increase_year, years)
        for index, rates in assumed.tuition_growth.items()
    }
    one_time = assumed.expenses.one_time.items()
    plain["expenses"]["one_time"] = {year: amount for year, amount in one_time if year >= first}
    return plain


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[key], new[key]) for key in old)
    if isinstance(old, float) and isinstance(new, float):
        # A cost carried forward is rounded to the cent, which is no change of assumption.
        return math.isclose(old, new, abs_tol=0.00501)
    return bool(old == new)
