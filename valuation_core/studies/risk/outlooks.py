"""A projection in which events differ from the assumptions, with a valuation at each year end."""

from dataclasses import dataclass, replace

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.brief import brief
from valuation_core.inputs.params.outlooks import OutlookParams
from valuation_core.model.cash_flows import cash_flows
from valuation_core.model.economy import assumed_economy
from valuation_core.model.fund import Fund
from valuation_core.model.projection.project import project
from valuation_core.model.result import Result, first_negative, value


@brief("depletion_year")
@dataclass(frozen=True, eq=False)
class Outlook:
    """`actual` holds the payments as they turn out. Values stand now and at each year end."""

    actual: Result
    contributions: Floats
    assets: Floats
    liability: Floats
    pv_contract_payments: Floats

    @property
    def fiscal_years(self) -> Integers:
        return self.actual.fiscal_years

    @property
    def surplus(self) -> Floats:
        return self.assets + self.pv_contract_payments - self.liability

    @property
    def depletion_year(self) -> int | None:
        return first_negative(self.fiscal_years, self.assets[1:])

    @property
    def average_return(self) -> float:
        """The geometric mean of the actual returns."""
        return float(np.expm1(np.log1p(self.actual.fund.returns).mean()))


def outlook(base: Result, events: OutlookParams) -> Outlook:
    """`base` is the valuation; its fund's return is the one that later valuations assume."""
    case = base.case
    actual_case = case.contributing(events.outside_contributions).assuming(
        investment_return=events.investment_return or case.assumptions.investment_return,
        tuition_growth=case.assumptions.tuition_growth | events.tuition_growth,
    )
    actual = value(actual_case)
    if events.investment_return is None:
        actual = replace(actual, fund=base.fund)

    # Path n is the view from the nth year end: actual up to then, and as assumed afterward.
    years = len(actual.fiscal_years)
    past = np.arange(years) < np.arange(years + 1)[:, None]
    assumed, happened = assumed_economy(case, years), assumed_economy(actual_case, years)
    views = replace(
        assumed,
        investment_return=np.where(past, happened.investment_return, assumed.investment_return),
        tuition_growth={
            index: np.where(past, happened.tuition_growth[index], rates)
            for index, rates in assumed.tuition_growth.items()
        },
    )
    streams = cash_flows(case, project(case), views)
    solvent = np.diagonal(Fund(base.fund.returns, case.assumptions).solvent_fund(streams))
    installments = base.future_contract_payments
    return Outlook(
        actual, actual.contributions.amounts, actual.balances, solvent + installments, installments
    )
