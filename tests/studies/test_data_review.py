"""The data review."""

import pytest

from valuation_core import exhibits

HEADER = "id,type,status,entrance_year,units_used,purchase_date,birth_date,Name\n"
LAST = """\
01,four_year,active,2033,0,2020-01-01,2015-03-07,PRIVATE
02,four_year,active,2030,0,2020-01-01,2012-03-07,PRIVATE
03,four_year,active,2027,3,2020-01-01,2009-03-07,PRIVATE
04,one_year,active,2030,0,2020-01-01,2012-03-07,PRIVATE
05,four_year,active,2035,0,2020-01-01,2017-03-07,PRIVATE
06,four_year,active,2035,0,2020-01-01,2017-03-07,PRIVATE
07,four_year,cancelled,2035,0,2020-01-01,2017-03-07,PRIVATE
08,four_year,active,2028,2,2020-01-01,2010-03-07,PRIVATE
09,four_year,active,2029,0,2020-01-01,2011-03-07,PRIVATE
"""
THIS = """\
01,four_year,delinquent,2034,0,2020-01-01,2015-03-07,PRIVATE
02,four_year,active,2030,1,2020-01-01,2012-03-07,PRIVATE
03,four_year,depleted,2027,4.5,2020-01-01,2009-03-07,PRIVATE
04,one_year,depleted,2030,1,2020-01-01,2012-03-07,PRIVATE
05,four_year,cancelled,2035,0,2020-01-01,2017-03-07,PRIVATE
07,four_year,active,2035,0,2020-01-01,2017-03-07,PRIVATE
08,four_year,active,2028,1,2020-01-01,2010-03-07,PRIVATE
09,four_year,active,2029,0,1980-01-01,2011-03-07,PRIVATE
10,four_year,active,2045,0,2031-02-01,2127-03-07,PRIVATE
11,four_year,active,2040,0,2031-07-01,2027-03-07,PRIVATE
02,four_year,active,2030,1,2020-01-01,2012-03-07,PRIVATE
,four_year,active,2045,0,2031-02-01,2027-03-07,PRIVATE
"""


@pytest.fixture
def v(office):
    office.path("tiny/2030/census.csv").write_text(HEADER + LAST)
    office.run("roll", "tiny", 2030)
    office.path("tiny/2031/census.csv").write_text(HEADER + THIS)
    params = office.path("tiny/2031/valuation.yaml")
    params.write_text(params.read_text().replace("TODO", "10,000"))
    figures = {
        "data.control_totals": "{contracts: 9, units_bought: 35}",
        "assets.opening": "690,000",
        "assets.market_value": "685,000",
        "assets.holdings": "{Cash: 685000.4}",
    }
    office.put("tiny/2031/valuation.yaml", figures)
    return office.load("tiny", 2031)


def test_each_test_picks_out_its_own_contracts(v):
    found = {key: each.ids(9) for key, each in v.data_review.findings.items() if len(each.rows)}
    assert found == {
        "duplicate_id": ["02", "02"],
        "missing_id": [""],
        "overdrawn": ["03"],
        "purchase_date": ["09", "11"],
        "birth_date": ["10", "11"],
        "vanished": ["06"],
        "appeared": ["07"],
        "use_fell": ["08"],
        "changed": ["01"],
        "overdue": ["09"],
        "delinquent": ["01"],
    }
    assert v.data_review.faulty_rows == 10


def test_last_years_contracts_reconcile_to_this_years(v):
    assert {key: list(x) for key, x in v.data_review.reconciliation.lines.items()} == {
        "opening": [6, 2],
        "new": [3, 0],
        "began_payment": [-2, 2],
        "depleted": [0, -2],
        "cancelled": [-1, 0],
        "unexplained": [0, 1],  # one left and one came back; one is there twice
        "closing": [6, 3],
    }
    assert exhibits.contract_reconciliation(v).rows[-1].cells[1:] == (6, 3, 9)


def test_stated_totals_are_set_against_the_detail(v):
    differences = {each.key: each.difference for each in v.data_review.disagreements}
    assert differences == {"units_bought": 1, "flows": -5_000, "opening": 10_000}
    assert len(exhibits.control_totals(v).rows) == 5


def test_no_name_or_birth_date_reaches_an_exhibit_or_a_message(v, office):
    shown = (exhibits.data_tests, exhibits.data_listing, exhibits.contract_reconciliation)
    text = repr([exhibit(v).rows for exhibit in shown]) + office.run("check", "tiny", 2031)
    assert "'06'" in text
    for private in ("PRIVATE", "03-07", "2127", "2015"):
        assert private not in text


def test_a_listing_that_is_cut_says_so_and_keeps_the_rarest_errors(v, monkeypatch):
    assert (len(exhibits.data_listing(v).rows), exhibits.data_listing(v).notes) == (14, ())
    monkeypatch.setattr("valuation_core.exhibits.catalog.data_review.MOST_LISTED", 2)
    listing = exhibits.data_listing(v)
    assert [row.cells[0] for row in listing.rows] == ["No id", "More years used than bought"]
    assert "first 2 of 14 lines" in listing.notes[0]


def test_a_test_that_the_data_cannot_support_is_not_shown_as_passed(office):
    v = office.load("tiny", 2030)
    assert v.data_review.findings == {}
    assert exhibits.data_tests(v) is exhibits.data_listing(v) is exhibits.control_totals(v) is None


def test_balances_and_payments_that_do_not_fit_the_contract_are_found(office):
    office.put("tiny/plan.yaml", {"payment_plans.short": "{label: Short, payments: 12}"})
    office.path("tiny/2030/census.csv").write_text(
        "type,status,entrance_year,units_used,payment_plan,installment,payments_remaining\n"
        "one_year,depleted,2028,0.5,short,0,0\n"
        "one_year,active,2035,0,short,100,13\n"
        "one_year,active,2030,0.5,short,100,12\n"
        "one_year,active,2028,1,short,0,0\n"
    )
    findings = office.load("tiny", 2030).data_review.findings
    assert {key: list(each.rows) for key, each in findings.items() if len(each.rows)} == {
        "depleted_early": [0], "excess_payments": [1], "early_use": [2], "used_up": [3],
    }  # fmt: skip


def test_the_faults_put_into_the_sample_plan_are_found(office):
    office.take("sample")
    assert not office.load("sample", 2024).data_review.faults
    review = office.load("sample", 2025).data_review
    assert {each.key: each.contracts for each in review.faults} == {
        "duplicate_id": 2, "overdrawn": 2, "birth_date": 1, "vanished": 2,
    }  # fmt: skip
    assert review.reconciliation.lines["unexplained"].sum() == -1
