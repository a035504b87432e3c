"""The commands follow a census into each of its files, and say when memory runs out."""

import errno
import gzip

import pytest

from valuation_core import cli
from valuation_core.inputs.records.issued import fingerprint

PARAMS, HEADINGS = "tiny/2030/valuation.yaml", "id,type,entrance_year\n"
FIRST, SECOND = "A,four_year,2031\nB,four_year,2033\n", "C,four_year,2035\n"


def split(office, second=SECOND):
    office.path("tiny/2030/a.csv").write_text(HEADINGS + FIRST)
    office.path("tiny/2030/b2030.gz").write_bytes(gzip.compress((HEADINGS + second).encode()))
    office.put(PARAMS, {"data.census": "[a.csv, b2030.gz]"})


def test_a_census_in_two_files_has_the_value_of_the_same_rows_in_one(office):
    office.path("tiny/2030/census.csv").write_text(HEADINGS + FIRST + SECOND)
    whole = office.load("tiny", 2030).liability
    split(office)
    assert office.load("tiny", 2030).liability == whole > 0


def test_the_second_file_is_fingerprinted_reviewed_and_missed(office):
    split(office)
    before = fingerprint(office.load("tiny", 2030).settings)
    split(office, "B,four_year,2033\n")
    assert fingerprint(office.load("tiny", 2030).settings) != before
    assert "a.csv, row 3; params/tiny/2030/b2030.gz, row 2" in office.run("check", "tiny", 2030)
    office.path("tiny/2030/b2030.gz").unlink()
    (said,) = office.refusal("check", "tiny", 2030).splitlines()
    assert "params/tiny/2030/b2030.gz does not exist" in said


def test_rolling_forward_asks_anew_only_for_the_file_that_names_its_year(office):
    split(office)
    assert "a.csv, for data.census" in office.run("roll", "tiny", 2030)
    assert "[a.csv, TODO]" in office.path("tiny/2031/valuation.yaml").read_text()


@pytest.mark.parametrize("error", [MemoryError(), OSError(errno.ENOMEM, "Cannot allocate memory")])
def test_running_out_of_memory_ends_any_command_with_a_message(monkeypatch, capsys, error):
    def app():
        raise error

    monkeypatch.setattr(cli, "app", app)
    with pytest.raises(SystemExit, match="1"):
        cli.main()
    assert capsys.readouterr().err.startswith("The computer ran out of memory.")
