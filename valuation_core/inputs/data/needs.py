"""The facts that the terms and assumptions need of a census."""

import numpy as np

from valuation_core.arrays import Flags, Floats
from valuation_core.errors import Problems
from valuation_core.inputs.data.census import UNKNOWN, Census, Status
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.inputs.data.rows import Rows
from valuation_core.inputs.params.assumptions import Assumptions, overlay
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.params.plan import Terms
from valuation_core.inputs.settings import Settings


def check_needs(
    settings: Settings, file: CensusFile, options: Floats | None, last: YearEnd | None = None
) -> None:
    """Refuse a census that lacks a fact needed by this year's bases or, if given, last year's."""
    valuation, census, rows = settings.valuation, file.census, Rows(file.table, Problems())
    varied = [overlay(valuation.assumptions, s.set) for s in valuation.scenarios.values() if s.set]
    bases = [last.assumptions] if last else [valuation.assumptions, *varied]
    terms = last.terms if last else settings.terms
    why = " Gain and loss revalues it on last year's basis." if last else ""
    live = census.in_force & (census.count > 0)
    to_entrance = census.entrance_year - settings.calendar.academic_year
    no_mix = True if options is None else options.sum(axis=0)[census.contract_type] == 0
    no_balance = np.isnan(census.paid_in) & np.isnan(census.account_balance)
    for basis in bases:
        if basis.cancellation_rates:
            lacking = live & (to_entrance > 0) & (census.payment_plan == UNKNOWN) & no_mix
            rows.refuse(lacking, "payment_plan", f"Cancellation rates need a payment plan.{why}")
        if not valuation.data.schedule:
            lacking = live & no_balance & _may_get_balance(settings, terms, basis, census)
            rows.refuse(lacking, "paid_in", f"Refunds need paid_in or account_balance.{why}")
    if (years := terms.value_frozen_after_years) and not valuation.data.schedule:
        frozen = live & (to_entrance + years <= 0)
        lacking = frozen & np.isnan(census.frozen_value) & (census.units_remaining > 0)
        rows.refuse(lacking, "frozen_value", f"This contract is frozen. Give its value.{why}")
    rows.problems.raise_any()


def _may_get_balance(settings: Settings, terms: Terms, basis: Assumptions, census: Census) -> Flags:
    use, calendar = basis.utilization, settings.calendar
    to_entrance = census.entrance_year - calendar.academic_year
    may = (to_entrance > 0) & bool(basis.cancellation_rates) | basis.pays_balances
    if terms.refund == "account_balance":
        may |= bool(use.share_using < 1 or use.within_contract_years or terms.closes)
        idle = (census.units_used == 0) | (census.status == Status.INACTIVE)
        entered = to_entrance * calendar.terms < calendar.first_term
        may |= entered & idle & bool(basis.refunds.dormant)
    return may
