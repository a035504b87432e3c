"""What a person sees in a sheet is what is read, or the workbook is refused with the cell."""

import zipfile

import pytest
import xlsxwriter

from tests.support.workbooks import ERRORS, UNCALCULATED, Error, Formatted, ods, xls, xlsb, xlsx
from valuation_core.files.tables.forms.workbook import xlsx as xlsx_survey

every_format = pytest.mark.parametrize("save", [xlsx, xlsb, xls, ods])
ROWS = [["id", "type", "paid_in"], ["A", "college_2", 5], ["B", "college_2", 7]]


def respell(path, *changes, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as file:
        parts = {name: file.read(name).decode() for name in file.namelist()}
    for old, new in changes:
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new)
    with zipfile.ZipFile(path, "w") as file:
        for name, text in parts.items():
            file.writestr(name, text)


@every_format
@pytest.mark.parametrize("error", ERRORS)
def test_an_error_is_refused_in_a_column_that_is_read_and_in_no_other(read, save, error):
    save(read.path, [["id", "remark", "paid_in"], ["A", Error(error), 5], ["B", "x", Error(error)]])
    assert read.refusal() == (
        f"t.csv, row 3, column 'paid_in'  The spreadsheet has {error} here. "
        "Mend the cell in Excel and save it."
    )


@pytest.mark.parametrize("large", [0, 10**9])
@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ([('<c r="B2" t="e">', "<c t = 'e'\n r='B2' >")], "#N/A"),
        ([(f' r="{each}"', "") for each in ("A1", "B1", "A2", "B2", "1", "2")], "#N/A"),
        ([("<f>NA()</f>", ""), ("#N/A", "&#35;N/A")], "#N/A"),
        ([("<", "<x:"), ("<x:/", "</x:"), ("<x:?", "<?"), ("xmlns=", "xmlns:x=")], "#N/A"),
        ([("#N/A", "#SPILL!")], "#SPILL!"),
        ([(' t="e"', ""), ("<f>NA()</f><v>#N/A</v>", '<f t="shared" si="0"/>')], "an uncalculated"),
    ],
)
def test_a_fault_is_found_however_the_xml_spells_it(read, monkeypatch, large, changes, error):
    monkeypatch.setattr(xlsx_survey, "_LARGE", large)
    xlsx(read.path, [["id", "paid_in"], ["A", Error("#N/A")]])
    respell(read.path, *changes)
    assert f"The spreadsheet has {error}" in read.refusal()


def test_a_row_of_errors_is_a_lost_contract_unless_its_first_column_is_blank(read):
    xlsx(read.path, [*ROWS, [Error("#REF!")] * 3])
    assert "row 4, column 'id'  The spreadsheet has #REF!" in read.refusal()
    xlsx(read.path, [*ROWS, [None, None, Error("#N/A")]])
    assert list(map(str, read().ignored_rows)) == ["1 error row (row 4)"]


def test_an_error_cannot_drop_a_row_through_where_but_codes_may_give_it_a_meaning(read):
    xlsx(read.path, [["paid_in", "State"], [Error("#N/A"), "AA"], [7, Error("#N/A")]])
    assert "row 3, column 'State'  The spreadsheet has #N/A" in read.refusal(where={"State": "AA"})
    xlsx(read.path, [["id", "paid_in"], ["A", Error("#N/A")]])
    assert read.values(codes={"paid_in": {"#N/A": 0}})["paid_in"] == [0]


@every_format
def test_a_formula_that_was_never_calculated_is_refused(read, save):
    save(read.path, [*ROWS, ["C", "college_2", UNCALCULATED]])
    assert "row 4, column 'paid_in'  The spreadsheet has an uncalculated formula" in read.refusal()


def test_a_calculated_zero_is_a_zero_and_a_doubtful_one_is_said_aloud(read):
    xlsx(read.path, [*ROWS, ["C", "college_2", "=1-1"]])
    respell(read.path, (' fullCalcOnLoad="1"', ""), part="xl/workbook.xml")
    assert (read.values()["paid_in"], read.guesses()) == ([5, 7, 0], "")
    xlsx(read.path, [["paid_in"], ["=2+3"], ["=1-1"]])
    respell(read.path, ("2+3</f><v>0", "2+3</f><v>5"))
    assert read.values()["paid_in"] == [5, 0]
    assert read.guesses().startswith("t.csv, cell A3  From this cell on, 0 or a blank was read")


@every_format
def test_an_id_is_read_as_its_number_format_shows_it(read, save):
    ids = [(7, "00000", "00007"), (123456, "0000", "123456"), (1234, '"K"00\\-000', "K01-234")]
    rows = [[Formatted(*each), Formatted(5, "000", "005")] for each in ids]
    save(read.path, [["id", "paid_in"], *rows, [Formatted(9, "0.00", "9.00"), 5]])
    assert read.values() == {"id": ["00007", "123456", "K01-234", "9"], "paid_in": [5] * 4}


