"""Starting next year."""

import json
import re
import shutil

import pytest
import yaml

PARAMS, NEXT = "tiny/2030/valuation.yaml", "tiny/2031/valuation.yaml"
RICH = """\
# About this year.
format: 1
report:
  sections: [letter, replication, discussion, risk]
  date: 2030-09-15
  signatories: [{name: Signing Actuary}]
data:
  census: {file: census.csv, where: {type: [four_year]}}
  adjustments:
    - One record was corrected.
# About tuition.
tuition: {university: 10000}
assets:
  market_value: 700,000
  opening: 600,000
  flows: {restatement: 1000, investment_income: 99000}
  smoothing:
    years: 3
    assumed_return: 6%
    opening_value: 610,000
    bases:
      2028: 9,000 # the oldest
      2029: -30,000 # a bad year
assumptions:
  investment_return: &returns
    2031: 4% # first
    2032: 4.5% # second
    ultimate: 5%
  crediting_rate: *returns
  inflation: {2031: 3%, ultimate: 2%}
  tuition_growth: {university: {2032: 3%, 2033: 3.5%, ultimate: 4%}}
  expenses:
    per_contract: 50 # from the budget
    growth_over_inflation: 1%
    one_time: {2031: 500, 2033: 700}
scenarios:
  costly:
    label: Costly
    set: {investment_return: {2031: 1%, 2032: 2%, ultimate: 3%}, expenses: {per_contract: 100}}
experience:
  slump:
    label: Slump
    investment_return: {2031: -10%, 2032: 0%, ultimate: 5%}
    outside_contributions: {2031: 1000}
simulation:
  seed: 1
  paths: 100
  variables:
    fund: {label: Fund, drives: investment_return, deviation: {2031: 9%, 2032: 8%, ultimate: 7%}}
estimated_inputs:
  - {label: A, value: B, basis: C}
# The end.
"""


@pytest.fixture
def rolled(office):
    office.path(PARAMS).write_text(RICH)
    office.run("roll", "tiny", 2030)
    return office.path(NEXT).read_text()


def test_select_rates_move_on_a_year_in_every_block(rolled):
    params = yaml.safe_load(rolled)
    assumed, slump = params["assumptions"], params["experience"]["slump"]
    assert assumed["investment_return"] == {2032: "4.5%", "ultimate": "5%"}
    assert assumed["crediting_rate"] == assumed["investment_return"]
    assert assumed["inflation"] == {"ultimate": "2%"}
    assert assumed["tuition_growth"]["university"] == {2033: "3.5%", "ultimate": "4%"}
    assert params["scenarios"]["costly"]["set"]["investment_return"] == {
        2032: "2%",
        "ultimate": "3%",
    }
    assert slump["investment_return"] == {2032: "0%", "ultimate": "5%"}
    assert params["simulation"]["variables"]["fund"]["deviation"] == {2032: "8%", "ultimate": "7%"}
    assert (assumed["expenses"]["one_time"], slump["outside_contributions"]) == ({2033: 700}, {})


def test_per_contract_costs_grow_as_assumed(rolled):
    params = yaml.safe_load(rolled)
    assert params["assumptions"]["expenses"]["per_contract"] == 52
    assert params["scenarios"]["costly"]["set"]["expenses"]["per_contract"] == 104


def test_smoothing_carries_its_bases_and_opening_values(rolled):
    # Income of 99,000 against 6% of 610,500 is a gain of 62,370, two thirds of it deferred.
    assets = yaml.safe_load(rolled)["assets"]
    assert assets["opening"] == "700,000"
    assert assets["smoothing"] == {
        "years": 3,
        "assumed_return": "4%",
        "opening_value": f"{700_000 - 41_580 + 10_000:,}",
        "bases": {2029: "-30,000", 2030: "62,370"},
    }


def test_comments_stay_and_what_belonged_to_last_year_goes(rolled):
    for comment in (
        "About this year",
        "About tuition",
        "a bad year",
        "second",
        "budget",
        "The end",
    ):
        assert comment in rolled
    for gone in ("replication", "adjustments", "restatement", "estimated", "2030-09-15", "oldest"):
        assert gone not in rolled
    assert "Signing Actuary" in rolled


