"""Dates and years, one distinct text at a time. A text that cannot be read raises ValueError."""

import datetime
import re
from calendar import isleap
from collections.abc import Iterable
from functools import lru_cache

FIRST_YEAR, LAST_YEAR = 1900, 2200
_REMEMBERED = 1 << 15
"""One year's census has nearly the same dates as the last, and they are often read together."""

TIME_OF_DAY = (
    r"(?i)([T :] *\d{1,2}:\d\d(:\d\d([.,:]\d+)?)?|[- ]\d\d\.\d\d\.\d\d(\.\d+)?)"
    r" *([ap]\.?m\.?)? *(Z|UTC|[+-]\d\d(:?\d\d)?)?$"
)
BARE_MIDNIGHT = r"(?i)^(12:00(:00)? ?am|0?0:00(:00)?)$"
"""How Excel and Access show day zero."""

_EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)
_MAC_DAY_ZERO = datetime.date(1904, 1, 1)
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
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:t?\d{6}|\.0+)?",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]+)[-/., ]*{_YEAR}",
        rf"(?:[a-z]+,? )?(?P<month>[a-z]+)[-. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+{_YEAR}",
    )
]
_ISO = re.compile(r"(19|20)[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])")
_YEAR_LAST = re.compile(rf"(?P<first>\d\d?)([-/.])(?P<second>\d\d?)\2{_YEAR}")
_NTH_DAY = re.compile(r"(\d{4})[-./](\d{3})")
# Zeros, nines and empty masks; the ends of time in compact forms; Excel's first and last days.
_NO_DATE = re.compile(
    r"[-/. 0]+|[-/. ]*(9[-/. ]*){5,8}|0+-[a-zA-Z0]{3}-0+|(1231|3112)9999|0?101(1900|0001)"
    r"|0*10101|[19]991231|(99)?99365|1900001|-?1|2|2958465"
)
# The first and last days that databases and spreadsheets can hold, and those that people choose.
_END_YEARS = {
    0, 1, 100, 1000, 1111, 1601, 1753, 1800, 1858, 1899, 1900, 1901, 1904, 2079, 2099, 2100, 2199,
    2999, 3000, 4712, 9999,
}  # fmt: skip
_END_YEAR = re.compile("|".join(f"{year:04d}" for year in _END_YEARS))
_END_DAYS = {(0, 0), (1, 0), (1, 1), (1, 2), (6, 6), (9, 9), (11, 11), (11, 17), (12, 30), (12, 31)}
SERIAL = re.compile(r"([1-9]\d{4})([.,]\d+)?")
_ONE_YEAR = re.compile(r"(?:(fye?|ay|fall|autumn|spring)[ ']*)?(\d{4}|\d\d)(?:[.,]0+)?")
_TWO_YEARS = re.compile(r"(?:(?:fy|ay|sy) *)?(\d{4}) *[-/\u2010-\u2015] *(\d{4}|\d\d)")


@lru_cache(_REMEMBERED)
def parse_date(
    text: str, day_first: bool, *, year_first: bool = False, from_1904: bool = False
) -> datetime.date:
    """Read 2021-06-30, 6/30/2021, 30-Jun-21, June 30, 2021 or Excel's 44377."""
    if _ISO.fullmatch(text):  # the usual form, by a quicker way
        return datetime.date.fromisoformat(text)
    text = text.lower()
    if serial := SERIAL.fullmatch(text):
        day_zero = _MAC_DAY_ZERO if from_1904 else _EXCEL_DAY_ZERO
        return day_zero + datetime.timedelta(int(serial[1]))
    if (nth := _NTH_DAY.fullmatch(text)) and 0 < int(nth[2]) <= 365 + isleap(int(nth[1])):
        return datetime.date(_full_year(nth[1]), 1, 1) + datetime.timedelta(int(nth[2]) - 1)
    if not (parts := _parts(text, day_first, year_first)):
        raise ValueError("is not a date. Write it like 2021-06-30 or 6/30/2021.")
    year = _full_year(parts[0])
    try:
        return datetime.date(year, *parts[1:])
    except ValueError:
        first = "year" if year_first else "day" if day_first else "month"
        order = f", read with the {first} first" * bool(_YEAR_LAST.fullmatch(text))
        raise ValueError(f"is not a date on the calendar{order}. Correct it.") from None


def _parts(text: str, day_first: bool, year_first: bool = False) -> tuple[str, int, int] | None:
    """The year as it is written, the month and the day."""
    if found := _YEAR_LAST.fullmatch(text):
        month, day, year = found.group("first", "second", "year")
        if year_first and len(year) == len(month) == 2:
            year, month, day = month, day, year
        elif day_first:
            month, day = day, month
    elif found := next(filter(None, (form.fullmatch(text) for form in _UNAMBIGUOUS)), None):
        year, month, day = found.group("year", "month", "day")
    else:
        return None
    return year, int(month) if month.isdecimal() else _MONTHS.get(month, 0), int(day)


@lru_cache(_REMEMBERED)
def stands_for_no_date(text: str) -> bool:
    """Whether this is what a system writes where it must have a date and has none."""
    if _NO_DATE.fullmatch(text):
        return True
    if not _END_YEAR.search(text):  # spares nearly every date a second parsing
        return False
    return any(
        len(parts[0]) == 4 and int(parts[0]) in _END_YEARS and parts[1:] in _END_DAYS
        for day_first in (False, True)
        if (parts := _parts(text.lower(), day_first))
    )


def stands_for_no_year(text: str) -> bool:
    return re.fullmatch(r"(0+|9999)(\.0+)?", text) is not None


def infer_day_first(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first in dates like 01/02/2024, or None if they do not settle it."""
    day_first = month_first = either = 0
    for found in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        first, second = int(found["first"]), int(found["second"])
        day_first += second <= 12 < first
        month_first += first <= 12 < second
        either += first != second and 1 <= first <= 12 and 1 <= second <= 12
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
