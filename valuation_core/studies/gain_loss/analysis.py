"""Why the surplus moved: each source of gain, found by revaluing step by step."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from valuation_core.brief import brief
from valuation_core.inputs.params.assets import FLOW_LABELS, FlowKind
from valuation_core.model.case import Case
from valuation_core.model.result import Result, value
from valuation_core.model.smoothing import Smoothed
from valuation_core.studies.data_review.sales import Sold
from valuation_core.studies.gain_loss.accounts import had_they_earned
from valuation_core.studies.gain_loss.expected_year import ExpectedYear, Values
from valuation_core.studies.gain_loss.revaluation import (
    AssumptionChange,
    Step,
    assumption_steps,
    at_tuition_of,
)
from valuation_core.studies.gain_loss.year_end import money_weighted_return
from valuation_core.studies.measure import Measure
from valuation_core.studies.simulation import Simulator


@brief("gain_for_year")
@dataclass(frozen=True, eq=False, kw_only=True)
class GainLoss(ExpectedYear):
    """The year's change in surplus. A source that the data cannot measure stays in `other`."""

    measure: Measure
    smoothed: Smoothed | None = None
    sold: Sold | None = None
    """What in the case's census was sold during the year."""

    @property
    def changes(self) -> list[AssumptionChange]:
        return [step.change for step in self._steps]

    @cached_property
    def lines(self) -> dict[str, Values]:
        """Each source that can be measured, by key. Assumptions are `assumptions.<name>`."""
        case, earlier, measure = self.result.case, self.last_basis, self._last_measure
        lines = self._experience()
        before = self._as_carried(earlier)
        repriced = at_tuition_of(case, earlier)
        steps = {"tuition": (repriced, measure)}
        if self._carried_at is not None:
            steps = {"resimulation": (earlier, measure)} | steps
        if case.terms != earlier.terms:
            steps["plan_changes"] = replace(repriced, terms=case.terms), measure
        steps |= {f"assumptions.{x.change.key}": (x.case, x.measure) for x in self._steps}
        for key, (step, measure) in steps.items():
            after = _obligations(measure(step))
            lines[key], before = after - before, after
        if "behavior" in lines:
            already_paid = self._paid_at_new_tuition(repriced)
            lines["tuition"] += already_paid
            lines["behavior"] -= already_paid
        return lines | ({"model_change": self.model_change} if self.model_change else {})

    @property
    def reported(self) -> dict[str, float]:
        return self.described.reported_gains if self.described else {}

    @property
    def other(self) -> Values:
        """The residual."""
        explained = sum(self.lines.values(), Values(assets=sum(self.reported.values())))
        return Values.of(self.result) - self.expected - explained

    @property
    def total(self) -> float:
        """The whole change in surplus beyond interest, gain or not."""
        return self.result.surplus - self.expected.surplus

    @property
    def apart(self) -> dict[str, float]:
        """The lines that move the surplus and are no gain or loss."""
        keys = ["model_change", *["new_sales"] * self.first_year, "outside_contributions"]
        return {key: self.lines[key].surplus for key in keys if key in self.lines}

    @property
    def expected_surplus(self) -> float:
        return self.expected.surplus + sum(self.apart.values())

    @property
    def gain_for_year(self) -> float:
        return self.result.surplus - self.expected_surplus

    @property
    def new_contract_payments(self) -> float | None:
        """The part of the year's receipts that came from its sales, if the census tells."""
        if self.first_year:
            return self.asset_year.flows["contract_payments"]
        if not (self.sold and self.sold.any):
            return None
        if not np.isnan(self.sold.paid_in):
            return self.sold.paid_in
        if self.result.case.plan.sells_units and self.asset_year.statement.flows:
            # A file of units may hold no dollars. What came in beyond the installments bought them.
            return max(self._year.flows["contract_payments"] - self.expected_receipts.assets, 0)
        return None

    @property
    def payments(self) -> dict[str, tuple[float, float]]:
        """The year's cash flows by label, actual and expected, if both are known."""
        if not (
            self.detailed and self.asset_year.statement.flows and self.expected_payments.assets
        ):
            return {}
        actual = self._year.flows
        paid: tuple[FlowKind, ...] = ("tuition", "refunds", "expenses")
        if expected := self.last.expected:
            pairs = {FLOW_LABELS[k]: (-actual[k], -expected.flows[k].amount) for k in paid}
        else:
            total = -sum(actual[kind] for kind in paid)
            pairs = {"Tuition, refunds and expenses": (total, -self.expected_payments.assets)}
        received, due = actual["contract_payments"], self.expected_receipts.assets
        if new := self.new_contract_payments:
            existing = f"existing {self.result.case.plan.contract_noun}s"
            pairs[f"Payments received on {existing}"] = received - new, due
            pairs["Payments received on new sales"] = new, 0
        else:
            pairs["Contract payments received"] = received, due
        if expected and (scheduled := expected.flows.get("outside_contributions")):
            pairs["Outside contributions"] = actual["outside_contributions"], scheduled.amount
        return pairs

    def gain(self, key: str) -> float:
        """One line, or all the lines under it."""
        return sum(
            v.surplus for name, v in self.lines.items() if name.split(".")[0] == key or name == key
        )

    @property
    def _may_have_sold(self) -> bool:
        return self.sold.any if self.sold else self.result.case.plan.open

    @cached_property
    def _last_measure(self) -> Measure:
        """This year's stands in for one that is not known."""
        last, now = self.revalued or self.last, self.measure.simulator
        if not last.names_its_simulation:
            return self.measure if self.described or self._carried_at is not None else Measure()
        if last.simulation is None or not last.simulation.sets_liability:
            return Measure()
        simulator = now.variant if now else Simulator
        return Measure(simulator(last.simulation, self.last_basis.assumptions))

    @cached_property
    def _steps(self) -> list[Step]:
        case = self.result.case
        return list(assumption_steps(self.last_basis, self._last_measure, case, self.measure))

    @property
    def _carried_at(self) -> float | None:
        return self.projected.equivalent_return if self.projected else None

    def _as_carried(self, case: Case) -> Values:
        """Valued as last year's liability was carried forward, so that no sampling shows."""
        if self._carried_at is None:
            return _obligations(self._last_measure(case))
        return _obligations(value(case).at_return(self._carried_at))

    def _paid_at_new_tuition(self, repriced: Case) -> Values:
        """When the year ends after the fall term, that term has felt the tuition surprise too.

        The statement has no split by term or payout, so next year's payments stand in for it.
        """
        calendar = repriced.calendar
        if not calendar.first_term:
            return Values()
        assumed, actual = (
            value(case).of("tuition")[0].amounts[0] for case in (self.last_basis, repriced)
        )
        paid = self.asset_year.flows["tuition"] * self._growth("tuition")
        # Each earlier term was a year's increase cheaper than each of the new ones.
        increase = sum(repriced.tuition.values()) / sum(self.last.tuition.values())
        new_terms = calendar.first_term * increase
        share = new_terms / (new_terms + calendar.terms - calendar.first_term)
        return Values(assets=float(paid * share * (1 - assumed / actual)) if actual else 0)

    def _experience(self) -> dict[str, Values]:
        """The lines that compare the year's events with last year's assumptions."""
        everyone, year = self._as_carried(self.last_basis), self._year
        actual = {kind: flow * self._growth(kind) for kind, flow in year.flows.items()}
        lines, credited = {}, Values()
        if (sales := self._new_sales(everyone, actual)) is not None:
            lines["new_sales"] = sales
        if (gain := self._investment_gain(actual)) is not None:
            credited = self._credited_to_accounts(everyone)
            lines["investment"] = Values(assets=gain) + credited
        if self.projected and year.statement.flows:
            flows = self._projected_flows
            over = {k: paid - flows[k].with_interest for k, paid in actual.items() if k in flows}
            cash = over["tuition"] + over["refunds"] + over["contract_payments"]
            actual_values = everyone + Values(assets=cash) - (sales or Values()) - credited
            # Sales that cannot be told apart must not pass for behavior.
            if sales is not None or not self._may_have_sold:
                lines["behavior"] = actual_values - replace(Values.of(self.projected), assets=0)
            lines["expenses"] = Values(assets=over["expenses"] + actual["fees"])
        if actual["outside_contributions"]:
            lines["outside_contributions"] = Values(assets=actual["outside_contributions"])
        return lines | {key: Values(assets=x) for key, x in self._outside_the_fund() if x}

    def _new_sales(self, everyone: Values, actual: dict[FlowKind, float]) -> Values | None:
        if self.first_year:
            unrelated = actual["outside_contributions"] + actual["other"]
            return everyone + Values(assets=sum(actual.values()) - unrelated)
        case, sold, paid_in = self.last_basis, self.sold, self.new_contract_payments
        supplied = case.schedule is not None or case.contract_payments is not None
        if sold is None or paid_in is None or supplied:
            return None
        continuing = self._as_carried(replace(case, census=sold.continuing))
        return everyone - continuing + Values(assets=paid_in * self._growth("contract_payments"))

    def _investment_gain(self, actual: dict[FlowKind, float]) -> float | None:
        year, rate = self._year, self.assumed_return
        statement, last = year.statement, self.last.position
        if "investment_income" not in statement.flows:
            if statement.reported_return is None or last.assets is None:
                return None
            invested = last.assets - (last.other_receivables or 0)
            return (statement.reported_return - rate) * invested
        on_flows = sum(actual.values()) - sum(year.flows.values())
        if x := self.smoothed:
            # Fees are an expense or a part of the return as last year's valuation had them.
            fees = statement.flow("investment_expenses") if year.gross else 0
            opening = x.method.opening_value + self.restatement.assets
            return x.plan_income + x.plan_fees - fees - opening * rate - on_flows
        return year.income - year.opening * rate - on_flows

    def _credited_to_accounts(self, everyone: Values) -> Values:
        """The part of the market's surprise that passed to the accounts of continuing contracts."""
        earned = money_weighted_return(self._year)
        if earned is None or earned <= -1 or self.first_year:
            return Values()
        new = self.sold.new if self.sold else False
        as_assumed = had_they_earned(self.last_basis, self.assumed_return, earned, new)
        if as_assumed is self.last_basis:
            return Values()
        return everyone - self._as_carried(as_assumed)

    def _outside_the_fund(self) -> Iterator[tuple[str, float]]:
        """Changes in the assets that the statement of market value does not show."""
        last, growth = self.last.position, 1 + self.assumed_return
        if last.other_receivables is None or last.assets is None:
            return
        now = self.asset_year.statement.other_receivables
        yield (
            "receivables",
            now - last.other_receivables * growth + self._fee_on_receivables.with_interest,
        )
        if last.market_value is None:
            return
        gap = round(last.assets - last.other_receivables - last.market_value, 2)
        if not self.smoothed:
            yield "asset_method", -gap * growth
        elif not gap and abs(step := self.smoothed.method.opening_value - last.market_value) >= 1:
            yield "asset_method", step * growth


def _obligations(result: Result) -> Values:
    return replace(Values.of(result), assets=0)
