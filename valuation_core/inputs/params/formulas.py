"""The one formula for every payment: an amount, or the greater or lesser of several."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from valuation_core.errors import suggest

BASES = ("tuition", "balance", "balance_at_fund_return", "paid_in", "nothing")
ACCOUNT_BASES = frozenset({"balance", "balance_at_fund_return", "paid_in"})
_PICKS = ("greater_of", "lesser_of")
_SHORTHANDS = {"tuition_value": "tuition", "account_balance": "balance"}
_AMOUNT = re.compile(r"(?:(?P<share>\S+?) ?(?P<sign>%?) of )?(?P<base>\S+)(?: at (?P<payout>.+))?")
_EXAMPLE = "{greater_of: [tuition, balance]}"
_MOST_PERCENT = 1000


@dataclass(frozen=True)
class Amount:
    """A base, or a share of one."""

    base: str
    share: float | None = None
    payout: str | None = None
    """Whose tuition it is, if not the contract's own."""
    is_cap: bool = False
    """Tuition that limits an account. It is the school's charge, so it never freezes."""

    @property
    def is_plain_tuition(self) -> bool:
        """The school's bill, and not an amount that the contract fixes."""
        return self == Amount("tuition")

    @property
    def amounts(self) -> tuple["Amount", ...]:
        return (self,)

    @property
    def bases(self) -> frozenset[str]:
        return frozenset({self.base} - {"nothing"})

    def replacing(self, change: Callable[["Amount"], "Formula"]) -> "Formula":
        return change(self)

    def written(self) -> str:
        share = "" if self.share is None else f"{self.share * 100:.12g}% of "
        return share + self.base + (f" at {self.payout}" if self.payout else "")


@dataclass(frozen=True)
class Choice:
    """The greater or the lesser of two or more formulas."""

    pick: Literal["greater_of", "lesser_of"]
    of: tuple["Formula", ...]

    @property
    def amounts(self) -> tuple[Amount, ...]:
        """Each one once, at any depth."""
        return tuple(dict.fromkeys(amount for each in self.of for amount in each.amounts))

    @property
    def bases(self) -> frozenset[str]:
        return frozenset(base for each in self.of for base in each.bases)

    def replacing(self, change: Callable[[Amount], "Formula"]) -> "Formula":
        return replace(self, of=tuple(each.replacing(change) for each in self.of))

    def written(self) -> dict[str, Any]:
        return {self.pick: [each.written() for each in self.of]}


Formula = Amount | Choice


def parse_formula(value: Any) -> Formula:
    """Read `90% of tuition at lowest` or `{lesser_of: [tuition, balance]}`."""
    if isinstance(value, Amount | Choice):
        return value
    if isinstance(value, str):
        return _amount(" ".join(value.split()))
    if isinstance(value, list | tuple):
        raise ValueError(f"is a list. Say which of its amounts is paid, as in {_EXAMPLE}.")
    if not isinstance(value, Mapping):
        raise ValueError(
            f"{'An empty item' if value is None else value} is not an amount. "
            "Name what it rests on, as in `balance` or `90% of tuition`."
        )
    for key in value:
        if key not in _PICKS:
            raise ValueError(f"{key} is not a way to choose. {suggest(str(key), _PICKS)}")
    if len(value) != 1:
        raise ValueError(
            "needs one of greater_of and lesser_of. For both, put one inside the other, "
            f"as in {{lesser_of: [200% of paid_in, {_EXAMPLE}]}}."
        )
    ((pick, options),) = value.items()
    if not isinstance(options, list | tuple) or len(options) < 2:
        raise ValueError(f"{pick} needs a list of two or more amounts, as in {_EXAMPLE}.")
    return Choice(pick, tuple(map(parse_formula, options)))


def _amount(text: str) -> Amount:
    if not (match := _AMOUNT.fullmatch(text)):
        raise ValueError(
            f"{text!r} is not an amount. Write it like `balance`, `90% of tuition`, "
            f"`tuition at PAYOUT` or {_EXAMPLE}. {suggest(text, BASES)}"
        )
    base = _SHORTHANDS.get(match["base"], match["base"])
    if base not in BASES:
        names = (*BASES, *_SHORTHANDS)
        raise ValueError(f"{base!r} is not a choice here. {suggest(base.lower(), names)}")
    if match["payout"] and base != "tuition":
        raise ValueError(f"{text!r} names a payout, but only tuition has one. Write {base} alone.")
    if match["share"] is None:
        return Amount(base, payout=match["payout"])
    if base == "nothing":
        raise ValueError(f"{text!r} is a share of nothing. Write `nothing` alone.")
    is_percent = match["sign"] and re.fullmatch(r"\d*\.?\d+", match["share"])
    if not is_percent or float(match["share"]) > _MOST_PERCENT:
        raise ValueError(
            f"{text!r} needs a percentage from 0% to {_MOST_PERCENT}%, as in `90% of {base}`."
        )
    return Amount(base, round(float(match["share"]) / 100, 14), match["payout"])


def with_caps_marked(formula: Formula) -> Formula:
    """In an outcome, a fixed amount of tuition beside an account in `lesser_of` is a cap."""
    if isinstance(formula, Amount):
        return formula
    limits = formula.pick == "lesser_of" and bool(formula.bases & ACCOUNT_BASES)

    def marked(each: Formula) -> Formula:
        if isinstance(each, Amount) and each.base == "tuition" and not each.is_plain_tuition:
            return replace(each, is_cap=limits)
        return with_caps_marked(each)

    return replace(formula, of=tuple(map(marked, formula.of)))


def _as_written(value: Any) -> str | Choice:
    """A single amount keeps its own words, so that a notebook can compare it with them."""
    formula = parse_formula(value)
    if isinstance(formula, Choice):
        return formula
    return value if isinstance(value, str) else formula.written()


WrittenFormula = Annotated[
    str | Choice,
    PlainValidator(_as_written),
    PlainSerializer(lambda value: value if isinstance(value, str) else value.written()),
    WithJsonSchema({"type": ["string", "object"], "format": "formula"}),
]


def is_formula(value: Any) -> bool:
    """Whether a block of params is a choice among amounts."""
    return isinstance(value, Mapping) and any(pick in value for pick in _PICKS)
