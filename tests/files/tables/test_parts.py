"""A table may be several files or sheets, or compressed, and a value may span columns."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import numpy as np
import pyarrow as pa
import pytest

from tests.support.workbooks import xlsx
from valuation_core.files.tables.forms import opening, packed

FIRST, SECOND = b"id,paid_in\nA,5\nB,7\n", b"Title\nPAID IN,ID\n9,C\n"


def zipped(**files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name.replace("_", "."), content)
    return buffer.getvalue()


def tarred(content):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        (member := tarfile.TarInfo("a.csv")).size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def zstd(content):
    return pa.compress(content, "zstd", asbytes=True)


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zstd, tarred, lambda c: zipped(a_csv=c)]


@pytest.fixture
def files(read):
    def write(**contents):
        for name, content in contents.items():
            (read.path.parent / f"{name}.csv").write_bytes(content)
        return [f"{name}.csv" for name in contents]

    return write


@pytest.mark.parametrize("pack", PACKERS)
def test_a_compressed_table_is_read_unless_it_is_cut_short(read, pack):
    assert read.values(pack(FIRST)) == {"id": ["A", "B"], "paid_in": [5, 7]}
    assert "damaged" in read.refusal(pack(FIRST)[:-6])


def test_a_workbook_may_be_compressed_too(read):
    xlsx(read.path, [["id"], ["A"]], Other=[["id"], ["B"]])
    assert read.values(zipped(a_xlsx=read.path.read_bytes()), sheet="Other") == {"id": ["B"]}


def test_unpacking_stops_at_the_limit(read, monkeypatch):
    monkeypatch.setattr(packed, "MAX_BYTES", 10)
    assert "unpacks to more than the limit" in read.refusal(gzip.compress(FIRST))


def test_the_files_of_an_archive_are_chosen_as_sheets_are(read):
    content = zipped(a_csv=FIRST, b_csv=SECOND, readme_txt="Synthetic")
    assert "read them all with `sheet: [a.csv, b.csv]`" in read.refusal(content)
    table = read(sheet=["a.csv", "b.csv"])
    assert table.locate(2, "id") == "t.csv/b.csv, row 3, column 'ID'"
    assert [(each.name, each.resembles) for each in table.ignored_sheets] == [("readme.txt", False)]
    assert read(sheet="a.csv").ignored_sheets[0].resembles


def test_several_files_are_one_table_whose_rows_know_their_files(read, files):
    names = files(a=FIRST, empty=b"id,paid_in\n", b=gzip.compress(SECOND))
    assert read.values(file=names) == {"id": ["A", "B", "C"], "paid_in": [5, 7, 9]}
    table = read(file=names)
    assert table.locate(2, "paid_in") == "b.csv, row 3, column 'PAID IN'"
    assert table.locate_rows(np.arange(3)) == "a.csv, rows 2, 3; b.csv, row 3"


def test_the_faults_of_every_file_are_reported_together(read, files):
    lines = read.refusal(file=files(a=FIRST + b"D,x\n", b=SECOND + b"y,E\n")).splitlines()
    assert [line.split(", column")[0] for line in lines] == ["a.csv, row 4", "b.csv, row 4"]


def test_a_file_listed_twice_is_refused(read):
    with pytest.raises(ValueError, match="would be counted twice"):
        read(FIRST, file=["t.csv", "./t.csv"])


def test_a_column_that_one_file_lacks_is_blank_there_and_said_aloud(read, files):
    names = files(a=b"id,type,purchase_date\nA,college_2,2020-01-05\n", b=b"paid_in\n9\n")
    assert read.values(file=names) == {
        "id": ["A", None],
        "type": ["college_2", None],
        "purchase_date": ["2020-01-05", None],
        "paid_in": [None, 9],
    }
    assert "a.csv  This has no paid_in column" in read.guesses(file=names)


def test_where_and_a_grand_total_apply_across_files(read, files):
    names = files(a=FIRST, b=b"id,paid_in\nC,9\nTotal,21\n")
    assert read.values(file=names)["paid_in"] == [5, 7, 9]
    assert "The total is 22" in read.refusal(file=files(a=FIRST, b=b"id,paid_in\nC,9\nTotal,22\n"))
    assert read.values(file=files(a=FIRST, b=SECOND), where={"id": "C"})["paid_in"] == [9]


def test_several_sheets_are_one_table_even_if_wide(read):
    first = [["entrance_year", "college_2"], [2030, 2]]
    xlsx(read.path, first, More=[["entrance_year", "university_4"], [2031, 3]])
    options = {"sheet": ["Data", "More"], "wide": True}
    assert read.values(**options)["type"] == ["college_2", "university_4"]
    assert read(**options).locate(1, "count") == "t.csv, sheet 'More', row 2, column 'university_4'"
    assert "No sheet is named Mroe" in read.refusal(sheet=["Data", "Mroe"])


def test_an_id_may_span_columns_and_an_amount_may_be_their_sum(read):
    content = "Acct,Seq,LS,CM\n1,23,100,200\n12,3,,50\n12,,,\nTotal,,100,250\n"
    columns = {"id": ["Acct", "Seq"], "paid_in": ["LS", "CM"]}
    assert read.values(content, columns=columns) == {
        "id": ["1 / 23", "12 / 3", "12 / "],
        "paid_in": [300, 50, None],
    }
    assert read(columns=columns).totals == {"paid_in": 350}
    assert "row 2, column 'CM'" in read.refusal(content.replace("200", "x"), columns=columns)
    assert "only amounts added" in read.refusal(columns={"type": ["LS", "CM"]})
    assert "lists a heading twice" in read.refusal(columns={"paid_in": ["LS", "ls"]})
    assert "No column is headed 'XX'" in read.refusal(columns={"paid_in": ["LS", "XX"]})


def test_a_lack_of_memory_names_the_file(read, monkeypatch):
    monkeypatch.setattr(opening, "decompressed", lambda *_: bytes(1 << 60))
    assert read.refusal(FIRST).startswith("t.csv  The computer ran out of memory.")
