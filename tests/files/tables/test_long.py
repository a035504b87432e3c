"""A long text file is read a stretch at a time, and its ids and amounts without seeking repeats."""

import numpy as np
import pytest

ROWS = 450_000
HEADINGS = "id,type,purchase_date,paid_in,name"
FIRST_ROW = 4
"""Beneath a title, a blank row and the headings."""


@pytest.fixture(scope="module")
def rows():
    """The second type, and most of the years, first appear after the first stretch."""
    return [
        f"{n:07d},{'college_2' if n >= 300_000 else 'university_4'},"
        f"{2000 + n // 20_000}-01-15,{n}.25,Name {n}"
        for n in range(ROWS)
    ]


def file_of(rows, changed, *foot):
    lines = [changed.get(n, row) for n, row in enumerate(rows)]
    return "\n".join(["Contracts in force", "", HEADINGS, *lines, *foot, ""])


def test_every_row_keeps_its_own_values_and_number(read, rows):
    remarks = {250_000: "Note: no contract has this number", 400_000: HEADINGS}
    table = read(file_of(rows, remarks, "Source: the administrator"))
    n = np.delete(np.arange(ROWS), list(remarks))
    assert np.array_equal(table.row_numbers, n + FIRST_ROW)
    assert table["id"].tolist() == [f"{each:07d}" for each in n]
    assert np.array_equal(table["type"], np.where(n >= 300_000, 2, 0))
    assert np.array_equal(table["paid_in"], n + 0.25)
    years = table["purchase_date"].astype("datetime64[Y]").astype(int) + 1970
    assert np.array_equal(years, 2000 + n // 20_000)
    assert list(map(str, table.ignored_rows)) == [
        "1 title row (row 1)",
        "2 footnotes (rows 250004, 450004)",
        "1 repeated heading (row 400004)",
    ]


def test_a_bad_value_is_listed_once_however_far_apart_its_rows_are(read, rows):
    bad = {n: f"{n:07d},lifetime,2020-01-15,unpaid,Name" for n in (7, 210_000, 440_000)}
    first, second = read.refusal(file_of(rows, bad)).splitlines()[-2:]
    assert "row 11, column 'type'" in first and "'lifetime' is not a known type" in first
    assert "row 11, column 'paid_in'" in second and "'unpaid' is not a number" in second
    assert all(x.endswith("Likewise in 2 more rows, from row 210004.") for x in (first, second))


def test_a_failed_lookup_among_many_amounts_is_told_once(read, rows):
    failed = {n: f"{n:07d},college_2,2020-01-15,#N/A,Name" for n in (7, 440_000)}
    table = read(file_of(rows, failed))
    assert np.flatnonzero(np.isnan(table["paid_in"])).tolist() == [7, 440_000]
    (guess,) = table.guesses
    assert guess.where == "t.csv, row 11, column 'paid_in'"
    assert guess.message.endswith("read as blank. Likewise in 1 more row.")


def test_a_long_run_of_short_rows_does_not_shift_the_rows_after_it(read, rows):
    short = {n: rows[n].rpartition(",")[0] for n in range(100_000, 170_000)}
    table = read(file_of(rows, short))
    assert np.array_equal(table["paid_in"], np.arange(ROWS) + 0.25)
    assert np.array_equal(table.row_numbers, np.arange(ROWS) + FIRST_ROW)
