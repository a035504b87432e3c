"""Refunds from the entrance year on, by years since entrance."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from valuation_core.inputs.params.assumptions import Refunds
from valuation_core.model.case import Case
from valuation_core.studies.experience.cells import Cells, Pool, Sums, combined, pooled, tally
from valuation_core.studies.experience.credibility import Observed, credible_events, of_events
from valuation_core.studies.experience.finding import Finding, lines, obstacle, percent
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records

_ULTIMATE = 15
_EARLIER, _LAST_YEAR = 0, 1
_MOST_UNSETTLED = 0.25


def count(records: Records, then: FirstYear, today: FirstYear) -> Cells:
    """Those in their last year are a group apart. One that expires with units left counts."""
    followed, left = records.followed, records.census.units_remaining
    told = followed * ~np.isnan(records.drawn) * (then.years_from_entrance >= 0)
    return tally(
        np.where(then.is_last, _LAST_YEAR, _EARLIER),
        np.maximum(then.years_from_entrance, 0),
        left > 0,
        exposure=followed,
        actual=followed * records.ended * (records.returned > 0),
        expected=followed * then.chance_of_refund,
        current=followed * today.chance_of_refund,
        due=followed * today.chance_that_refund_falls_due,
        vanished=records.vanished,
        no_status=records.no_status,
        held=told * left,
        drawn=told * np.nan_to_num(records.drawn),
        returned=told * records.returned,
    )


def finding(cells: Cells, today: Case, left_by_users: Callable[[], float]) -> Finding:
    """It revises the yearly rates, unless the valuation only sets a share of non-users aside.

    `left_by_users` is the share of their units that the model's users leave at expiry or closure.
    """
    assumed = today.assumptions
    sets_aside = assumed.utilization.share_using < 1 and not assumed.refunds.rates
    # What is left at expiry tells how slowly contracts were used, not how often holders leave.
    cells, last_year = _with_last_year(cells) if sets_aside else _without_last_year(cells)
    pools = pooled(cells, max(_ULTIMATE, len(assumed.refunds.rates) - 1))
    found = Finding(
        "refunds",
        "Refunds after entrance",
        (None, "years_from_entrance"),
        *lines(pools, {}, of_events),
        notes=last_year,
    )
    if reason := obstacle(found.total.sums, "refunds"):
        return found.withheld(reason)
    if assumed.refunds.dormant:
        return found.withheld("These bear on the rule for dormant contracts, which is a judgment.")
    if sets_aside:
        return _with_share_using(found, cells, pools, today, left_by_users)
    return _with_yearly_rates(found, pools, assumed.refunds)


def _with_last_year(cells: Cells) -> tuple[Cells, tuple[str, ...]]:
    """Non-users may be refunded only then."""
    together = combined({(_EARLIER, years): sums} for (_, years), sums in cells.items())
    has_any = any(group == _LAST_YEAR for group, _ in cells)
    return together, ("Refunds at expiry or closure are included.",) * has_any


def _without_last_year(cells: Cells) -> tuple[Cells, tuple[str, ...]]:
    last = Sums.of(sums for (group, _), sums in cells.items() if group == _LAST_YEAR)
    note = (
        f"Contracts in their year of expiry or closure are left out. Of {last['exposure']:,.0f}, "
        f"{last['actual']:,.0f} ended with something unused, against {last['expected']:,.1f} "
        "expected."
    )
    earlier = {key: sums for key, sums in cells.items() if key[0] == _EARLIER}
    return earlier, (note,) * bool(last["exposure"])


def rate_at(refunds: Refunds, years_from_entrance: int) -> float:
    rates = refunds.rates or (0,)
    return rates[min(years_from_entrance, len(rates) - 1)]


def _with_yearly_rates(found: Finding, pools: dict[int, list[Pool]], assumed: Refunds) -> Finding:
    """The rates supply the refunds that do not fall due under another rule."""
    totals = [pool.sums for pool in pools[0]]
    wanted = credible_events(pools)[0]
    by_pool = [
        round(max(events - x["due"], 0) / max(x["exposure"] - x["due"], 1e-9), 4)
        for events, x in zip(wanted, totals, strict=True)
    ]
    rates = [
        next(rate for pool, rate in zip(pools[0], by_pool, strict=True) if pool.holds(years))
        for years in range(pools[0][-1].first + 1)
    ]
    if not any(rates) and not any(assumed.rates):
        return found.withheld("No more were refunded than fell due under the other rules.")

    def proposed(_: int, years: int, sums: Sums) -> float:
        rate = rates[min(years, len(rates) - 1)]
        return rate + (1 - rate) * sums["due"] / (sums["exposure"] or 1)

    total, cells, together = lines(pools, {}, of_events, proposed)
    changes = {"refunds": {"rates": [percent(rate) for rate in rates]}}
    return replace(found, total=total, cells=cells, pools=together, changes=changes)


def _with_share_using(
    found: Finding,
    cells: Cells,
    pools: dict[int, list[Pool]],
    today: Case,
    left_by_users: Callable[[], float],
) -> Finding:
    """The share set aside, and the one year in which it is refunded."""
    assumed = today.assumptions
    refunded, unsettled = _run_off(pools[0])
    offset = not today.calendar.first_term  # whether the fiscal year ends after the fall's year
    oldest = max(since for _, since in cells) + offset
    if unsettled > _MOST_UNSETTLED or oldest < (assumed.refunds.after_years or 0):
        return found.withheld("Too few contracts have been seen to the end to tell the share used.")

    forced, seen = left_by_users(), found.total.observed
    each = refunded / seen.actual if seen.actual else 1 / found.total.exposure
    low, high = seen.limits or (0, 0)
    current = 1 - assumed.utilization.share_using * (1 - forced)
    share = Observed(refunded, (low * each, high * each), seen.credibility).blended(current)
    using = min(max(1 - share, 0) / max(1 - forced, 1e-9), 1)
    changes: dict[str, Any] = {"utilization": {"share_using": percent(using, 1)}}
    if using < 1:
        changes["refunds"] = {"after_years": max(_year_of_refund(cells, 1 - using) + offset, 1)}
    return replace(found, changes=changes)


def _year_of_refund(cells: Cells, not_using: float) -> int:
    """The model refunds the non-users among all who have reached this year from entrance.

    It is the one in which that comes nearest to the units that were refunded.
    """
    returned = sum(sums["returned"] for sums in cells.values())

    def gap(since: int) -> float:
        due = sum(sums["held"] for (_, years), sums in cells.items() if years >= since)
        return abs(not_using * due - returned)

    return min((years for _, years in cells), key=gap)


def _run_off(pools: list[Pool]) -> tuple[float, float]:
    """A unit followed from entrance at each year's observed rates of use and refund.

    It gives the share refunded in the end, and the share still held after the last year observed,
    which goes the way of the last pool.
    """
    held, refunded = 1.0, 0.0
    for sums in (sums for pool in pools for sums in pool.cells.values() if sums["held"]):
        refunded += held * sums["returned"] / sums["held"]
        held *= max(1 - (sums["returned"] + sums["drawn"]) / sums["held"], 0)
    last = pools[-1].sums
    return refunded + held * last["returned"] / (last["returned"] + last["drawn"] or 1), held
