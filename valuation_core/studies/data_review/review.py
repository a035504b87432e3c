"""Tests of the data for sense and consistency. They report; they change nothing that is valued."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from valuation_core.arrays import Flags, Integers
from valuation_core.brief import brief
from valuation_core.inputs.data.census import Status
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.inputs.params.history import Position
from valuation_core.inputs.settings import Settings
from valuation_core.studies.data_review.reconciliation import Reconciliation

# The first state plans were enacted in 1986, so an earlier date is a placeholder or a slip.
_FIRST_PLANS = 1986
_EARLIEST_PURCHASE = np.datetime64(f"{_FIRST_PLANS}-01-01")
_YOUNGEST_ENTRANT = 14
_UNIT_ROUNDING = 0.005
_NEWBORN_WAIT = 20
# So few contracts, so long after all the others, are strays even if a child could wait that long.
_STRAY_SHARE, _STRAY_GAP = 0.01, 10


@dataclass(frozen=True, eq=False)
class Finding:
    """One test of the census, with the rows that it picked out."""

    key: str
    label: str
    file: CensusFile
    rows: Integers
    is_fault: bool = True
    """Otherwise the rows may well be right, and only deserve a look."""

    @property
    def contracts(self) -> float:
        return float(self.file.census.count[self.rows].sum())

    def ids(self, most: int) -> list[str]:
        """Of the first few rows; blank where there is none."""
        rows, table = self.rows[:most], self.file.table
        found = table.columns["id"].take(rows).to_pylist() if "id" in table else [""] * len(rows)
        return [each or "" for each in found]


@dataclass(frozen=True)
class Agreement:
    """A total as it was stated to us, and as we find it from the detail."""

    key: str
    label: str
    stated: float
    found: float
    in_dollars: bool = True

    @property
    def difference(self) -> float:
        return self.found - self.stated

    @property
    def holds(self) -> bool:
        """A stated total is taken to be rounded to the dollar, contract or unit."""
        return abs(self.difference) <= 0.5


@brief()
@dataclass(frozen=True, eq=False)
class DataReview:
    """A test is left out when the data lack what it needs."""

    settings: Settings
    file: CensusFile | None
    last_file: CensusFile | None
    prior: Position | None

    @cached_property
    def reconciliation(self) -> Reconciliation | None:
        this, last = self.file, self.last_file
        if this and last and "id" in this.table and "id" in last.table:
            return Reconciliation(last, this)
        return None

    @cached_property
    def findings(self) -> dict[str, Finding]:
        """Every test that was run, faults first, whether or not it found anything."""
        if not (file := self.file):
            return {}
        faults = [*_ids(file), *_amounts(file, self.settings), *_dates(file, self.settings)]
        found = [Finding(key, label, file, np.flatnonzero(rows)) for key, label, rows in faults]
        found += (each for each in _rare(file, self.settings) if len(each.rows))
        if self.reconciliation:
            found += _since_last_year(self.reconciliation)
        for key, label, rows in _worth_a_look(file, self.settings):
            found.append(Finding(key, label, file, np.flatnonzero(rows), is_fault=False))
        return {each.key: each for each in sorted(found, key=lambda each: not each.is_fault)}

    @property
    def faults(self) -> list[Finding]:
        return [each for each in self.findings.values() if each.is_fault and len(each.rows)]

    @property
    def faulty_rows(self) -> int:
        """Each row once, however many tests it fails."""
        by_row = [each.rows * 2 + (each.file is self.file) for each in self.faults]
        return len(np.unique(np.concatenate(by_row))) if by_row else 0

    @cached_property
    def agreements(self) -> dict[str, Agreement]:
        return {each.key: each for each in (*self._control_totals(), *self._asset_totals())}

    @property
    def disagreements(self) -> list[Agreement]:
        return [each for each in self.agreements.values() if not each.holds]

    def _control_totals(self) -> Iterator[Agreement]:
        if not self.file:
            return
        census = self.file.in_force
        labels = {
            "contracts": f"{self.settings.plan.contract_noun.capitalize()}s in force",
            "units_bought": f"{self.settings.plan.unit.name.capitalize()} bought",
            "paid_in": "Amount paid in",
        }
        for key, stated in self.settings.valuation.data.control_totals.items():
            found = np.nansum(census.count * (1 if key == "contracts" else getattr(census, key)))
            yield Agreement(key, labels[key], stated, float(found), key == "paid_in")

    def _asset_totals(self) -> Iterator[Agreement]:
        assets = self.settings.valuation.assets
        if assets.holdings:
            held = sum(assets.holdings.values())
            yield Agreement("holdings", "Market value, from holdings", assets.market_value, held)
        if assets.opening is None:
            return
        if assets.flows:
            closing = assets.opening + sum(map(assets.flow, assets.flows))
            label = "Market value, from income and payments"
            yield Agreement("flows", label, assets.market_value, closing)
        if self.prior and self.prior.market_value is not None:
            label = "Opening market value, from the last valuation"
            yield Agreement("opening", label, assets.opening, self.prior.market_value)


_Tests = Iterator[tuple[str, str, Flags]]


def _ids(file: CensusFile) -> _Tests:
    if "id" not in file.table:
        return
    yield "duplicate_id", "Id shared with another row", file.accounts.repeated
    yield "missing_id", "No id", file.accounts.unnamed


def _amounts(file: CensusFile, settings: Settings) -> _Tests:
    census, table, plan = file.census, file.table, settings.plan
    units = plan.unit.name
    if file.shows_use:
        unused = census.units_bought - census.units_used
        yield "overdrawn", f"More {units} used than bought", unused < -_UNIT_ROUNDING
        if "status" in table:
            depleted = (census.status == Status.DEPLETED) & (unused > _UNIT_ROUNDING)
            yield "depleted_early", f"Marked depleted, with {units} left", depleted
    if "payments_remaining" in table and "payment_plan" in table:
        terms = [option.payments for option in plan.payment_plans.values()]
        most = np.array([*(np.inf if n == "to_entrance" else n for n in terms), np.inf])
        excess = census.in_force & (census.payments_remaining > most[census.payment_plan])
        yield "excess_payments", "More payments due than the payment plan has", excess


def _dates(file: CensusFile, settings: Settings) -> _Tests:
    table, today = file.table, np.datetime64(settings.date)
    if "purchase_date" in table:
        bought = table["purchase_date"]
        impossible = (bought > today) | (bought < _EARLIEST_PURCHASE)
        yield "purchase_date", "Bought after the valuation date, or before 1986", impossible
    if "birth_date" in table:
        born = table["birth_date"]
        latest = (file.census.entrance_year - _YOUNGEST_ENTRANT - 1969).astype("datetime64[Y]")
        impossible = file.census.in_force & ((born > today) | (born >= latest))
        label = f"Born after the valuation date, or under {_YOUNGEST_ENTRANT} at entrance"
        yield "birth_date", label, impossible


def _rare(file: CensusFile, settings: Settings) -> Iterator[Finding]:
    """Tests that are listed only when they find something."""
    census, table, accounts, plan = file.census, file.table, file.accounts, settings.plan

    def found(key: str, label: str, rows: Flags, is_fault: bool = True) -> Finding:
        return Finding(key, label, file, np.flatnonzero(rows & census.in_force), is_fault)

    if "units_used" in table and "units_remaining" in table:
        left = np.maximum(census.units_bought - table["units_used"], 0)
        label = f"{plan.unit.name.capitalize()} used and remaining do not add up to those bought"
        # Each of three columns may have been rounded.
        yield found(
            "use_disagrees", label, abs(left - table["units_remaining"]) > 3 * _UNIT_ROUNDING
        )
    yield found(
        "stray_entrance",
        "Entrance year far from all others, or impossible",
        _strays(file, settings),
    )
    if "payments_remaining" in table:
        per_year = np.array([*(each.per_year for each in plan.payment_plans.values()), 12])
        endless = census.payments_remaining > (_NEWBORN_WAIT + 5) * per_year[census.payment_plan]
        label = f"Installments due for more than {_NEWBORN_WAIT + 5} years"
        yield found("endless_payments", label, endless & (census.installment > 0))
    if accounts.has_several.any():
        alike = accounts.is_alike & accounts.has_several
        yield found("like_purchases", "The same purchase twice in one account", alike, False)
        differs = census.entrance_year != census.entrance_year[accounts.first_in_account]
        yield found("split_entrance", "Entrance years differ within one account", differs, False)


def _strays(file: CensusFile, settings: Settings) -> Flags:
    """One late entrance keeps the projection, and so a budget, running for all those years."""
    census = file.census
    ahead = census.entrance_year - settings.year
    counts = np.bincount(ahead.clip(0, _NEWBORN_WAIT + 1), census.count * census.in_force)
    held, latest = np.flatnonzero(counts).tolist(), _NEWBORN_WAIT
    for year, following in pairwise(held):
        if (
            following - year >= _STRAY_GAP
            and counts[following:].sum() <= _STRAY_SHARE * counts.sum()
        ):
            latest = year
            break
    return (ahead > latest) | (census.entrance_year < _FIRST_PLANS)


def _since_last_year(matched: Reconciliation) -> list[Finding]:
    this, last, row = matched.this, matched.last, matched.last_row
    now, before = matched.now, matched.before
    restored = now.units_used < before.units_used[row] - _UNIT_ROUNDING
    # Among an account's purchases of several types, any may come first.
    retyped = (now.contract_type != before.contract_type[row]) & ~this.accounts.has_several
    changed = retyped | (now.entrance_year != before.entrance_year[row])
    going = matched.followed & now.in_force
    tests = [
        ("vanished", "In force last year, and missing now", last, matched.vanished),
        ("appeared", "In force now, but not last year, and not new", this, matched.appeared),
        ("use_fell", "Less used than a year ago", this, going & restored),
        ("changed", "Type or entrance year changed", this, going & changed),
    ]
    return [
        Finding(key, label, file, np.flatnonzero(rows), is_fault=key != "changed")
        for key, label, file, rows in tests
    ]


def _worth_a_look(file: CensusFile, settings: Settings) -> _Tests:
    census, table, calendar = file.census, file.table, settings.calendar
    if file.shows_use:
        entered = census.entrance_year < calendar.academic_year + (calendar.first_term > 0)
        used, live = census.units_used, census.in_force
        yield (
            "overdue",
            "Overdue: past entrance and never used",
            live & entered & (file.accounts.whole(census).units_used == 0) & file.accounts.leads,
        )
        yield "early_use", "Used before the entrance year", live & ~entered & (used > 0)
        spent = file.accounts.leads & (file.accounts.total(census.units_remaining) == 0)
        yield "used_up", "In force, with nothing left", live & spent
    if "status" in table:
        yield "delinquent", "Delinquent: behind on installments", census.status == Status.DELINQUENT