def test_a_second_year_gains_the_section_on_gain_and_loss(rolled):
    assert "sections: [letter, discussion, gain_loss, risk]" in rolled


def test_last_years_figures_cannot_be_valued_by_mistake(rolled, office):
    said = office.refusal("check", "tiny", 2031).splitlines()
    assert [line.split()[1] for line in said] == [
        "data.census:",
        "tuition.university:",
        "assets.market_value:",
        "assets.flows.investment_income:",
    ]
    assert "Replace TODO" in office.refusal("value", "tiny", 2031)


def test_a_table_from_outside_the_folder_or_named_for_a_year_is_marked(office):
    office.path("tiny/2030/census.csv").rename(office.path("tiny/census.csv"))
    office.path("tiny/2030/s.csv").write_text("school,tuition,enrollment,year\nA,9000,5,2030\n")
    schools = "{schools: {file: s.csv, where: {year: 2030}}}"
    office.put(PARAMS, {"data.census": "../census.csv", "tuition.university": schools})
    office.run("roll", "tiny", 2030)
    params = yaml.safe_load(office.path(NEXT).read_text())
    assert params["data"]["census"] == "TODO"
    assert params["tuition"]["university"]["schools"] == {
        "file": "s.csv",
        "where": {"year": "TODO"},
    }


def test_the_years_own_notebooks_are_copied_and_nothing_is_overwritten(office):
    own, later = (office.root / "notebooks/tiny" / year for year in ("2030", "2031"))
    notebook = json.dumps({"source": 'os.environ.get("PREPAID_YEAR", "2030"); "In 2030"'})
    for folder in (own, later):
        folder.mkdir(parents=True)
        (folder / "letter.ipynb").write_text(folder.name)
    (own / "discussion.ipynb").write_text(notebook)
    office.run("roll", "tiny", 2030)
    assert (later / "discussion.ipynb").read_text() == notebook.replace("2030", "2031", 1)
    assert (later / "letter.ipynb").read_text() == "2031"

    office.path(NEXT).write_text("mine")
    assert "params/tiny/2031  exists already" in office.refusal("roll", "tiny", 2030)
    assert office.path(NEXT).read_text() == "mine"


def test_an_alias_of_a_block_that_goes_is_refused_with_nothing_written(office):
    office.put(PARAMS, {"data.adjustments": "[&note Corrected]", "illustrates": "x"})
    office.put(PARAMS, {"scenarios.return_down.description": "*note"})
    assert "Write out any alias" in office.refusal("roll", "tiny", 2030)
    assert {path.name for path in office.path("tiny").iterdir()} == {"2030", "plan.yaml"}


def test_a_figure_that_an_edit_cannot_reach_is_refused_and_not_left_stale(office):
    params = office.path(PARAMS)
    params.write_text(params.read_text().replace("market_value: 700,000", "<<: {market_value: 7}"))
    assert "assets.market_value: cannot be rolled" in office.refusal("roll", "tiny", 2030)


def test_a_file_saved_on_windows_or_pasted_from_mail_rolls_alike(office):
    office.run("roll", "tiny", 2030)
    plain = office.path(NEXT).read_text()
    shutil.rmtree(office.path("tiny/2031"))
    pasted = office.path(PARAMS).read_text().replace("\n  ", "\n\xa0\xa0").replace("\n", "\r\n")
    office.path(PARAMS).write_bytes(pasted.encode("utf-16"))
    office.run("roll", "tiny", 2030)
    assert office.path(NEXT).read_text() == plain


@pytest.mark.parametrize(
    ("plan", "year"),
    [("kapt", 2021), ("mpact", 2010), ("mpact", 2012), ("mpact-horizon", 2015), ("virginia", 2018)],
)
def test_a_rolled_example_lacks_only_its_new_figures_and_tables(office, plan, year):
    office.take(f"{plan}/plan.yaml", f"{plan}/{year}")
    office.run("roll", plan, year)
    for line in office.refusal("check", plan, year + 1).splitlines():
        assert re.search("Replace TODO|does not exist", line)
