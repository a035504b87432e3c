"""The experience study on plans small enough to count. Tuition is $10,000, and nothing grows."""

import json

import pytest

from tests.support.small_plans import UNITS, YEARS, small_plan
from valuation_core import UserError, exhibits
from valuation_core.inputs.records.digests import fingerprint, input_digests
from valuation_core.publish.manifest import params_files

PLANS = {"payment_plans": {"lump": {"label": "Lump sum"}, "slow": {"label": "Monthly"}}}
PLAN = YEARS | PLANS
HEAD = "id,status,payment_plan,purchase_date,entrance_year,units_used,paid_in"
RATES = {"cancellation_rates": {"lump": ["10%", "5%"], "slow": ["20%"]}}


def rows(*groups, head=HEAD):
    """Each group is a prefix for its ids, a number of rows and the rest of the row."""
    return " ".join([head, *(f"{x}{n},{rest}" for x, count, rest in groups for n in range(count))])


def two_years(office, *groups, plan=PLAN, head=HEAD, then=None, **now):
    """Each group is a number of contracts, with their row in 2029 and in 2030, if any."""
    before, after = (
        rows(*((f"C{n}-", x[0], x[side]) for n, x in enumerate(groups) if x[side]), head=head)
        for side in (1, 2)
    )
    small_plan(office, before, plan, 2029, assumptions=then or now.get("assumptions", {}))
    return small_plan(office, after, plan, 2030, **now)


def waiting(count, plan="lump", bought="2029-01-01", then="active"):
    rest = f"{plan},{bought},2040,0,30000"
    return count, f"active,{rest}", then and f"{then},{rest}"


def student(count, entrance, before, after, then="active"):
    row = "{},lump,2015-01-01,{},{},30000".format
    return count, row("active", entrance, before), row(then, entrance, after)


def statement(**flows):
    return {"opening": 100_000 + sum(flows.values()), "flows": flows}


def table(frame, *columns):
    return [pytest.approx(row) for row in frame[list(columns)].to_numpy().tolist()]


def test_cancellations_are_counted_by_plan_and_duration_and_the_vanished_apart(office):
    two_years(
        office,
        waiting(8),
        waiting(2, then="cancelled"),
        waiting(1, then=None),
        waiting(20, bought="2026-07-01"),
        waiting(5, "slow", "2028-06-30"),
        student(3, 2029, 0, 0, "cancelled"),  # in the year of entrance
        student(4, 2035, 1, 2),  # begun early, and so past canceling
        assumptions=RATES,
    )
    results = json.loads(office.run("study", "small", 2030, "--json"))
    names = ("payment_plan", "duration", "exposure", "actual", "expected", "vanished")
    assert [[row[name] for name in names] for row in results["cancellations"]] == [
        ["lump", 0, 10, 2, pytest.approx(1), 1],
        ["lump", 2, 20, 0, pytest.approx(1), 0],
        ["slow", 1, 5, 0, pytest.approx(1), 0],
    ]
    assert (results["vanished"], results["proposals"]) == (1, {})
    assert [(row["exposure"], row["actual"]) for row in results["refunds"]] == [(7, 3)]
    assert "too few cancellations" in office.run("study", "small", 2030)


def test_credibility_and_the_proposal_are_those_of_limited_fluctuation(office):
    rates = {"cancellation_rates": {"lump": ["19%"], "slow": ["1%"]}}
    v = two_years(office, waiting(400), waiting(100, then="cancelled"), assumptions=rates)
    [row] = v.study.cancellations.itertuples()
    weight = (100 / (1536.6 * 0.8)) ** 0.5
    assert row.credibility == pytest.approx(weight, rel=1e-4)
    assert (row.rate_low, row.rate_high) == pytest.approx((0.167, 0.237), abs=1e-3)
    assert v.study.proposals == {"cancellation_rates": {"lump": ["19.29%"], "slow": ["1%"]}}
    tried = v.what_if(**v.study.proposals)
    assert v.study.effects["all"].liability == pytest.approx(tried.liability - v.liability)


def test_a_rate_that_the_experience_rules_out_is_not_kept_for_want_of_events(office):
    v = two_years(office, waiting(500), assumptions=RATES)
    assert v.study.proposals["cancellation_rates"]["lump"][0] == "0.5%"


