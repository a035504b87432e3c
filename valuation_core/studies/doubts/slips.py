"""Params that can be valued, but are more likely to be slips than to be meant."""

import filecmp
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation_core.inputs.params.assumptions import overlay
from valuation_core.studies.doubts.doubt import Doubt, Kind, Size
from valuation_core.studies.doubts.evidence import Evidence

_LEAST_TUITION = 500
_LARGEST_TUITION_CHANGE = 0.25
_LEAST_RATE, _GREATEST_RATE = 0.002, 0.15
_LONGEST_DEGREE, _LONGEST_COMBINATION, _MOST_SOLD = 5, 8, 10


def slips(evidence: Evidence) -> Iterator[Doubt]:
    for slip in (_tuition, _rates, _contract_years, _census):
        yield from slip(evidence)


def _tuition(evidence: Evidence) -> Iterator[Doubt]:
    """A stray digit, 12.600 for 12,600, or the value of a unit in place of a year's."""
    last = evidence.last_year_end.tuition if evidence.last_year_end else {}
    for payout, value in evidence.case.tuition.items():
        if value < _LEAST_TUITION:
            said = f"${value:,.2f} is very low for a whole year."
        elif abs(change := value / last.get(payout, value) - 1) > _LARGEST_TUITION_CHANGE:
            said = f"${value:,.0f} is {change:+.0%} on last year's."
        else:
            continue
        where = evidence.settings.locate("tuition", payout)
        yield Doubt("tuition", Kind.SLIP, where, f"tuition.{payout}: {said}")


def _rates(evidence: Evidence) -> Iterator[Doubt]:
    """0.055% for 5.5%, or 0.25 for 0.25%."""
    assumed = evidence.case.assumptions
    named: dict[tuple[str, ...], float] = {
        ("investment_return",): assumed.investment_return.ultimate
    }
    named |= {("tuition_growth", k): rates.ultimate for k, rates in assumed.tuition_growth.items()}
    for keys, rate in named.items():
        if rate and not _LEAST_RATE <= rate <= _GREATEST_RATE:
            text = f"assumptions.{'.'.join(keys)}: {rate * 100:g}% is an unusual long-term rate."
            yield Doubt("rate", Kind.SLIP, evidence.settings.locate("assumptions", *keys), text)


def _contract_years(evidence: Evidence) -> Iterator[Doubt]:
    """Fees that are paid together, listed as if one followed another; or semesters for years."""
    plan = evidence.case.plan
    for code, kind in plan.contract_types.items():
        (first, years), *others = kind.years.items()
        total, are_equal = sum(kind.years.values()), len(set(kind.years.values())) == 1
        where = evidence.settings.plan_document.locate("contract_types", code)
        text = f"contract_types.{code}: this contract runs for {total:g} years"
        if others and (
            total > _LONGEST_COMBINATION
            or (are_equal and (total > _LONGEST_DEGREE or len(others) > 1))
        ):
            together = ", ".join(name for name, _ in others)
            mend = (
                f"To pay them together, write `years: {{{first}: {years:g}}}, "
                f"also_pays: [{together}]`."
            )
            text += ", because its payouts are used one after another."
            yield Doubt(
                "contract_years", Kind.SLIP, where, text, mend, _paid_together(evidence, code)
            )
        elif not others and total > _MOST_SOLD:
            mend = "`years` counts years of tuition, whatever the plan's unit."
            yield Doubt("contract_years", Kind.SLIP, where, f"{text}.", mend)


def _paid_together(evidence: Evidence, code: str) -> Size | None:
    case, file = evidence.case, evidence.inputs.census
    if case.census is None or file is None or "units_bought" in file.table:
        return None  # units that are given may count either one payout or all
    kind = case.plan.contract_types[code]
    (first, years), *others = kind.years.items()
    together = kind.model_copy(update={"years": {first: years}})
    plan = case.plan.model_copy(
        update={"contract_types": case.plan.contract_types | {code: together}}
    )
    fees = [*case.terms.of(code).also_pays, *(name for name, _ in others)]
    terms = overlay(case.terms, {"contract_types": {code: {"also_pays": fees}}})
    rows = np.flatnonzero(case.census.contract_type == list(plan.contract_types).index(code))
    census = case.census.changed(rows, units_bought=years * plan.unit.per_year)
    other = replace(case, plan=plan, terms=terms, census=census, projections={})
    return evidence.size_of_case("If they are paid together", other)


def _census(evidence: Evidence) -> Iterator[Doubt]:
    """Last year's file, copied in and never replaced."""
    settings = evidence.settings
    last, now = settings.last_year, settings.valuation.data.census
    if not (last and now and now == last.valuation.data.census):
        return
    for before, path in zip(last.paths(now), settings.paths(now), strict=True):
        if before.is_file() and filecmp.cmp(before, path, shallow=False):
            where = settings.workspace.shown(path)
            yield Doubt("same_census", Kind.SLIP, where, "is the same as last year's census.")
