"""plan.yaml: contract terms and report settings, which rarely change."""

import datetime
import re
from typing import Annotated, Any, Literal

from pydantic import Field, SerializerFunctionWrapHandler, field_validator, model_serializer

from valuation_core.files.fields import Params, Positive, Rate, Ratio, Share, Year
from valuation_core.inputs.params.formulas import Formula, WrittenFormula, parse_formula
from valuation_core.inputs.params.report import Firm

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_BODIES = re.compile(r"\b(Board|Committee|Commission|Council|Authority|Trustees)\b", re.IGNORECASE)
_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
GrowthCap = Annotated[Rate, Field(ge=0)]


class Unit(Params):
    """What contracts are counted in."""

    name: str = "years"
    """In the plural: years, semesters, credit hours or units."""
    per_year: Positive = 1
    """How many make one contract year, such as 2, 32 or 100."""
    sold_singly: bool | None = None
    """Purchasers buy any number, and may add to an account. Without it, true if `name` is units,
    or if every contract type is one year of more than four units."""


class Payout(Params):
    """A kind of school or benefit level, with its own value for a year of tuition."""

    label: str
    """As printed."""
    index: str
    """The tuition index that its value follows."""
    growth_cap: GrowthCap | None = None
    """The most by which the level paid rises in a year. It catches up when tuition rises less."""


class _ContractTerms(Params):
    refund: WrittenFormula = "account_balance"
    """What unused units pay from the entrance year on, or at closure."""
    cancellation: WrittenFormula = "balance"
    """What a contract pays when it is cancelled before entrance."""
    expires_after_years: int | None = Field(None, ge=1, le=100)
    """No tuition is paid after the fiscal year this many years after entrance. What is left is
    refunded in that year at the latest."""
    value_frozen_after_years: int | None = Field(None, ge=1, le=100)
    """Value stops growing with the academic year that ends this many years after entrance."""
    closes: Year | None = None
    """The fiscal year in which whatever remains is refunded."""
    part_terms_carry_over: bool = False
    """In a combination contract, units short of a full term pass to the next payout."""
    also_pays: tuple[str, ...] = ()
    """Payouts of which each term drawn also pays the same share of a year."""


class TypeTerms(_ContractTerms):
    """Terms that differ for one contract type. Any left out is the plan's, not the default."""

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self if name in self.model_fields_set}

    @model_serializer(mode="wrap")
    def _only_those_given(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in dump(self).items() if name in self.model_fields_set}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TypeTerms) and self.given == other.given


class Terms(_ContractTerms):
    """The contract rules that a law or the board can amend."""

    growth_caps: dict[str, GrowthCap] = {}
    """By payout. Under `amendments` and `prior`, it changes a payout's `growth_cap`."""
    contract_types: dict[str, TypeTerms] = {}
    """By type. Under `amendments` and `prior`, it changes a type's `terms` or `also_pays`."""

    @property
    def refund_formula(self) -> Formula:
        return parse_formula(self.refund)

    @property
    def cancellation_formula(self) -> Formula:
        return parse_formula(self.cancellation)

    def of(self, contract_type: str) -> "Terms":
        """Those that hold for one type."""
        own = self.contract_types.get(contract_type, TypeTerms())
        return self.model_copy(update=own.given | {"contract_types": {}})


class ContractType(Params):
    """A contract on sale, or once on sale."""

    label: str
    """As printed."""
    years: dict[str, Positive] = Field(min_length=1)
    """Years bought of each payout, in the order of use."""
    group: str = ""
    """A heading over neighboring types in tables."""
    also_pays: tuple[str, ...] = ()
    """Payouts of which each term drawn also pays the same share of a year, such as fees."""
    terms: TypeTerms = TypeTerms()
    """Terms that differ from the plan's, as for an earlier generation of contracts."""

    @property
    def full_label(self) -> str:
        return f"{self.group}, {self.label}" if self.group else self.label


class PaymentPlan(Params):
    """A way to pay for a contract."""

    label: str
    """As printed."""
    payments: int | Literal["to_entrance"] = 0
    """The number of installments; 0 for a lump sum."""
    per_year: Literal[1, 2, 4, 12] = 12
    """Installments a year."""


class PremiumBand(Params):
    """The explicit risk premium for new contracts at a given distance from the funding target."""

    margin: Rate
    """Funded ratio less target. Positive: at least this far above. Negative: at least this far
    below. Zero: whenever no other band applies."""
    premium: dict[str, Share]
    """By payout."""
    action: str = ""
    """Anything else that the board does in this band, as a sentence."""


class Appropriation(Params):
    """What the board asks of the legislature when the plan is below its target."""

    share: Share
    """Of the amount needed to reach the target."""
    urgent_share: Share | None = None
    """The share instead when depletion is near."""
    urgent_within_years: int = Field(5, ge=1, le=100)
    """How near, in years."""


