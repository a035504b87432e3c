"""The assumptions, and the overlay that replaces some of them."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import Field, field_validator, model_validator

from valuation_core.files.fields import (
    Amount,
    Params,
    Positive,
    Quantity,
    Rate,
    Ratio,
    Share,
    SmallRate,
    SmallShare,
    Year,
)
from valuation_core.inputs.params import formulas
from valuation_core.inputs.params.formulas import Choice, Formula, WrittenFormula
from valuation_core.inputs.params.rates import Rates

Months = Annotated[float, Field(ge=0, le=12)]
P = TypeVar("P", bound=Params)


def is_whole(shares: list[float]) -> bool:
    return abs(sum(shares) - 1) <= 1e-6


def require_whole(shares: list[float], what: str) -> None:
    if not is_whole(shares):
        raise ValueError(f"{what} add up to {sum(shares) * 100:g}%. They must add up to 100%.")


class Timing(Params):
    """When payments fall within the year, in months."""

    tuition: tuple[Annotated[float, Field(ge=0, lt=12)], ...] = Field((2, 6), min_length=1)
    """Months after July 1 of each term's payment: 2 is September 1."""
    refunds: Months = 6
    """Months into the fiscal year."""
    expenses: Months = 6
    """Months into the fiscal year."""
    contract_payments: Months = 6
    """Months into the fiscal year."""
    interest: Literal["compound", "simple"] = "compound"
    """How a payment earns interest for part of a year."""

    @field_validator("tuition")
    @classmethod
    def _in_order(cls, months: tuple[float, ...]) -> tuple[float, ...]:
        if list(months) != sorted(set(months)):
            raise ValueError("must list each term once, earliest first, as in [2, 6].")
        return months


class StartRates(Params):
    """When contracts of a given size begin to be used."""

    up_to_years: Positive | None = None
    """The largest contract in this band. Leave it out of the last band."""
    rates: tuple[Share, ...] = Field(min_length=1)
    """The share that begins in the entrance year, a year later, and so on."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        require_whole(list(self.rates), "The rates")
        return self


class Utilization(Params):
    """How contracts are drawn on."""

    share_using: Share = 1
    """The share of contracts that pay tuition from now on. The rest wait for a refund."""
    units_per_year: dict[str, Positive] = {}
    """By payout, the units used up by a full year's tuition, if not a contract year's."""
    units_drawn_per_year: Positive | None = None
    """The pace of use, if not a year of tuition each year. It leaves a unit's value alone."""
    part_term_units: dict[str, Positive] = {}
    """By payout, the units at which a final part term costs as much as a full one."""
    within_contract_years: bool = False
    """An n-year contract is used only in the n years that begin with its entrance year."""
    start_rates: tuple[StartRates, ...] = ()
    """Bands by contract size, smallest first. Without them, use begins at entrance."""
    overdue_start_rates: tuple[Share, ...] = ()
    """Of unused contracts past entrance, the share of those left that begins each year."""

    @model_validator(mode="after")
    def _tables_are_complete(self) -> Self:
        sizes = [band.up_to_years or float("inf") for band in self.start_rates]
        if sizes and (sizes != sorted(set(sizes)) or sizes[-1] != float("inf")):
            raise ValueError(
                "start_rates must run from the smallest up_to_years to a band without."
            )
        if self.overdue_start_rates and self.overdue_start_rates[-1] != 1:
            raise ValueError("overdue_start_rates must end with 100%, so that none is left over.")
        return self


class Dormancy(Params):
    """Contracts past entrance that are unused, or whose status is inactive."""

    share: Share
    """The share that is never used again."""
    anniversary: int = Field(ge=0, le=100)
    """They are refunded on this anniversary of entrance, or at once if it has passed."""


class Refunds(Params):
    """When unused units are refunded."""

    rates: tuple[SmallShare, ...] = ()
    """The share of contracts refunded in the entrance year, then of those left a year later, and
    so on, whether in use or not. The last rate continues."""
    after_years: int | None = Field(None, ge=1, le=100)
    """In the fiscal year that ends this many years after entrance. If null, at expiry or
    closure."""
    past_due: Literal["next_year", "at_closure"] = "next_year"
    """When that year has already passed."""
    dormant: Dormancy | None = None
    """A separate rule for contracts that show no use."""


class Outcome(Params):
    """Where a share of students goes, and what the contract then pays."""

    label: str
    """As printed."""
    share: Share
    """Of each year of tuition drawn."""
    pays: WrittenFormula = "tuition"
    """Plain `tuition` carries the bias load. A share of it, or a named payout, does not."""
    cap: Ratio | None = None
    """Short for the lesser of `pays` and this multiple of the payout's tuition."""
    types: tuple[str, ...] = ()
    """The contract types to which it applies, if not all. Each type's shares add up to 100%."""

    @property
    def formula(self) -> Formula:
        pays = formulas.parse_formula(self.pays)
        if self.cap:
            pays = Choice("lesser_of", (pays, formulas.Amount("tuition", self.cap)))
        return formulas.with_caps_marked(pays)

    def applies_to(self, contract_type: str) -> bool:
        return not self.types or contract_type in self.types

    @model_validator(mode="after")
    def _cap_applies(self) -> Self:
        if self.cap == 0:
            raise ValueError("has a cap of 0. Give more, or leave it out for no cap.")
        if self.cap and self.pays == "tuition":
            raise ValueError("has a cap, which only limits a balance. Add `pays: balance`.")
        return self


