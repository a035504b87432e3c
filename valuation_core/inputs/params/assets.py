"""The asset statement, the smoothing method and the investment policy."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from valuation_core.files.fields import Amount, Params, Quantity, Rate, Share, Year
from valuation_core.inputs.params.assumptions import require_whole

FlowKind = Literal[
    "restatement",
    "contract_payments",
    "fees",
    "outside_contributions",
    "investment_income",
    "tuition",
    "refunds",
    "expenses",
    "investment_expenses",
    "other",
]
PAID_OUT: tuple[FlowKind, ...] = ("tuition", "refunds", "expenses", "investment_expenses")
FLOW_LABELS: dict[FlowKind, str] = {
    "restatement": "Restatement of the opening balance",
    "contract_payments": "Contract payments",
    "fees": "Fees collected",
    "outside_contributions": "Outside contributions",
    "investment_income": "Investment income",
    "tuition": "Tuition",
    "refunds": "Refunds",
    "expenses": "Administrative expenses",
    "investment_expenses": "Investment expenses",
    "other": "Other changes",
}


class Statement(Params):
    """A fund's market value, what it holds, and how it moved over the year."""

    heading: str = ""
    """The column heading, if not the date."""
    market_value: Amount
    """At the end of the year, without future contract payments."""
    holdings: dict[str, Amount] = {}
    """The market value by kind of asset; payables are negative."""
    opening: Amount | None = None
    """The market value a year earlier."""
    flows: dict[FlowKind, dict[str, Amount]] = {}
    """The year's movements: for each kind, an amount or a set of labeled amounts. Tuition,
    refunds and expenses are written as positive amounts."""

    @field_validator(
        "flows", mode="before", json_schema_input_type=dict[FlowKind, Amount | dict[str, Amount]]
    )
    @classmethod
    def _labeled(cls, flows: Any) -> Any:
        if not isinstance(flows, dict):
            return flows
        return {
            kind: lines if isinstance(lines, dict) else {FLOW_LABELS.get(kind, kind): lines}
            for kind, lines in flows.items()
        }

    @model_validator(mode="after")
    def _flows_make_sense(self) -> Self:
        if self.flows and self.opening is None:
            raise ValueError("has flows but no `opening`. Add the market value a year earlier.")
        for kind in PAID_OUT:
            if self.flow(kind) > 0:
                raise ValueError(f"has negative {kind}. Write payments as positive amounts.")
        return self

    def flow(self, kind: FlowKind) -> float:
        """The year's total of one kind; positive into the fund."""
        return sum(self.flows.get(kind, {}).values()) * (-1 if kind in PAID_OUT else 1)

    @property
    def cash_flow(self) -> float:
        """Every movement other than investment results."""
        invested = ("investment_income", "investment_expenses")
        return sum(self.flow(kind) for kind in self.flows if kind not in invested)


class Pool(Params):
    """The whole of a fund that this plan shares with other tiers."""

    opening_market_value: Amount
    """A year before the valuation date."""
    opening_value: Amount
    """The smoothed value a year before."""
    market_value: Amount
    """On the valuation date."""
    receipts: Amount
    """Contract payments and fees."""
    payments: Quantity
    """Tuition, refunds and expenses, as a positive amount."""


class Smoothing(Params):
    """Spreading of investment gains and losses."""

    years: int = Field(ge=1, le=30)
    """Each year's gain is recognized in this many equal parts."""
    corridor: Share | None = None
    """The smoothed value stays within this share of market value."""
    assumed_return: Rate
    """The return that was assumed for the year just ended."""
    expected_on: Literal["smoothed_value", "market_value"] = "smoothed_value"
    """The opening value on which that return is expected."""
    timing: Literal["mid_year", "as_assumed"] = "mid_year"
    """The year's cash flows earn half a year's simple interest, or are dated as the valuation
    dates them, with tuition in equal parts by term."""
    opening_value: Amount
    """This plan's smoothed value a year before."""
    bases: dict[Year, Amount] = {}
    """The whole gain or loss of each earlier fiscal year that is still being recognized."""
    pool: Pool | None = None
    """If the fund is shared, the pool is smoothed and this plan earns its recognized return."""
    cash_flow: Amount | None = None
    """This plan's net cash flow, if it differs from the asset statement's."""

    @model_validator(mode="after")
    def _flows_can_be_dated(self) -> Self:
        if self.timing == "as_assumed" and (self.pool or self.cash_flow is not None):
            raise ValueError(
                "cannot date a pool's flows or a net `cash_flow`, whose kinds are not given. "
                "Remove `timing`."
            )
        return self


class Mix(Params):
    """An asset allocation on one date."""

    heading: str
    """The column heading."""
    group: str = ""
    """A heading over neighboring columns."""
    weights: dict[str, Share]
    """By asset class."""
    expected_return: Rate | None = None
    """The investment adviser's figure, for display."""
    deviation: Share | None = None
    """The adviser's standard deviation, for display."""
    balance: Amount | None = None
    """The balance that the adviser expects, for display."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        require_whole(list(self.weights.values()), "The weights")
        return self


class Assets(Statement):
    """The fund on the valuation date."""

    other_receivables: Amount = 0
    """Counted as assets but not part of the market value."""
    reported_return: Rate | None = None
    """The year's return, used only when there are no flows to measure it from."""
    beside: tuple[Statement, ...] = ()
    """Statements printed beside this one, such as last year's or another tier's."""
    smoothing: Smoothing | None = None
    """Without it, assets are taken at market value."""
    deferred_losses: dict[Year, Amount] = {}
    """If given, the projection starts from the smoothed value and deducts each at the end of its
    fiscal year. Otherwise it starts from market value."""
    scheduled_contributions: dict[Year, Quantity] = {}
    """Appropriations that the law already provides, each at the start of its fiscal year. They
    enter the projection, and the funded position is shown with and without them."""
    state_contributions: Amount = 0
    """State money received to date and not yet returned, for the funding policy."""
    allocation: tuple[Mix, ...] = ()
    """The target mix, or a glide path."""
