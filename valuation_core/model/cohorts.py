"""Students grouped by the run of terms that their remaining units will pay for."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.model.case import Case
from valuation_core.model.grouping import Groups, group_by

# Less than this share of a term is rounding error, not a further term.
_SLIVER = 1e-9


class Use(IntEnum):
    """What the census shows of a contract's use."""

    UNUSED = 0
    BEGUN = 1
    UNKNOWN = 2


@dataclass(frozen=True, eq=False)
class Leg:
    """For each row, the terms that it will draw from one payout. All but the last are full."""

    payout: Integers
    terms_before: Integers
    """Those of the payouts that it uses first."""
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
    """Which table of start rates applies."""
    contract_years: Integers
    """Years bought, rounded up."""
    inactive: Flags

    def __len__(self) -> int:
        return len(self.groups)

    def terms(self, leg: Leg) -> Integers:
        return leg.terms[self.groups.example]

    @property
    def total_terms(self) -> Integers:
        last = self.legs[-1]
        return last.terms_before[self.groups.example] + self.terms(last)


def form_cohorts(case: Case, census: Census) -> Cohorts:
    years_bought = census.units_bought / case.plan.unit.per_year
    bands = [b.up_to_years or np.inf for b in case.assumptions.utilization.start_rates]
    size_band = np.searchsorted(bands, years_bought - _SLIVER)
    contract_years = np.ceil(years_bought - _SLIVER).astype(np.int64)
    use = Use.BEGUN * (census.units_used > 0) + Use.UNKNOWN * np.isnan(census.units_used)
    legs, inactive = _legs(case, census), census.status == Status.INACTIVE
    keys = (census.entrance_year, use, size_band, contract_years)
    groups = group_by(
        census.contract_type, *keys, inactive.astype(np.int64), *(leg.terms for leg in legs)
    )
    one = groups.example
    entrance_year, use, size_band, contract_years = (key[one] for key in keys)
    return Cohorts(groups, legs, entrance_year, use, size_band, contract_years, inactive[one])


def _legs(case: Case, census: Census) -> tuple[Leg, ...]:
    """Divide the remaining units into terms. Those already used came from the first payouts."""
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
                terms_before=sum((leg.terms for leg in legs), np.zeros_like(payout)),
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
