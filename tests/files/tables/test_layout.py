"""Headings are found, and every row is either read or accounted for."""

import pytest

COUNTS = "entrance_year,count\n2019,10\n2020,1\n"
SCHOOLS = "school,tuition,count\nNorth,5000,2548\nSouth,6000,2699\n"
WIDE = "Entrance Year,4-Year University,college_2,Total\n2019-20,3,-,3\n2020-21,1,2,3\n"
UNPIVOTED = {
    "type": ["university_4", "university_4", "college_2"],
    "entrance_year": [2019, 2020, 2020],
    "count": [3, 1, 2],
}


@pytest.mark.parametrize(
    "heading", [" PAID IN ", "Paid-In", "PaidIn", "Paid in ($)", '"Paid\nin*"']
)
def test_headings_match_in_any_case_or_spacing(read, heading):
    assert read.values(f"id,{heading}\n1,5\n")["paid_in"] == [5]


def test_a_mapped_heading_wins_over_one_with_our_name(read):
    table = read("id,Acct No\n1,007\n", columns={"id": "acct_no"})
    assert list(table["id"]) == ["007"]
    assert table.locate(0, "id") == "t.csv, row 2, column 'Acct No'"


def test_missing_and_repeated_headings_are_reported_together(read):
    message = read.refusal("id,ID,Typ\n1,2,x\n", required=["type"], columns={"count": "Number"})
    assert "Columns 1 and 2 are both headed 'id'" in message
    assert "No column is headed 'type'. The nearest is 'Typ'." in message
    assert "No column is headed 'Number'. Correct `columns.count`." in message


def test_a_heading_that_yaml_cut_short_at_a_hash_is_explained(read):
    assert "Put it in quotes" in read.refusal("Agmt #,count\n7,1\n", columns={"id": "Agmt"})
    assert "quotes" not in read.refusal("Agmt No,count\n7,1\n", columns={"id": "Agmt"})


def test_a_mapping_for_no_column_of_ours_is_refused(read):
    assert "Did you mean paid_in?" in read.refusal(COUNTS, columns={"paidin": "Paid"})


def test_a_near_miss_for_an_optional_heading_is_noted(read):
    content = "id,tution,Phone\n1,5,x\n"
    found = [(each.heading, each.resembles) for each in read(content).ignored_columns]
    assert found == [("tution", "tuition"), ("Phone", None)]
    assert not any(each.resembles for each in read(content, ignore="Tution").ignored_columns)
    assert not read("tuition,tution\n1,5\n").ignored_columns[0].resembles


def test_titles_blanks_totals_and_footnotes_are_passed_over_and_noted(read):
    table = read(
        "Contracts, by year\nAs of June 30\n\nentrance_year,count,holder\n2019,10,x\n,,\n"
        "entrance_year,count,holder\n2020,1,y\nTotal,11,\nPercent of total,100%,\n\n"
        "* Synthetic, all of it\nPrinted June 30, 2021\n"
    )
    assert table["count"].tolist() == [10, 1]
    assert table.row_numbers.tolist() == [5, 8]
    assert table.totals == {"count": 11}
    assert list(map(str, table.ignored_rows)) == [
        "2 title rows (rows 1, 2)",
        "2 blank rows (rows 6, 11)",
        "1 repeated heading (row 7)",
        "1 percentage row (row 10)",
        "2 footnotes (rows 12, 13)",
        "1 totals row (row 9)",
    ]
    assert table.notes == ("Totals: checked in 1 column.",)
    assert [each.heading for each in table.ignored_columns] == ["holder"]


@pytest.mark.parametrize(
    "foot",
    [
        "Source: the state board, 2021",
        "(1) Fall enrollment,,",
        "Figures are for residents only.",
        "\nState Board\nFall survey",
        "Total,,5247\nResidents only,,",
        "(2 rows affected)",
        "Weighted Average Tuition,5514,5247",
    ],
)
def test_remarks_under_a_list_of_names_are_not_schools(read, foot):
    assert read.values(f"{SCHOOLS}{foot}\n")["school"] == ["North", "South"]


@pytest.mark.parametrize("name", ["Total Learning College", "*East", "Page College", "All Saints"])
def test_a_school_with_an_unlucky_name_is_still_data(read, name):
    assert read.values(f"{SCHOOLS}{name},4000,100\n")["school"] == ["North", "South", name]


@pytest.mark.parametrize("row", ["University of the East,,", "Page College,,", "East,,"])
def test_an_unfinished_last_row_is_not_taken_for_a_footnote(read, row):
    message = read.refusal(f"{SCHOOLS}{row}\n", required=["tuition"])
    assert message.startswith("t.csv, row 4, column 'tuition'  A value is required")


def test_prose_between_rows_of_data_is_reported(read):
    assert "row 4, column 'entrance_year'" in read.refusal(f"{COUNTS}Second tier plans,\n2021,5\n")


def test_data_sorted_above_the_headings_is_refused(read):
    assert "row 1  This looks like data" in read.refusal(f"2018,5\n{COUNTS}")


@pytest.mark.parametrize(
    "label", ["Total", "TOTALS:", "Grand Total", "Total contracts", "All years"]
)
def test_a_totals_row_is_checked_and_not_counted(read, label):
    assert read(f"{COUNTS}{label},11\n")["count"].tolist() == [10, 1]
    assert read.refusal(f"{COUNTS}{label},12\n").startswith(
        "t.csv, row 4, column 'count'  The total is 12, but the rows add up to 11."
    )