class Expenses(Params):
    """The cost of running the plan."""

    administrative: dict[Year, Quantity] = {}
    """Dollars by fiscal year: a straight line between the years given, and level outside them."""
    one_time: dict[Year, Amount] = {}
    """Further dollars in single fiscal years."""
    tuition_load: Share = 0
    """A share of each tuition payment."""
    per_contract: Quantity = 0
    """Dollars a year for each open contract, at valuation-date prices."""
    per_paying_contract: Quantity = 0
    """Further dollars a year for each contract that draws tuition."""
    growth_over_inflation: SmallRate = 0
    """Per-contract expenses grow at inflation plus this."""
    investment: SmallShare = 0
    """A share of each year's opening assets. Leave it out if the return is net of fees."""


class Assumptions(Params):
    """Everything that the valuation assumes about the future."""

    investment_return: Rates
    """A rate such as 5%, or one for each fiscal year. It is also the discount rate."""
    tuition_growth: dict[str, Rates]
    """By tuition index, and by the year in which the raised tuition's academic year ends."""
    bias_load: dict[str, Rate] = {}
    """By payout, the extra cost of students choosing schools that cost more than average."""
    crediting_rate: Rates = Rates.level(0)
    """Interest on account balances, by fiscal year."""
    inflation: Rates = Rates.level(0)
    """By fiscal year, for per-contract expenses."""
    utilization: Utilization = Utilization()
    """How contracts are drawn on."""
    outcomes: tuple[Outcome, ...] = ()
    """The mix of schools and rollovers. Without it, every year drawn pays tuition."""
    refunds: Refunds = Refunds()
    """When unused units are refunded."""
    cancellation_rates: dict[str, Annotated[tuple[SmallShare, ...], Field(min_length=1)]] = {}
    """Before entrance, by payment plan and whole years since purchase. The last rate continues."""
    forfeiture_rate: SmallShare = 0
    """The share of contracts given up with no refund in each year before entrance."""
    catch_up: bool = False
    """Delinquent contracts pay what they owe in larger installments by the June of entrance."""
    expenses: Expenses = Expenses()
    """The cost of running the plan."""
    timing: Timing = Timing()
    """When payments fall."""

    @field_validator("outcomes")
    @classmethod
    def _whole(cls, outcomes: tuple[Outcome, ...]) -> tuple[Outcome, ...]:
        named = dict.fromkeys(name for outcome in outcomes for name in outcome.types)
        for name in named:
            shares = [outcome.share for outcome in outcomes if outcome.applies_to(name)]
            require_whole(shares, f"The shares for {name}")
        if outcomes and not named:
            require_whole([outcome.share for outcome in outcomes], "The shares")
        return outcomes

    @property
    def leaves_units(self) -> bool:
        """Whether some units go undrawn, and wait for the refund year."""
        return self.utilization.share_using < 1 or self.utilization.within_contract_years

    @property
    def pays_balances(self) -> bool:
        """Whether any outcome depends on a contract's own account."""
        return any(outcome.formula.bases & formulas.ACCOUNT_BASES for outcome in self.outcomes)

    @property
    def outcomes_differ(self) -> bool:
        """Whether any is only for some contract types."""
        return any(outcome.types for outcome in self.outcomes)

    def outcomes_of(self, contract_type: str) -> tuple[Outcome, ...]:
        """A type that last year's basis did not know has no whole set, and so pays tuition."""
        its = tuple(outcome for outcome in self.outcomes if outcome.applies_to(contract_type))
        return its if is_whole([outcome.share for outcome in its]) else ()

    @property
    def formulas(self) -> dict[Formula, float]:
        """What a term pays, and the share of terms that pays it, where outcomes do not differ."""
        shares: dict[Formula, float] = {}
        for outcome in self.outcomes:
            shares[outcome.formula] = shares.get(outcome.formula, 0) + outcome.share
        return shares or {formulas.Amount("tuition"): 1.0}


def overlay(base: P, changes: Mapping[str, Any]) -> P:
    """A copy of a block of params with some values replaced, validated like the original."""
    return base.model_validate(_merged(base.model_dump(), changes)) if changes else base


def _merged(old: Any, new: Any, name: str = "") -> Any:
    if not (isinstance(old, dict) and isinstance(new, Mapping) and new):
        return new
    # A table by year is one value: merging two would keep years that the new one dropped.
    by_year = any(key == "ultimate" or str(key).isdigit() for key in new)
    if (by_year and name != "contract_types") or formulas.is_formula(old):
        return new
    if name == "contract_types":
        new = {str(code): terms for code, terms in new.items()}
    return old | {key: _merged(old.get(key), value, key) for key, value in new.items()}
