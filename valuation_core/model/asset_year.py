"""The year's investment income against what an assumed return would have earned."""

from dataclasses import dataclass

import numpy as np

from valuation_core.inputs.params.assets import Assets, FlowKind
from valuation_core.model.case import Case
from valuation_core.model.fund import Fund


@dataclass(frozen=True)
class AssetYear:
    """The asset statement, with its flows dated by a case's timing."""

    statement: Assets
    case: Case
    scheduled: bool = False
    """The year's outside contributions were scheduled, and so came at its start."""

    @property
    def gross(self) -> bool:
        """A return is gross of investment expenses when they are assumed separately."""
        return self.case.assumptions.expenses.investment > 0

    @property
    def opening(self) -> float:
        return (self.statement.opening or 0) + self.statement.flow("restatement")

    @property
    def income(self) -> float:
        fees = 0 if self.gross else self.statement.flow("investment_expenses")
        return self.statement.flow("investment_income") + fees

    @property
    def flows(self) -> dict[FlowKind, float]:
        """Cash in and out, other than investment income; positive into the fund."""
        kinds: tuple[FlowKind, ...] = (
            "tuition", "refunds", "expenses", "contract_payments",
            "fees", "outside_contributions", "other",
        )  # fmt: skip
        flows = {kind: self.statement.flow(kind) for kind in kinds}
        flows["expenses"] += self.statement.flow("investment_expenses") if self.gross else 0
        return flows

    def growth(self, kind: FlowKind, rate: float) -> float:
        """Year-end value of $1 of one kind of flow. Those with no assumed date fall mid-year."""
        fund = Fund(np.array(rate), self.case.assumptions)
        months = getattr(self.case.assumptions.timing, kind, 6)
        if kind == "outside_contributions" and self.scheduled:
            months = 0
        times = self.case.calendar.tuition_times if kind == "tuition" else [months / 12]
        return float(np.mean([fund.growth(at) for at in times]))

    def income_at(self, rate: float) -> float:
        """What the opening assets and the dated flows would have earned."""
        on_flows = sum(flow * (self.growth(kind, rate) - 1) for kind, flow in self.flows.items())
        return self.opening * rate + on_flows
