"""The case that a plan's own inputs describe."""

from dataclasses import replace

import numpy as np

from valuation_core.inputs.data.census_file import spread_over
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.load import Inputs
from valuation_core.inputs.settings import Settings
from valuation_core.model.asset_year import AssetYear
from valuation_core.model.case import Case
from valuation_core.model.result import value
from valuation_core.model.smoothing import Smoothed, smooth
from valuation_core.studies.tuition import current_tuition


def base_case(inputs: Inputs) -> Case:
    settings, assets = inputs.settings, inputs.settings.valuation.assets
    smoothed = smoothed_assets(settings)
    census = inputs.census.in_force if inputs.census else None
    if census is not None and inputs.payment_options is not None:
        census = spread_over(census, inputs.payment_options, settings.year)
    case = Case(
        settings.plan,
        settings.date,
        settings.terms,
        settings.valuation.assumptions,
        current_tuition(inputs),
        (smoothed.plan_value if smoothed else assets.market_value) + assets.other_receivables,
        census,
        contract_payments=inputs.contract_payments,
        deferred_losses=assets.deferred_losses,
        unrecognized=assets.market_value - smoothed.plan_value if smoothed else 0,
        contributions=assets.scheduled_contributions,
        tuition_paid={name: x.paid for name, x in settings.valuation.tuition.items() if x.paid},
    )
    if inputs.schedule:
        return with_schedule(case, inputs.schedule)
    return case if inputs.contract_payments is None else replace(case, payments_basis=case)


def asset_year(settings: Settings) -> AssetYear:
    """The year just ended. It takes no table, and no what-if changes it."""
    params, last = settings.valuation, settings.last_year
    timing = Case(settings.plan, settings.date, settings.terms, params.assumptions, {})
    scheduled = last.valuation.assets.scheduled_contributions if last else {}
    return AssetYear(params.assets, timing, bool(scheduled.get(settings.year)))


def smoothed_assets(settings: Settings) -> Smoothed | None:
    assets = settings.valuation.assets
    return smooth(assets, settings.year, asset_year(settings)) if assets.smoothing else None


def with_schedule(case: Case, schedule: Schedule) -> Case:
    """Dollars of tuition become years of the first payout, so that they move with tuition."""
    if schedule.tuition.any():
        payout, none = next(iter(case.plan.payouts)), np.zeros_like(schedule.tuition)
        one_year = Schedule({payout: none + 1}, {}, none, none)
        cost = value(replace(case, census=None, schedule=one_year)).paid("tuition")[: len(none)]
        years = schedule.years | {payout: schedule.years.get(payout, 0) + schedule.tuition / cost}
        schedule = replace(schedule, years=years, tuition=none)
    return replace(case, schedule=schedule)
