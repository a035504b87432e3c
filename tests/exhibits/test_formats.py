import datetime
import math

import pytest

from valuation_core.exhibits import words
from valuation_core.exhibits.formats import (
    CENTS,
    COUNT,
    DASH,
    DOLLARS,
    MILLIONS,
    PERCENT,
    RATE,
    YEAR,
    accounting,
    rounded,
)
from valuation_core.exhibits.words import MINUS


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (0.5, 0, "1"),
        (2.5, 0, "3"),
        (-2.5, 0, "-3"),
        (2.675, 2, "2.68"),
        (1.005, 2, "1.01"),
        (2.4999, 0, "2"),
    ],
)
def test_halves_round_away_from_zero(value, places, text):
    assert str(rounded(value, places)) == text


def test_a_runaway_figure_still_prints():
    assert accounting(1e30, CENTS) == "$1" + ",000" * 10 + ".00"


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_what_is_not_a_number_is_never_printed(value):
    with pytest.raises(ValueError, match="cannot be printed"):
        accounting(value, DOLLARS)
    with pytest.raises(ValueError, match="cannot be printed"):
        words.millions(value)


@pytest.mark.parametrize(
    ("value", "style", "text"),
    [
        (63_026_944.5, DOLLARS, "$63,026,945"),
        (-1234, DOLLARS, "$(1,234)"),
        (-0.4, DOLLARS, DASH),
        (12.345, CENTS, "$12.35"),
        (-29_850_000, MILLIONS, "$(29.9)"),
        (0.52650, PERCENT, "52.7%"),
        (-0.0425, RATE, "(4.25%)"),
        (-0.00001, PERCENT, "0.0%"),
        (2591, COUNT, "2,591"),
        (2025.0, YEAR, "2025"),
    ],
)
def test_figures_are_set_as_accountants_set_them(value, style, text):
    assert accounting(value, style) == text


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (words.dollars(-1234.5), f"{MINUS}$1,235"),
        (words.dollars(-0.4), "$0"),
        (words.millions(63_026_944), "$63.0 million"),
        (words.millions(-56_500), f"{MINUS}$57,000"),
        (words.millions(999_499), "$999,000"),
        (words.millions(999_500), "$1.0 million"),
        (words.millions(9_202), "$9,000"),
        (words.millions(865), "$865"),
        (words.percent(-0.0001), "0.0%"),
        (words.rate(0.02), "2%"),
        (words.rate(0.1), "10%"),
        (words.rate(0), "0%"),
        (words.rate(0.0425), "4.25%"),
        (words.long_date(datetime.date(2021, 6, 30)), "June 30, 2021"),
        (words.academic_year(2000), f"1999{DASH}00"),
        (words.counted(1, "year"), "one year"),
        (words.counted(0, "year"), "no years"),
        (words.counted(2591, "beneficiary", "beneficiaries"), "2,591 beneficiaries"),
        (words.listed([]), ""),
        (words.listed("abc", "or"), "a, b or c"),
        (words.surplus_or_deficit(-1), "deficit"),
        (words.gain_or_loss(1), "gain"),
        (words.moved(0.727, 0.754, words.percent), "rose from 72.7% to 75.4%"),
        (words.moved(0.754, 0.727, words.percent), "fell from 75.4% to 72.7%"),
        (words.moved(0.7541, 0.7542, words.percent), "stayed at about 75.4%"),
    ],
)
def test_wording_reads_the_same_in_print_and_in_a_notebook(words, text):
    assert str(words) == repr(words) == text


def test_only_if_omits_a_cell_when_its_condition_fails():
    assert words.only_if(True) == ""
    assert not isinstance(words.only_if(True), words.Omitted)
    assert isinstance(words.only_if(0), words.Omitted)
