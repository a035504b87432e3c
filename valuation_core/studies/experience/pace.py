"""The units that a contract in use draws in a year, by years since it started."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.model.case import Case
from valuation_core.model.grouping import totals
from valuation_core.studies.experience.cells import Cells, Sums, pooled, tally
from valuation_core.studies.experience.credibility import Observed, of_amounts
from valuation_core.studies.experience.finding import FEWEST_EVENTS, Finding, lines, obstacle
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records

_ULTIMATE = 5
_WORTH_SAYING = 0.005
_ADJUSTMENTS = np.linspace(0.5, 1.5, 1001)
_SLOWEST, _FASTEST = 0.05, 20
"""In contract years a year, as the params allow."""
_BALANCES = np.linspace(0, _FASTEST, 8001)
"""In contract years. Exposure is also kept by balance, since no more than that can be drawn."""


@dataclass(frozen=True, eq=False)
class Past:
    """For each row of a census, its account's use in the years already studied."""

    years: Integers
    """Since it was seen to start; 0 if it was not."""
    actual: Floats
    expected: Floats

    @classmethod
    def none(cls, rows: int) -> Self:
        return cls(np.zeros(rows, np.int64), np.zeros(rows), np.zeros(rows))


def count(
    records: Records, then: FirstYear, today: FirstYear, past: Past, future: Past
) -> tuple[Cells, Floats]:
    """With the exposure by balance. It fills in `future`.

    The balances are those of starters, of the others, and of those who drew: before and after.
    """
    census, followed, drawn = records.census, records.followed, np.nan_to_num(records.drawn)
    starting = then.may_start & (drawn > 0)
    rows = (starting | then.has_begun) & then.has_all_year & ~np.isnan(records.drawn)
    before = Past(*(column[records.opening_row] for column in vars(past).values()))
    expected, per_year = then.units_drawn, then.case.plan.unit.per_year

    # One that began before the first census is dated by its use or, failing that, its entrance.
    by_use = np.ceil(np.nan_to_num(census.units_used) / per_year - 1e-4).astype(np.int64)
    since_entrance = np.maximum(then.years_from_entrance, 1)
    inferred = np.where(by_use > 0, np.minimum(by_use, since_entrance), since_entrance)
    years = np.where(starting, 0, np.where(before.years > 0, before.years, inferred))
    kept = rows & (records.closing_row >= 0)
    carried = (years + 1, before.actual + drawn, before.expected + expected)
    for column, values in zip(vars(future).values(), carried, strict=True):
        column[records.closing_row[kept]] = values[kept]

    cells = tally(
        0,
        years,
        rows,
        exposure=followed,
        actual=followed * drawn,
        expected=followed * expected,
        current=followed * today.units_drawn,
        vanished=records.vanished,
        seen=followed / 2,
        begun=followed * ~starting * today.awake,
        begun_drawing=followed * ~starting * (drawn > 0),
        starters_would=followed * starting * today.units_if_drawing,
        begun_would=followed * ~starting * today.awake * today.units_if_drawing,
        aa=followed * drawn**2,
        ae=followed * drawn * expected,
        ee=followed * expected**2,
        aa_past=followed * 2 * drawn * before.actual,
        ae_past=followed * (drawn * before.expected + expected * before.actual),
        ee_past=followed * 2 * expected * before.expected,
    )
    for (_, own), sums in cells.items():
        sums[f"cell {own}"] = 1
    share, left = then.share_of_year, census.units_remaining

    def by_balance(units: Floats, weight: Floats | Flags) -> Floats:
        balance = np.clip(units / per_year / share, 0, _FASTEST)
        place = np.rint(balance / _BALANCES[1]).astype(np.int64)
        return totals(place, rows * followed * share * weight, len(_BALANCES))

    drew = (drawn > 0) & (records.returned == 0)
    kinds = (left, starting), (left, ~starting * today.awake), (left, drew), (left - drawn, drew)
    return cells, np.array([by_balance(*each) for each in kinds])


