"""From last year's basis to this year's, one change at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.model.case import Case
from valuation_core.studies.expenses import GROWING_COSTS, cost_growth, with_costs_times
from valuation_core.studies.gain_loss.year_end import most_payable
from valuation_core.studies.measure import Measure
from valuation_core.studies.simulation import YEARS_AHEAD


@dataclass(frozen=True)
class AssumptionChange:
    """One assumption, before and after. `index` names a tuition index.

    The settings of a simulation that sets the liability count as one, named `simulation`.
    """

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
    earlier = replace(earlier, tuition_paid=most_payable(last))
    # A payment plan that is new this year has only this year's rates.
    cancellation_rates = assumed.cancellation_rates and (
        case.assumptions.cancellation_rates | assumed.cancellation_rates
    )
    return with_costs_times(earlier, cost_growth(assumed, case.year)).assuming(
        tuition_growth=growth, cancellation_rates=cancellation_rates
    )


def at_tuition_of(case: Case, earlier: Case) -> Case:
    """The earlier basis with today's tuition. A cap since lifted holds until the terms change."""
    lifted = {p: x for p, x in earlier.tuition_paid.items() if p not in case.terms.growth_caps}
    return replace(earlier, tuition=case.tuition, tuition_paid=lifted | case.tuition_paid)


@dataclass(frozen=True, eq=False)
class Step:
    """The basis once a change, and all before it, have been made."""

    change: AssumptionChange
    case: Case
    measure: Measure


def assumption_steps(earlier: Case, before: Measure, case: Case, after: Measure) -> Iterator[Step]:
    """From last year's assumptions and measure to this year's."""
    step, now = replace(at_tuition_of(case, earlier), terms=case.terms), after.simulator
    for change in assumption_changes(earlier, case):
        step = change.applied(step)
        last = before.simulator
        # Stated means move with the assumed rate, unless this year's params kept them as they were.
        if last and now and _means(last.settings, change) == _means(now.settings, change):
            centered = change.applied(replace(step, assumptions=last.assumed)).assumptions
            before = Measure(last.variant(last.settings, centered))
        yield Step(change, step, before)
    if not _same(_simulated(before, case), _simulated(after, case)):
        settings = (each.simulator and each.simulator.settings for each in (before, after))
        yield Step(AssumptionChange("simulation", None, *settings), step, after)


def _means(simulation: Simulation, change: AssumptionChange) -> list[float | None]:
    variables = simulation.variables.values()
    return [x.mean for x in variables if (x.drives, x.index) == (change.name, change.index)]


def _simulated(measure: Measure, case: Case) -> dict[Any, Any] | None:
    """All that decides the paths, and no label."""
    if not (simulator := measure.simulator):
        return None
    settings = simulator.settings
    found: dict[Any, Any] = {
        "draws": (settings.seed, settings.paths, settings.correlation_matrix())
    }
    for n, x in enumerate(settings.variables.values()):
        moments = np.ravel(simulator.log_moments(case, x, YEARS_AHEAD)).tolist()
        found[n, x.drives, x.index, x.weight] = dict(enumerate(moments))
    return found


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
    assumed, first, years = case.assumptions, case.year + 1, YEARS_AHEAD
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


def _same(old: Any, new: Any, name: object = None) -> bool:
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[key], new[key], key) for key in old)
    if isinstance(old, float) and isinstance(new, float):
        # A cost carried forward is rounded to the cent, which is no change of assumption.
        return math.isclose(old, new, abs_tol=0.00501 if name in GROWING_COSTS else 1e-12)
    return bool(old == new)
