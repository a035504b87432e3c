"""The benefit rules, by hand. A year costs $10,000 at a university and $4,000 at a college."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.model.cases import COLLEGE, MONTHLY, TWO_AND_TWO, UNIVERSITY, case, contracts
from tests.model.cases import to_the_cent as cents
from valuation_core.model.result import value

FLOOR = {"greater_of": ["tuition", "balance"]}
ALL_CANCEL = {"monthly": ["100%"], "quarterly": [0], "annual": [0]}


def paying(formula):
    return [{"label": "All", "share": 1, "pays": formula}]


def paid(kind, *args, **rules):
    return value(case(*args, **rules)).paid(kind)


def test_a_floor_is_taken_contract_by_contract():
    census = contracts(account_balance=[6_000, 13_000])
    assert paid("tuition", census, outcomes=paying(FLOOR)) == cents([10_000 + 13_000])


def test_a_floor_and_a_cap_each_bind_on_the_contracts_that_reach_them():
    grown = {"greater_of": ["balance", "balance_at_fund_return"]}
    rules = {"outcomes": paying({"lesser_of": ["101% of tuition", grown]}), "crediting_rate": "5%"}
    census = contracts(entrance_year=2031, account_balance=[9_000, 9_900])
    assert paid("tuition", census, investment_return="3%", **rules)[1] == cents(9_450 + 10_100)
    assert paid("tuition", census, investment_return="10%", **rules)[1] == cents(9_900 + 10_100)


@pytest.mark.parametrize(
    ("formula", "dollars"),
    [
        ("tuition", 11_000),
        ("100% of tuition", 10_000),
        ("tuition at university", 10_000),
        ("90% of tuition at college", 3_600),
        ("150% of paid_in", 4_500),
        ("balance", 3_300),
        ("nothing", 0),
    ],
)
def test_only_plain_tuition_carries_the_bias_load(formula, dollars):
    census = contracts(paid_in=3_000, account_balance=3_300)
    loads = {"university": "10%", "college": "10%"}
    assert paid("tuition", census, outcomes=paying(formula), bias_load=loads) == cents([dollars])


def test_paid_in_is_the_units_share_of_every_dollar_and_earns_nothing():
    census = contracts(
        units_bought=4, units_used=1, paid_in=19_000, installment=100, payments_remaining=10
    )
    found = paid("tuition", census, outcomes=paying("paid_in"), crediting_rate="5%")
    assert found == cents([5_000] * 3)


def test_a_share_of_tuition_is_a_share_of_the_frozen_value_but_a_cap_follows_tuition():
    census = contracts(entrance_year=2020, frozen_value=7_000, account_balance=9_500)
    terms = {"value_frozen_after_years": 3}
    assert paid("tuition", census, terms=terms, outcomes=paying("90% of tuition")) == cents([6_300])
    capped = paying({"lesser_of": ["balance", "90% of tuition"]})
    assert paid("tuition", census, terms=terms, outcomes=capped) == cents([9_000])


def test_a_refund_compares_the_whole_contract_and_not_each_kind_of_school():
    census = contracts(
        contract_type=TWO_AND_TWO, units_bought=4, entrance_year=2035, paid_in=[24_000, 30_000]
    )
    assert paid("refunds", census, terms={"closes": 2031, "refund": FLOOR}) == cents([58_000])


def test_a_cancellation_can_pay_the_units_value_with_no_load():
    census = contracts(entrance_year=2035, payment_plan=MONTHLY, paid_in=6_000, count=10)
    rules = {"cancellation_rates": ALL_CANCEL | {"monthly": ["50%", "100%"]}}
    rules |= {"tuition_growth": "10%", "bias_load": {"university": "8%"}}
    census = replace(census, years_since_purchase=np.array([0]))
    found = paid("refunds", census, terms={"cancellation": "tuition"}, **rules)
    assert found == cents([50_000, 55_000])


@pytest.mark.parametrize(("price", "refund"), [(5_000, 4_000), (20_000, 8_000)])
@pytest.mark.parametrize(
    "rules",
    [
        {"terms": {"closes": 2031, "refund": "tuition_value"}},
        {"terms": {"cancellation": "tuition"}, "cancellation_rates": ALL_CANCEL},
    ],
)
def test_two_fifths_paid_is_refunded_two_fifths_of_tuition_or_the_balance(rules, price, refund):
    fifths = {"paid_in": price / 5, "installment": price / 60, "payments_remaining": 48}
    census = contracts(entrance_year=2040, payment_plan=MONTHLY, **fifths)
    assert paid("refunds", census, **rules) == cents([refund])


def test_a_contract_that_finishes_paying_in_time_is_refunded_tuition_even_if_that_is_less():
    census = contracts(entrance_year=2040, paid_in=19_000, installment=100, payments_remaining=10)
    assert paid("refunds", census, terms={"closes": 2031, "refund": "tuition"}) == cents([10_000])


def test_expiry_stops_tuition_and_refunds_the_rest_that_year_or_next_if_it_has_passed():
    terms = {"expires_after_years": 10}
    census = contracts(entrance_year=2022, units_bought=4, paid_in=8_000)
    assert paid("tuition", census, terms=terms) == cents([10_000, 10_000])
    assert paid("refunds", census, terms=terms) == cents([0, 4_000])
    result = value(case(replace(census, entrance_year=np.array([2012])), terms=terms))
    assert (result.paid("tuition"), result.paid("refunds")) == (0, 8_000)


def test_those_who_never_draw_are_refunded_at_expiry_at_the_latest():
    rules = {"terms": {"expires_after_years": 3}, "utilization": {"share_using": 0}}
    for after_years, refunds in {None: [0, 0, 500], 8: [0, 0, 500], 2: [0, 500]}.items():
        found = paid(
            "refunds", contracts(paid_in=500), refunds={"after_years": after_years}, **rules
        )
        assert found == cents(refunds)


def test_a_type_keeps_the_plans_terms_except_those_that_it_names():
    own = {"college": {"expires_after_years": None}, "two_and_two": {"refund": "nothing"}}
    terms = {"expires_after_years": 5, "refund": "50% of paid_in", "contract_types": own}
    kinds = [UNIVERSITY, COLLEGE, TWO_AND_TWO]
    result = value(
        case(contracts(contract_type=kinds, entrance_year=2020, paid_in=900), terms=terms)
    )
    assert (result.paid("tuition"), result.paid("refunds")) == (4_000, 450)


def test_each_type_takes_the_general_outcomes_and_its_own():
    others = ["university", "two_and_two", "three_stages"]
    outcomes = [
        {"label": "Attends", "share": "75%"},
        {"label": "Lapses", "share": "25%", "pays": "nothing", "types": ["college"]},
        {"label": "Rolls over", "share": "25%", "pays": "balance", "types": others},
    ]
    census = contracts(contract_type=[UNIVERSITY, COLLEGE], paid_in=2_000)
    assert paid("tuition", census, outcomes=outcomes) == cents([7_500 + 500 + 3_000])


def test_fees_are_paid_with_each_term_at_their_own_growth_and_load():
    rules = {
        "terms": {"contract_types": {"university": {"also_pays": ["college"]}}},
        "tuition_growth": {"university": "0%", "college": "10%"},
        "bias_load": {"college": "5%"},
    }
    found = paid("tuition", contracts(units_bought=1.5), **rules)
    assert found == cents([10_000 + 4_200, (10_000 + 4_620) / 2])


def test_capped_growth_catches_up_and_may_start_below_tuition():
    growth = {2032: "12%", 2033: "1%", "ultimate": "4%"}
    terms = {"growth_caps": {"university": "6%"}}
    capped = case(contracts(units_bought=4), terms=terms, tuition_growth=growth)
    assert value(capped).paid("tuition") == cents([10_000, 10_600, 11_236, 11_764.48])
    below = replace(capped, tuition_paid={"university": 9_000})
    assert value(below).paid("tuition") == cents(9_000 * 1.06 ** np.arange(4))


@pytest.mark.parametrize(
    ("pace", "years"), [(200, [2, 2]), (150, [1.5, 1.5, 1]), (80, [0.8] * 5), (1_000, [4])]
)
def test_the_pace_of_use_leaves_a_units_value_alone(pace, years):
    use = {"units_drawn_per_year": pace}
    found = paid("tuition", contracts(units_bought=400), units_per_year=100, utilization=use)
    assert found == cents(10_000 * np.array(years))


def test_a_balance_or_frozen_value_is_what_is_left_even_where_use_is_unknown():
    census = contracts(entrance_year=2027, units_bought=4, units_used=math.nan, paid_in=8_000)
    assert paid("tuition", census, outcomes=paying("balance")) == cents([2_000])
    stated = replace(census, account_balance=np.array([9_000]), frozen_value=np.array([7_000]))
    assert paid("tuition", stated, outcomes=paying("balance")) == cents([9_000])
    assert paid("tuition", stated, terms={"value_frozen_after_years": 2}) == cents([7_000])


def test_installments_earn_the_funds_return_only_once_they_are_paid():
    census = contracts(entrance_year=2047, paid_in=0, installment=300, payments_remaining=204)
    rules = {"investment_return": "6%", "timing": {"contract_payments": 12}}
    result = value(case(census, outcomes=paying("balance_at_fund_return"), **rules))
    assert (result.liability, result.surplus) == cents((3_600 * (1 - 1.06**-17) / 0.06, 0))


def test_supplied_installments_are_refunded_and_fall_when_more_cancel():
    rates = ALL_CANCEL | {"monthly": ["5%"]}
    census = contracts(entrance_year=2040, units_bought=4, payment_plan=MONTHLY, paid_in=4_000)
    table = 3_600 * 0.95 ** np.arange(10)
    base = replace(case(census, assets=4_000, cancellation_rates=rates), contract_payments=table)
    # The price is just the tuition, so the plan neither gains nor loses, whoever cancels.
    assert (value(base).liability, value(base).surplus) == cents((4_000 + table.sum(), 0))
    doubled = replace(base, payments_basis=base).assuming(cancellation_rates={"monthly": (0.1,)})
    assert value(doubled).paid("contract_payments")[:10] == cents(3_600 * 0.9 ** np.arange(10))
    assert value(doubled).surplus == cents(0)


def test_supplied_installments_that_run_up_to_closure_do_not_pay_for_the_whole_contract():
    census = contracts(entrance_year=2034, payment_plan=MONTHLY, paid_in=1_000)
    closing = case(census, terms={"closes": 2031, "refund": "tuition"})
    result = value(replace(closing, contract_payments=np.array([1_000.0])))
    assert result.paid("refunds") == cents([10_000 * 2 / 5])


def test_after_less_than_a_year_of_early_use_the_rest_starts_at_entrance():
    census = contracts(entrance_year=2033, units_bought=2, units_used=0.1)
    assert paid("tuition", census) == cents([0, 0, 0, 10_000, 9_000])
    assert paid("tuition", replace(census, units_used=np.array([1.0]))) == cents([10_000])
