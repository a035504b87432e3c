"""What one valuation hands to the next, and last year's as this one finds it."""

from dataclasses import replace

import numpy as np

from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.history import Expectation, ExpectedFlow, Position, Prior, YearEnd
from valuation_core.inputs.records.issued import Revision
from valuation_core.inputs.settings import Settings
from valuation_core.model.asset_year import AssetYear
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import PAID_OUT, Kind
from valuation_core.model.result import Result
from valuation_core.studies.base_case import asset_year
from valuation_core.studies.expenses import GROWING_COSTS, cost_growth, with_costs_times
from valuation_core.studies.roots import solve_rate

_KINDS: tuple[Kind, ...] = (*PAID_OUT, "contract_payments")


def position(result: Result, settings: Settings) -> Position:
    case, assets = result.case, settings.valuation.assets
    return Position.model_construct(
        liability=result.liability,
        pv_contract_payments=result.pv_contract_payments,
        assets=result.assets,
        market_value=assets.market_value,
        depletion_year=result.depletion_year,
        other_receivables=assets.other_receivables,
        actual_return=money_weighted_return(asset_year(settings)),
    ).model_copy(update=_membership(case, case.census) if case.census else {})


def money_weighted_return(year: AssetYear) -> float | None:
    if "investment_income" not in year.statement.flows:
        return year.statement.reported_return
    return solve_rate(lambda rate: year.income_at(rate) - year.income, near=0)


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
    case, simulation = result.case, settings.valuation.simulation
    return YearEnd(
        position=position(result, settings),
        terms=case.terms,
        assumptions=case.assumptions,
        tuition=case.tuition,
        tuition_paid=case.tuition_paid,
        expected=expectation(result),
        simulation=simulation if simulation and simulation.sets_liability else None,
    )


def expectation(result: Result) -> Expectation:
    """The first projected year, at the assumed return even if another measures the liability."""
    fund = result.assumed
    streams = [*result.streams, fund.investment_expenses(result.balances)]
    flows = {}
    for kind in _KINDS:
        sign, of_kind = -1 if kind in PAID_OUT else 1, [s for s in streams if s.kind == kind]
        flows[str(kind)] = ExpectedFlow(
            amount=sign * sum(s.amounts[0] for s in of_kind),
            with_interest=sign * sum(s.amounts[0] * fund.growth(s.at)[0] for s in of_kind),
        )
    rate = fund.returns[0]
    assets = result.assets * (1 + rate) + sum(flow.with_interest for flow in flows.values())
    # A scheduled contribution is no part of the surplus until it comes. This only dates it.
    if scheduled := result.contributions.amounts[0]:
        flows["outside_contributions"] = ExpectedFlow(
            amount=scheduled, with_interest=scheduled * (1 + rate)
        )
    installments = result.future_contract_payments[1]
    return Expectation(
        flows=flows,
        liability=result.solvent_fund[1] + installments,
        pv_contract_payments=installments,
        assets=assets,
        equivalent_return=result.equivalent_return,
    )


def as_issued(issued: Revision) -> YearEnd | None:
    """What the first release left out of the year end is taken from the results beside it."""
    last, results = issued.year_end, issued.results
    if last is None or last.names_its_simulation or last.expected is None:
        return last
    invested = (results.get("smoothing") or {}).get("plan_value", last.position.market_value)
    receivables = round((last.position.assets or 0) - (invested or 0), 2)
    rate = (results.get("stochastic") or {}).get("equivalent_return")
    return last.model_copy(
        update={
            "position": last.position.model_copy(update={"other_receivables": receivables}),
            "expected": last.expected.model_copy(update={"equivalent_return": rate}),
        }
    )


def as_described(prior: Prior, settings: Settings, case: Case) -> YearEnd:
    """Last year's valuation from this year's `prior` and `history` blocks."""
    nothing = Position(
        liability=0,
        pv_contract_payments=0,
        assets=0,
        market_value=0,
        other_receivables=0,
        contracts=0,
    )
    tuition = {
        name: prior.tuition.get(name)
        or case.tuition[name] / (1 + prior.tuition_increase[payout.index])
        for name, payout in case.plan.payouts.items()
    }
    assumptions = overlay(case.assumptions, prior.assumptions)
    if not set(GROWING_COSTS) & set(prior.assumptions.get("expenses", ())):
        # Costs that are not restated were this year's, less a year's growth.
        earlier = replace(case, assumptions=assumptions)
        assumptions = with_costs_times(earlier, 1 / cost_growth(assumptions, case.year)).assumptions
    last = YearEnd(
        position=nothing if prior.first_year else settings.valuation.history[settings.year - 1],
        terms=overlay(case.terms, prior.terms),
        assumptions=assumptions,
        tuition=tuition,
        tuition_paid=prior.tuition_paid,
    )
    if prior.simulation and (simulation := settings.valuation.simulation):
        return last.model_copy(update={"simulation": overlay(simulation, prior.simulation)})
    return last


def most_payable(last: YearEnd) -> dict[str, float]:
    """For each payout that was capped, the highest level that can be paid a year later."""
    paid, caps = last.tuition | last.tuition_paid, last.terms.growth_caps
    return {name: paid[name] * (1 + cap) for name, cap in caps.items() if name in paid}
