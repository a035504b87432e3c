"""Each way of writing a value reads as that value, or is refused with its cause."""

import pytest


def column(heading, *cells, separator=","):
    rows = "".join(f'{n}{separator}"{cell}"\n' for n, cell in enumerate(cells))
    return f"line{separator}{heading}\n{rows}"


@pytest.mark.parametrize(
    ("heading", "forms"),
    [
        (
            "paid_in",
            {"$1,234": 1234, "(1,234)": -1234, "($1,234.50)": -1234.5, "$ (12)": -12, "-$5": -5}
            | {"\u22125": -5, "5-": -5, "+5": 5, ".5": 0.5, "1.5E+03": 1500, "4,179*": 4179}
            | {"1 234 567": 1234567, "(1e-2)": -0.01, "-": 0, "$ -": 0, "\u2014": 0}
            | {"": None, ".": None, "N/A": None, "#N/A": None, "NULL": None},
        ),
        ("growth", {"4.25%": 0.0425, "4.25 %": 0.0425, "0.0425": 0.0425, "(11.8%)": -0.118}),
        (
            "purchase_date",
            dict.fromkeys(["2021-06-30", "6/30/2021", "06/30/21", "6-30-2021"], "2021-06-30")
            | dict.fromkeys(["44377", "44377.75", "20210630", "2021/6/30"], "2021-06-30")
            | dict.fromkeys(["30-Jun-21", "30JUN2021", "June 30, 2021"], "2021-06-30")
            | dict.fromkeys(["2021-06-30T23:00:00-05:00", "6/30/2021 1:05 PM"], "2021-06-30")
            | {"1/2/98": "1998-01-02", "": None, ".": None, "N/A": None, "-": None},
        ),
        (
            "entrance_year",
            dict.fromkeys(["2018", "2018-19", "2018-2019", "2018/19", "2018\u201319"], 2018)
            | {"Fall 2018": 2018, "Spring 2019": 2018, "2018.0": 2018, "1999-00": 1999, "": None},
        ),
        ("fiscal_year", dict.fromkeys(["2019", "FY2019", "fy 19", "2018-19", "FY2018-2019"], 2019)),
        (
            "type",
            dict.fromkeys([" UNIVERSITY 4 ", "University-4", "4-year university"], "university_4")
            | {"University 1 5": "university_1_5", "n/a": None},
        ),
        ("id", {"007": "007", "7": "7", " A-1 ": "A-1", "12E4": "12E4", "": None}),
    ],
)
def test_each_form_reads_as_its_value(read, heading, forms):
    assert read.values(column(heading, *forms))[heading] == list(forms.values())


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("paid_in", "about 5", "is not a number"),
        ("paid_in", "inf", "is not a number"),
        ("paid_in", "1e999", "is not a number"),
        ("paid_in", "(5", "is not a number"),
        ("paid_in", "(-5)", "is not a number"),
        ("paid_in", "5%", "is not a number"),
        ("paid_in", "12,34", "is a number only with a decimal comma"),
        ("growth", "4.25", "means 425%. Write 4.25% or 0.0425."),
        ("purchase_date", "2021-02-30", "is not a date on the calendar"),
        ("purchase_date", "2021", "is not a date"),
        ("purchase_date", "2921-12-31", "is not between 1900 and 2200"),
        ("entrance_year", "2018-20", "does not name two years in a row"),
        ("entrance_year", "2010-11-01", "is a date, not a year"),
        ("entrance_year", "FY2019", "is not an academic year"),
        ("fiscal_year", "2019.5", "is not a year"),
        ("type", "university_15", "is not a known type. Did you mean university_1_5?"),
        ("id", "1.23457E+15", "is a long id that a spreadsheet has rounded"),
    ],
)
def test_a_bad_cell_is_named_by_file_row_column_and_value(read, heading, cell, cause):
    message = read.refusal(column(heading, cell))
    assert message.startswith(f"t.csv, row 2, column '{heading}'  '{cell}' {cause}")


def test_one_decimal_comma_settles_a_semicolon_file(read):
    values = read.values("paid_in;growth\n1.234;4,25%\n1.234.567;0,03\n")
    assert values == {"growth": [0.0425, 0.03], "paid_in": [1234, 1234567]}


@pytest.mark.parametrize("separator", [";", "\t"])
def test_a_number_that_reads_either_way_needs_the_decimal_option(read, separator):
    content = column("paid_in", "12", "1,234", separator=separator)
    assert "row 3, column 'paid_in'  '1,234' could be in thousands" in read.refusal(content)
    assert read.values(content, decimal="point")["paid_in"] == [12, 1234]
    assert read.values(content, decimal="comma")["paid_in"] == [12, 1.234]


def test_a_dollar_sign_shows_that_a_comma_marks_thousands(read):
    assert read.values(column("paid_in", "$1,234", separator="\t"))["paid_in"] == [1234]


def test_mixed_decimal_marks_are_refused(read):
    message = read.refusal(column("paid_in", "1,5", "2,5", "3.5", separator=";"))
    assert "row 4, column 'paid_in'  '3.5' is a number only with a decimal point" in message


def test_dates_that_read_either_way_need_the_date_order_option(read):
    content = column("purchase_date", "01/02/2024")
    assert "Add `date_order: month_first`" in read.refusal(content)
    assert read.values(content, date_order="month_first")["purchase_date"] == ["2024-01-02"]
    assert read.values(content, date_order="day_first")["purchase_date"] == ["2024-02-01"]


def test_other_dates_settle_the_order_but_one_slip_does_not(read):
    values = read.values(column("purchase_date", "01.02.2024", "30.06.2021"))
    assert values["purchase_date"] == ["2024-02-01", "2021-06-30"]
    firsts = [f"{month}/1/2020" for month in range(2, 13)]
    assert "`date_order" in read.refusal(column("purchase_date", *firsts, "13/1/2020"))


def test_the_files_own_codes_are_mapped_even_after_excel_drops_their_zeros(read):
    codes = {"type": {"04": "university_4", "NA": "college_2"}, "count": {"one": 1}}
    values = read.values("type,count\n4,One\nna,2\ncollege_2,3\n", codes=codes)
    assert values == {"type": ["university_4", "college_2", "college_2"], "count": [1, 2, 3]}


def test_a_mapping_to_no_code_of_ours_is_refused(read):
    message = read.refusal("type\nU\n", codes={"type": {"U": "univ_4"}})
    assert "codes.type turns U into univ_4" in message


def test_all_bad_cells_are_reported_together_with_repeats_counted(read):
    content = "id,type,paid_in\n1,gold,x\n2,gold,5\n,gold,6\n4,college_2,7\n"
    lines = read.refusal(content, required=["id"]).splitlines()
    assert [line.split("  ")[0] for line in lines] == [
        "t.csv, row 4, column 'id'",
        "t.csv, row 2, column 'type'",
        "t.csv, row 2, column 'paid_in'",
    ]
    assert lines[1].endswith("Likewise in 2 more rows, from row 3.")


def test_a_long_list_of_bad_cells_is_cut_short_with_a_count(read):
    lines = read.refusal(column("paid_in", *(f"x{n}" for n in range(500)))).splitlines()
    assert lines[10:] == ["t.csv, column 'paid_in'  Not listed: 490 more bad cells."]