def test_a_file_that_drops_its_cancellations_gets_no_proposal(office):
    v = two_years(office, waiting(400), waiting(50, then=None), assumptions=RATES)
    assert v.study.cancellations.actual.sum() == 0
    assert v.study.proposals == {}
    assert "50 of these contracts vanished" in v.study.summary.remarks["cancellations"]
    assert v.study.summary.verdict["cancellations"] == "unknown"


def test_a_census_copied_from_the_year_before_spoils_neither_of_its_years(office):
    for year, used in ((2027, 0.5), (2028, 1), (2029, 1), (2030, 2), (2031, 2.5)):
        census = rows(("C", 20, f"active,lump,2015-01-01,2026,{used},30000"))
        v = small_plan(office, census, PLAN, year)
    assert v.study.fiscal_years == [2028, 2031]
    assert v.study.proposals["utilization"]["units_drawn_per_year"] == 0.5
    assert "the census of 2029 is the same as the year before's" in v.study.notes[1]


def test_forfeitures_are_expected_too_and_are_not_proposed_twice(office):
    assumed = {"forfeiture_rate": "20%", "cancellation_rates": {"lump": ["25%"], "slow": ["0%"]}}
    v = two_years(office, waiting(60), waiting(40, then="forfeited"), assumptions=assumed)
    assert table(v.study.cancellations, "expected", "ratio") == [[40, 1]]
    assert "already" in v.study.summary.remarks["cancellations"]


def test_expected_is_on_the_assumptions_as_issued(office):
    two_years(office, waiting(100), then=RATES)
    office.sign("small", 2029)
    office.issue("small", 2029)
    office.put("small/2029/valuation.yaml", {"assumptions.cancellation_rates.lump": "[50%]"})
    study = office.load("small", 2030).study
    assert table(study.cancellations, "expected", "current_rate") == [[10, 0]]
    assert study.coverage[0].basis == "issued"


def test_starts_are_expected_of_those_still_waiting_overdue_ones_included(office):
    use = {"utilization": {"start_rates": [{"rates": ["60%", "30%", "10%"]}]}}
    groups = (student(5, 2029, 0, 1), student(5, 2029, 0, 0), student(4, 2028, 0, 0))
    v = two_years(office, *groups, student(2, 2020, 0, 0.5), assumptions=use)
    found = table(v.study.starts, "years_from_entrance", "exposure", "actual", "expected")
    assert found == [[0, 10, 5, 6], [1, 4, 0, 3], [9, 2, 2, 2]]


def test_contracts_long_overdue_get_rates_of_their_own(office):
    groups = (student(1500, 2029, 0, 1), student(500, 2029, 0, 0))
    v = two_years(office, *groups, student(400, 2015, 0, 1), student(1600, 2015, 0, 0))
    use = v.what_if(**v.study.proposals).assumptions.utilization
    # All were assumed to start at once. 1,900 starts are fully credible, and 400 of 2,000 is 20%.
    assert use.overdue_start_rates[0] == 0.2


def test_an_excess_in_later_years_does_not_raise_the_first_years_rate(office):
    groups = (
        waiting(count, "lump", bought, then)
        for bought in ("2029-01-01", "2028-01-01")
        for count, then in ((1900, "active"), (100, "cancelled"))
    )
    rates = {"cancellation_rates": {"lump": ["5%", "1%"], "slow": ["0%"]}}
    v = two_years(office, *groups, assumptions=rates)
    # 3% was assumed in all. 200 of 4,000 allows no less than 4.357%, which both years share.
    proposed = v.what_if(**v.study.proposals).assumptions.cancellation_rates["lump"]
    assert proposed == pytest.approx([0.04357] * len(proposed), abs=1e-4)


def test_refunds_after_entrance_that_nothing_assumed_become_yearly_rates(office):
    v = two_years(office, student(8000, 2029, 0, 1), student(2000, 2029, 0, 0, "cancelled"))
    assert v.study.proposals["refunds"] == {"rates": ["20%"]}


