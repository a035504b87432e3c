"""Starting a plan, checking it, and comparing results."""

import json
import subprocess
import sys

import pytest

PARAMS, CENSUS = "tiny/2030/valuation.yaml", "tiny/2030/census.csv"


def test_check_lists_the_problems_of_both_files_the_tables_and_the_sections_at_once(office):
    office.put("tiny/plan.yaml", {"firm.color": "blue"})
    faults = {
        "report.sections": "[letter, sumary]",
        "assumptions.investment_return": "5.5",
        "assumptions.bias_load": "{universty: 2%}",
        "data.tuition_history": "history.csv",
    }
    office.put(PARAMS, faults)
    office.path(CENSUS).write_text("type,entrance_year,count\nfour_year,soon,10\n")
    said = office.refusal("check", "tiny", 2030).splitlines()
    wanted = [
        "plan.yaml:11  firm.color",
        "Did you mean summary?",
        "history.csv does not exist",
        "5.5 means 550%",
        "Did you mean university?",
        "census.csv, row 2, column 'entrance_year'",
    ]
    assert len(said) == len(wanted), said
    for part, line in zip(wanted, said, strict=True):
        assert part in line


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("tiny/plan.yaml", "contract_types.four_year.years", "four"),
        (PARAMS, "assumptions.tuition_growth.university", "4"),
        (PARAMS, "data.census", "{file: census.csv, colums: {count: N}}"),
        (PARAMS, "tuition.university", "TODO"),
        (PARAMS, "report.notice", "TODO"),
        (PARAMS, "report.sections", "letter"),
        (PARAMS, "assets", "7"),
        (PARAMS, "assets.market_value", "[1"),
        (PARAMS, "format", "2"),
    ],
)
def test_one_fault_is_reported_once_with_none_that_follow_from_it(office, name, key, value):
    office.put(name, {key: value})
    assert len(office.refusal("check", "tiny", 2030).splitlines()) == 1


def test_check_finds_what_only_valuing_can(office):
    office.path(CENSUS).write_text("type,entrance_year,units_used\nfour_year,2025,4\n")
    assert "no contract in force has any benefit left" in office.refusal("check", "tiny", 2030)


def test_check_finds_a_missing_image_beside_a_bad_table(office):
    office.put("tiny/plan.yaml", {"firm.logo": "logo.png"})
    office.path(CENSUS).write_text("type,entrance_year\nfive_year,2031\n")
    image, row = office.refusal("check", "tiny", 2030).splitlines()
    assert "no image at params/tiny/logo.png" in image
    assert "five_year" in row


def test_check_prints_the_findings_of_the_data_review_and_still_passes(office):
    office.path(CENSUS).write_text("id,type,entrance_year\n7,four_year,2031\n7,one_year,2032\n")
    office.put(PARAMS, {"data.control_totals.contracts": 3})
    assert office.run("check", "tiny", 2030).splitlines() == [
        "The data review found:",
        "  Id shared with another row: params/tiny/2030/census.csv, rows 2, 3",
        # A year's tuition in 2032-33, paid two and six months into that year.
        "    Without the repeats, the liability would be $38,428, not $48,080: $9,652 less.",
        "  Contracts in force: 2.00, but stated as 3.00",
        "Assumed about the data:",
        "  params/tiny/2030/census.csv  The census has no column of years bought, so each "
        "contract is taken as the full size of its type.",
        "  params/tiny/2030/census.csv  The census has no column of status, so every contract is "
        "taken to be in force.",
        "tiny 2030 is ready to build (draft).",
    ]


def test_a_new_plan_lists_what_it_lacks_and_is_valued_once_filled_in(office):
    office.run("new", "ours", 2026)
    said = office.refusal("check", "ours", 2026)
    assert said.count("Replace TODO") == 6
    assert "census.csv  The table has headings but no rows" in said

    office.put("ours/plan.yaml", {"name": "Synthetic Plan"})
    figures = {
        "tuition.university": "10,000",
        "assets.market_value": "25,000",
        "assumptions.investment_return": "0%",
        "assumptions.tuition_growth.university": "10%",
        "assumptions.expenses.per_contract": 0,
    }
    office.put("ours/2026/valuation.yaml", figures)
    with office.path("ours/2026/census.csv").open("a") as census:
        census.write("1,university_2,active,2020-01-15,2027,2,0,lump_sum,18000,0,0\n")
    assert "ready to build" in office.run("check", "ours", 2026)
    assert office.load("ours", 2026).liability == pytest.approx(11_000 + 12_100)
    assert "properties" in json.loads(office.path("valuation.schema.json").read_text())


