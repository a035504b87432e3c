"""The start of use, by contract size and years from entrance."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.model.case import Case
from valuation_core.model.grouping import padded
from valuation_core.studies.experience.cells import Cells, Pool, Sums, pooled, tally
from valuation_core.studies.experience.credibility import credible_events, of_events
from valuation_core.studies.experience.finding import Finding, is_thin, lines, obstacle, percent
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records

_USUAL_BAND = 2.0
_LONGEST = 10
"""No table of start rates runs more years past entrance than this."""
_FEW = 0.02


def bands(today: Case) -> list[float]:
    """The largest contract of each size, in years: as today's start rates have it, if they do."""
    given = [band.up_to_years or np.inf for band in today.assumptions.utilization.start_rates]
    return given if len(given) > 1 else [_USUAL_BAND, np.inf]


def count(records: Records, then: FirstYear, today: FirstYear) -> Cells:
    followed, years = records.followed, records.census.units_bought / then.case.plan.unit.per_year
    return tally(
        np.searchsorted(bands(today.case), years - 1e-9),
        then.years_from_entrance,
        then.may_start & ~np.isnan(records.drawn),
        exposure=followed,
        actual=followed * (records.drawn > 0),
        expected=followed * then.chance_of_starting,
        current=followed * today.chance_of_starting,
        awake=followed * today.awake,
        vanished=records.vanished,
    )


def finding(cells: Cells, today: Case, drawing: Callable[[int], float]) -> Finding:
    """The model's rates are of those who may draw, which is a share, by years from entrance."""
    sizes, pools = bands(today), pooled(cells, _LONGEST, first_apart=True)
    enough = {
        band: own for band, own in pools.items() if not is_thin(Sums.of(pool.sums for pool in own))
    }
    given = [band.rates for band in today.assumptions.utilization.start_rates] or [(1.0,)]
    current = [given[min(band, len(given) - 1)] for band in range(len(sizes))]
    hazards = {
        band: _hazards(pools[band], events, current[band], drawing)
        for band, events in (credible_events(enough) if enough else {}).items()
    }

    def proposed(band: int, years: int, sums: Sums) -> float | None:
        if band not in hazards or not sums["exposure"]:
            return None
        users = drawing(years) * sums["awake"] / sums["exposure"]
        return float(hazards[band][min(years, _LONGEST)] * users)

    names = {
        band: (label, f"Contracts of {label.lower()}") for band, label in enumerate(_labels(sizes))
    }
    thin = [names[band][1] for band in pools if band not in hazards]
    found = Finding(
        "starts",
        "Start of use",
        ("contract_size", "years_from_entrance"),
        *lines(pools, names, of_events, proposed),
        {"utilization": _changes(cells, today, hazards, current)},
        tuple(f"{label}: too few starts to tell, so its rates stand." for label in thin),
    )
    if reason := obstacle(found.total.sums, "starts"):
        return found.withheld(reason)
    return found if hazards else found.withheld("No size of contract has starts enough to tell.")


def _labels(sizes: list[float]) -> list[str]:
    def years(size: float) -> str:
        return f"{size:g} year{'s' * (size != 1)}"

    between = [f"Over {a:g}, up to {years(b)}" for a, b in pairwise(sizes[:-1])]
    return [f"Up to {years(sizes[0])}", *between, f"Over {years(sizes[-2])}"]


def _hazards(
    pools: list[Pool],
    events: list[float],
    current: Sequence[float],
    drawing: Callable[[int], float],
) -> Floats:
    """By years from entrance, the share of the users still waiting who start.

    Years before or after all those observed keep today's rates.
    """
    rates = padded(np.array(current, float), _LONGEST + 1)
    waiting = rates[::-1].cumsum()[::-1]
    hazards: Floats = np.divide(rates, waiting, np.ones(len(rates)), where=waiting > 0)
    seen = [years for pool in pools for years, x in pool.cells.items() if x["exposure"]]
    for pool, wanted in zip(pools, events, strict=True):
        if users := sum(drawing(years) * x["awake"] for years, x in pool.cells.items()):
            years = np.array([pool.holds(n) for n in range(len(rates))])
            years[0] &= min(seen) == 0
            years[1:] &= max(seen) > 0
            hazards[years] = min(wanted / users, 1)
    return hazards


def _changes(
    cells: Cells, today: Case, hazards: dict[int, Floats], current: list[tuple[float, ...]]
) -> dict[str, Any]:
    late = {key: x["awake"] for key, x in cells.items() if key[1] > 0 and key[0] in hazards}
    tables, beyond = [], 0.0
    for band, size in enumerate(bands(today)):
        rates = _table(hazards[band], late, band) if band in hazards else list(current[band])
        beyond += sum(x for (its, years), x in late.items() if its == band and years >= len(rates))
        limit = {"up_to_years": int(size) if size % 1 == 0 else size} if size < np.inf else {}
        tables.append(limit | {"rates": [percent(rate, 6) for rate in rates]})
    changes: dict[str, Any] = {"start_rates": tables}
    # Without overdue rates, the model starts at once every contract that has outrun its table.
    waiting = sum(late.values())
    if waiting and (today.assumptions.utilization.overdue_start_rates or beyond > _FEW * waiting):
        changes["overdue_start_rates"] = [percent(x, 1) for x in _overdue(late, hazards)]
    return changes


def _table(hazards: Floats, late: dict[tuple[int, int], float], band: int) -> list[float]:
    """It ends when hardly a new contract is left waiting, and hardly an old one is as late."""
    own = {years: x for (its, years), x in late.items() if its == band}
    rates, waiting = [], 1.0
    for years, hazard in enumerate(hazards[:_LONGEST].tolist()):
        as_late = sum(x for each, x in own.items() if each >= years)
        rate = round(waiting * hazard, 4)
        if waiting - rate < 1e-4 or (waiting < _FEW and as_late <= _FEW * sum(own.values())):
            break
        rates.append(rate)
        waiting -= rate
    return [*rates, round(waiting, 4)]


def _overdue(late: dict[tuple[int, int], float], hazards: dict[int, Floats]) -> list[float]:
    """The overdue contracts that were studied, followed forward until hardly any is left."""
    rates, waiting = [], np.array(list(late.values()))
    for ahead in range(_LONGEST):
        starting = waiting * [hazards[band][min(years + ahead, _LONGEST)] for band, years in late]
        if waiting.sum() - starting.sum() < _FEW * sum(late.values()):
            break
        rates.append(float(starting.sum() / waiting.sum()))
        waiting = waiting - starting
    return [*rates, 1]