class FundingPolicy(Params):
    """The board's funding target, and what it does when the plan is off target."""

    target: Ratio
    """The funded ratio aimed at."""
    adopted: Year | None = None
    """The first valuation year to which the policy applies."""
    risk_premiums: tuple[PremiumBand, ...] = ()
    """Bands of the premium added to new prices."""
    appropriation: Appropriation | None = None
    """Requests for state money."""
    return_state_money_above: Ratio | None = None
    """Past contributions go back to the state, so long as the funded ratio stays at this level."""
    provisions: dict[str, str] = {}
    """The whole policy in words, by heading, for the section `policy_statement`."""


class Plan(Params):
    """plan.yaml"""

    format: Literal[1]
    """The version of this file's format."""
    name: str
    """The plan's full name."""
    short_name: str
    """Its name in running text."""
    addressee: tuple[str, ...] = ("Board of Trustees",)
    """The lines that address the letter."""
    governing_body: str | None = None
    """Who acts on the report, as in "the Committee". Without it, it is read from `addressee`."""
    soundness_law: str | None = None
    """The law that asks for a finding of actuarial soundness, as it reads in a sentence."""
    firm: Firm = Firm()
    """Who prepares the report."""
    fiscal_year_end: str = "June 30"
    """The month and day of each valuation date."""
    open: bool = True
    """Whether contracts are still sold."""
    guarantor: str | None = None
    """Who must pay if the fund cannot, such as "the State"."""
    guarantee: str | None = None
    """A sentence on the legal backing of the contracts."""
    unit: Unit = Unit()
    """What contracts are counted in."""
    tuition_indexes: dict[str, str] = Field(min_length=1)
    """Each series of tuition increases, with its label. The first is the principal one."""
    payouts: dict[str, Payout] = Field(min_length=1)
    """What a year of a contract can buy."""
    contract_types: dict[str, ContractType] = Field(min_length=1)
    """By the code used in the census."""
    payment_plans: dict[str, PaymentPlan] = {}
    """By the code used in the census."""
    terms: Terms = Terms()
    """Rules on refunds, cancellations, expiry, frozen values and closure."""
    provisions: dict[str, str] = {}
    """The program description: a heading and a paragraph for each provision."""
    funding_policy: FundingPolicy | None = None
    """The board's funding policy."""

    @field_validator("fiscal_year_end")
    @classmethod
    def _month_and_day(cls, text: str) -> str:
        match = re.fullmatch(r"([A-Za-z]{3,})\.? +(\d{1,2})", text.strip().title())
        if not match:
            raise ValueError(f"{text!r} is not a month's name and a day. Write it like June 30.")
        for month, length in zip(MONTHS, _MONTH_LENGTHS, strict=True):
            if month.startswith(match[1]) and 1 <= int(match[2]) <= length:
                return f"{month} {int(match[2])}"
        raise ValueError(f"{text!r} is not a day of every year. Write it like June 30.")

    @property
    def board(self) -> str:
        """Who acts on the report: "the Board" or "the Committee", as the addressee is named."""
        if self.governing_body:
            return self.governing_body
        for line in self.addressee:
            if body := _BODIES.search(line):
                return f"the {body[0].title()}"
        return "the governing body"

    @property
    def sells_units(self) -> bool:
        """Whether purchasers buy any number of units, and not contracts of set sizes."""
        if self.unit.sold_singly is not None:
            return self.unit.sold_singly
        named = "units" in self.unit.name.lower().split()
        return named or (self._is_unsized and self.unit.per_year > 4)

    @property
    def contract_noun(self) -> str:
        """What the report counts: an "account" of units, or a "contract" of a set size."""
        return "account" if self.sells_units and self._is_unsized else "contract"

    @property
    def _is_unsized(self) -> bool:
        return all(sum(kind.years.values()) == 1 for kind in self.contract_types.values())

    @property
    def all_terms(self) -> Terms:
        """The terms, with those that are written under a payout or a contract type."""
        caps = {name: p.growth_cap for name, p in self.payouts.items() if p.growth_cap is not None}
        by_type = dict(self.terms.contract_types)
        for name, kind in self.contract_types.items():
            fees = {"also_pays": kind.also_pays} if kind.also_pays else {}
            if own := kind.terms.given | fees:
                by_type[name] = by_type.get(name, TypeTerms()).model_copy(update=own)
        gathered = {"growth_caps": self.terms.growth_caps | caps, "contract_types": by_type}
        return self.terms.model_copy(update=gathered)

    def valuation_date(self, year: int) -> datetime.date:
        month, day = self.fiscal_year_end.split()
        return datetime.date(year, MONTHS.index(month) + 1, int(day))
