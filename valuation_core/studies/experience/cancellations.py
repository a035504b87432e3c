"""Cancellation before entrance, by payment plan and years since purchase."""

from collections.abc import Sequence

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.data.census import UNKNOWN, Census
from valuation_core.model.case import Case
from valuation_core.model.grouping import group_by
from valuation_core.model.installments import installments_owed
from valuation_core.model.projection.purchasers import follow_purchasers, years_open_to_cancel
from valuation_core.studies.experience.cells import Cells, Pool, Sums, pooled, tally
from valuation_core.studies.experience.credibility import credible_events, of_events
from valuation_core.studies.experience.finding import Finding, is_thin, lines, obstacle, percent
from valuation_core.studies.experience.records import Records

_ULTIMATE = 10
_HIGHEST = 0.5


def count(records: Records, then: Case, today: Case, options: Floats | None) -> Cells:
    """A census does not tell a forfeiture from a cancellation, so both are counted and expected."""
    census, followed = records.census, records.followed
    if not (may_cancel := years_open_to_cancel(then, census) > 0).any():
        return {}
    # Nothing else bears on the coming year's chance, so one contract of each kind is enough.
    keys = census.payment_plan, census.years_since_purchase, census.contract_type
    kinds = group_by(*keys, may_cancel.astype(np.int64))
    examples, exposure = census[kinds.example], kinds.sum(followed)
    return tally(
        examples.payment_plan,
        examples.years_since_purchase,
        may_cancel[kinds.example],
        exposure=exposure,
        actual=kinds.sum(followed * records.ended),
        expected=exposure * _chance_of_leaving(then, examples, options),
        current=exposure * _chance_of_leaving(today, examples, options),
        vanished=kinds.sum(records.vanished),
        no_status=kinds.sum(records.no_status),
    )


def _chance_of_leaving(case: Case, census: Census, options: Floats | None) -> Floats:
    """Where only the mix of payment plans is known, each plan's chance has its share."""
    if options is not None and (unknown := census.payment_plan == UNKNOWN).any():
        mix, rows = options / np.maximum(options.sum(axis=0), 1e-300), np.flatnonzero(unknown)
        chance = _chance_of_leaving(case, census, None)
        return chance + sum(
            shares[census.contract_type]
            * (_chance_of_leaving(case, census.changed(rows, payment_plan=plan), None) - chance)
            for plan, shares in enumerate(mix)
        )
    purchasers = follow_purchasers(case, census, installments_owed(case, census))
    return (1 - purchasers.in_force[:, 1])[purchasers.cohorts.of_row]


def finding(cells: Cells, today: Case) -> Finding:
    plans, assumed = today.plan.payment_plans, today.assumptions
    current = [assumed.cancellation_rates.get(code, (0,)) for code in plans]
    pools = pooled(cells, max([_ULTIMATE, *map(len, current)]))
    whole = Sums.of(cells.values())
    enough = {
        plan: own
        for plan, own in pools.items()
        if plan != UNKNOWN and not is_thin(Sums.of(pool.sums for pool in own))
    }
    tables = {
        plan: _table(pools[plan], events, current[plan], assumed.forfeiture_rate)
        for plan, events in (credible_events(enough) if enough else {}).items()
    }

    def proposed(plan: int, years: int, _: Sums) -> float | None:
        if plan not in tables:
            return None
        rate = tables[plan][min(years, len(tables[plan]) - 1)]
        return rate + (1 - rate) * assumed.forfeiture_rate

    names = {n: (code, each.label) for n, (code, each) in enumerate(plans.items())}
    rates = {
        code: [percent(x, 6) for x in tables.get(n, current[n])] for n, code in enumerate(plans)
    }
    thin = [label for n, (_, label) in names.items() if n in pools and n not in tables]
    found = Finding(
        "cancellations",
        "Cancellations before entrance",
        ("payment_plan", "duration"),
        *lines(pools, names, of_events, proposed),
        {"cancellation_rates": rates},
        tuple(f"{label}: too few cancellations to tell, so its rates stand." for label in thin),
    )
    if reason := obstacle(whole, "cancellations"):
        return found.withheld(reason)
    if set(pools) == {UNKNOWN}:
        return found.withheld("Rates are set by payment plan, which the censuses do not give.")
    return found if tables else found.withheld("No payment plan has cancellations enough to tell.")


def _table(
    pools: list[Pool], events: list[float], current: Sequence[float], forfeiture: float
) -> list[float]:
    """Within a pool, today's rates keep their shape."""
    table = []
    for years in range(max(len(current), pools[-1].first + 1)):
        sums, wanted = next(
            (p.sums, x) for p, x in zip(pools, events, strict=True) if p.holds(years)
        )
        rate = current[min(years, len(current) - 1)]
        forfeited = forfeiture * sums["exposure"]
        assumed, wanted = sums["current"] - forfeited, max(wanted - forfeited, 0)
        if assumed > 1e-9:
            rate *= wanted / assumed
        elif sums["exposure"] > forfeited:
            rate = wanted / (sums["exposure"] - forfeited)
        table.append(round(min(rate, _HIGHEST), 4))
    while len(table) > 1 and table[-1] == table[-2]:
        table.pop()
    return table
