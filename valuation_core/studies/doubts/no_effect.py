"""Assumptions and columns that are given, and change nothing: found by valuing without each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.files.fields import Params
from valuation_core.inputs.data.census import Census
from valuation_core.model.case import Case
from valuation_core.model.grouping import group_by
from valuation_core.model.result import value
from valuation_core.studies.doubts.doubt import Doubt, Kind
from valuation_core.studies.doubts.evidence import MOST_VALUED, Evidence

_GLANCE = 200
# These columns serve only the model. The others also sort, count or test the contracts.
_COLUMNS = ("paid_in", "account_balance", "frozen_value", "installment")
_NOTHING = "has no effect on the liability or the projection."


def no_effect(evidence: Evidence) -> Iterator[Doubt]:
    if evidence.result is None:
        return
    trials, settings = _Trials(evidence.case), evidence.settings
    for keys in _given(evidence.case.assumptions):
        if not trials.differ(partial(_without_assumption, keys=keys)):
            where = settings.locate("assumptions", *keys)
            yield Doubt(
                "assumption", Kind.NO_EFFECT, where, f"assumptions.{'.'.join(keys)} {_NOTHING}"
            )
    if not (file := evidence.inputs.census):
        return
    given = [x for x in _COLUMNS if x in file.table and (file.table[x] > 0).any()]
    idle: list[str] = []
    for name in given:
        # Two columns may each stand in for the other, and then only one is needless.
        if not trials.differ(partial(_without_columns, names=[*idle, name])):
            idle.append(name)
    if "grade" in file.table and "entrance_year" in file.table:
        idle += ["grade"] * (not np.isnan(file.table["entrance_year"]).any())
    for name in idle:
        yield Doubt("column", Kind.NO_EFFECT, file.table.shown_as, f"The column {name} {_NOTHING}")


@dataclass(frozen=True)
class _Trials:
    """A few rows show most effects. Only what they miss is tried on every kind of row."""

    case: Case
    _unchanged: dict[Case, Floats] = field(default_factory=dict)

    def differ(self, change: Callable[[Case], Case]) -> bool:
        return self._differs(self._glance, change) or self._differs(self._every_kind, change)

    def _differs(self, case: Case, change: Callable[[Case], Case]) -> bool:
        if case not in self._unchanged:
            self._unchanged[case] = _outcome(case)
        before, after = self._unchanged[case], _outcome(change(case))
        return before.shape != after.shape or not np.allclose(before, after, 1e-12, 1e-9)

    @cached_property
    def _glance(self) -> Case:
        if (census := self.case.census) is None or len(census) <= _GLANCE:
            return self.case
        return self._holding(census[np.arange(0, len(census), len(census) // _GLANCE)])

    @cached_property
    def _every_kind(self) -> Case:
        if (census := self.case.census) is None or len(census) <= MOST_VALUED:
            return self.case
        terms = census.units_remaining / (self.case.plan.unit.per_year / self.case.calendar.terms)
        whole_terms = terms.astype(np.int64)
        marks = (
            terms > whole_terms, census.units_used > 0, np.isnan(census.units_used),
            census.count > 0, census.payments_remaining > 0, census.paid_in > 0,
            census.account_balance > 0, census.frozen_value > 0,
        )  # fmt: skip
        marked = sum(mark.view(np.uint8) << np.uint8(bit) for bit, mark in enumerate(marks))
        codes = (census.contract_type, census.entrance_year, census.status, census.payment_plan)
        kinds = group_by(np.asarray(marked, np.int64), *codes, whole_terms)
        return self._holding(census[kinds.example])

    def _holding(self, census: Census) -> Case:
        return replace(self.case, census=census, projections={})


def _outcome(case: Case) -> Floats:
    result = value(case)
    paid = (result.paid("tuition"), result.paid("refunds"), result.paid("contract_payments"))
    return np.concatenate([[result.liability, result.pv_contract_payments], *paid, result.expenses])


def _given(block: Params) -> Iterator[tuple[str, ...]]:
    """The keys whose values are not what they would be if left out."""
    for name, spec in type(block).model_fields.items():
        given, default = getattr(block, name), spec.get_default(call_default_factory=True)
        if spec.is_required() or given == default:
            continue
        if isinstance(given, Params) and isinstance(default, Params):
            yield from ((name, *keys) for keys in _given(given))
        else:
            yield (name,)


def _without_assumption(case: Case, keys: tuple[str, ...]) -> Case:
    return replace(case, assumptions=_reset(case.assumptions, keys))


def _reset(block: Any, keys: tuple[str, ...]) -> Any:
    name, inner = keys[0], keys[1:]
    default = type(block).model_fields[name].get_default(call_default_factory=True)
    return block.model_copy(
        update={name: _reset(getattr(block, name), inner) if inner else default}
    )


def _without_columns(case: Case, names: list[str]) -> Case:
    return replace(case, census=case.census and case.census.without(*names))