def test_yearly_refunds_are_expected_ahead_of_any_use(office):
    groups = student(720, 2029, 0, 1), student(280, 2029, 0, 0), student(100, 2028, 1, 2)
    study = two_years(office, *groups, assumptions={"refunds": {"rates": ["20%", "10%"]}}).study
    assert table(study.refunds, "exposure", "expected") == [[1000, 200], [100, 10]]
    assert table(study.starts, "exposure", "expected") == [[1000, 800]]
    assert table(study.pace, "exposure", "expected") == [[720, 720], [100, 90]]


def test_those_refunded_are_not_taken_for_late_starters_or_slow_students(office):
    entering = student(1600, 2029, 0, 1), student(400, 2029, 0, 0, "cancelled")
    in_use = student(1600, 2028, 1, 2), student(400, 2028, 1, 1, "cancelled")
    assumed = {"refunds": {"rates": ["20%"]}}
    v = two_years(office, *entering, *in_use, assumptions=assumed)
    use = v.what_if(**v.study.proposals).assumptions.utilization
    assert [band.rates for band in use.start_rates] == [(1,), (1,)]
    assert use.units_drawn_per_year is None


def test_what_slow_students_leave_at_expiry_is_not_taken_for_a_yearly_refund(office):
    plan = PLAN | {"terms": {"expires_after_years": 5}}
    earlier = student(8000, 2028, 1, 2), student(2000, 2028, 1, 1, "cancelled")
    v = two_years(office, *earlier, student(900, 2025, 3, 3.5, "expired"), plan=plan)
    assert v.study.proposals["refunds"] == {"rates": ["20%"]}
    assert "Of 900, 900 ended with something unused" in v.study.summary.remarks["refunds"]


def test_refunds_that_fell_due_under_another_rule_are_not_proposed_again_as_a_rate(office):
    assumed = {"utilization": {"within_contract_years": True}, "refunds": {"after_years": 6}}
    groups = student(50, 2024, 0, 0, "cancelled"), student(50, 2028, 1, 2)
    v = two_years(office, *groups, assumptions=assumed)
    assert "refunds" not in v.study.proposals
    assert "fell due" in v.study.summary.remarks["refunds"]


def test_a_valuation_that_sets_non_users_aside_has_that_share_revised(office):
    assumptions = {"utilization": {"share_using": "95%"}, "refunds": {"after_years": 1}}
    groups = student(6000, 2029, 3, 4, "depleted"), student(2000, 2029, 3, 3, "cancelled")
    proposed = two_years(office, *groups, assumptions=assumptions).study.proposals
    assert proposed["utilization"]["share_using"] == "75%"
    assert proposed["refunds"] == {"after_years": 1}


def test_the_pace_allows_for_balances_too_small_to_show_it(office):
    v = two_years(office, student(30, 2028, 1, 1.6), student(30, 2025, 3.75, 4, "depleted"))
    assert table(v.study.pace, "actual", "expected") == [[18, 30], [7.5, 7.5]]
    assert 0.6 <= v.study.proposals["utilization"]["units_drawn_per_year"] < 0.64


def test_the_expenses_that_a_slower_pace_adds_are_shown_apart(office):
    assumed = {"expenses": {"per_contract": 50}}
    v = two_years(office, student(30, 2028, 1.5, 2), assumptions=assumed)
    # The 2 years left now take 4, at $50 a year for each of 30 contracts.
    assert v.study.effects["pace"].expenses == pytest.approx(3_000)
    assert "includes $3,000 of added expenses" in " ".join(exhibits.study_proposals(v).notes)


def test_uneven_students_get_the_pace_that_keeps_money_in_the_fund_as_long(office):
    """Half draw 1 a year and half 0.5, from 2 left: 0.75 on average.

    They leave 1 or 1.5. At a pace p near 0.7, those stay for (2 - p) and (4.5 - 3p) unit-years,
    or 3.25 - 2p on average. The model's 2 - p stays for 4 - 3p. They agree at p = 0.75. From 3
    left, 2 and 2.5 stay for 6 - 3p and 10 - 6p against 12 - 10p, which gives p = 8 / 11.
    """
    for used, pace in ((2, 0.75), (1, 8 / 11)):
        fast, slow = student(200, 2027, used, used + 1), student(200, 2027, used, used + 0.5)
        proposed = two_years(office, fast, slow).study.proposals["utilization"]
        assert proposed["units_drawn_per_year"] == pytest.approx(pace, abs=0.001)


