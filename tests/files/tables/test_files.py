"""Every way of saving a table gives the values of the clean file."""

import datetime
import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter
import xlwt

from valuation_core.files.tables import grid

CLEAN = """\
id,school,type,purchase_date,paid_in
007,Université,university_4,2004-03-15,21500.5
008,Delta,college_2,2005-11-02,1250
"""
VALUES = {
    "id": ["007", "008"],
    "school": ["Université", "Delta"],
    "type": ["university_4", "college_2"],
    "purchase_date": ["2004-03-15", "2005-11-02"],
    "paid_in": [21500.5, 1250],
}
HEADINGS = list(VALUES)
ROWS = [
    ["007", "Université", "university_4", datetime.datetime(2004, 3, 15), 21500.5],
    ["008", "Delta", "college_2", datetime.datetime(2005, 11, 2, 9, 30), 1250],
]


def save_xlsx(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for at, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(number, at, cell[0], None, cell[1])
                    else:
                        sheet.write(number, at, cell)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_each_usual_encoding_is_recognized(read, encoding):
    assert read.values(CLEAN.encode(encoding)) == VALUES


def test_windows_1252_is_noted_and_another_code_page_can_be_named(read):
    assert "Windows-1252" in read(CLEAN.encode("cp1252")).notes[0]
    assert read.values(CLEAN.encode("mac-roman"), encoding="mac-roman") == VALUES


@pytest.mark.parametrize(
    "content",
    [CLEAN.encode().replace(b"Delta", b"D\xe9lta"), b"id\n1\n" + "Университет".encode("cp1251")],
)
def test_a_mixed_or_foreign_encoding_is_refused_at_its_line(read, content):
    message = read.refusal(content)
    assert message.startswith("t.csv:3  This line is not UTF-8")
    assert "`encoding`" in message


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        CLEAN.replace(",", " , "),
        CLEAN.replace("Delta", ' "Delta" '),
        CLEAN.replace("Delta", "\xa0Delta\u200b"),
        CLEAN.replace("007", '="007"'),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", ",\n", 1),
        CLEAN.replace("5\n", "5,\n").replace("0\n", "0,\n"),
        "".join(f",{line}\n" for line in CLEAN.splitlines()),
    ],
)
def test_separators_line_ends_and_padding_change_nothing(read, content):
    assert read.values(content) == VALUES


def test_a_quoted_cell_may_hold_a_separator_a_quote_or_a_line_break(read):
    table = read('school,tuition\n"A, ""B""\nC",1\nD,2\n')
    assert list(table["school"]) == ['A, "B"\nC', "D"]
    assert table.row_numbers.tolist() == [2, 3]


@pytest.mark.parametrize(
    "rows", ['1,2,"open\n3,4,x\n5,6,y\n', '1,2,"\n3,4,"\n5,6,y\n', '1,2,"open\n']
)
def test_a_stray_quote_cannot_swallow_rows(read, rows):
    assert read.refusal("id,count,remark\n" + rows).startswith("t.csv, row 2  A quotation mark")


def test_an_unquoted_comma_is_refused_rather_than_shifting_cells(read):
    message = read.refusal("id,paid_in,count\n1,900,1\n2,1,250,\n3,800,1\n")
    assert message == (
        "t.csv, row 3  This row has 4 cells under 3 headings. "
        "Put quotes around any value that holds ','."
    )
    assert "row 2  This row has 3 cells" in read.refusal("id,paid_in\n1,1,250\n2,2,500\n")


def test_a_truncated_row_is_refused(read):
    assert "row 3  This row has 2 cells under 3" in read.refusal("id,paid_in,count\n1,900,1\n2,8")


def test_rows_that_all_end_at_their_last_value_are_filled_out_in_order(read):
    values = read.values("id,paid_in,count\n1,9\n2,8,1\n3,7\n4,6,2\n5,5,3\n")
    assert values["paid_in"] == [9, 8, 7, 6, 5]
    assert values["count"] == [None, 1, None, 2, 3]


def test_an_xlsx_table_may_start_anywhere_and_keeps_its_row_numbers(read):
    rows = [[None, *row] for row in [HEADINGS, *ROWS]]
    save_xlsx(
        read.path, Data=[[], ["Contracts"], *rows, [None, "Total", None, None, None, 22750.5]]
    )
    assert read.values() == VALUES
    assert read().locate(1, "paid_in") == "t.csv, row 5, column 'paid_in'"
    assert read().totals == {"paid_in": 22750.5}


