"""What a database or a mainframe prints is an ordinary table."""

import pytest

VALUES = {
    "id": ["007", "008"],
    "school": ["North State", None],
    "purchase_date": ["2024-06-30", None],
    "paid_in": [1250.5, None],
}
DUMPS = {
    "psql": """\
 id  |   school    | purchase_date | paid_in
-----+-------------+---------------+---------
 007 | North State | 2024-06-30    | 1250.50
 008 |             |               |
(2 rows)

Time: 0.412 ms
""",
    "mysql": """\
mysql> select * from contracts;
+-----+-------------+---------------+---------+
| id  | school      | purchase_date | paid_in |
+-----+-------------+---------------+---------+
| 007 | North State | 2024-06-30    | 1250.50 |
| 008 | NULL        | NULL          |    NULL |
+-----+-------------+---------------+---------+
2 rows in set (0.00 sec)
""",
    "boxed": """\
┌─────┬─────────────┬───────────────┬─────────┐
│ id  │   school    │ purchase_date │ paid_in │
├─────┼─────────────┼───────────────┼─────────┤
│ 007 │ North State │ 2024-06-30    │ 1250.5  │
│ 008 │             │               │         │
└─────┴─────────────┴───────────────┴─────────┘
""",
    "copy": "id\tschool\tpurchase_date\tpaid_in\n007\tNorth State\t2024-06-30\t1250.50\n"
    "008\t\\N\t\\N\t\\N\n\\.\n",
    "sqlcmd": """\
id,school,purchase_date,paid_in
--,------,-------------,-------
007,North State,2024-06-30 00:00:00.000,1250.5000
008,NULL,NULL,NULL

(2 rows affected)
""",
    "oracle": """\
SQL> select id, school, purchase_date, paid_in from contracts;

ID  SCHOOL      PURCHASE_DATE    PAID_IN
--- ----------- ------------- ----------
007 North State 30-JUN-24\t  1250.5
\f
ID  SCHOOL      PURCHASE_DATE    PAID_IN
--- ----------- ------------- ----------
008

2 rows selected.

SQL> spool off
""",
    "db2": """\

ID  SCHOOL      PURCHASE_DATE              PAID_IN
--- ----------- -------------------------- ---------
007 North State 2024-06-30-00.00.00.000000   1250.50
008 -           -                                  -

  2 record(s) selected.
""",
}


def dates(*cells):
    return "id,purchase_date\n" + "".join(f"A,{cell}\n" for cell in cells)


@pytest.mark.parametrize("name", DUMPS)
def test_a_databases_listing_gives_the_values_of_a_clean_file(read, name):
    assert read.values(DUMPS[name]) == VALUES
    assert "says that it has" not in read.guesses()
    assert read.values(DUMPS[name].replace("North", "Nörth"))["paid_in"] == VALUES["paid_in"]


@pytest.mark.parametrize("name", ["psql", "mysql", "sqlcmd", "oracle", "db2"])
def test_a_listing_with_fewer_rows_than_it_states_is_doubted(read, name):
    content = DUMPS[name].replace("2 r", "3 r")
    assert "says that it has 3 rows, but 2 were found" in read.guesses(content)


def test_a_row_that_does_not_line_up_is_refused_without_quoting_it(read):
    message = read.refusal(DUMPS["db2"].replace("North State", "North SECRET"))
    assert message.startswith("t.csv, row 4  This row does not line up")
    assert "SECRET" not in message


@pytest.mark.parametrize(
    ("form", "cells"),
    [
        ("CYYMMDD", ["1240630", "0981105"]),
        ("CYYMMDD", ["1240630", "981105"]),
        ("YYMMDD", ["240630", "981105"]),
        ("MMDDYY", ["063024", "110598"]),
        ("MMDDYYYY", ["6302024", "11051998"]),
        ("DDMMYYYY", ["30062024", "05111998"]),
        ("YYYYDDD", ["2024182", "1998309"]),
        ("CYYDDD", ["124182", "098309"]),
        ("YYDDD", ["24182", "98309", "05001"]),
        ("", ["2024-182", "1998.309"]),
        ("", ["20240630120000", "19981105.0"]),
        ("", ["30JUN2024:00:00:00", "05-NOV-98 12.00.00.000000 AM"]),
        ("", ["Jun 30 2024 12:00:00:000AM", "Nov  5 1998 12:00AM"]),
    ],
)
def test_compact_dates_are_read_in_the_one_form_that_fits(read, form, cells):
    assert read.values(dates(*cells, ""))["purchase_date"][:2] == ["2024-06-30", "1998-11-05"]
    assert read.guesses() == (form and f"t.csv, column 'purchase_date'  Dates were read as {form}.")


def test_compact_dates_that_fit_two_forms_need_the_order(read):
    assert "could be YYMMDD or MMDDYY or DDMMYY" in read.refusal(dates("120311"))
    assert read.values(date_order="year_first")["purchase_date"] == ["2012-03-11"]
    assert read.values(date_order="month_first")["purchase_date"] == ["2011-12-03"]


def test_excels_numbers_are_not_taken_for_julian_dates(read):
    found = read.values(dates(45001, 45002, 45003))["purchase_date"]
    assert found == ["2023-03-16", "2023-03-17", "2023-03-18"]


def test_a_slip_among_compact_dates_is_refused(read):
    message = read.refusal(dates(1240630, 1230115, 1241330))
    assert "row 4, column 'purchase_date'  '1241330' is not a date in the form CYYMMDD" in message


def test_a_stand_in_for_no_date_is_blank_and_said_aloud(read):
    stand_ins = (
        "0000-00-00|0000-00-00 00:00:00|00/00/0000|00000000|0|99999999|99/99/9999|9999-12-31|"
        "12/31/9999|99991231|12319999|31DEC9999|1900-01-01|1/1/1900 0:00|19000101|1899-12-30|"
        "1/0/1900|00:00:00|12:00:00 AM|0001-01-01|1753-01-01|4712-12-31|2099-12-31|9999999|  /  /  "
    )
    for cell in stand_ins.split("|"):
        found = read.values(dates("2024-06-30", cell, cell))["purchase_date"]
        assert found == ["2024-06-30", None, None], cell
        assert read.guesses().endswith("no date, and was read as blank. Likewise in 1 more row.")


def test_a_real_date_at_a_years_end_is_no_stand_in(read):
    found = read.values(dates("31-DEC-99", "01-JAN-00", "1999-12-31"))["purchase_date"]
    assert found == ["1999-12-31", "2000-01-01", "1999-12-31"]


def test_a_stand_in_for_no_year_and_a_typed_na_are_said_aloud(read):
    assert read.values("id,entrance_year,count\nA,9999,#N/A\n")["entrance_year"] == [None]
    assert "stands for no year" in read.guesses()
    assert "'#N/A' may be a failed lookup" in read.guesses()
