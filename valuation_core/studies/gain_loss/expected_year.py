"""Last year's result, carried forward to where the plan was expected to stand today."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from valuation_core.inputs.params.assets import FlowKind
from valuation_core.inputs.params.history import Expectation, ExpectedFlow, Prior, YearEnd
from valuation_core.model.asset_year import AssetYear
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import PAID_OUT
from valuation_core.model.result import HALF_A_DOLLAR, Result
from valuation_core.studies.gain_loss.revaluation import on_last_basis


@dataclass(frozen=True)
class Values:
    """The three values of a valuation, or a change in them."""

    liability: float = 0
    pv_contract_payments: float = 0
    assets: float = 0

    @classmethod
    def of(cls, result: object) -> Self:
        return cls(*(getattr(result, name) for name in cls.__annotations__))

    @property
    def surplus(self) -> float:
        return self.assets + self.pv_contract_payments - self.liability

    def __add__(self, other: Self) -> Self:
        return type(self)(*(mine + getattr(other, name) for name, mine in vars(self).items()))

    def __sub__(self, other: Self) -> Self:
        return type(self)(*(mine - getattr(other, name) for name, mine in vars(self).items()))

    def __mul__(self, growth: float) -> Self:
        return type(self)(*(mine * growth for mine in vars(self).values()))


@dataclass(frozen=True, eq=False, kw_only=True)
class ExpectedYear:
    """The opening values, with the payments and the interest that last year's valuation assumed."""

    result: Result
    last: YearEnd
    asset_year: AssetYear
    described: Prior | None = None
    """Given when last year's valuation was made elsewhere."""
    revalued: YearEnd | None = None
    """Last year's inputs valued again, where an earlier release issued them."""

    @property
    def assumed_return(self) -> float:
        return self.last.assumptions.investment_return.at(self.result.case.year)

    @property
    def detailed(self) -> bool:
        """Whether enough is known of last year to follow each of the three values."""
        known_payments = self.described is None or self.described.expected_payments is not None
        return self.last.position.liability is not None and (known_payments or self.first_year)

    @property
    def opening(self) -> Values:
        position = self.last.position
        return Values(assets=position.net) if position.liability is None else Values.of(position)

    @property
    def restatement(self) -> Values:
        return Values(assets=self.asset_year.statement.flow("restatement"))

    @property
    def expected_receipts(self) -> Values:
        amount = self.described.expected_contract_payments if self.described else 0
        if self.last.expected:
            amount = self.last.expected.flows["contract_payments"].amount
        return Values(0, -amount, amount)

    @property
    def expected_payments(self) -> Values:
        amount = -(self.described.expected_payments or 0) if self.described else 0
        if self.last.expected:
            amount = sum(self.last.expected.flows[kind].amount for kind in PAID_OUT)
        return Values(amount, 0, amount)

    @cached_property
    def expected(self) -> Values:
        """Where the plan would stand had the year gone as assumed."""
        rate = self.assumed_return
        if self.last.expected:
            return Values.of(self.last.expected) + self.restatement * (1 + rate)
        return (
            (self.opening + self.restatement) * (1 + rate)
            + self.expected_receipts * self._growth("contract_payments")
            + self.expected_payments * self._growth("tuition")
        )

    @property
    def interest(self) -> Values:
        flows = self.expected_receipts + self.expected_payments
        return self.expected - self.opening - self.restatement - flows

    @property
    def projected(self) -> Expectation | None:
        """What this model would have expected, against which experience is measured."""
        return (self.revalued or self.last).expected

    @property
    def model_change(self) -> Values | None:
        """What the year end would show from the change of model alone, where that is known."""
        prior, issued = self.described, self.last.expected
        if prior and prior.restated_surplus is not None:
            gain = (prior.restated_surplus - self.opening.surplus) * (1 + self.assumed_return)
            return Values(liability=-gain)
        if prior and prior.parallel_surplus is not None:
            return Values(liability=prior.parallel_surplus - self.result.surplus)
        if not (self.revalued and self.projected and issued):
            return None
        now, then = (
            replace(Values.of(x), assets=sum(flow.with_interest for flow in x.flows.values()))
            for x in (self.projected, issued)
        )
        return now - then if max(map(abs, vars(now - then).values())) >= HALF_A_DOLLAR else None

    @property
    def restated_opening(self) -> float:
        """Last year's surplus on this year's model."""
        change = self.model_change or Values()
        return self.opening.surplus + change.surplus / (1 + self.assumed_return)

    @property
    def mixes_models(self) -> bool:
        """Whether the residual holds a change of model that cannot be told from experience."""
        return bool(self.described) and not self.first_year and self.model_change is None

    @cached_property
    def last_basis(self) -> Case:
        return on_last_basis(self.result.case, self.last)

    @property
    def first_year(self) -> bool:
        return self.described is not None and self.described.first_year

    @property
    def _fee_on_receivables(self) -> ExpectedFlow:
        """The projection took them to be invested. In fact they neither earned nor bore a fee."""
        fee = self.last.assumptions.expenses.investment if self.projected else 0
        fee *= self.last.position.other_receivables or 0
        growth = self._year.growth("expenses", self.assumed_return)
        return ExpectedFlow(amount=fee, with_interest=fee * growth)

    @cached_property
    def _projected_flows(self) -> dict[str, ExpectedFlow]:
        """Those expected of the invested fund."""
        if not self.projected:
            return {}
        paid, fee = self.projected.flows["expenses"], self._fee_on_receivables
        expenses = ExpectedFlow(
            amount=round(paid.amount + fee.amount, 6),
            with_interest=paid.with_interest + fee.with_interest,
        )
        return self.projected.flows | {"expenses": expenses}

    @property
    def _year(self) -> AssetYear:
        return replace(self.asset_year, case=self.last_basis)

    def _growth(self, kind: FlowKind) -> float:
        """Year-end value of $1 of actual flow, dated as last year's valuation dated its kind."""
        expected = self._projected_flows.get(kind)
        if expected and expected.amount:
            return expected.with_interest / expected.amount
        return self._year.growth(kind, self.assumed_return)
