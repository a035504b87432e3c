"""Students grouped by the run of terms that their remaining units will pay for."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census, Status
from valuation_core.model.case import Case
from valuation_core.model.grouping import Groups, group_by

# Less than this share of a term is rounding error, not a further term.
_SLIVER = 1e-9
_ALL = slice(None)


class Use(IntEnum):
    """What the census shows of a contract's use."""

    UNUSED = 0
    BEGUN = 1
    UNKNOWN = 2
    EARLY = 3
    """Less than a year was drawn ahead of entrance, as for a course taken in high school."""


@dataclass(frozen=True, eq=False)
class Leg:
    """For each row, the terms that it will draw from one payout. All but the last are full."""

    payout: Integers
    terms_before: Integers
    """Those of the payouts that it uses first."""
    terms: Integers
    term_units: Floats
    last_units: Floats
    last_billed: Floats
    """What a school bills for the last term, over its pro rata cost."""
    has_part_term: Flags

    def units_from(self, first: int, rows: Integers | slice = _ALL) -> Floats:
        """Those in the contract's terms from this one on, counting from 0."""
        terms = self.terms[rows] - np.maximum(first - self.terms_before[rows], 0)
        return np.where(terms > 0, (terms - 1) * self.term_units[rows] + self.last_units[rows], 0)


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
    units_left: Floats
    """For each row; all those bought, where use is unknown."""

    def __len__(self) -> int:
        return len(self.groups)

    @property
    def has_drawn(self) -> Flags:
        return np.asarray((self.use == Use.BEGUN) | (self.use == Use.EARLY))

    def terms(self, leg: Leg) -> Integers:
        return leg.terms[self.groups.example]

    @property
    def total_terms(self) -> Integers:
        last = self.legs[-1]
        return last.terms_before[self.groups.example] + self.terms(last)

    def years_in_a_unit(self, case: Case, rows: Integers, first: int) -> dict[str, Floats | float]:
        """By payout, the contract years in a unit, over the terms from this one on."""
        units = [leg.units_from(first, rows) for leg in self.legs]
        left = np.maximum(np.sum(units, axis=0), _SLIVER) * case.plan.unit.per_year
        drawn = [(leg.payout[rows], its / left) for leg, its in zip(self.legs, units, strict=True)]
        years = {
            name: np.sum([its * (payout == code) for payout, its in drawn], axis=0)
            for code, name in enumerate(case.plan.payouts)
        }
        return {name: its for name, its in years.items() if its.any()}


def units_per_year(case: Case) -> Floats:
    """By payout, the units that buy a full year of tuition."""
    given, plan = case.assumptions.utilization.units_per_year, case.plan
    return np.array([given.get(payout, plan.unit.per_year) for payout in plan.payouts], float)


def form_cohorts(case: Case, census: Census) -> Cohorts:
    years_bought = census.units_bought / case.plan.unit.per_year
    bands = [b.up_to_years or np.inf for b in case.assumptions.utilization.start_rates]
    size_band = np.searchsorted(bands, years_bought - _SLIVER)
    contract_years = np.ceil(years_bought - _SLIVER).astype(np.int64)
    legs, inactive = tuple(_legs(case, census)), census.status == Status.INACTIVE
    use = _use(case, census, legs[0])
    keys = (census.entrance_year, use, size_band, contract_years)
    groups = group_by(
        census.contract_type, *keys, inactive.astype(np.int64), *(leg.terms for leg in legs)
    )
    one = groups.example
    entrance_year, use, size_band, contract_years = (key[one] for key in keys)
    left = census.units_remaining
    return Cohorts(groups, legs, entrance_year, use, size_band, contract_years, inactive[one], left)


def _use(case: Case, census: Census, first: Leg) -> Integers:
    used = census.units_used
    use: Integers = Use.BEGUN * (used > 0) + Use.UNKNOWN * np.isnan(used)
    ahead = np.flatnonzero((used > 0) & (case.calendar.fall_payment(census.entrance_year) > 0))
    a_year = units_per_year(case)[first.payout[ahead]]
    use[ahead[used[ahead] < a_year * (1 - _SLIVER)]] = Use.EARLY
    return use


def _legs(case: Case, census: Census) -> Iterator[Leg]:
    """Divide the remaining units into terms. Those already used came from the first payouts."""
    payouts, shares = _leg_table(case)
    kind, used = census.contract_type, np.nan_to_num(census.units_used)
    carried, terms_before = np.zeros(1), np.zeros(len(census), np.int64)
    for position in range(payouts.shape[1]):
        payout, bought = payouts[:, position][kind], census.units_bought * shares[:, position][kind]
        units = np.maximum(bought - used, 0) + carried
        used = np.maximum(used - bought, 0)
        if case.terms.part_terms_carry_over:
            _, rest = _divided(units, units_per_year(case)[payout] / case.calendar.terms)
            carried = rest * (shares[:, position + 1 :].sum(axis=1) > 0)[kind]
            units -= carried
        yield (leg := _leg(case, payout, units, terms_before))
        terms_before = terms_before + leg.terms


def _leg(case: Case, payout: Integers, units: Floats, terms_before: Integers) -> Leg:
    """A unit's value is set by full-time terms, whatever the pace at which it is drawn."""
    use, terms_a_year = case.assumptions.utilization, case.calendar.terms
    full_time = units_per_year(case) / terms_a_year
    pace = use.units_drawn_per_year
    term_units = (np.full_like(full_time, pace / terms_a_year) if pace else full_time)[payout]
    terms, rest = _divided(units, term_units)
    is_part = rest > 0
    last_units = np.where(is_part, rest, term_units)
    billed = np.broadcast_to(1.0, len(units))
    if use.part_term_units:
        limits = zip(case.plan.payouts, full_time, strict=True)
        full_cost = np.array([use.part_term_units.get(name, usual) for name, usual in limits])
        _, odd = _divided(units, full_time[payout])
        surcharge = np.minimum(odd / full_cost[payout], 1) * full_time[payout] - odd
        billed = np.maximum(1 + surcharge / last_units, 0)
    apart = is_part | (billed != 1)
    return Leg(payout, terms_before, terms + is_part, term_units, last_units, billed, apart)


def _divided(units: Floats, term_units: Floats) -> tuple[Integers, Floats]:
    """The full terms, and the units left over."""
    rest = units / term_units
    terms = (rest + _SLIVER).astype(np.int64)
    rest -= terms
    rest *= rest > _SLIVER
    rest *= term_units
    return terms, rest


def _leg_table(case: Case) -> tuple[Integers, Floats]:
    """By contract type and order of use: the payout, and its share of the units bought."""
    types, codes = case.plan.contract_types.values(), list(case.plan.payouts)
    shape = (len(types), max(len(kind.years) for kind in types))
    payouts, years = np.zeros(shape, np.int64), np.zeros(shape)
    for row, kind in enumerate(types):
        payouts[row, : len(kind.years)] = [codes.index(payout) for payout in kind.years]
        years[row, : len(kind.years)] = list(kind.years.values())
    return payouts, years / years.sum(axis=1, keepdims=True)
