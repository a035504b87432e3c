"""Figures and wording for inline expressions in prose."""

import datetime
from collections.abc import Callable, Collection, Iterable

from valuation_core.exhibits.formats import rounded

MINUS = "\N{MINUS SIGN}"
_NUMBER_WORDS = "no one two three four five six seven eight nine ten".split()  # noqa: SIM905


class Text(str):
    """Words that JupyterLab shows without quotation marks."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


class Omitted(Text):
    """Tells the build to leave out the rest of the cell."""

    __slots__ = ()


def only_if(condition: object) -> Text:
    """Open a Markdown cell with this to print the cell only when the condition holds."""
    return Text("") if condition else Omitted("[Not printed for this valuation] ")


def either(condition: object, if_true: str, if_false: str = "") -> Text:
    """Wording that depends on a result."""
    return Text(if_true if condition else if_false)


def number(value: float, places: int = 0) -> Text:
    """2,591"""
    shown = rounded(value, places)
    return Text(f"{MINUS if shown < 0 else ''}{shown.copy_abs():,}")


def dollars(value: float, places: int = 0) -> Text:
    """$63,026,944"""
    return Text(f"{MINUS if rounded(value, places) < 0 else ''}${number(abs(value), places)}")


def millions(value: float, places: int = 1) -> Text:
    """$63.0 million, or $2.92 billion. Below a million, the nearest thousand: $57,000."""
    if abs(value) < 1e3:
        return dollars(value)
    if abs(value) < 999_500:
        return dollars(float(rounded(value, -3)))
    if abs(rounded(value / 1e6, places)) >= 1000:
        return Text(f"{dollars(value / 1e9, places + 1)} billion")
    return Text(f"{dollars(value / 1e6, places)} million")


def told_apart(value: float, other: float) -> Text:
    """As `millions`, with more digits if it would print the same as a different amount."""
    for places in (1, 2, 3):
        if (shown := millions(value, places)) != millions(other, places):
            return shown
    return millions(value) if dollars(value) == dollars(other) else dollars(value)


def percent(value: float, places: int = 1) -> Text:
    """52.6%"""
    return Text(f"{number(value * 100, places)}%")


def rate(value: float) -> Text:
    """An assumption with the decimals that it needs: 2%, 3.3%, 4.25%."""
    return Text(f"{number(value * 100, 3).rstrip('0').rstrip('.')}%")


def long_date(day: datetime.date) -> Text:
    """June 30, 2021, whatever the locale."""
    months = "January February March April May June July August September October November December"
    return Text(f"{months.split()[day.month - 1]} {day.day}, {day.year}")


def academic_year(ending: int) -> Text:
    """2021-22, from the year in which it ends."""
    return Text(f"{ending - 1}\N{EN DASH}{ending % 100:02d}")


def counted(count: float, noun: str, plural: str = "") -> Text:
    """one year, three years, 2,591 contracts"""
    whole = int(rounded(count))
    amount = _NUMBER_WORDS[whole] if 0 <= whole < len(_NUMBER_WORDS) else number(whole)
    return Text(f"{amount} {noun if whole == 1 else plural or noun + 's'}")


def listed(items: Iterable[str], conjunction: str = "and") -> Text:
    """a, b and c"""
    *rest, last = list(items) or [""]
    return Text(f"{', '.join(rest)} {conjunction} {last}" if rest else last)


def is_covered(surplus: float) -> bool:
    """Whether there is no deficit. What arithmetic leaves, under half a cent, is none."""
    return surplus > -0.005


def surplus_or_deficit(surplus: float) -> Text:
    return either(is_covered(surplus), "surplus", "deficit")


def gain_or_loss(gain: float) -> Text:
    return either(gain >= 0, "gain", "loss")


def moved(before: float, after: float, show: Callable[[float], str]) -> Text:
    """rose from 72.7% to 75.4%; fell from ...; stayed at about ..."""
    if show(before) == show(after):
        return Text(f"stayed at {'' if before == after else 'about '}{show(after)}")
    return Text(f"{'rose' if after > before else 'fell'} from {show(before)} to {show(after)}")


def position_in_words(surplus: float) -> Text:
    """a deficit of $29.8 million"""
    return Text(f"a {surplus_or_deficit(surplus)} of {millions(abs(surplus))}")


def gain_in_words(gain: float) -> Text:
    """a loss of $835,000"""
    return Text(f"a {gain_or_loss(gain)} of {millions(abs(gain))}")


def better_or_worse(change: float) -> Text:
    """an improvement of $4.1 million"""
    return Text(f"{'an improvement' if change >= 0 else 'a decline'} of {millions(abs(change))}")


def span_in_words(shares: Collection[float], places: int = 1) -> Text:
    """3.1% to 4.6%, or just one of them if they print alike."""
    return Text(" to ".join(dict.fromkeys(percent(x, places) for x in (min(shares), max(shares)))))
