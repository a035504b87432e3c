"""Dates written in digits alone, as mainframes keep them. A column's dates settle their form."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

_YEARS = range(1920, 2080)
_USUAL = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])\d\d|[1-9]\d{4}")
_LIKELY_SERIALS = range(27_395, 73_051)  # 1975 to 2099
_ENOUGH = 3


@dataclass(frozen=True)
class Form:
    """C counts centuries from 1900, and DDD days from January 1."""

    name: str
    order: str
    """The `date_order` that chooses it."""
    shortest: int
    """Kept as a number, a date loses its leading zeros."""

    def read(self, text: str) -> datetime.date | None:
        if not self.shortest <= len(text) <= len(self.name):
            return None
        text = text.zfill(len(self.name))
        parts = {run[1]: text[run.start() : run.end()] for run in re.finditer(r"(.)\1*", self.name)}
        year, day = int(parts["Y"]), int(parts["D"])
        if len(parts["Y"]) == 2:
            year += 1900 + 100 * int(parts.get("C", year < 50))
        if year not in _YEARS or ("C" in parts and year < 1950):
            return None
        if "M" not in parts:
            date = datetime.date(year, 1, 1) + datetime.timedelta(day - 1)
            return date if date.year == year else None
        try:
            return datetime.date(year, int(parts["M"]), day)
        except ValueError:
            return None


_SHORT_JULIAN = Form("YYDDD", "julian", 4)
_FORMS = (
    Form("CYYMMDD", "year_first", 6),
    Form("YYMMDD", "year_first", 5),
    Form("MMDDYYYY", "month_first", 7),
    Form("DDMMYYYY", "day_first", 7),
    Form("MMDDYY", "month_first", 5),
    Form("DDMMYY", "day_first", 5),
    Form("YYYYDDD", "julian", 7),
    Form("CYYDDD", "julian", 5),
)


def forms_of(texts: Sequence[str], order: str | None) -> list[Form]:
    """The forms that read the most of a column's dates, each giving different ones.

    There are none if most are in a form that needs no inference, such as 20240630 or Excel's 45473.
    """
    digits = [text for text in texts if text.isascii() and text.isdecimal()]
    if 2 * len(digits) <= len(texts):
        return []
    if _is_short_julian(digits, order):
        return [_SHORT_JULIAN]
    usual = sum(1 for text in digits if _USUAL.fullmatch(text))
    if usual == len(digits):
        return []
    readings = {form: tuple(map(form.read, digits)) for form in _FORMS}
    counts = {form: len(digits) - dates.count(None) for form, dates in readings.items()}
    most = max(counts.values())
    if most <= max(usual, len(digits) / 2):
        return []
    best = [form for form in _FORMS if counts[form] == most]
    asked = [form for form in _FORMS if form.order == order and counts[form] > len(digits) / 2]
    if asked:
        best = [max(asked, key=counts.__getitem__)]
    return list({readings[form]: form for form in reversed(best)}.values())[::-1]


def _is_short_julian(digits: Sequence[str], order: str | None) -> bool:
    """24182 is also Excel's number for a day in 1966."""
    if not all(len(text) in (4, 5) and _SHORT_JULIAN.read(text) for text in digits):
        return False
    if order == "julian":
        return True
    unlikely = all(int(text) not in _LIKELY_SERIALS for text in digits)
    return unlikely and len(digits) >= _ENOUGH and any(len(text) == 5 for text in digits)
