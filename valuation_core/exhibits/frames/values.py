"""How a frame's labels and values are shown, when the author says and when not."""

import datetime
import math
import numbers
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from valuation_core.errors import UserError, suggest
from valuation_core.exhibits import formats, words
from valuation_core.exhibits.formats import Format
from valuation_core.exhibits.table import Cell, Figure

Style = Format | Callable[[Any], str]
_NAMED: dict[str, Style] = {
    "dollars": formats.DOLLARS,
    "cents": formats.CENTS,
    "millions": words.millions,
    "number": formats.COUNT,
    "percent": formats.PERCENT,
    "rate": formats.RATE,
    "year": formats.YEAR,
    "text": str,
}
_YEARS = range(1900, 2151)
_YEAR = re.compile(r"\b(year|yr|fy|fye|cohort|vintage)\b")
_CODE = re.compile(r"\b(id|zip|code|(contract|account|policy) (no|number))\b")
_QUANTITY = re.compile(
    r"\$|\b(amount|assets|balance|benefits?|contracts|cost|count|dollars|expenses?|fees?|liability"
    r"|n|number|paid|payments?|premium|price|refunds?|students|total|tuition|units|value)\b"
)
_FRACTION = re.compile(
    r"\b(allocation|funded|growth|increase|inflation|probability|rates?|ratio|returns?|share"
    r"|weight|yield)\b"
)
_NO_FRACTION = re.compile(r"%|\$|\b(percent|percentage|pct|bps?|points|sharpe|factor|per|price)\b")
_AVERAGE = re.compile(r"\b(age|average|avg|bps?|duration|factor|mean|median|per|rates?|ratio)\b")
_BALANCE = re.compile(r"\b(beginning|boy|closing|cumulative|end|ending|eoy|opening|start)\b")
_MOST_PLACES = 4


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) and not isinstance(
        value, bool | np.timedelta64
    )


def is_missing(value: Any) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def in_words(value: Any) -> str:
    """A label, or any value that is not a figure."""
    if is_missing(value):
        return ""
    match value:
        case bool() | np.bool_():
            return "Yes" if value else "No"
        case datetime.datetime() if value.time() != datetime.time():
            return f"{words.long_date(value)}, {value:%H:%M}"
        case datetime.date():
            return str(words.long_date(value))
        case datetime.timedelta() if not value.seconds:
            return f"{value.days:,} day{'s' * (value.days != 1)}"
        case pd.Interval():
            low = "Over " * (not value.closed_left) + in_words(value.left)
            return f"{low} to {'under ' * (not value.closed_right)}{in_words(value.right)}"
        case float() | np.floating():
            return f"{value:.12g}"
        case tuple() | list():
            return ", ".join(filter(None, map(in_words, value)))
    return str(value)


def heading(label: object) -> str:
    """A name in code, such as fiscal_year, is set as words."""
    text = in_words(label)
    if not re.fullmatch(r"[a-z][a-z\d_]+", text):
        return text
    return re.sub(r"(?i)\bn?pv\b", lambda m: m[0].upper(), text.replace("_", " ").capitalize())


def figure_headings(name: str, labels: Sequence[Any]) -> list[str]:
    """Figures that head columns, such as the rates across a grid, as they would print down one."""
    style = usual_format(name, labels)
    if style.kind != "percent":
        return [in_words(label) for label in labels]
    return [str(words.percent(float(label), style.places)) for label in labels]


def are_years(values: Sequence[Any]) -> bool:
    return bool(values) and all(is_number(x) and x % 1 == 0 and int(x) in _YEARS for x in values)


def usual_format(name: str, values: Sequence[Any]) -> Format:
    """What a column's heading and values call for."""
    figures = [float(x) for x in values if is_number(x) and math.isfinite(x)]
    if not figures:
        return formats.TEXT
    name, largest = _plain(name), max(map(abs, figures))
    whole = all(x.is_integer() for x in figures)
    if are_years(figures) and (_YEAR.search(name) or not _QUANTITY.search(name)):
        return formats.YEAR
    if whole and _CODE.search(name):
        return formats.YEAR
    limit = 3 if re.search("ratio|funded", name) else 1
    if not whole and largest <= limit and _FRACTION.search(name) and not _NO_FRACTION.search(name):
        return Format("percent", max(1, min(2, _places([100 * x for x in figures]))))
    return Format("number", _places(figures))


def adds_up(name: str, style: Format, values: Sequence[Any], by_year: bool) -> bool:
    """Whether a column's sum means anything: not for years, averages or rates, but for shares."""
    if by_year and _BALANCE.search(_plain(name)):
        return False
    if style.kind == "percent":
        return math.isclose(sum(x for x in values if is_number(x)), 1, abs_tol=0.002)
    return style.kind in ("dollars", "number") and not _AVERAGE.search(_plain(name))


def _plain(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).lower()


def _places(figures: Sequence[float]) -> int:
    """Those that were typed, or for computed figures enough to tell them apart."""
    largest = max(map(abs, figures))
    most = 2 if largest >= 1000 else _MOST_PLACES
    for places in range(most + 1):
        if all(math.isclose(x, round(x, places), rel_tol=1e-13) for x in figures):
            return 2 if places and largest >= 1000 else places
    if largest < 1:
        return min(10, max(3, 2 - math.floor(math.log10(largest))))
    return 0 if largest >= 1000 else 2


def usual_cell(value: Any, style: Format) -> Cell:
    """A ratio among large amounts keeps its decimals, or 0.526 would print as 1."""
    if not is_number(value):
        return in_words(value) or None
    if style == formats.COUNT and abs(value) < 10 and round(value, 3) % 1:
        return Figure(float(value), Format("number", _places([float(value)])))
    return float(value)


def read_style(given: Any) -> Style:
    """One of our formats or its name, any function, or a pattern such as "{:.2%}"."""
    for name, style in _NAMED.items():
        if given == name or (callable(given) and given is getattr(words, name, None)):
            return style
    if isinstance(given, Format) or callable(given):
        own: Style = given
        return own
    text = str(given)
    if "{" in text:
        return text.format
    if re.fullmatch(r"\$?[+,_]*(\.\d+)?[dfeg%]?", text):
        return f"{'$' * text.startswith('$')}{{:{text.removeprefix('$')}}}".format
    if re.search(r"%[.\d]*[df]$", text) and "%m" not in text and "%b" not in text.lower():
        return lambda value: text % value
    if re.search(r"%[YybBm]", text):
        return f"{{:{text}}}".format
    hint = suggest(text, _NAMED)
    raise UserError.at("", f'{text!r} is not a format. {hint} A pattern is written "{{:,.2f}}".')


def written_cell(value: Any, text: str, usual: Format) -> Cell:
    """The author's own spelling, with the number and its nearest format for the workbook."""
    if not is_number(value) or not text:
        return text or None
    if digits := re.search(r"\d[\d,]*(?:\.(\d+))?", text):
        places, shown = len(digits[1] or ""), float(digits[0].replace(",", ""))
        for scale in (100, 1) if "%" in text else (1,):
            if abs(abs(float(value)) * scale - shown) <= 0.51 * 10**-places:
                if scale == 100:
                    usual = Format("percent", places)
                elif "$" in text:
                    usual = Format("dollars", places)
                elif usual != formats.YEAR or text != digits[0] or "," in text:
                    usual = Format("number", places)
                break
    return Figure(float(value), usual, text)
