"""Number formats, with the one rounding rule: halves go away from zero."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

DASH = "\N{EN DASH}"
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)  # digits enough for any float


@dataclass(frozen=True)
class Format:
    """How a value is shown. `scale` 1e6 shows it in millions."""

    kind: Literal["text", "dollars", "number", "percent", "year"]
    places: int = 0
    scale: float = 1


TEXT = Format("text")
YEAR = Format("year")
COUNT = Format("number")
DECIMAL = Format("number", 1)
DOLLARS = Format("dollars")
CENTS = Format("dollars", 2)
MILLIONS = Format("dollars", 1, 1e6)
PERCENT = Format("percent", 1)
RATE = Format("percent", 2)


def rounded(value: float, places: int = 0) -> Decimal:
    """Round as Excel does, to 15 significant digits first so that 2.675 gives 2.68."""
    if not math.isfinite(value):
        raise ValueError(f"a figure is {value}, which cannot be printed")
    return Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-places), context=_ROUNDING)


def shown_value(value: float, style: Format) -> Decimal:
    """The number that the reader sees: scaled and rounded."""
    return rounded(value * 100 if style.kind == "percent" else value / style.scale, style.places)


def accounting(value: float, style: Format, *, dollar_sign: bool = True) -> str:
    """A figure as tables and charts set it: negatives in parentheses, a dash for zero."""
    number = shown_value(value, style)
    if style.kind == "year":
        return str(number)
    if number == 0 and style.kind != "percent":
        return DASH
    sign = "$" if style.kind == "dollars" and dollar_sign else ""
    digits = f"{number.copy_abs():,}{'%' if style.kind == 'percent' else ''}"
    return f"{sign}({digits})" if number < 0 else f"{sign}{digits}"
