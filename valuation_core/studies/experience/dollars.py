"""A year's payments by the asset statement, against the model's price for what happened."""

from dataclasses import dataclass, replace

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.assets import Assets
from valuation_core.inputs.params.assumptions import Refunds
from valuation_core.model.benefits.prices import Prices
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import administration
from valuation_core.model.economy import assumed_economy
from valuation_core.model.projection.cohorts import form_cohorts, units_per_year
from valuation_core.model.projection.expected import Expected
from valuation_core.model.projection.project import project
from valuation_core.model.result import value
from valuation_core.studies.expenses import cost_growth
from valuation_core.studies.experience.cells import Sums
from valuation_core.studies.experience.records import Records


def loaded_payouts(today: Case) -> dict[str, float]:
    """One total cannot tell payouts apart, so a change falls on each that has a load, or on all."""
    return today.assumptions.bias_load or dict.fromkeys(today.plan.payouts, 0.0)


def tuition(
    students: Case,
    closing: Case,
    today: Case,
    last: Case,
    records: Records,
    drawn: float,
    statement: Assets,
) -> Sums:
    """The units in fact drawn, at the cost that the model gave a year of each payout.

    `students` is the opening basis with the contracts past canceling. `a_load` is what a further
    load of 100% would add. `unrevised` is the cost on the `last` year's loads.
    """
    paid, years = -statement.flow("tuition"), _years_drawn(students, records)
    may_draw = records.census.count * (
        students.calendar.fiscal_years_before(records.census.entrance_year) == 0
    )
    untold = may_draw @ (np.isnan(records.drawn) | (records.closing_row < 0))
    if not paid or not years.any() or untold > 0.005 * (records.followed @ (records.drawn > 0)):
        return Sums()
    expected, terms = project(students), students.calendar.terms
    assumed = expected.tuition_years[:, :terms].sum(axis=1)
    if not assumed.any():
        return Sums()
    years *= drawn / (records.followed @ np.nan_to_num(records.drawn))
    # A payout that no unit draws on is a fee, paid with them all.
    scales = np.divide(
        years, assumed, np.full(len(years), years.sum() / assumed.sum()), where=assumed > 0
    )
    economy = assumed_economy(students, expected.years)
    for name, payout in reversed(students.plan.payouts.items()):
        if students.tuition[name]:  # a fiscal year may reach into the next academic year
            economy.tuition_growth[payout.index][0] = (
                closing.tuition[name] / students.tuition[name] - 1
            )

    def cost(loads: dict[str, float]) -> float:
        prices = Prices(students.assuming(bias_load=loads), economy)
        each = (
            expected.tuition.under(name).dollars(prices, expected.years, terms)
            for name in today.plan.payouts
        )
        return float(scales @ [dollars[:terms].sum() for dollars in each])

    loads = loaded_payouts(today)
    return Sums(
        exposure=drawn,
        actual=paid,
        expected=cost(students.assumptions.bias_load),
        current=cost(loads),
        unrevised=cost(last.assumptions.bias_load),
        a_load=cost({name: load + 1 for name, load in loads.items()}) - cost(loads),
    )


def _years_drawn(case: Case, records: Records) -> Floats:
    """By payout, which a contract uses in order."""
    years, users = np.zeros(len(case.plan.payouts)), records[records.drawn > 0]
    if len(users.census):
        legs, units = form_cohorts(case, users.census).legs, users.drawn
        for leg in legs:
            its = units if leg is legs[-1] else np.minimum(units, leg.units_from(0))
            # A contract with fewer payouts than another has empty legs, and may overdraw.
            its = np.where(leg.terms > 0, its, 0)
            years += np.bincount(leg.payout, users.followed * its, len(years))
            units = units - its
        years += np.bincount(legs[0].payout, users.followed * units, len(years))
    return years / units_per_year(case)


def expenses(students: Case, today: Case, last: Case, contracts: float, statement: Assets) -> Sums:
    """`budget` is the part that was given in dollars, and so is the same on any basis.

    `unrevised` is the cost on the `last` year's rates, as a roll would carry them forward.
    """
    if not (paid := -statement.flow("expenses")):
        return Sums()
    counts = Expected.nothing(len(today.plan.payouts), 1, students.calendar.terms)
    counts.closing_contracts[0] = contracts
    counts.paying_contracts[0] = project(students).paying_contracts[0]
    then, was, now = (case.assumptions.expenses for case in (students, last, today))
    deflator = cost_growth(today.assumptions, today.year + 1) ** (students.year - today.year)
    carried = deflator * cost_growth(last.assumptions, today.year)

    def cost(each: float, each_paying: float, load: float) -> float:
        rates = {"per_contract": each, "per_paying_contract": each_paying}
        case = students.assuming(expenses=then.model_copy(update=rates))
        fixed = administration(case, counts, assumed_economy(case, 1))[0]
        return float(fixed - load * statement.flow("tuition"))

    return Sums(
        exposure=contracts,
        actual=paid,
        expected=cost(then.per_contract, then.per_paying_contract, then.tuition_load),
        current=cost(
            now.per_contract * deflator, now.per_paying_contract * deflator, now.tuition_load
        ),
        unrevised=cost(
            was.per_contract * carried, was.per_paying_contract * carried, was.tuition_load
        ),
        budget=cost(0, 0, 0),
        a_dollar=cost(deflator, 0, 0) - cost(0, 0, 0),
    )


@dataclass(frozen=True)
class Refunded:
    """Contracts and dollars, expected and actual. Actual dollars are at the model's prices."""

    expected_contracts: float
    contracts: float
    expected: float
    actual: float

    @property
    def excess(self) -> float:
        return self.actual - self.expected


@dataclass(frozen=True)
class RefundsPaid:
    """Why a year's refunds were not those expected."""

    fiscal_year: int
    before_entrance: Refunded
    after_entrance: Refunded
    expected: float
    """By the valuation, as issued if it was."""
    paid: float
    """By the asset statement."""

    @property
    def other(self) -> Refunded:
        """What the followed contracts leave of each total."""
        early, late = self.before_entrance, self.after_entrance
        return Refunded(
            0,
            0,
            self.expected - early.expected - late.expected,
            self.paid - early.actual - late.actual,
        )


def refunded(basis: Case, records: Records, counts: Sums, is_early: bool) -> Refunded:
    """The leavers are priced by valuing them with leaving made certain."""
    census = records.census
    if is_early:
        rates = dict.fromkeys([*basis.plan.payment_plans, ""], (1.0,))
        certain, share = basis.assuming(cancellation_rates=rates), records.ended
    else:
        none = basis.assumptions.utilization.model_copy(update={"share_using": 0})
        certain = replace(basis, terms=basis.terms.model_copy(update={"closes": basis.year + 1}))
        certain = certain.assuming(utilization=none, refunds=Refunds())
        share = np.minimum(records.returned / np.maximum(census.units_remaining, 1e-9), 1)
    leavers = replace(census, count=records.followed * share)[share > 0]
    dollars = _refunds(basis, census), _refunds(certain, leavers)
    return Refunded(counts["expected"], counts["actual"], *dollars)


def _refunds(basis: Case, census: Census) -> float:
    return float(value(replace(basis, census=census)).paid("refunds")[0]) if len(census) else 0