def test_a_new_year_of_an_existing_plan_uses_its_payouts(office):
    office.take("sample/plan.yaml")
    terms = office.path("sample/plan.yaml").read_text()
    office.run("new", "sample", 2040)
    assert office.path("sample/plan.yaml").read_text() == terms
    assert "tuition.college: Replace TODO" in office.refusal("check", "sample", 2040)


@pytest.mark.parametrize(
    ("plan", "year", "message"),
    [
        ("tiny", 2030, "exists already"),
        ("tiny", 2031, "prepaid roll tiny 2030"),
        ("../up", 2030, "cannot name a plan"),
        ("ours", 30, "not a valuation year"),
    ],
)
def test_new_refuses_and_writes_nothing(office, plan, year, message):
    def everything():
        return {path: path.is_file() and path.read_bytes() for path in office.root.rglob("*")}

    before = everything()
    assert message in office.refusal("new", plan, year)
    assert everything() == before


def test_diff_compares_a_file_with_a_year_figure_by_figure(office):
    saved = office.root / "results.json"
    saved.write_text(office.run("value", "tiny", 2030, "--json"))
    assert "figures are the same" in office.run("diff", saved, "tiny/2030")

    office.put(PARAMS, {"assets.market_value": "701,000"})
    brief, whole = (office.run("diff", saved, "tiny/2030", *flag) for flag in ([], ["--all"]))
    rows = {line.split()[0]: line.split()[1:] for line in whole.splitlines()}
    assert rows["assets"] == ["700,000.00", "701,000.00", "+1,000.00"]
    assert rows["projection[2032].assets_end"][2] == "+1,102.50"
    assert "liability" not in rows
    assert "projection[" not in brief
    assert "Add --all" in brief


def test_diff_reads_the_results_in_the_folder_of_a_build(office):
    (built := office.root / "reports/tiny/2030").mkdir(parents=True)
    assert "holds no results" in office.refusal("diff", built, "tiny/2030")
    (built / "results.json").write_text(office.run("value", "tiny", 2030, "--json"))
    assert "figures are the same" in office.run("diff", built, "tiny/2030")


def test_diff_gives_a_small_gain_in_cents_and_a_rate_in_millionths(office):
    results, paths = office.load("tiny", 2030).results(), []
    for name, gain, ratio in (("first", 0.0, 0.5), ("second", -7.208945, 0.512345)):
        paths.append(path := office.root / f"{name}.json")
        changed = {"gain_loss": {"expenses": gain}, "funded_ratio": ratio}
        path.write_text(json.dumps(results | changed))
    rows = [line.split() for line in office.run("diff", *paths).splitlines()]
    assert ["gain_loss.expenses", "0.00", "-7.21", "-7.21"] in rows
    assert ["funded_ratio", "0.500000", "0.512345", "+0.012345"] in rows


def test_diff_reads_the_latest_issue_from_a_record(office):
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    assert "the same" in office.run("diff", office.path("tiny/2030/issued.json"), "tiny/2030")


def test_diff_passes_over_what_would_not_make_a_draft(office):
    results, saved = office.load("tiny", 2030).results(), office.root / "results.json"
    for more, said in ((0.001, "figures are the same"), (0.01, "figures differ")):
        saved.write_text(json.dumps(results | {"surplus": results["surplus"] + more}))
        assert said in office.run("diff", saved, "tiny/2030")


def test_diff_compares_revisions_by_number(office):
    assert "no revision 1. Issued: none" in office.refusal("diff", "tiny/2030@1", "tiny/2030")
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    office.put(PARAMS, {"assets.market_value": "701,000"})
    office.issue("tiny", 2030, "The market value was corrected.")
    lines = office.run("diff", "tiny/2030@1", "tiny/2030@2").splitlines()
    assert ["assets", "700,000.00", "701,000.00", "+1,000.00"] in map(str.split, lines)
    assert "no revision 0. Issued: 1, 2" in office.refusal("diff", "tiny/2030@0", "tiny/2030")


@pytest.mark.parametrize(
    ("text", "message"),
    [("[1]", "is not a results.json"), ("%PDF", "as JSON"), ('{"format": 2}', "Upgrade")],
)
def test_diff_refuses_what_is_not_results(office, text, message):
    (office.root / "other.json").write_text(text)
    assert message in office.refusal("diff", office.root / "other.json", "tiny/2030")
    assert "give PLAN/YEAR" in office.refusal("diff", "tiny", "tiny/2030")


def test_the_commands_load_no_heavy_library_until_they_value():
    modules = "valuation_core.cli, valuation_core.cycle.roll, valuation_core.cycle.issue"
    code = f"import sys, {modules}; print({{'pandas', 'numpy', 'pyarrow'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
