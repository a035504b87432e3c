"""The one benefit projection: from the census, a supplied schedule, or both."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.data.census import Census
from valuation_core.model.case import Case
from valuation_core.model.grouping import padded
from valuation_core.model.installments import Payers, installments_owed
from valuation_core.model.projection.cohorts import form_cohorts
from valuation_core.model.projection.expected import Expected
from valuation_core.model.projection.purchasers import (
    Purchasers,
    follow_purchasers,
    project_purchasers,
)
from valuation_core.model.projection.schedule import project_schedule
from valuation_core.model.projection.students import project_students

T = TypeVar("T")
# These only price a projection, so a change in them reuses it.
_PRICING = {
    "investment_return", "tuition_growth", "bias_load", "crediting_rate", "inflation", "expenses",
}  # fmt: skip
_LONG_ROWS = 50_000
_BATCH = 1 << 20
"""Rows projected at once. Longer arrays each take fresh memory; shorter ones make more parcels."""
_log = logging.getLogger(__name__)


def project(case: Case) -> Expected:
    """Expected benefits and installments, remembered for the case's variants."""
    return _remembered(_project, case)


def _remembered(work: Callable[[Case], T], case: Case) -> T:
    behavior = case.assumptions.model_dump_json(exclude=_PRICING)
    terms = case.terms.model_dump_json(exclude={"growth_caps"})
    sources = (case.census, case.schedule, case.payments_basis)
    key = (work, *sources, id(case.contract_payments), id(case.plan), case.date, terms, behavior)
    if key not in case.projections:
        # The objects whose ids are in the key are kept, so that no other can take those ids.
        case.projections[key] = (work(case), case.contract_payments, case.plan)
    found: T = case.projections[key][0]
    return found


def _project(case: Case) -> Expected:
    expected = Expected.nothing(len(case.plan.payouts), 1, case.calendar.terms)
    payers, unshared = None, case.contract_payments
    if unshared is not None and case.schedule is None:
        basis = replace(case.payments_basis or case, payments_basis=None)
        basis = replace(basis, contract_payments=unshared, projections=case.projections)
        payers, unshared = _remembered(_share_payments, basis)
    if case.census is not None and len(case.census) >= _LONG_ROWS:
        _log.info(f"Projecting {case.census.contracts:,.0f} contracts")
    for purchasers in _purchasers(case, payers):
        cohorts = form_cohorts(purchasers.case, purchasers.census)
        expected += project_purchasers(purchasers, cohorts) + project_students(purchasers, cohorts)
    if case.schedule is not None:
        expected = project_schedule(case, case.schedule, expected)
    if unshared is not None:
        expected = expected.lasting(max(expected.years, len(unshared)))
        shared = expected.installments * (payers is not None)
        expected = replace(expected, installments=shared + padded(unshared, expected.years))
    return expected.lasting(_years_in_business(case, expected))


def _years_in_business(case: Case, expected: Expected) -> int:
    """Expenses run for as long as the projection, so it must end with the last contract."""
    busy = np.trim_zeros(expected.closing_contracts + expected.installments, "b")
    return max(len(busy), len(case.schedule.refunds) if case.schedule else 1)


def _purchasers(case: Case, payers: Payers | None) -> Iterator[Purchasers]:
    for alike, census in _by_rules(case):
        owed = payers.installments(alike, census) if payers else installments_owed(alike, census)
        yield follow_purchasers(alike, census, owed)


def _by_rules(case: Case) -> Iterator[tuple[Case, Census]]:
    """The contracts that share their terms and outcomes, with the case in which all have those."""
    if case.census is None:
        return
    is_general = not case.terms.contract_types and not case.assumptions.outcomes_differ
    alike: dict[object, tuple[Case, list[int]]] = {}
    for code, name in enumerate([] if is_general else case.plan.contract_types):
        its = replace(case, terms=case.terms.of(name))
        its = its.assuming(outcomes=case.assumptions.outcomes_of(name))
        rules = (its.terms.model_dump_json(), tuple(its.assumptions.formulas.items()))
        alike.setdefault(rules, (its, []))[1].append(code)
    for its, codes in alike.values() or [(case, [])]:
        for batch in case.census.batches(_BATCH):
            rows = batch.count > 0
            if codes:
                rows &= np.isin(batch.contract_type, codes)
            if rows.any():
                yield its, batch[rows]


def _share_payments(case: Case) -> tuple[Payers | None, Floats]:
    """Share a supplied table among the contracts, so that their accounts and refunds hold it.

    The table is net of the cancellations that this case assumes. What falls in a year when no
    contract could pay it is returned as it is.
    """
    table = np.zeros(0) if case.contract_payments is None else case.contract_payments
    table = np.trim_zeros(table[: case.years_to_closure], "b")
    if case.census is None or not case.census.count.any():
        return None, table
    payers = Payers.of(case, case.census[case.census.count > 0], len(table))
    shares = np.sum([padded(p.installments, len(table)) for p in _purchasers(case, payers)], axis=0)
    scale = np.divide(table, shares, out=np.zeros(len(table)), where=shares > 0)
    return replace(payers, scale=scale), np.where(shares > 0, 0, table)
