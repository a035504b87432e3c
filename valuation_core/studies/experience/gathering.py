"""One pass over the censuses, which leaves only sums."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.load import Inputs
from valuation_core.model.case import Case
from valuation_core.model.projection.purchasers import years_open_to_cancel
from valuation_core.model.result import value
from valuation_core.studies.base_case import base_case
from valuation_core.studies.data_review.reconciliation import Reconciliation
from valuation_core.studies.experience import cancellations, dollars, pace, refunds, starts
from valuation_core.studies.experience.cells import Cells, Sums, combined
from valuation_core.studies.experience.first_year import FirstYear
from valuation_core.studies.experience.records import Records, follow
from valuation_core.studies.experience.years import Year, nothing_to_study, pairs

_BEHAVIOR = ("utilization", "refunds", "cancellation_rates", "forfeiture_rate")


@dataclass(frozen=True)
class Coverage:
    """The contracts in force as a fiscal year opened."""

    fiscal_year: int
    basis: str
    """Whether the assumptions then in force are those `issued`, or those in the `params`."""
    followed: float
    vanished: float
    """Not in the next census, or with no id. They are in neither exposure nor events."""
    use_unknown: float
    """Followed and past canceling, but left out of the studies of use."""


@dataclass
class Behavior:
    """Cancellations, starts, pace and refunds, beside what one case's assumptions would expect."""

    case: Case
    cells: defaultdict[str, Cells] = field(default_factory=lambda: defaultdict(dict))
    by_balance: list[Floats] = field(default_factory=list)
    _past: dict[int, pace.Past] = field(default_factory=dict)

    def add_year(
        self, then: Case, everyone: Records, late: Records, opening: Inputs, closing_rows: int
    ) -> tuple[Sums, Sums]:
        """It gives the year's own cancellations and refunds. The `late` are past canceling."""
        assert opening.census
        now = then.assuming(**behavior_of(self.case))
        past = self._past.get(then.year) or pace.Past.none(len(opening.census.census))
        future = pace.Past.none(closing_rows)
        self._past = {then.year + 1: future}
        cancelled = cancellations.count(everyone, then, now, opening.payment_options)
        refunded = []
        for records, earlier, today in _by_terms(late, then, now):
            self._add("starts", starts.count(records, earlier, today))
            refunded.append(self._add("refunds", refunds.count(records, earlier, today)))
            cells, by_balance = pace.count(records, earlier, today, past, future)
            self._add("pace", cells)
            self.by_balance.append(by_balance)
        return self._add("cancellations", cancelled), Sums.of(refunded)

    def _add(self, key: str, cells: Cells) -> Sums:
        self.cells[key] = combined([self.cells[key], cells])
        return Sums.of(cells.values())


def behavior_of(case: Case) -> dict[str, Any]:
    return {name: getattr(case.assumptions, name) for name in _BEHAVIOR}


@dataclass
class Gathered:
    behavior: Behavior
    unrevised: Behavior | None
    """On last year's assumptions about behavior, if today's differ."""
    last: Case
    """Last year's basis, by which a proposal on costs is known to have been adopted."""
    coverage: list[Coverage] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    tuition: dict[int, Sums] = field(default_factory=dict)
    expenses: dict[int, Sums] = field(default_factory=dict)
    refunds_paid: dollars.RefundsPaid | None = None
    balances_only: bool = False


def gather(years: list[Year], own: Callable[[], Inputs]) -> Gathered:
    today = years[-1].basis
    last = years[-2].basis if len(years) > 1 else today
    was = behavior_of(last)
    unrevised = None if was == behavior_of(today) else Behavior(today.assuming(**was))
    found = Gathered(Behavior(today), unrevised, last)
    for pair in pairs(years, own, found.left_out):
        _add_year(found, *pair)
        del pair  # the older census is let go before another is read
    if not found.coverage:
        raise nothing_to_study(years, found.left_out)
    return found


def _add_year(found: Gathered, before: Year, opening: Inputs, after: Year, closing: Inputs) -> None:
    assert opening.census and closing.census
    then, statement = before.basis, after.settings.valuation.assets
    today = found.behavior.case
    is_latest = after.year == today.year
    everyone, drawn = follow(Reconciliation(opening.census, closing.census), after.basis)
    may_cancel = years_open_to_cancel(then, everyone.census) > 0
    late = everyone[~may_cancel]
    year = (then, everyone, late, opening, len(closing.census.census))
    cancelled, refunded = found.behavior.add_year(*year)
    if found.unrevised:
        found.unrevised.add_year(*year)

    students = replace(then, census=late.census, projections={})
    contracts = float(everyone.census.count.sum())
    found.tuition[after.year] = dollars.tuition(
        students, after.basis, today, found.last, everyone, drawn, statement
    )
    found.expenses[after.year] = dollars.expenses(students, today, found.last, contracts, statement)
    if is_latest and (paid := -statement.flow("refunds")):
        basis = replace(then, projections=students.projections)
        first = dollars.refunded(basis, everyone[may_cancel], cancelled, is_early=True)
        second = dollars.refunded(basis, late, refunded, is_early=False)
        expected = _refunds_expected(before, opening, first.expected + second.expected)
        found.refunds_paid = dollars.RefundsPaid(after.year, first, second, expected, paid)
    vanished, untold = float(everyone.vanished.sum()), late.followed @ np.isnan(late.drawn)
    source = "issued" if before.issued else "params"
    found.coverage.append(
        Coverage(after.year, source, contracts - vanished, vanished, float(untold))
    )
    found.balances_only |= opening.census.balances_only


def _by_terms(
    records: Records, then: Case, now: Case
) -> Iterator[tuple[Records, FirstYear, FirstYear]]:
    """The contracts that share their terms, as the model saw them then and would today."""
    alike: dict[str, list[int]] = {}
    names = list(then.plan.contract_types)
    for code, name in enumerate(names):
        alike.setdefault(then.terms.of(name).model_dump_json(), []).append(code)
    for codes in alike.values():
        theirs = records[np.isin(records.census.contract_type, codes)]
        if len(theirs.census):
            terms = then.terms.of(names[codes[0]])
            earlier, today = (
                FirstYear(replace(x, terms=terms), theirs.census) for x in (then, now)
            )
            yield theirs, earlier, earlier if now.assumptions == then.assumptions else today


def _refunds_expected(before: Year, inputs: Inputs, of_the_accounts: float) -> float:
    """As the valuation had it, which supplied tables and repeated rows can set apart."""
    if before.issued and before.issued.expected:
        return -before.issued.expected.flows["refunds"].amount
    assert inputs.census
    supplied = (inputs.schedule, inputs.contract_payments, inputs.payment_options)
    accounts = inputs.census.accounts
    if all(x is None for x in supplied) and accounts.leads.all() and not accounts.repeated.any():
        return of_the_accounts
    return float(value(base_case(inputs)).paid("refunds")[0])
