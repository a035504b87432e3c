"""What one valuation hands to the next, and last year's as this one finds it."""

from dataclasses import replace

import numpy as np

from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.history import Expectation, ExpectedFlow, Position, Prior, YearEnd
from valuation_core.inputs.settings import Settings
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import PAID_OUT, Kind
from valuation_core.model.result import Result
from valuation_core.studies.gain_loss.asset_return import AssetYear

_KINDS: tuple[Kind, ...] = (*PAID_OUT, "contract_payments")


def position(result: Result, settings: Settings) -> Position:
    case, assets = result.case, settings.valuation.assets
    return Position.model_construct(
        liability=result.liability,
        pv_contract_payments=result.pv_contract_payments,
        assets=result.assets,
        market_value=assets.market_value,
        depletion_year=result.depletion_year,
        actual_return=AssetYear(assets, case).money_weighted_return(),
    ).model_copy(update=_membership(case, case.census) if case.census else {})


def _membership(case: Case, census: Census) -> dict[str, float]:
    counts = {
        "contracts": census.count.sum(),
        "contracts_before_entrance": census.count[census.entrance_year > case.year].sum(),
        "average_years_to_entrance": np.average(census.entrance_year, weights=census.count)
        - case.year,
    }
    if years := case.terms.value_frozen_after_years:
        frozen = census.entrance_year + years <= case.calendar.academic_year
        counts["contracts_frozen"] = census.count[frozen].sum()
    return {name: float(count) for name, count in counts.items()}


def year_end(result: Result, settings: Settings) -> YearEnd:
    case = result.case
    return YearEnd(
        position=position(result, settings),
        terms=case.terms,
        assumptions=case.assumptions,
        tuition=case.tuition,
        expected=expectation(result),
    )


def expectation(result: Result) -> Expectation:
    """The first projected year, at the assumed return even if another measures the liability."""
    fund = result.assumed
    balances = fund.roll_forward(result.assets, result.streams)
    streams = [*result.streams, fund.investment_expenses(balances)]
    flows = {}
    for kind in _KINDS:
        sign, of_kind = -1 if kind in PAID_OUT else 1, [s for s in streams if s.kind == kind]
        flows[str(kind)] = ExpectedFlow(
            amount=sign * sum(s.amounts[0] for s in of_kind),
            with_interest=sign * sum(s.amounts[0] * fund.growth(s.at)[0] for s in of_kind),
        )
    installments = result.future_contract_payments[1]
    return Expectation(
        flows=flows,
        liability=result.solvent_fund[1] + installments,
        pv_contract_payments=installments,
        assets=balances[1],
    )


def as_described(prior: Prior, settings: Settings, case: Case) -> YearEnd:
    """Last year's valuation from this year's `prior` and `history` blocks."""
    nothing = Position(liability=0, pv_contract_payments=0, assets=0, market_value=0, contracts=0)
    tuition = {
        name: prior.tuition.get(name)
        or case.tuition[name] / (1 + prior.tuition_increase[payout.index])
        for name, payout in case.plan.payouts.items()
    }
    assumptions = overlay(case.assumptions, prior.assumptions)
    if not {"per_contract", "per_paying_contract"} & set(prior.assumptions.get("expenses", ())):
        # Costs that are not restated were this year's, less a year's growth.
        assumptions = with_expenses_grown(replace(case, assumptions=assumptions), -1).assumptions
    return YearEnd(
        position=nothing if prior.first_year else settings.valuation.history[settings.year - 1],
        terms=overlay(case.terms, prior.terms),
        assumptions=assumptions,
        tuition=tuition,
    )


def with_expenses_grown(case: Case, years: int) -> Case:
    """Per-contract costs moved by the growth assumed for the year just ended."""
    expenses = case.assumptions.expenses
    growth = (
        1 + case.assumptions.inflation.at(case.year) + expenses.growth_over_inflation
    ) ** years
    costs = {
        name: getattr(expenses, name) * growth for name in ("per_contract", "per_paying_contract")
    }
    return case.assuming(expenses=expenses.model_copy(update=costs))
