"""YAML is read as it was meant, or refused with its file, line and key."""

import datetime
from typing import Annotated, Literal

import pytest
from pydantic import BeforeValidator

from valuation_core.errors import UserError
from valuation_core.files.fields import Amount, Params, Rate, Year
from valuation_core.files.table_source import TableSource
from valuation_core.files.yaml.document import read_yaml


class Step(Params):
    rate: Rate
    """The yearly rate."""
    years: int = 1


def _as_step(value):
    return value if isinstance(value, dict) else {"rate": value}


class Staircase(Params):
    first: Step
    height: int


class Example(Params):
    format: Literal[1] = 1
    name: str = ""
    date: datetime.date | None = None
    assets: Amount = 0
    paths: int = 0
    closed: bool = False
    basis: Literal["market", "smoothed"] = "market"
    amounts: tuple[Amount, ...] = ()
    returns: Rate | dict[Year, Rate] = 0
    steps: tuple[Step, ...] = ()
    growth: dict[str, Annotated[Step, BeforeValidator(_as_step)]] | None = None
    census: TableSource | None = None
    stairs: Staircase | None = None


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "v.yaml"
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_yaml(path, Example, "v.yaml")

    return read


@pytest.fixture
def refusal(read):
    def refusal(content):
        with pytest.raises(UserError) as caught:
            read(content)
        return str(caught.value)

    return refusal


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_each_usual_encoding_is_recognized(read, encoding):
    value = read("name: Université\r\npaths: 5\r\n".encode(encoding)).value
    assert (value.name, value.paths) == ("Université", 5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("assets: 1,000,000", 1_000_000),
        ("assets: $1,000,000.50", 1_000_000.5),
        ("assets: (1,000)", -1000),
        ("assets: 1e6", 1_000_000),
        ("assets: 010", 10),
        ("paths: 10,000", 10_000),
        ("paths:\xa05", 5),
        ("returns: 3.3%", 0.033),
        ("returns: {2022: 3.3%,2023: 0.025}", {2022: 0.033, 2023: 0.025}),
        ('amounts: [100, 200, "1,000", 2021,2022]', (100, 200, 1000, 2021, 2022)),
        ("date: 2021-06-30", datetime.date(2021, 6, 30)),
        ("closed: yes", True),
        *((f"name: {name}", name) for name in ("NO", "007", "1.10", "1:30", "1e3", "2021-06-30")),
    ],
)
def test_a_value_is_read_as_it_was_meant(read, text, expected):
    assert getattr(read(text).value, text.split(":")[0]) == expected


def test_a_table_is_a_file_name_or_a_block_whose_codes_keep_their_spelling(read):
    assert read("census: a.csv").value.census == TableSource(file="a.csv")
    source = read(
        "census:\n  file: a.csv\n  codes: {type: {01: a, 1: b, 1.50: c, NO: d}}\n"
        "  where: {state: 08, sector: [1, 4], public: true}"
    ).value.census
    assert source.codes == {"type": {"01": "a", "1": "b", "1.50": "c", "NO": "d"}}
    assert source.where == {"state": ("08",), "sector": ("1", "4"), "public": ("true",)}


def test_aliases_and_merged_blocks_are_followed(read):
    steps = read("steps:\n- &first {rate: 3%, years: 2}\n- *first\n- {<<: *first, years: 5}").value
    assert [(step.rate, step.years) for step in steps.steps] == [(0.03, 2), (0.03, 2), (0.03, 5)]


def test_a_key_is_located_or_else_the_nearest_that_encloses_it(read):
    document = read("name: x\nreturns:\n  2022: 3%\nsteps:\n  - rate: 1%\n  - rate: 2%\n")
    assert document.locate("returns", 2022) == "v.yaml:3"
    assert document.locate("steps", 1, "years") == "v.yaml:6"
    assert document.locate("returns") == "v.yaml:2"