def test_the_pace_is_not_raised_to_make_up_for_non_users_who_were_not_seen(office):
    assumptions = {"utilization": {"share_using": "80%"}, "refunds": {"after_years": 9}}
    for idle in (0, 50):
        groups = student(200, 2028, 1, 2), student(idle, 2028, 1, 1)
        remarks = two_years(office, *groups, assumptions=assumptions).study.summary.remarks
        assert "today's pace, which stands" in remarks["pace"]


def test_an_expired_contract_is_not_exposed_to_use_and_its_refund_is_expected(office):
    old = {"label": "Old", "years": {"u": 4}, "terms": {"expires_after_years": 5}}
    plan = PLAN | {"contract_types": YEARS["contract_types"] | {"old": old}}
    unused = student(3, 2020, 0, 0, "expired")
    v = two_years(
        office,
        (3, f"{unused[1]},old", f"{unused[2]},old"),
        (2, f"{unused[1]},four", f"{unused[1]},four"),
        plan=plan,
        head=f"{HEAD},type",
    )
    assert table(v.study.starts, "exposure", "expected") == [[2, 2]]
    assert table(v.study.refunds, "exposure", "actual", "expected") == [[2, 0, 0]]
    assert "Of 3, 3 ended with something unused, against 3.0" in v.study.summary.remarks["refunds"]


def test_a_year_that_ends_in_december_holds_only_the_fall_of_a_new_student(office):
    plan = PLAN | {"fiscal_year_end": "December 31"}
    groups = (student(4, 2030, 0, 0.5), student(2, 2029, 0.5, 1.5), student(7, 2031, 0, 0))
    v = two_years(office, *groups, plan=plan, assets=statement(tuition=44_000))
    assert table(v.study.starts, "years_from_entrance", "exposure", "actual") == [[0, 4, 4]]
    assert table(v.study.pace, "actual", "expected") == [[2, 2], [2, 2]]
    assert v.study.cancellations.exposure.sum() == 7
    assert table(v.study.bias_load, "expected", "ratio") == [[40_000, 1.1]]


def test_an_account_of_many_purchases_is_one_and_a_top_up_is_not_use(office):
    head = "id,status,purchase_date,entrance_year,units_bought,units_used,paid_in "
    before = head + (
        "A,active,2020-01-01,2028,100,50,9000 A,active,2021-01-01,2028,200,0,9000 "
        "B,active,2026-01-01,2040,100,0,9000 B,active,2029-01-01,2040,300,0,9000"
    )
    after = head + (
        "A,depleted,2020-01-01,2028,100,100,9000 A,active,2021-01-01,2028,200,30,9000 "
        "A,active,2030-01-01,2028,500,0,9000 "
        "B,cancelled,2026-01-01,2040,100,0,9000 B,active,2029-01-01,2040,300,0,9000"
    )
    small_plan(office, before, UNITS, 2029)
    study = small_plan(office, after, UNITS, 2030).study
    assert table(study.pace, "exposure", "actual", "expected") == [[1, 80, 100]]
    assert table(study.cancellations, "duration", "exposure", "actual") == [[3, 1, 0.25]]


def test_balances_alone_show_the_pace_but_not_the_start(office):
    head = "id,status,entrance_year,units_remaining,paid_in"
    group = (20, "active,2027,300,9000", "active,2027,240,9000")
    study = two_years(office, group, plan=UNITS, head=head).study
    assert study.proposals == {"utilization": {"units_drawn_per_year": 60}}
    assert "balance alone" in study.summary.remarks["starts"]


def test_tuition_and_expenses_need_two_years_for_a_proposal(office):
    assumed = {"bias_load": {"u": "2%"}, "expenses": {"per_contract": 50}}
    for used, year in enumerate((2028, 2029, 2030)):
        census = rows(("C", 10, f"active,lump,2015-01-01,2028,{used},30000"))
        assets = statement(tuition=108_000, expenses=600)
        v = small_plan(office, census, PLAN, year, assumptions=assumed, assets=assets)
    assert "One year" in office.load("small", 2029).study.summary.remarks["expenses"]
    assert table(v.study.expenses, "actual_rate", "expected_rate") == [[60, 50]] * 2
    assert v.study.proposals["bias_load"] == {"u": "8%"}
    assert v.study.proposals["expenses"] == {"per_contract": 60}


