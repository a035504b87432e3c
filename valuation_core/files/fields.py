"""The kinds of value that params hold, read as an actuary writes them."""

import datetime
import math
import re
from textwrap import shorten
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    WithJsonSchema,
)

from valuation_core.files import dates

_NUMBER = re.compile(r"[+-]?\$?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d+)?")


class Params(BaseModel):
    """A block of params: frozen, with unknown keys refused."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    def __repr__(self) -> str:
        """What was written, and not every default. `model_dump()` gives it all."""
        given = (name for name in type(self).model_fields if name in self.model_fields_set)
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in given)
        return f"{type(self).__name__}({shorten(values, 400, placeholder=' ...')})"


def parse_amount(value: Any) -> float:
    """Read 1000000, 1,000,000, $1,000,000 or (1,000,000)."""
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    text = str(value).strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    if not (_NUMBER.fullmatch(text) and any(map(str.isdigit, text))):
        raise ValueError(f"{value!r} is not a number. Write it like 1,250,000 or 1250000.50.")
    return float(text.replace(",", "").replace("$", ""))


def _fraction(value: Any, bare_limit: float, largest: float = 1) -> float:
    """Read 3.3% or 0.033. A bare number past the limit may be a percentage missing its sign."""
    percent = isinstance(value, str) and value.strip().endswith("%")
    try:
        number = parse_amount(value.strip()[:-1] if percent else value)
    except ValueError:
        raise ValueError(f"{value!r} is not a rate. Write it like 3.3% or 0.033.") from None
    if percent:
        return round(number / 100, 14)
    if abs(number) <= bare_limit:
        return number
    if abs(number) <= largest:  # either reading is possible, so neither is advised
        raise ValueError(
            f"{number:g} could mean {number * 100:g}% or {number:g}%. "
            "Write the one that you mean, with its % sign."
        )
    as_fraction = f" or {number / 100:g}" * (abs(number) / 100 <= bare_limit)
    raise ValueError(f"{number:g} means {number * 100:g}%. Write {number:g}%{as_fraction}.")


def _date(value: Any) -> Any:
    """Read a date in any spelling that a table may use."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        return value
    text = re.sub(dates.TIME_OF_DAY, "", str(value).strip())
    try:
        date = dates.parse_date(text, day_first=bool(dates.infer_day_first([text])))
    except ValueError as error:
        raise ValueError(f"{value} {error}") from None
    if dates.depends_on_order(text):
        other = dates.parse_date(text, day_first=True)
        raise ValueError(
            f"{value} could be {date:%B} {date.day} or {other:%B} {other.day}. "
            f"Write {date} or {other}."
        )
    return date


def parse_rate(value: Any) -> float:
    rate = _fraction(value, bare_limit=0.3)
    if not -1 < rate <= 1:
        raise ValueError(f"{value} is not a yearly rate. Give one above -100% and up to 100%.")
    return rate


def _share(value: Any) -> float:
    share = _fraction(value, bare_limit=1)
    if not 0 <= share <= 1:
        raise ValueError(f"{value} is not a share. Give one from 0% to 100%.")
    return share


def _small(value: Any) -> Any:
    """Where rates are usually under 1%, a bare 0.25 may as well be 0.25% as 25%."""
    _fraction(value, bare_limit=0.09)
    return value


def _ratio(value: Any) -> float:
    return _not_negative(_fraction(value, bare_limit=5, largest=20))


def _not_negative(value: float) -> float:
    if value < 0:
        raise ValueError(f"{value:g} is negative. Give zero or more.")
    return value


def _positive(value: float) -> float:
    if value <= 0:
        raise ValueError(f"{value:g} must be more than zero.")
    return value


def _written_as(title: str) -> WithJsonSchema:
    return WithJsonSchema({"type": ["number", "string"], "format": title})


_AS_PERCENT = PlainSerializer(
    lambda fraction: f"{fraction * 100:.12f}".rstrip("0").rstrip(".") + "%"
)

Amount = Annotated[float, BeforeValidator(parse_amount), _written_as("amount")]
Quantity = Annotated[Amount, AfterValidator(_not_negative)]
Positive = Annotated[Amount, AfterValidator(_positive)]
Rate = Annotated[float, BeforeValidator(parse_rate), _written_as("rate"), _AS_PERCENT]
Share = Annotated[float, BeforeValidator(_share), _written_as("share"), _AS_PERCENT]
Ratio = Annotated[float, BeforeValidator(_ratio), _written_as("ratio"), _AS_PERCENT]
SmallRate = Annotated[Rate, BeforeValidator(_small)]
SmallShare = Annotated[Share, BeforeValidator(_small)]
Date = Annotated[
    datetime.date,
    BeforeValidator(_date),
    WithJsonSchema({"type": ["string", "integer"], "format": "date"}),
]
Year = Annotated[int, Field(ge=1900, le=2200)]
