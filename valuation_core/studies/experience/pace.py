"""The units that a contract in use draws in a year, by years since it started."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.case import Case
from valuation_core.model.grouping import totals
from valuation_core.studies.experience.cells import Cells, Sums, pooled, tally
from valuation_core.studies.experience.credibility import Observed, of_amounts
from valuation_core.studies.experience.finding import FEWEST_EVENTS, Finding, lines, obstacle
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records

_ULTIMATE = 5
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
    """With the exposure by balance, of starters and of the others. It fills in `future`."""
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
        aa=followed * drawn**2,
        ae=followed * drawn * expected,
        ee=followed * expected**2,
        aa_past=followed * 2 * drawn * before.actual,
        ae_past=followed * (drawn * before.expected + expected * before.actual),
        ee_past=followed * 2 * expected * before.expected,
    )
    for (_, own), sums in cells.items():
        sums[f"cell {own}"] = 1
    share = then.share_of_year
    balance = np.minimum(census.units_remaining / per_year / share, _FASTEST)
    place = np.rint(balance / _BALANCES[1]).astype(np.int64)
    weights = (starting, ~starting * today.awake)
    return cells, np.array(
        [totals(place, rows * followed * share * x, len(_BALANCES)) for x in weights]
    )


def _observed(sums: Sums) -> Observed:
    """A slow student is slow every year, so over several cells a contract's errors are summed."""
    ratio = sums["actual"] / (sums["expected"] or np.inf)
    own, across = (
        sums[f"aa{x}"] - 2 * ratio * sums[f"ae{x}"] + ratio**2 * sums[f"ee{x}"]
        for x in ("", "_past")
    )
    is_several = sum(name.startswith("cell ") for name in sums) > 1
    return of_amounts(sums["actual"], own + max(across, 0) * is_several, sums["exposure"])


def finding(cells: Cells, by_balance: list[Floats], today: Case, share_using: float) -> Finding:
    """The one pace at which these contracts would have drawn the credible total."""
    whole, per_year = Sums.of(cells.values()), today.plan.unit.per_year
    wanted = _observed(whole).blended(whole["current"])
    exposure = sum((x[0] + share_using * x[1] for x in by_balance), np.zeros(len(_BALANCES)))
    larger = exposure.sum() - exposure.cumsum()
    drawn_at = (np.cumsum(exposure * _BALANCES) + larger * _BALANCES) * per_year
    pace = float(np.interp(wanted, drawn_at, _BALANCES))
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
    )
    in_use = Sums(whole, actual=whole["exposure"], current=0)
    if reason := obstacle(in_use, "years of use", seen=whole["exposure"] / 2):
        return found.withheld(reason)
    if np.interp(pace, _BALANCES, larger) < FEWEST_EVENTS:
        return found.withheld("Too few contracts in use have more than a year's units to tell.")
    if pace < _SLOWEST:
        return found.withheld("The censuses show hardly any use. Check that it is kept up to date.")
    return found
