"""The `audit` block of valuation.yaml: what a review of another actuary's work needs."""

from typing import Annotated

from pydantic import Field

from valuation_core.files.fields import Params, Positive, Quantity, Rate, Share
from valuation_core.inputs.params.pricing import (
    ExpenseMethod,
    SelectRates,
)


class Reported(Params):
    """An actuary's results, as that actuary reported them."""

    assets: Quantity
    """Invested assets."""
    pv_contract_payments: Quantity = 0
    """The present value of future installments."""
    liability: Positive
    """The present value of tuition, refunds and expenses."""

    @property
    def total_assets(self) -> float:
        return self.assets + self.pv_contract_payments

    @property
    def surplus(self) -> float:
        return self.total_assets - self.liability

    @property
    def funded_ratio(self) -> float:
        return self.total_assets / self.liability


class Consultant(Params):
    """One investment consultant's outlook for the plan's mix of assets."""

    expected_return: Rate
    """The arithmetic mean for one year."""
    inflation: Rate
    """The price inflation within that return."""
    deviation: Annotated[Share, Field(gt=0)]
    """The standard deviation of one year's return."""
    stated_return: Rate | None = None
    """The consultant's own figure, where `expected_return` is an estimate that refines it."""


class CapitalMarkets(Params):
    """The outlooks against which the assumed return is tested."""

    inflation: Rate
    """Replaces each consultant's own, so that the outlooks can be compared."""
    horizons: tuple[Annotated[int, Field(ge=1, le=100)], ...] = Field(min_length=1)
    """In years. The first is how long the plan typically holds a purchaser's money."""
    consultants: dict[str, Consultant] = Field(min_length=1)
    """By name, as printed."""
    gross_of_expenses: bool | None = None
    """Whether the outlooks are before expenses. Without it, the report says neither."""
    time_invested: dict[str, dict[str, str]] = {}
    """A table in words of how long money is invested: by row, and then by column."""


class Runoff(Params):
    """The pattern of the fund's future payments, for an audit that has no census.

    Each list is scaled to the retained actuary's present value, so only its shape matters.
    """

    payments: tuple[Quantity, ...] = Field(min_length=1, max_length=100)
    """Benefits and expenses, from the first projected fiscal year on."""
    contract_payments: tuple[Quantity, ...] = Field((), max_length=100)
    """Installments, likewise."""


class Described(Params):
    """An assumption that is reviewed in words alone."""

    valuation: str
    """What the valuation assumes."""
    pricing: str = ""
    """What prices assume, if that is different."""


class AuditParams(Params):
    """An audit of the valuation and the prices that the rest of the file describes."""

    retained: Reported
    """The results of the plan's own actuary."""
    reviewing: Reported | None = None
    """The reviewing actuary's, if made elsewhere. Without it, they are computed from the census."""
    tolerance: Share
    """The largest difference in assets or a present value that counts as agreement."""
    capital_markets: CapitalMarkets | None = None
    """Consultants' capital market assumptions."""
    select_rates: SelectRates | None = None
    """An illustration of pricing by years since purchase."""
    expense_methods: dict[str, ExpenseMethod] = {}
    """Alternatives to the method in `pricing`, by name as printed."""
    ages: tuple[str, ...] = Field(("newborn", "grade_12"), min_length=1, max_length=4)
    """The ages at which examples are priced."""
    share_at_listed_schools: Share = 1
    """The share of benefits paid to the schools in the weighted average."""
    claims_reserves: tuple[Share, ...] = Field((), max_length=4)
    """Reserves to illustrate, as shares of the liability."""
    runoff: Runoff | None = None
    """Lets an audit with no census project the fund, and cost its recommendations."""
    other_return: Rate | None = None
    """The second return at which the fund is projected. Without it, the median outlook."""
    tuition_ranges: dict[str, Annotated[tuple[Rate, ...], Field(min_length=2, max_length=2)]] = {}
    """By tuition index, the range that the reviewer finds supported. Without it, the history's."""
    other_assumptions: dict[str, Described] = {}
    """Added to the table of assumptions, by name as printed."""
    yearly_expenses: Positive | None = None
    """What administration has lately cost in a year."""
    other_recommendations: dict[str, str] = {}
    """The reviewer's own, which are listed after those that are costed: the action, and why."""
