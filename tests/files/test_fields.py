"""A param is read as it was meant, and a refusal never advises another value."""

import datetime

import pytest
from pydantic import TypeAdapter, ValidationError

from valuation_core.files.fields import Date, Rate, Ratio, Share, SmallRate, SmallShare


def refusal(kind, value):
    with pytest.raises(ValidationError) as caught:
        TypeAdapter(kind).validate_python(value)
    return str(caught.value.errors()[0]["ctx"]["error"])


@pytest.mark.parametrize(
    ("kind", "bare", "readings"),
    [
        (SmallShare, 0.10, "10% or 0.1%"),
        (SmallShare, 1, "100% or 1%"),
        (SmallRate, -0.15, "-15% or -0.15%"),
        (Rate, 0.35, "35% or 0.35%"),
        (Ratio, 6, "600% or 6%"),
    ],
)
def test_a_bare_number_with_two_possible_readings_is_advised_neither(kind, bare, readings):
    assert f"could mean {readings}. Write the one that you mean" in refusal(kind, bare)


def test_a_spelling_that_would_itself_be_refused_is_not_advised():
    assert refusal(SmallShare, 15).endswith("Write 15%.")
    assert refusal(Share, 15).endswith("Write 15% or 0.15.")


@pytest.mark.parametrize(
    "written",
    [
        "2026-09-15",
        "9/15/2026",
        "15/9/26",
        "September 15, 2026",
        "15-Sep-26",
        20260915,
        46280,
        "15SEP2026",
        "2026-09-15 00:00:00",
    ],
)
def test_a_date_may_be_written_as_in_a_table(written):
    assert TypeAdapter(Date).validate_python(written) == datetime.date(2026, 9, 15)


def test_a_date_that_reads_two_ways_or_none_is_refused():
    assert "Write 2026-09-05 or 2026-05-09." in refusal(Date, "9/5/2026")
    assert "is not a date on the calendar" in refusal(Date, "2026-02-30")