def costs_studied(office, today, paid=((107_000, 590), (109_000, 610))):
    """Ten students draw $100,000 a year, assumed at a load of 2% and $50 each, until today."""
    before = {"bias_load": {"u": "2%"}, "expenses": {"per_contract": 50}}
    for used, (tuition, expenses) in enumerate([(0, 0), *paid]):
        census = rows(("C", 10, f"active,lump,2015-01-01,2028,{used},30000"))
        assets = statement(tuition=tuition, expenses=expenses)
        assumed = before | today if used == len(paid) else before
        v = small_plan(office, census, PLAN, 2028 + used, assumptions=assumed, assets=assets)
    return v.study


def test_a_proposal_on_costs_is_in_force_once_adopted(office):
    """With t = 12.706, the weights are 10,800 / 25,412 = 0.425 and 60 / 254.1 = 0.236."""
    proposed = {"bias_load": {"u": "4.55%"}, "expenses": {"per_contract": 52.36}}
    assert proposed.items() <= costs_studied(office, {}).proposals.items()
    adopted = costs_studied(office, proposed)
    assert all(adopted.findings[key].is_in_force for key in proposed)
    assert not proposed.keys() & adopted.proposals.keys()
    assert "expenses" in costs_studied(office, {"expenses": {"per_contract": 51}}).proposals


def test_no_load_is_proposed_where_none_is_assumed_and_none_is_seen(office):
    study = costs_studied(office, {"bias_load": {}}, paid=[(100_000, 500)] * 2)
    assert "bias_load" not in study.proposals


def test_one_census_or_no_ids_gets_a_clear_message(office):
    for year, reason in ((2029, "only the census of 2029"), (2030, "2029 has no ids")):
        small_plan(office, "entrance_year,paid_in 2040,30000", year=year)
        assert reason in office.refusal("study", "small", year)
    with pytest.raises(UserError, match="two consecutive years"):
        office.load("small", 2030).study  # noqa: B018


def test_an_issued_year_without_its_census_is_left_out_and_named(office):
    for year in (2026, 2028, 2029, 2030):
        small_plan(office, rows(("C", 1, waiting(1)[1].replace("2029", "2020"))), PLAN, year)
    office.sign("small", 2028)
    office.issue("small", 2028)
    office.path("small/2028/census.csv").unlink()
    study = office.load("small", 2030).study
    assert study.fiscal_years == [2030]
    assert "2027 has no valuation here" in study.notes[0]
    assert "2028 was issued, and its census is no longer" in study.notes[-1]


@pytest.mark.parametrize("section", ["summary", "experience_study"])
def test_old_censuses_are_inputs_only_of_a_report_that_prints_the_study(office, section):
    census = rows(("C", 1, waiting(1)[1].replace("2029", "2020")))
    for year in (2028, 2029, 2030):
        settings = small_plan(office, census, PLAN, year, report={"sections": [section]}).settings
    oldest, before = office.path("small/2028/census.csv"), fingerprint(settings)
    oldest.write_text(oldest.read_text().replace("2040", "2041"))
    is_input = section == "experience_study"
    assert (fingerprint(settings) != before) == is_input
    assert (oldest in params_files(settings)) == is_input
    assert ("params/small/2028/census.csv" in input_digests(settings)) == is_input


@pytest.mark.parametrize("ids", ["A1 B2 D4 E5", "E5 D4 B2 A1", "A1 B2 D4 E55"])
def test_ids_are_matched_whatever_their_order_or_width(office, ids):
    active, cancelled = waiting(1, then="cancelled")[1:]
    before = [f"{x},{active}" for x in ("B2", "C3", "D4")]
    after = [f"{x},{cancelled if x == 'D4' else active}" for x in ids.split()]
    for year, lines in ((2029, before), (2030, after)):
        v = small_plan(office, " ".join([HEAD, *lines]), PLAN, year)
    assert table(v.study.cancellations, "exposure", "actual", "vanished") == [[2, 1, 1]]
