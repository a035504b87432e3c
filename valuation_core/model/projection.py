"""The one benefit projection: from the census, a supplied schedule, or both."""

import logging
from dataclasses import replace

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.model.balances import Balances
from valuation_core.model.case import Case
from valuation_core.model.expected import Expected
from valuation_core.model.grouping import padded
from valuation_core.model.purchasers import project_purchasers
from valuation_core.model.students import project_students

# These only price a projection, so a change in them reuses it.
_PRICING = {"investment_return", "tuition_growth", "bias_load", "inflation", "expenses"}
_LONG_ROWS = 50_000
_log = logging.getLogger(__name__)


def project(case: Case) -> Expected:
    """Expected benefits and installments, remembered for the case's variants."""
    behavior = case.assumptions.model_dump_json(exclude=_PRICING)
    sources = (case.census, case.schedule, id(case.contract_payments), id(case.plan))
    key = (*sources, case.date, case.terms, behavior)
    if key not in case.projections:
        # The objects whose ids are in the key are kept, so that no other can take those ids.
        case.projections[key] = (_project(case), case.contract_payments, case.plan)
    expected: Expected = case.projections[key][0]
    return expected


def _project(case: Case) -> Expected:
    expected = Expected.nothing(len(case.plan.payouts), 1, case.calendar.terms)
    if case.census is not None and case.census.count.any():
        expected = _from_census(case, case.census[case.census.count > 0])
    if case.schedule is not None:
        expected = _from_schedule(case, case.schedule, expected)
    if case.contract_payments is not None:
        supplied = np.trim_zeros(case.contract_payments, "b")
        expected = expected.lasting(max(expected.years, len(supplied)))
        expected.installments[:] = padded(supplied, expected.years)
    return expected.lasting(_years_in_business(case, expected))


def _years_in_business(case: Case, expected: Expected) -> int:
    """Expenses run for as long as the projection, so it must end with the last contract."""
    busy = np.trim_zeros(expected.closing_contracts + expected.installments, "b")
    return max(len(busy), len(case.schedule.refunds) if case.schedule else 1)


def _from_census(case: Case, census: Census) -> Expected:
    """Purchasers up to entrance, and then as students those who reach it."""
    if len(census) >= _LONG_ROWS:
        _log.info(f"Projecting {census.contracts:,.0f} contracts")
    purchasers = project_purchasers(case, census)
    expected = project_students(
        case, census, census.count * purchasers.survival, purchasers.balance
    )
    years = max(expected.years, len(purchasers.installments))
    expected = expected.lasting(years)
    expected.installments[:] = padded(purchasers.installments, years)
    expected.refunded_deposits[:] += padded(purchasers.refunded_deposits, years, years)
    expected.closing_contracts[:] += padded(purchasers.leaving, years)
    expected.units["refunded"] += purchasers.units_refunded
    expected.units["forfeited"] += purchasers.units_forfeited
    return expected


def _from_schedule(case: Case, schedule: Schedule, census: Expected) -> Expected:
    """A year's tuition is shared equally among its terms. A census still counts the contracts."""
    calendar, payouts = case.calendar, list(case.plan.payouts)
    years = max(len(schedule.refunds), len(np.trim_zeros(census.installments, "b")))
    expected = Expected.nothing(len(payouts), years, calendar.terms)
    payment = np.arange(len(schedule.refunds) * calendar.terms)
    for name, drawn in schedule.years.items():
        by_payment: Floats = np.repeat(drawn / calendar.terms, calendar.terms)
        payout = payouts.index(name)
        expected.tuition_years[payout, calendar.academic_years_to(payment), payment] = by_payment
        for n, balance in enumerate(np.repeat(schedule.balances.get(name, []), calendar.terms)):
            expected.balances.append(Balances.of(payout, n, np.array([balance]), by_payment[[n]]))
    closing = padded(census.closing_contracts, years)
    closing[-1] += census.closing_contracts[years:].sum()
    return replace(
        expected,
        fixed_refunds=padded(schedule.refunds, years),
        installments=padded(census.installments, years),
        closing_contracts=closing,
        paying_contracts=padded(census.paying_contracts, years),
    )