def test_an_xls_file_is_read(read):
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="M/D/YY")
    sheet = book.add_sheet("Data")
    for number, row in enumerate([HEADINGS, *ROWS]):
        for at, cell in enumerate(row):
            sheet.write(number, at, cell, *[day] * isinstance(cell, datetime.datetime))
    book.save(str(read.path))
    assert read.values() == VALUES


def test_the_only_sheet_with_the_headings_is_found(read):
    save_xlsx(read.path, Cover=[["Contracts"]], Empty=[], Data=[HEADINGS, *ROWS])
    assert read.values() == VALUES
    assert read().locate(0, "id") == "t.csv, sheet 'Data', row 2, column 'id'"


def test_one_of_several_possible_sheets_must_be_named(read):
    save_xlsx(read.path, Prior=[HEADINGS, ROWS[0]], Current=[HEADINGS, *ROWS])
    assert "read them all with `sheet: [Prior, Current]`" in read.refusal()
    assert read.values(ignore="Prior") == VALUES
    assert read.values(sheet="current") == VALUES
    assert "Did you mean Current?" in read.refusal(sheet="Curent")


def test_a_formula_gives_its_value_and_an_error_is_not_taken_for_a_blank(read):
    save_xlsx(read.path, Data=[["id", "paid_in"], [1, ("=2+3", 5)]])
    assert read.values() == {"id": ["1"], "paid_in": [5]}
    save_xlsx(read.path, Data=[["id", "paid_in"], [1, 5], [2, ("=1/0", "#DIV/0!")]])
    assert "row 3, column 'paid_in'  The spreadsheet has #DIV/0!" in read.refusal()


def test_a_workbooks_own_numbers_do_not_depend_on_the_decimal_mark(read):
    save_xlsx(read.path, Data=[["paid_in"], [1.234], ["2,5"]])
    assert read.values(decimal="comma") == {"paid_in": [1.234, 2.5]}
    assert "add `decimal: comma`" in read.refusal()


def test_a_sheet_with_a_far_stray_cell_is_refused_before_it_fills_memory(read):
    with xlsxwriter.Workbook(read.path) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "id")
        sheet.write("XFD1048576", "x")
    assert "reaches cell XFD1048576" in read.refusal()


def test_parquet_columns_of_any_type_are_read(read):
    columns = dict(zip(HEADINGS, map(pa.array, zip(*ROWS, strict=True)), strict=True))
    columns["type"] = columns["type"].dictionary_encode()
    extra = {"count": [None, 2], "lists": [[1], [2]], "bytes": [b"\xff", b"\xfe"]}
    pyarrow.parquet.write_table(pa.table(columns | extra), read.path)
    assert read.values() == VALUES | {"count": [None, 2]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        ("", "The file is empty"),
        ("id,count\n", "headings but no rows"),
        ("1,2\n3,4\n", "Add a header row"),
        (b"PK\x03\x04 cut short", "cannot be opened as a workbook"),
        (b"PAR1 cut short", "Parquet file is damaged"),
        ("<html><table>", "Save it as .xlsx or CSV"),
        (b"id\n1\x002\n3\n", "t.csv:2  This line holds a NUL byte"),
    ],
)
def test_a_file_that_holds_no_table_says_why(read, content, cause):
    assert cause in read.refusal(content)


def test_too_many_rows_are_refused(read):
    assert "20,000,001 rows; the limit is 20,000,000" in read.refusal(
        b"id\n" + b"1\n" * (grid.MAX_ROWS + 1)
    )


def test_a_large_untidy_file_keeps_every_value_and_row_number(read):
    size = 60_000
    rows = (f'{n:06d},College 2,"${n + 0.25:,.2f}"\n' + "\n" * (n == 9) for n in range(size))
    total = size * (size - 1) / 2 + size / 4
    table = read(f"Title\nid,type,paid_in\n{''.join(rows)}Total,,{total}\n* Synthetic\n")
    assert table["paid_in"].tolist() == [n + 0.25 for n in range(size)]
    assert (table["id"][-1], table.row_numbers[-1]) == ("059999", size + 3)
    assert table.totals == {"paid_in": total}


def test_a_table_without_text_is_read_without_importing_pandas(read):
    read.path.write_text('Title\nyear,paid\n2019,"$1,200"\nTotal,1200\n')
    script = """
import pathlib, sys
from valuation_core.files.table_source import TableSource
assert "numpy" not in sys.modules
from valuation_core.files.tables import Field, read_table
fields = [Field("year", "year"), Field("paid", "number", additive=True)]
table = read_table(TableSource(file=sys.argv[1]), pathlib.Path(), fields, "t.csv")
print(table["paid"][0], "pandas" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script, read.path], capture_output=True, text=True)
    assert run.stdout == "1200.0 False\n", run.stderr
