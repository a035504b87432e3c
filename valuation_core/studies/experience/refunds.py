"""Refunds from the entrance year on, by years since entrance."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from valuation_core.model.case import Case
from valuation_core.studies.experience.cells import Cells, Pool, pooled, tally
from valuation_core.studies.experience.credibility import Observed, of_events
from valuation_core.studies.experience.finding import Finding, lines, obstacle, percent
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records

_ULTIMATE = 15
_MOST_UNSETTLED = 0.25


def count(records: Records, then: FirstYear, today: FirstYear) -> Cells:
    """A contract that expires with units left counts, as it does in the model."""
    followed, left = records.followed, records.census.units_remaining
    told = followed * ~np.isnan(records.drawn) * (then.years_from_entrance >= 0)
    return tally(
        0,
        np.maximum(then.years_from_entrance, 0),
        left > 0,
        exposure=followed,
        actual=followed * records.ended * (records.returned > 0),
        expected=followed * then.chance_of_refund,
        current=followed * today.chance_of_refund,
        vanished=records.vanished,
        no_status=records.no_status,
        held=told * left,
        drawn=told * np.nan_to_num(records.drawn),
        returned=told * records.returned,
    )


def finding(cells: Cells, today: Case, left_by_users: Callable[[], float]) -> Finding:
    """The model has no yearly rate of refund. It sets aside a share, refunded in one year.

    `left_by_users` is the share of their units that the model's users leave at expiry or closure.
    """
    pools, assumed = pooled(cells, _ULTIMATE), today.assumptions
    found = Finding(
        "refunds",
        "Refunds after entrance",
        (None, "years_from_entrance"),
        *lines(pools, {}, of_events),
    )
    if reason := obstacle(found.total.sums, "refunds"):
        return found.withheld(reason)
    if assumed.refunds.dormant:
        return found.withheld("These bear on the rule for dormant contracts, which is a judgment.")
    refunded, unsettled, years = _run_off(pools[0])
    oldest = max(since for _, since in cells) + (not today.calendar.first_term)
    if unsettled > _MOST_UNSETTLED or oldest < (assumed.refunds.after_years or 0):
        return found.withheld("Too few contracts have been seen to the end to tell the share used.")

    forced, seen = left_by_users(), found.total.observed
    low, high = (
        x / seen.actual * refunded if seen.actual else x / found.total.exposure
        for x in seen.limits or (0, 0)
    )
    current = 1 - assumed.utilization.share_using * (1 - forced)
    share = Observed(refunded, (low, high), seen.credibility).blended(current)
    using = min(max(1 - share, 0) / max(1 - forced, 1e-9), 1)
    changes = {"utilization": {"share_using": percent(using, 1)}}
    after_years = max(round(years + (not today.calendar.first_term)), 1)
    return replace(found, changes=changes | {"refunds": {"after_years": after_years}})


def _run_off(pools: list[Pool]) -> tuple[float, float, float]:
    """A unit followed from entrance at each year's observed rates of use and refund.

    It gives the share refunded in the end, the share still held after the last year observed, and
    the mean years from entrance to refund. What is still held goes the way of the last pool.
    """
    held, refunded, waited, years = 1.0, 0.0, 0.0, 0
    for pool in pools:
        for years, sums in pool.cells.items():
            if sums["held"]:
                returned = held * sums["returned"] / sums["held"]
                refunded, waited = refunded + returned, waited + returned * years
                held = max(held - returned - held * sums["drawn"] / sums["held"], 0)
    last = pools[-1].sums
    later = held * last["returned"] / (last["returned"] + last["drawn"] or 1)
    refunded, waited = refunded + later, waited + later * (years + 1)
    return refunded, held, waited / refunded if refunded else years
