"""Dates and years, one distinct text at a time. A text that cannot be read raises ValueError."""

import datetime
import re
from collections.abc import Iterable

FIRST_YEAR, LAST_YEAR = 1900, 2200

TIME_OF_DAY = (
    r"(?i)[T :] *\d{1,2}:\d\d(:\d\d([.,]\d+)?)? *([ap]\.?m\.?)? *(Z|UTC|[+-]\d\d(:?\d\d)?)?$"
)

_EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for length in (3, 4, None)
}
_YEAR = r"(?P<year>\d{4}|\d\d)"
_UNAMBIGUOUS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]+)[-/., ]*{_YEAR}",
        rf"(?:[a-z]+,? )?(?P<month>[a-z]+)[-. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+{_YEAR}",
    )
]
_ISO = re.compile(r"(19|20)[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])")
_YEAR_LAST = re.compile(rf"(?P<first>\d\d?)([-/.])(?P<second>\d\d?)\2{_YEAR}")
_SERIAL = re.compile(r"([1-9]\d{4})([.,]\d+)?")
_ONE_YEAR = re.compile(r"(?:(fye?|ay|fall|autumn|spring)[ ']*)?(\d{4}|\d\d)(?:[.,]0+)?")
_TWO_YEARS = re.compile(r"(?:(?:fy|ay|sy) *)?(\d{4}) *[-/\u2010-\u2015] *(\d{4}|\d\d)")


def parse_date(text: str, day_first: bool) -> datetime.date:
    """Read 2021-06-30, 6/30/2021, 30-Jun-21, June 30, 2021 or Excel's 44377."""
    if _ISO.fullmatch(text):  # the usual form, by a quicker way
        return datetime.date.fromisoformat(text)
    text = text.lower()
    if serial := _SERIAL.fullmatch(text):
        return _EXCEL_DAY_ZERO + datetime.timedelta(int(serial[1]))
    if found := _YEAR_LAST.fullmatch(text):
        month, day = found.group("second", "first") if day_first else found.group("first", "second")
    elif found := next(filter(None, (form.fullmatch(text) for form in _UNAMBIGUOUS)), None):
        month, day = found.group("month", "day")
    else:
        raise ValueError("is not a date. Write it like 2021-06-30 or 6/30/2021.")
    year = _full_year(found["year"])
    try:
        return datetime.date(year, _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        order = f", read with the {'day' if day_first else 'month'} first" * (
            found.re is _YEAR_LAST
        )
        raise ValueError(f"is not a date on the calendar{order}. Correct it.") from None


def infer_day_first(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first in dates like 01/02/2024, or None if they do not settle it."""
    day_first = month_first = either = 0
    for found in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        first, second = int(found["first"]), int(found["second"])
        day_first += second <= 12 < first
        month_first += first <= 12 < second
        either += depends_on_order(found[0])
    if month_first and month_first >= day_first:
        return False
    # Most real dates fall after the 12th, so a rare one is more likely a slip than evidence.
    return True if day_first and 4 * day_first >= either else None


def depends_on_order(text: str) -> bool:
    found = _YEAR_LAST.fullmatch(text)
    parts = {int(found["first"]), int(found["second"])} if found else set()
    return len(parts) == 2 and min(parts) >= 1 and max(parts) <= 12


def parse_year(text: str, academic: bool) -> int:
    """A fiscal year by its end, or an academic year by its start."""
    text = text.lower().rstrip("*†‡ ")
    if span := _TWO_YEARS.fullmatch(text):
        start = _full_year(span[1])
        if not str(start + 1).endswith(span[2]):
            raise ValueError("does not name two years in a row. Write it like 2018-19.")
        return start if academic else start + 1
    if single := _ONE_YEAR.fullmatch(text):
        prefix, digits = single.groups()
        allowed = ("ay", "fall", "autumn", "spring") if academic else ("fy", "fye")
        if prefix in allowed or (prefix is None and len(digits) == 4):
            return _full_year(digits) - (prefix == "spring")
    if _UNAMBIGUOUS[0].match(text) or re.fullmatch(r"[a-z]{3}-\d\d", text):
        raise ValueError(
            "is a date, not a year. Excel turns years like 2010-11 into dates; write 2010-2011."
        )
    example = "2018 or 2018-19" if academic else "2019 or FY2019"
    raise ValueError(f"is not {'an academic' if academic else 'a'} year. Write it like {example}.")


def _full_year(digits: str) -> int:
    """Two digits mean 1950 to 2049."""
    year = int(digits) if len(digits) == 4 else 1950 + (int(digits) - 50) % 100
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"is not between {FIRST_YEAR} and {LAST_YEAR}. Correct it.")
    return year