def _observed(sums: Sums) -> Observed:
    """A slow student is slow every year, so over several cells a contract's errors are summed."""
    ratio = sums["actual"] / (sums["expected"] or np.inf)
    own, across = (
        sums[f"aa{x}"] - 2 * ratio * sums[f"ae{x}"] + ratio**2 * sums[f"ee{x}"]
        for x in ("", "_past")
    )
    is_several = sum(name.startswith("cell ") for name in sums) > 1
    return of_amounts(sums["actual"], own + max(across, 0) * is_several, sums["exposure"])


def finding(cells: Cells, by_balance: list[Floats], today: Case, drawing: float) -> Finding:
    """The one pace that draws the credible total, adjusted for students who differ in pace.

    `drawing` is the share of the contracts in use that is to be assumed to draw in a year.
    """
    whole, per_year = Sums.of(cells.values()), today.plan.unit.per_year
    observed = _observed(whole)
    starters, others, opening, closing = sum(by_balance, np.zeros((4, len(_BALANCES))))
    # The model's pace is that of users. Only those who drew nothing can have been non-users.
    users = min(max(drawing, whole["begun_drawing"] / (whole["begun"] or 1)), 1)
    exposure = starters + users * others
    current = whole["starters_would"] + users * whole["begun_would"]
    pace = float(np.interp(observed.blended(current), _drawn_at(exposure) * per_year, _BALANCES))
    adjustment = observed.credibility * (_for_uneven_pace(opening, closing) - 1)
    pace *= 1 + adjustment
    wanted = per_year * float(np.interp(pace, _BALANCES, _drawn_at(starters + drawing * others)))
    remark = (
        f"Students differ in pace, so the proposal is {abs(adjustment):.1%} "
        f"{'slower' if adjustment < 0 else 'faster'} than their use alone would suggest. "
        "It keeps money in the fund for as long as they do."
    )
    pools = pooled(cells, _ULTIMATE, by_exposure=True)
    total, each, together = lines(pools, {}, _observed)
    units = float(f"{pace * per_year:.3g}")
    found = Finding(
        "pace",
        "Pace of use",
        (None, "years_since_start"),
        replace(total, proposed_rate=wanted / (total.exposure or 1)),
        each,
        together,
        {"utilization": {"units_drawn_per_year": int(units) if units % 1 == 0 else units}},
        (remark,) * (abs(adjustment) >= _WORTH_SAYING),
    )
    in_use = Sums(whole, actual=whole["exposure"], current=0)
    if reason := obstacle(in_use, "years of use"):
        return found.withheld(reason)
    if exposure[pace < _BALANCES].sum() < FEWEST_EVENTS:
        return found.withheld("Too few contracts in use have more than a year's units to tell.")
    # The least slowing would give every contract a further term, and a year's expenses with it.
    if max(abs(observed.blended(current) / current - 1), abs(adjustment)) < _WORTH_SAYING:
        return found.withheld(
            f"The experience is within {_WORTH_SAYING:.1%} of today's pace, which stands."
        )
    if pace < _SLOWEST:
        return found.withheld("The censuses show hardly any use. Check that it is kept up to date.")
    return found


def _drawn_at(by_balance: Floats) -> Floats:
    """The contract years drawn in a year, at each of `_BALANCES` taken as the pace."""
    larger = by_balance.sum() - by_balance.cumsum()
    return np.asarray(np.cumsum(by_balance * _BALANCES) + larger * _BALANCES)


def _for_uneven_pace(opening: Floats, closing: Floats) -> float:
    """The pace that gives the same time in the fund, over the pace that gives the same use.

    A value depends on how long units are held, and a slow student adds more time than an equally
    fast one saves. At the right pace, the balances that the year in fact left would stay for as
    many unit-years as those that the model would have left, so there is no gain or loss.
    """
    opened, closed = _drawn_at(opening), _drawn_at(closing)
    pace = np.interp(opened[-1] - closed[-1], opened, _BALANCES)
    if not closed[-1] or pace < _SLOWEST:
        return 1
    # What each pace would have drawn by each coming year end, had balances allowed.
    by_then = np.outer(pace * _ADJUSTMENTS, np.arange(2 * _FASTEST / pace + 2))
    expected = opened[-1] - np.interp(by_then[:, 1:], _BALANCES, opened)
    actual = closed[-1] - np.interp(by_then[:, :-1], _BALANCES, closed)
    return float(_ADJUSTMENTS[np.abs((actual - expected).sum(axis=1)).argmin()])