def test_every_problem_is_reported_once_with_its_line_and_key(refusal):
    text = """\
asets: 5
returns:
  2022: 3.3
steps:
  - years: 2
  - rat: 3%
growth:
  college: 4.5
  university: {rate: 4%, yeers: 2}
census: {file: a.csv, encoding: ansi-x}
"""
    assert refusal(text).splitlines() == [
        "v.yaml:1  asets: Unknown key. Did you mean assets?",
        "v.yaml:3  returns.2022: 3.3 means 330%. Write 3.3% or 0.033.",
        "v.yaml:5  steps.0.rate: This is missing. Add it. It holds: The yearly rate.",
        "v.yaml:6  steps.1.rat: Unknown key. Did you mean rate?",
        "v.yaml:8  growth.college: 4.5 means 450%. Write 4.5% or 0.045.",
        "v.yaml:9  growth.university.yeers: Unknown key. Did you mean years?",
        "v.yaml:10  census.encoding: ansi-x is not an encoding. "
        "Write one like utf-8, windows-1252 or mac-roman.",
    ]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (None, "v.yaml  This does not exist"),
        ("# nothing\n", "v.yaml  The file is empty"),
        ("- a\n", "v.yaml:1  Expected a block of indented"),
        ("format: 2\nnew_key: 1", "v.yaml:1  format: This file is in format 2"),
        ("format: '1'", "v.yaml:1  format: Write 1 without quotes"),
        ("name: a\npaths: 1\nname: b", "v.yaml:3  name is given twice, here and on line 1"),
        ("returns: {2022: 1%, '2022': 2%}", "v.yaml:1  2022 is given twice"),
        ("date: 2021-02-30", "v.yaml:1  date: Expected a date that exists"),
        ("date: 20210630", "v.yaml:1  date: Expected a date that exists"),
        ("paths: 2.5", "v.yaml:1  paths: Expected a whole number, but found 2.5"),
        ("basis: book", "v.yaml:1  basis: 'book' is not a choice here. Choose from: market,"),
        ("basis: Smooth", "v.yaml:1  basis: 'Smooth' is not a choice here. Did you mean smoothed?"),
        (
            "stairs: {first: , height: 1}",
            "v.yaml:1  stairs.first: This is empty. Give its keys, such as rate, indented below",
        ),
        (
            "stairs: {first: {rate: 1%}, height: }",
            "v.yaml:1  stairs.height: This has no value. Give one, in quotes if it starts with #.",
        ),
        ("name: #1 Plan", "v.yaml:1  name: This has no value. Give one, in quotes"),
        ("amounts: 5", "v.yaml:1  amounts: Expected a list"),
        ("returns:\n  FY22: 3%", "v.yaml:2  returns.FY22: The key should be a whole number"),
        ("returns:\n  22: 3%", "v.yaml:2  returns.22: 22 is too small. Give 1900 or more"),
        ("amounts: [1,000,000]", "v.yaml:1  Inside [ ] or { } a comma separates values, so 1,000"),
        ("amounts: [$2,500.50]", "v.yaml:1  Inside [ ] or { }"),
        ("{assets: 1,250}", "v.yaml:1  Inside [ ] or { }"),
        ("returns: {2022: 0,25%}", "v.yaml:1  Inside [ ] or { }"),
        ("returns:\n\t2022: 3%", "v.yaml:2  This line is indented with a tab"),
        ("paths: 1\nname: Plan: A", "v.yaml:2  A colon is out of place"),
        ("name: x\npaths:5\nassets: 1", "v.yaml:2  Write this line as `key: value`"),
        ('name: "open\npaths: 1\n', "v.yaml:1  A quotation mark opens here"),
        ("amounts: [1, 2\npaths: 1\n", "v.yaml:1  A [ or { here is not closed"),
        ('census: "C:\\data\\a.csv"', "v.yaml:1  A backslash is special"),
        ("steps:\n  - rate: 1%\n years: 2", "v.yaml:3  This line does not fit the block"),
        ("paths: 1\nname: a\x07", "v.yaml:2  This line holds an invisible control"),
        ("name: a\n---\nname: b", "v.yaml:3  A second document"),
        ("name: !custom a", "v.yaml:1  Tags (!) are not read"),
        ("steps: &a [*a]", "v.yaml:1  *a refers to no earlier &a"),
    ],
)
def test_a_fault_gets_one_plain_message(refusal, text, start):
    message = refusal(text)
    assert message.startswith(start)
    assert "\n" not in message


def test_size_nesting_and_aliases_have_limits(refusal):
    assert "the limit is 2,000,000" in refusal("#" * 2_000_001)
    assert "more than 30 deep" in refusal("[" * 500 + "]" * 500)
    chain = "".join(f"k{n}: &k{n} [*k{n - 1}]\n" for n in range(1, 99))
    assert "more than 30 deep" in refusal(f"k0: &k0 1\n{chain}")
    doubling = "".join(f"k{n}: &k{n} [*k{n - 1}, *k{n - 1}]\n" for n in range(1, 25))
    assert "limit of 100,000 values" in refusal(f"k0: &k0 1\n{doubling}")
