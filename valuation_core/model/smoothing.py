"""The smoothed value of assets: gains and losses recognized in equal parts over several years."""

from dataclasses import dataclass

from valuation_core.brief import brief
from valuation_core.inputs.params.assets import Assets, FlowKind, Smoothing
from valuation_core.model.asset_year import AssetYear

ROUNDING = 2.5
"""Published statements are often a dollar or two out."""


@brief("value", "market_value")
@dataclass(frozen=True)
class Smoothed:
    """The method's steps for the whole fund, and the plan's share if the fund is a pool."""

    method: Smoothing
    year: int
    opening_value: float
    opening_market_value: float
    market_value: float
    cash_flow: float
    plan_cash_flow: float
    plan_fees: float = 0
    """Investment expenses that count as cash flow, because the assumed return is gross of them."""
    timing_interest: float = 0
    """Assumed interest on the cash flows, beyond half a year's at simple interest."""

    @property
    def market_income(self) -> float:
        return self.market_value - self.opening_market_value - self.cash_flow

    @property
    def average_value(self) -> float:
        """Cash flows fall at mid-year."""
        return self.opening_value + self.cash_flow / 2

    @property
    def assumed_income(self) -> float:
        return self.method.assumed_return * (self.average_value + self._gap) + self.timing_interest

    @property
    def _gap(self) -> float:
        """Last year's market value less its smoothed value, where income is expected on that."""
        on_market = self.method.expected_on == "market_value"
        return self.opening_market_value - self.opening_value if on_market else 0

    @property
    def bases(self) -> dict[int, float]:
        """The whole gain of each year that is being recognized, this year's first."""
        gains = self.method.bases | {self.year: self.market_income - self.assumed_income}
        recent = range(self.year, self.year - self.method.years, -1)
        return {year: gains[year] for year in recent if year in gains}

    def recognized(self, base: int, year: int) -> float:
        """The part of one year's gain that is recognized in another."""
        return self.bases[base] / self.method.years if 0 <= year - base < self.method.years else 0

    @property
    def recognized_gains(self) -> float:
        return sum(self.recognized(base, self.year) for base in self.bases)

    def deferred(self, year: int) -> float:
        """The gains still to be recognized after a year."""
        later = range(year + 1, self.year + self.method.years)
        return sum(self.recognized(base, each) for base in self.bases for each in later)

    @property
    def preliminary_value(self) -> float:
        return self.market_value - self.deferred(self.year)

    @property
    def released(self) -> float:
        """Any of last year's gap to market that its bases do not explain, as when a limit bound."""
        income = self.assumed_income + self.recognized_gains
        return self.preliminary_value - (self.opening_value + self.cash_flow + income)

    @property
    def was_limited(self) -> bool:
        """Whether last year's value stood at the limit that would explain what is released."""
        if self.method.corridor is None:
            return False
        gap = self.opening_market_value - self.opening_value
        limit = self.method.corridor * abs(self.opening_market_value)
        return abs(abs(gap) - limit) <= ROUNDING and self.released * gap <= 0

    @property
    def disagreement(self) -> float:
        """What is released with no limit to explain it: the opening value and the bases differ."""
        return 0 if self.was_limited or abs(self.released) <= ROUNDING else self.released

    @property
    def limits(self) -> tuple[float, float] | None:
        if self.method.corridor is None:
            return None
        width = self.method.corridor * abs(self.market_value)
        return self.market_value - width, self.market_value + width

    @property
    def value(self) -> float:
        low, high = self.limits or (self.preliminary_value, self.preliminary_value)
        return min(max(self.preliminary_value, low), high)

    @property
    def recognized_return(self) -> float:
        return _rate(self.value - self.opening_value - self.cash_flow, self.average_value)

    @property
    def market_return(self) -> float:
        return _rate(self.market_income, self.opening_market_value + self.cash_flow / 2)

    @property
    def plan_income(self) -> float:
        """A plan in a pool earns the pool's recognized return on its own average value."""
        if self.method.pool is None:
            return self.value - self.opening_value - self.cash_flow
        return self.recognized_return * (self.method.opening_value + self.plan_cash_flow / 2)

    @property
    def plan_value(self) -> float:
        return self.method.opening_value + self.plan_cash_flow + self.plan_income

    @property
    def limited(self) -> bool:
        """Whether the corridor binds."""
        return self.value != self.preliminary_value


def _rate(income: float, average_balance: float) -> float:
    return income / average_balance if average_balance else 0


def smooth(assets: Assets, year: int, dated: AssetYear | None = None) -> Smoothed | None:
    """Without the dated flows, the assumed return is taken to be net of investment expenses."""
    if not (method := assets.smoothing):
        return None
    rate = method.assumed_return
    fees = assets.flow("investment_expenses") if dated and dated.gross else 0
    flow = (assets.cash_flow if method.cash_flow is None else method.cash_flow) + fees
    opening, opening_market = method.opening_value, assets.opening or 0
    closing, whole_flow, whole_fees = assets.market_value, flow, fees
    if pool := method.pool:
        opening, opening_market = pool.opening_value, pool.opening_market_value
        # The pool's own investment expenses are not given, so they are taken as assumed.
        whole_fees = -dated.case.assumptions.expenses.investment * opening_market if dated else 0
        closing, whole_flow = pool.market_value, pool.receipts - pool.payments + whole_fees
    interest = 0.0
    if dated:
        flows: dict[FlowKind, float] = {"expenses": whole_fees}
        if dated.scheduled and not pool:
            flows["outside_contributions"] = assets.flow("outside_contributions")
        if method.timing == "as_assumed":
            flows = dated.flows
            interest = assets.flow("restatement") * rate / 2
        interest += sum(x * (dated.growth(kind, rate) - 1 - rate / 2) for kind, x in flows.items())
    return Smoothed(
        method, year, opening, opening_market, closing, whole_flow, flow, fees, interest
    )