def test_an_unlabeled_totals_row_is_not_counted_as_data(read):
    assert "label it Total" in read.refusal(f"{COUNTS},11\n", required=["entrance_year"])


def test_a_total_may_be_labeled_in_an_ignored_column_or_stand_first(read):
    table = read("holder,entrance_year,count\nTotal,,11\nx,2019,10\ny,2020,1\n")
    assert (len(table), table.totals) == (2, {"count": 11})


def test_subtotals_are_checked_against_their_own_rows(read):
    content = f"{COUNTS}Subtotal,11\n2021,5\n2021 Total,5\nGrand Total,16\n"
    assert (len(read(content)), read(content).totals) == (3, {"count": 16})
    assert "row 6" in read.refusal(content.replace("Total,5", "Total,6"))


def test_rounding_is_allowed_in_a_total_but_never_hides_a_row(read):
    content = "id,paid_in\n1,25000\n2,31000\n"
    assert "within rounding" in read(f"{content}Total,56001\n").notes[0]
    assert "rows add up to 56,000" in read.refusal(f"{content}Total,56005\n")
    assert "rows add up to 56,001" in read.refusal(f"{content}3,1\nTotal,56002\n")


def test_schools_are_filtered_from_a_wide_national_export(read):
    others = ",." * 300
    content = (
        f"UNITID,INSTNM,STABBR,SECTOR,TUITION2{''.join(f',X{n}' for n in range(300))}\n"
        f"1,North,AA,1,5000{others}\n2,Private,AA,3,.{others}\n"
        f"3,Away,BB,1,unknown{others}\n4,South,aa ,04,3000{others}\n"
    )
    options = {"columns": {"school": "INSTNM", "tuition": "TUITION2"}, "required": ["tuition"]}
    table = read(content, where={"STABBR": "AA", "sector": [1, 4]}, **options)
    assert (list(table["school"]), table["tuition"].tolist()) == (["North", "South"], [5000, 3000])
    assert (table.notes, len(table.ignored_columns)) == (("`where` kept 2 of 4 rows.",), 301)
    assert "No row has 'CC'" in read.refusal(where={"STABBR": ["AA", "CC"]}, **options)
    assert "No row passes" in read.refusal(where={"STABBR": "BB", "SECTOR": 3}, **options)


def test_a_filtered_files_total_is_checked_but_is_not_the_total_of_the_rows_read(read):
    table = read(f"{SCHOOLS}Total,,5247\n", where={"school": "North"})
    assert (table["count"].tolist(), table.totals) == ([2548], {})


def test_no_message_or_note_quotes_an_ignored_column(read):
    content = "holder,id,paid_in\nSECRET,1,x\nSECRET, SECRET,2,5\nSECRET,,\nSECRET,3,6\n"
    assert "SECRET" not in read.refusal(content, required=["id"])
    assert "SECRET" not in read.refusal("SECRET,1,5\n")
    assert "SECRET" not in repr(read("SECRET\nholder,id\nSECRET,1\n* SECRET\n"))


def test_a_wide_table_gives_the_same_rows_as_a_long_one(read):
    long = "entrance_year,type,count\n2019,university_4,3\n2020,university_4,1\n2020,college_2,2\n"
    assert read.values(long, wide=True) == UNPIVOTED
    assert read.values(f"{WIDE}Total,4,2,6\n", wide=True, required=["type", "count"]) == UNPIVOTED
    assert read(wide=True).totals == {"count": 6}
    assert read(wide=True).locate(2, "count") == "t.csv, row 3, column 'college_2'"


def test_a_wide_table_may_have_two_lines_of_headings_and_the_files_own_codes(read):
    content = "Entrance Year,Type,,Total,% of Total\n,C2,U4,,\n2019,,3,3,50%\n2020,2,1,3,50%\n"
    codes = {"type": {"U4": "university_4", "C2": "college_2"}}
    assert read.values(content, wide=True, codes=codes) == UNPIVOTED


def test_a_wide_tables_row_totals_are_checked(read):
    message = read.refusal(WIDE.replace("2,3", "2,4"), wide=True)
    assert message.startswith(
        "t.csv, row 3, column 'Total'  The total is 4, but the row adds up to 3"
    )


@pytest.mark.parametrize("total", ["", ",total"])
def test_a_misspelled_wide_heading_cannot_drop_its_contracts(read, total):
    content = f"entrance_year,university_4,colege_2{total}\n2019,3,2{total[:1]}\n"
    assert "not a known type. Did you mean college_2?" in read.refusal(content, wide=True)


@pytest.mark.parametrize(
    "headings",
    [
        "id,Paid,Entrance\n,In,Year",
        ",paid_in,\nid,,entrance_year",
        "id,Paid,\n,,Entrance\n,In,Year",
    ],
)
def test_headings_may_take_several_lines(read, headings):
    values = read.values(f"Title\n{headings}\nA,5,2030\n")
    assert values == {"id": ["A"], "entrance_year": [2030], "paid_in": [5]}


def test_a_near_match_over_two_lines_and_a_column_with_no_heading_are_named(read):
    table = read(",Sale,,\nid,Date,,\nA,2020-01-05,x,\n")
    assert [(each.heading, each.resembles) for each in table.ignored_columns] == [
        ("Sale Date", "purchase_date"),
        ("(column C, with no heading)", None),
    ]


def test_a_block_of_figures_above_the_headings_is_doubted(read):
    content = "id,entrance_year,count\nA,2030,5\n\nid,entrance_year,count,paid_in\nB,2031,6,7\n"
    assert read.guesses(content).startswith("t.csv, row 2  Above the headings in row 4, 1 row")