@pytest.mark.parametrize("save", [xlsx, xlsb, xls])
@pytest.mark.parametrize(("from_1904", "day"), [(False, 44377), (True, 42915)])
def test_both_date_systems_give_the_day_that_is_shown(read, save, from_1904, day):
    days = [Formatted(day, "yyyy-mm-dd"), day, Formatted(0, "yyyy-mm-dd")]
    save(read.path, [["id", "purchase_date"], *(["A", each] for each in days)], from_1904=from_1904)
    assert read.values()["purchase_date"] == ["2021-06-30", "2021-06-30", None]
    assert "row 4, column 'purchase_date'" in read.guesses()
    assert ("counted from 1904" in read.guesses()) == from_1904


@every_format
def test_headings_may_be_merged_over_two_rows(read, save):
    rows = [
        ["Contract", None, "count", "Paid", "Tuition Fees"],
        ["id", "type", None, "In", None],
        ["A", "college_2", 2, 5, 9],
    ]
    save(read.path, rows, [(0, 0, 0, 1), (0, 2, 1, 2), (0, 4, 1, 4)])
    assert read.values() == {"id": ["A"], "type": ["college_2"], "paid_in": [5], "count": [2]}
    assert [(c.heading, c.resembles) for c in read().ignored_columns] == [
        ("Tuition Fees", "tuition")
    ]


def test_a_second_row_of_headings_over_ignored_columns_is_not_data(read):
    rows = [["id", "count", "Name", None], [None, None, "First", "Last"], ["A", 2, "x", "y"]]
    xlsx(read.path, rows, [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 3)])
    assert read.values() == {"id": ["A"], "count": [2]}


@every_format
def test_a_code_merged_down_rows_belongs_to_each(read, save):
    rows = [*ROWS[:2], ["B", None, 7], ["* A note, merged across"]]
    save(read.path, rows, [(1, 1, 2, 1), (3, 0, 3, 2)])
    assert read.values()["type"] == ["college_2", "college_2"]
    assert read.guesses().startswith("t.csv, cells B2:B3  These cells are merged")


@every_format
def test_an_amount_merged_down_or_across_is_refused(read, save):
    save(read.path, [*ROWS[:2], ["B", "college_2", None]], [(1, 2, 2, 2)])
    assert "row 2, column 'paid_in'  Cells C2:C3 are merged down rows" in read.refusal()
    save(read.path, [["id", "count", "paid_in"], ["A", 5, None]], [(1, 1, 1, 2)])
    assert "Cells B2:C2 are merged across columns" in read.refusal()


def test_records_that_are_each_two_rows_high_are_read_once(read):
    rows = [ROWS[0], ROWS[1], [], ROWS[2], []]
    xlsx(read.path, rows, [(top, c, top + 1, c) for top in (1, 3) for c in range(3)])
    assert read.values()["paid_in"] == [5, 7]


@pytest.mark.parametrize("far", [None, " "])
def test_a_distant_cell_on_another_sheet_does_not_refuse_the_workbook(read, far):
    with xlsxwriter.Workbook(read.path) as book:
        book.add_worksheet("Data").write_column("A1", ["id", "A"])
        notes = book.add_worksheet("Notes")
        notes.write("A1", "Synthetic")
        notes.write("XFD1048576", far, book.add_format({"bold": True}))
    assert read.values() == {"id": ["A"]}
    assert [(each.name, each.resembles) for each in read().ignored_sheets] == [("Notes", False)]


def test_an_ods_sheet_that_is_too_large_to_hold_is_named(read):
    ods(read.path, [["id"], [5]])
    many = 'table:number-columns-repeated="16384" office:value="5"'
    tall = '</table:table-row><table:table-row table:number-rows-repeated="99999">'
    changes = ('office:value="5"', many), ("</table:table-row><table:table-row>", tall)
    respell(read.path, *changes, part="content.xml")
    assert "sheet 'Data'  The sheet reaches cell XFD100000" in read.refusal()


def test_every_unread_sheet_is_named_and_one_with_rows_of_the_table_stands_out(read):
    more = [["C", "college_2", 9]]
    xlsx(read.path, ROWS, Cover=[["Type"]], More=more, HiddenOld=ROWS)
    found = [(each.name, each.hidden, each.resembles) for each in read().ignored_sheets]
    assert found == [("Cover", False, False), ("More", False, True), ("HiddenOld", True, True)]
    assert not any(each.resembles for each in read(ignore=["more", "HiddenOld"]).ignored_sheets)


def test_a_table_on_a_hidden_sheet_is_read_only_by_name(read):
    xlsx(read.path, [["Contracts at June 30"]], Hidden=ROWS)
    assert "on a hidden sheet (Hidden)" in read.refusal()
    assert read.values(sheet="Hidden")["id"] == ["A", "B"]


@pytest.mark.parametrize("space", ["><text:p> </text:p></table:table-cell>", "/>"])
def test_a_distant_space_does_not_refuse_an_ods_workbook(read, space):
    ods(read.path, ROWS)
    far = (
        '<table:table table:name="Notes"><table:table-row table:number-rows-repeated="999999">'
        "<table:table-cell/></table:table-row><table:table-row>"
        '<table:table-cell table:number-columns-repeated="16000"/>'
        f'<table:table-cell office:value-type="string"{space}</table:table-row></table:table>'
    )
    respell(read.path, ("</table:table>", f"</table:table>{far}"), part="content.xml")
    assert read.values()["paid_in"] == [5, 7]
