"""Why the surplus moved: each source of gain, found by revaluing step by step."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from valuation_core.arrays import Flags
from valuation_core.inputs.params.assets import FlowKind
from valuation_core.model.case import Case
from valuation_core.model.smoothing import Smoothed
from valuation_core.studies.gain_loss.asset_return import AssetYear
from valuation_core.studies.gain_loss.expected_year import ExpectedYear, Values
from valuation_core.studies.gain_loss.revaluation import AssumptionChange, assumption_changes
from valuation_core.studies.measure import Measure


@dataclass(frozen=True, eq=False, kw_only=True)
class GainLoss(ExpectedYear):
    """The year's change in surplus. A source that the data cannot measure stays in `other`."""

    measure: Measure
    smoothed: Smoothed | None = None
    new_contracts: Flags | None = None
    """Which rows of the case's census were sold during the year."""

    @cached_property
    def changes(self) -> list[AssumptionChange]:
        return list(assumption_changes(self.last_basis, self.result.case))

    @cached_property
    def lines(self) -> dict[str, Values]:
        """Each source that can be measured, by key. Assumptions are `assumptions.<name>`."""
        case, earlier = self.result.case, self.last_basis
        steps = {"tuition": replace(earlier, tuition=case.tuition)}
        if case.terms != earlier.terms:
            steps["plan_changes"] = replace(steps["tuition"], terms=case.terms)
        for change in self.changes:
            steps[f"assumptions.{change.key}"] = change.applied(list(steps.values())[-1])

        before = self._obligations(earlier)
        lines = self._experience(before)
        for key, step in steps.items():
            after = self._obligations(step)
            lines[key], before = after - before, after
        if "behavior" in lines:
            already_paid = self._paid_at_new_tuition(steps["tuition"])
            lines["tuition"] += already_paid
            lines["behavior"] -= already_paid
        return lines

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
        """The year's gain: the actual surplus less the expected."""
        return self.result.surplus - self.expected.surplus

    def gain(self, key: str) -> float:
        """One line, or all the lines under it."""
        return sum(
            v.surplus for name, v in self.lines.items() if name.split(".")[0] == key or name == key
        )

    @property
    def _may_have_sold(self) -> bool:
        new = self.new_contracts
        return self.result.case.plan.open if new is None else bool(new.any())

    def _obligations(self, case: Case) -> Values:
        return replace(Values.of(self.measure(case)), assets=0)

    def _paid_at_new_tuition(self, repriced: Case) -> Values:
        """When the year ends after the fall term, that term has felt the tuition surprise too.

        The statement has no split by term or payout, so next year's payments stand in for it.
        """
        calendar = repriced.calendar
        if not calendar.first_term:
            return Values()
        assumed, actual = (
            self.measure(case).of("tuition")[0].amounts[0] for case in (self.last_basis, repriced)
        )
        paid = self.asset_year.flows["tuition"] * self._growth("tuition")
        # Each earlier term was a year's increase cheaper than each of the new ones.
        increase = sum(repriced.tuition.values()) / sum(self.last.tuition.values())
        new_terms = calendar.first_term * increase
        share = new_terms / (new_terms + calendar.terms - calendar.first_term)
        return Values(assets=float(paid * share * (1 - assumed / actual)) if actual else 0)

    def _experience(self, everyone: Values) -> dict[str, Values]:
        """The lines that compare the year's events with last year's assumptions."""
        year = replace(self.asset_year, case=self.last_basis)
        actual = {kind: flow * self._growth(kind) for kind, flow in year.flows.items()}
        lines = {}
        if (sales := self._new_sales(everyone, actual)) is not None:
            lines["new_sales"] = sales
        if (gain := self._investment_gain(year, actual)) is not None:
            lines["investment"] = Values(assets=gain)
        if self.last.expected and year.statement.flows:
            flows = self.last.expected.flows
            over = {k: paid - flows[k].with_interest for k, paid in actual.items() if k in flows}
            cash = over["tuition"] + over["refunds"] + over["contract_payments"]
            actual_values = everyone + Values(assets=cash) - (sales or Values())
            # Sales that cannot be told apart must not pass for behavior.
            if sales is not None or not self._may_have_sold:
                lines["behavior"] = actual_values - replace(self.expected, assets=0)
            lines["expenses"] = Values(assets=over["expenses"] + actual["fees"])
        if actual["outside_contributions"]:
            lines["outside_contributions"] = Values(assets=actual["outside_contributions"])
        return lines

    def _new_sales(self, everyone: Values, actual: dict[FlowKind, float]) -> Values | None:
        if self._first_year:
            unrelated = actual["outside_contributions"] + actual["other"]
            return everyone + Values(assets=sum(actual.values()) - unrelated)
        case, new = self.last_basis, self.new_contracts
        supplied = case.schedule is not None or case.contract_payments is not None
        if new is None or not new.any() or case.census is None or supplied:
            return None
        sold = case.census[new]
        paid_in = float(sold.count @ np.where(np.isnan(sold.paid_in), sold.balance, sold.paid_in))
        if np.isnan(paid_in):
            return None
        continuing = self._obligations(replace(case, census=case.census[~new]))
        return everyone - continuing + Values(assets=paid_in * self._growth("contract_payments"))

    def _investment_gain(self, year: AssetYear, actual: dict[FlowKind, float]) -> float | None:
        statement, rate = year.statement, self.assumed_return
        if "investment_income" not in statement.flows:
            if statement.reported_return is None or self.last.position.assets is None:
                return None
            return (statement.reported_return - rate) * self.last.position.assets
        on_flows = sum(actual.values()) - sum(year.flows.values())
        if self.smoothed:
            opening = self.smoothed.method.opening_value + self.restatement.assets
            return self.smoothed.plan_income - opening * rate - on_flows
        return year.income - year.opening * rate - on_flows
