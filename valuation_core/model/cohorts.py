"""Students grouped by the run of terms that their remaining units will pay for."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from valuation_core.inputs.arrays import Flags, Floats, Integers
from valuation_core.inputs.census import Census, Status
from valuation_core.model.case import Case
from valuation_core.model.grouping import Groups, group_by

_SLIVER = 1e-9


class Use(IntEnum):
    """What the census shows of a contract's use."""

    UNUSED = 0
    DRAWING = 1
    PAUSED = 2
    UNKNOWN = 3


@dataclass(frozen=True, eq=False)
class Leg:
    """For each row, the terms that it will draw from one payout. All but the last are full."""

    payout: Integers
    terms: Integers
    term_units: Floats
    last_units: Floats
    last_cost: Floats
    """As a share of a full term's tuition."""


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Rows that draw on the same dates. Within a cohort, every amount is a sum over its rows."""

    groups: Groups
    legs: tuple[Leg, ...]
    entrance_year: Integers
    use: Integers
    size_band: Integers
    contract_years: Integers

    def __len__(self) -> int:
        return len(self.groups)

    def terms(self, leg: Leg) -> Integers:
        return leg.terms[self.groups.example]

    @property
    def total_terms(self) -> Integers:
        return np.sum([self.terms(leg) for leg in self.legs], axis=0)


def form_cohorts(case: Case, census: Census) -> Cohorts:
    years_bought = census.units_bought / case.plan.unit.per_year
    bands = [b.up_to_years or np.inf for b in case.assumptions.utilization.start_rates]
    size_band = np.searchsorted(bands, years_bought - _SLIVER)
    contract_years = np.ceil(years_bought - _SLIVER).astype(np.int64)
    use, legs = _use(census), _legs(case, census)
    keys = (census.entrance_year, use, size_band, contract_years)
    groups = group_by(census.contract_type, *keys, *(leg.terms for leg in legs))
    return Cohorts(groups, legs, *(key[groups.example] for key in keys))


def _use(census: Census) -> Integers:
    paused, used = census.status == Status.INACTIVE, census.units_used > 0
    shown = [used & paused, used, np.isnan(census.units_used)]
    return np.select(shown, [Use.PAUSED, Use.DRAWING, Use.UNKNOWN], Use.UNUSED)


def _legs(case: Case, census: Census) -> tuple[Leg, ...]:
    """Units already used came from the first payout first."""
    plan, utilization = case.plan, case.assumptions.utilization
    per_year = [utilization.units_per_year.get(p, plan.unit.per_year) for p in plan.payouts]
    per_term = np.array(per_year) / case.calendar.terms
    full_cost = [utilization.part_term_units.get(p, np.nan) for p in plan.payouts]
    full_cost_units = np.where(np.isnan(full_cost), per_term, full_cost)

    payouts, shares = _leg_table(case)
    legs: list[Leg] = []
    used, carried = np.nan_to_num(census.units_used), 0.0
    for position in range(payouts.shape[1]):
        payout = payouts[:, position][census.contract_type]
        bought = census.units_bought * shares[:, position][census.contract_type]
        units = np.maximum(bought - used, 0) + carried
        used = np.maximum(used - bought, 0)
        term_units = per_term[payout]
        full_terms = np.floor(units / term_units + _SLIVER)
        rest = units - full_terms * term_units
        carries = (shares[:, position + 1 :].sum(axis=1) > 0) & case.terms.part_terms_carry_over
        carried = rest * carries[census.contract_type]
        part: Flags = rest - carried > _SLIVER * term_units
        legs.append(
            Leg(
                payout,
                terms=full_terms.astype(np.int64) + part,
                term_units=term_units,
                last_units=np.where(part, rest, term_units),
                last_cost=np.where(part, np.minimum(rest / full_cost_units[payout], 1), 1),
            )
        )
    return tuple(legs)


def _leg_table(case: Case) -> tuple[Integers, Floats]:
    """By contract type and order of use: the payout, and its share of the units bought."""
    types, codes = case.plan.contract_types.values(), list(case.plan.payouts)
    shape = (len(types), max(len(kind.years) for kind in types))
    payouts, years = np.zeros(shape, np.int64), np.zeros(shape)
    for row, kind in enumerate(types):
        payouts[row, : len(kind.years)] = [codes.index(payout) for payout in kind.years]
        years[row, : len(kind.years)] = list(kind.years.values())
    return payouts, years / years.sum(axis=1, keepdims=True)
