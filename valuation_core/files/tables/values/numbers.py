"""Numbers as accountants write them, read a whole column at a time."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from valuation_core.files.tables.cells import (
    Floats,
    Mask,
    Strings,
    holds_any,
    is_empty,
    matches,
    to_numpy,
    where,
)

DASH = r"\$?[ \xa0]*[-\x{2013}\x{2014}\x{2212}]{1,2}[ ]*%?"
"""An accountant's zero."""

_SPACES = " \xa0\u202f\u2009"
_GROUPERS = _SPACES + "'\u2019"
_MINUS = "-\u2212\u2013"
_FOOTNOTE_MARKS = "*†‡¹²³"
_EITHER_WAY = r"[^0-9]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9]*"
_SAMPLE = 20_000
_DOLLARS = r"[^0-9]*\$[^0-9]*[0-9]+,.*"


def _pattern(mark: str) -> str:
    other = "," if mark == "." else "."
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{other}{_GROUPERS}]\d{{3}})+|\d+)"
    digits = rf"(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[+-]?\d+)?"
    gap, sign = f"[{_SPACES}]*", f"[{_MINUS}+]"
    forms = (
        rf"(?:{sign}{gap}\$?|\${gap}{sign}?)?{gap}{digits}{gap}[%$]?",
        rf"\$?{gap}\({gap}\$?{gap}{digits}{gap}(?:%{gap}\)|\)%?)",
        rf"\$?{gap}{digits}[{_MINUS}]",
    )
    return f"(?:{'|'.join(forms)}){gap}[{_FOOTNOTE_MARKS}]*"


def parse_numbers(texts: Strings, mark: str, *, rate: bool = False) -> Floats:
    """Each text's value, or NaN. Only a rate may have a % sign, and only an amount a $."""
    values = _bare(texts, ~is_empty(texts)) if mark == "." else None
    if values is None:
        plain = matches(texts, r"-?\d+(?:\.\d+)?" if mark == "." else r"-?\d+")
        values = np.empty(len(texts))
        values[plain] = to_numpy(where(texts, plain).cast(pa.float64()))
        values[~plain] = _parse_dressed(where(texts, ~plain), mark, rate)
    values[np.isinf(values)] = np.nan
    values += 0  # which turns -0 into 0
    return values


def _bare(texts: Strings, given: Mask) -> Floats | None:
    """The values, if every text that is given is a bare number."""
    texts = where(texts, given)
    try:
        texts[:100].cast(pa.float64())  # Arrow is slow to fail on a whole column
        numbers = to_numpy(texts.cast(pa.float64()))
    except pa.ArrowInvalid:
        return None
    if given.all():
        return numbers.copy()  # Arrow's cannot be changed
    values = np.full(len(given), np.nan)
    values[given] = numbers
    return values


def _parse_dressed(texts: Strings, mark: str, rate: bool) -> Floats:
    values = np.where(matches(texts, DASH), 0.0, np.nan)
    valid = matches(texts, _pattern(mark)) & ~_holding(texts, "$" if rate else "%")
    texts = where(texts, valid)
    digits = pc.utf8_trim(texts, "$()%+" + _MINUS + _SPACES + _FOOTNOTE_MARKS)
    digits = pc.replace_substring(digits, "," if mark == "." else ".", "")
    if holds_any(digits, _GROUPERS):
        digits = pc.replace_substring_regex(digits, f"[{_GROUPERS}]", "")
    if mark == ",":
        digits = pc.replace_substring(digits, ",", ".")
    numbers = to_numpy(digits.cast(pa.float64()))
    if holds_any(texts, _MINUS + "("):
        numbers = np.where(matches(texts, rf"\D*[{_MINUS}(].*|.*[{_MINUS}]\D*"), -numbers, numbers)
    if rate:
        numbers = np.where(_holding(texts, "%"), np.round(numbers / 100, 14), numbers)
    values[valid] = numbers
    return values


def infer_mark(columns: Sequence[Strings], separator: str) -> str | None:
    """The decimal mark that a text file's numbers show, or None if they do not settle it."""
    if separator == "," and not any(holds_any(texts, ",") for texts in columns):
        return "."
    points = commas = 0
    for texts in columns:
        # A sample is evidence enough: any number that contradicts it is then reported as bad.
        texts = where(texts, _holding(texts, ".") | _holding(texts, ","))[:_SAMPLE]
        as_point, as_comma = matches(texts, _pattern(".")), matches(texts, _pattern(","))
        points += int((as_point & (~as_comma | matches(texts, _DOLLARS))).sum())
        commas += int((as_comma & ~as_point).sum())
    # Outside a semicolon file, a lone 12,34 is more likely a slip than a decimal comma.
    if commas > points and (commas > 1 or separator == ";"):
        return ","
    return "." if separator == "," or points > commas else None


def reads_either_way(texts: Strings) -> Mask:
    """Which texts, like 1,234 or 1.234, depend on the decimal mark."""
    return matches(texts, _EITHER_WAY)


def _holding(texts: Strings, character: str) -> Mask:
    if not holds_any(texts, character):
        return np.zeros(len(texts), bool)
    return to_numpy(pc.match_substring(texts, character))
