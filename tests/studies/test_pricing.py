"""Prices, installments, arrears and sales, mostly on a very simple plan."""

import itertools
import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from valuation_core import UserError, exhibits, load
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.pricing import AGES, PricingParams
from valuation_core.model.result import value
from valuation_core.studies.pricing.contracts import paid_up
from valuation_core.studies.pricing.lump_sum import Basis

PLAN = {
    "format": 1,
    "name": "Synthetic Plan",
    "short_name": "the plan",
    "tuition_indexes": {"all": "All schools"},
    "payouts": {
        "university": {"label": "University", "index": "all"},
        "college": {"label": "College", "index": "all"},
    },
    "contract_types": {
        "one": {"label": "1 year", "years": {"university": 1}},
        "both": {"label": "1 + 1", "years": {"college": 1, "university": 1}},
    },
    "payment_plans": {
        "lump_sum": {"label": "Lump sum"},
        "monthly": {"label": "Monthly", "payments": 24},
        "annual": {"label": "Annual", "payments": 3, "per_year": 1},
        "extended": {"label": "Extended", "payments": "to_entrance"},
    },
}
ASSUMED = {"investment_return": "5%", "tuition_growth": {"all": "5%"}, "timing": {"tuition": [0]}}
POLICY = {
    "target": "115%",
    "risk_premiums": [
        {"margin": "-5%", "premium": {"university": "10%", "college": "5%"}},
        {"margin": "0%", "premium": {"university": "3%", "college": "0%"}},
    ],
}
LATE = {"age": "grade_10", "payment_plan": "annual", "payments_made": 1, "caught_up_month": 25}


@pytest.fixture
def priced(tmp_path):
    """Tuition grows at the return, so a year of it is always worth $10,000. Ten are owed."""
    folders = (tmp_path / str(n) for n in itertools.count())

    def build(pricing, *, plan=None, assumed=None, assets=100_000):
        root = next(folders)
        (year := root / "params/p/2030").mkdir(parents=True)
        valuation = {
            "format": 1,
            "report": {"sections": ["pricing"]},
            "data": {"census": "census.csv"},
            "tuition": {"university": 10_000, "college": 2_500},
            "assets": {"market_value": assets},
            "assumptions": ASSUMED | (assumed or {}),
            "pricing": {"contract_types": ["one"]} | pricing,
        }
        (year.parent / "plan.yaml").write_text(json.dumps(PLAN | (plan or {})))
        (year / "valuation.yaml").write_text(json.dumps(valuation, indent=1))
        (year / "census.csv").write_text("type,entrance_year,count,paid_in\none,2033,10,9000\n")
        return load("p", 2030, root)

    return build


def percents(low, high):
    return st.integers(10 * low, 10 * high).map(lambda tenths: f"{tenths / 10}%")


@settings(max_examples=25, deadline=None)
@given(
    example=st.sampled_from([("mpact-horizon", 2015), ("sample", 2025), ("virginia", 2018)]),
    data=st.data(),
    age=st.sampled_from(list(AGES)),
    count=st.integers(1, 500),
    returns=percents(4, 9),
    load_on_tuition=percents(0, 8),
)
def test_a_contract_priced_on_the_valuation_basis_leaves_the_surplus_unchanged(
    example, data, age, count, returns, load_on_tuition
):
    case = load(*example).case
    # A budget runs for as long as any contract does, and so is no one contract's cost.
    expenses = {"tuition_load": load_on_tuition, "administrative": {}, "one_time": {}}
    assumed = overlay(case.assumptions, {"investment_return": returns, "expenses": expenses})
    case = replace(case, assumptions=assumed, projections={})
    contract_type = data.draw(st.sampled_from(list(case.plan.contract_types)))
    # Supplied figures would replace the projection of the new contracts, and so are dropped.
    case = replace(case, schedule=None, contract_payments=None)
    if case.assumptions.pays_balances:
        case = replace(case, census=paid_up(case, [contract_type], case.year + 3, 20_000, 100))

    price = Basis(case, PricingParams(), {})(contract_type, age)
    sold = paid_up(case, [contract_type], price.entrance_year, price.total, count)
    after = replace(case, census=case.census + sold, assets=case.assets + count * price.total)
    assert price.total > 1_000
    assert value(after).surplus == approx(value(case).surplus, abs=0.01 * count)


def test_each_step_is_taken_on_those_before_it(priced):
    pricing = {
        "implicit_margin": {"tuition_growth": {"all": ["15.5%", "5%"]}},
        "claims_reserve": "20%",
        "expenses": {"load": "5%", "fee_per_year": 3},
    }
    assumed = {"bias_load": {"university": "2%"}}
    v = priced(pricing, plan={"funding_policy": POLICY}, assumed=assumed)
    price = v.pricing.example["newborn"]
    assert price.entrance_year == 2048
    assert (price.tuition, price.bias_load, price.expenses) == approx((10_000, 200, 510))
    assert (price.implicit_margin, price.claims_reserve) == approx((1_071, 2_356.2))
    assert (price.risk_premium, price.fees) == approx((1_413.72, 54))
    assert price.lump_sum == 15_605


def test_select_returns_count_from_the_day_of_purchase(priced):
    margin = {"investment_return": ["0%", "0%", "5%"]}
    prices = priced({"as_of": "year_later", "implicit_margin": margin}).pricing.example
    totals = [prices[age].total for age in ("grade_12", "grade_11", "grade_10", "newborn")]
    assert totals == approx([10_500, 10_500 * 1.05, 10_500 * 1.05**2, 10_500 * 1.05**2])


@pytest.mark.parametrize(("assets", "premium"), [(100_000, 1_125), (115_000, 300)])
def test_the_risk_premium_follows_the_funded_ratio_and_each_payout(priced, assets, premium):
    v = priced({"contract_types": ["both"]}, plan={"funding_policy": POLICY}, assets=assets)
    assert v.pricing.example["grade_1"].risk_premium == approx(premium)


def test_a_fixed_budget_is_not_charged_to_one_contract(priced):
    v = priced({}, assumed={"expenses": {"administrative": {"2031": 50_000}}})
    assert v.pricing.example["grade_5"].total == approx(10_000)


def test_a_refund_returns_the_price_with_its_margins(priced):
    rates = {plan: ["10%"] for plan in PLAN["payment_plans"]}
    assumed = {"cancellation_rates": rates, "timing": {"tuition": [0], "refunds": 0}}
    v = priced({}, assumed={"timing": assumed["timing"]})
    case = replace(v.case, assumptions=overlay(v.assumptions, assumed))
    price = Basis(case, PricingParams(claims_reserve="25%"), {})("one", "grade_12")
    # P = 1.25 (0.9 x 10,000 + 0.1 P)
    assert price.total == approx(11_250 / 0.875)
    with pytest.raises(UserError, match="No price covers one at newborn"):
        Basis(case, PricingParams(claims_reserve="100%"), {}).changing(
            assumptions={"crediting_rate": "10%"}
        )("one", "newborn")


def test_installments_repay_the_price_less_any_down_payment(priced):
    p = priced({"installment_interest": "0%", "expenses": {"fee_per_installment": 2}}).pricing
    price = p.example["grade_8"]
    assert p.quote(price, "monthly") == 417 + 2
    assert p.quote(price, "monthly", 4_000) == 250 + 2
    assert p.quote(price, "extended") == 167 + 2
    assert p.quote(price, "monthly", 10_001) is None


def test_annual_installments_begin_a_month_after_purchase(priced):
    p = priced({}).pricing
    annuity = sum(1.05 ** -(year + 1 / 12) for year in range(3))
    assert p.quote(p.example["newborn"], "annual") == round(10_000 / annuity)


def test_a_payment_plan_is_offered_only_where_it_ends_by_entrance(priced):
    p = priced({}).pricing
    oldest = {
        plan: [age for age, price in p.example.items() if p.quote(price, plan)][-1]
        for plan, _ in p.options
    }
    assert oldest == {"monthly": "grade_11", "annual": "grade_10", "extended": "grade_12"}
    later = priced({"as_of": "year_later"}).pricing
    assert later.quote(later.example["grade_12"], "extended") is None


def test_one_installment_paid_a_year_late_costs_a_years_interest(priced):
    late = priced({"delinquency": LATE}).pricing.arrears
    assert late.charge == approx(0.05 * late.installment)
    assert late.lost_income == approx(late.charge * 1.05 ** (11 / 12))
    assert late.units_forfeited == approx(late.lost_income / 11_576.25, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"age": "grade_12"}, "annual is not offered at grade_12"),
        ({"caught_up_month": 37}, "enters college in month 36"),
        ({"payments_made": 3}, "no installment is missed"),
    ],
)
def test_an_impossible_delinquency_is_refused_with_its_line(priced, change, message):
    with pytest.raises(UserError, match=rf"valuation.yaml:\d+ .*{message}"):
        priced({"delinquency": LATE | change}).results()


def test_sales_at_cost_leave_the_deficit_but_put_off_depletion(priced):
    sales = {"contracts": [10], "years": 2, "ages": {"grade_1": "100%"}}
    none, some = priced({"sales": sales}, assets=50_000).pricing.sales
    assert some.surplus(2032) == approx(none.surplus(2032)) == approx(-50_000 * 1.05**2)
    assert [some.funded_ratio(y) for y in (2030, 2031, 2032)] == approx([1 / 2, 3 / 4, 5 / 6])
    assert (none.depletion_year, some.depletion_year) == (2034, 2044)


def test_enough_sales_with_a_margin_cure_a_deficit(priced):
    pricing = {"claims_reserve": "25%", "sales": {"contracts": [30], "years": 1}}
    v = priced(pricing, assets=50_000)
    _, some = v.pricing.sales
    assert some.receipts == approx(375_000)
    assert some.surplus(2031) == approx(25_000 * 1.05)
    assert some.depletion_year is None
    assert exhibits.future_sales(v).rows[1].cells[-1] == "Not projected"


def test_sales_keep_the_budget_running_after_todays_contracts_end(priced):
    sales = {"contracts": [1], "years": 1, "ages": {"grade_8": "100%"}}
    timing = {"tuition": [0], "expenses": 12}
    assumed = {"expenses": {"administrative": {"2031": 1_000}}, "timing": timing}
    none, some = priced({"sales": sales}, assumed=assumed).pricing.sales
    assert none.surplus(2034) - some.surplus(2034) == approx(1_000 / 1.05 + 1_000 / 1.05**2)


def test_with_no_sales_the_fund_is_the_valuations_own():
    v = load("mpact-horizon", 2015)
    none = v.pricing.sales[0]
    assert none.funded_ratio(2015) == approx(v.funded_ratio)
    assert none.surplus(2025) == approx(v.expected_outlook.surplus[10])


@pytest.mark.parametrize(
    ("pricing", "message"),
    [
        ({"contract_types": ["ones"]}, "ones is not one of the contract types"),
        ({"assumptions": {"bias_laod": {}}}, "Did you mean bias_load"),
        ({"assumptions": {"bias_load": {"x": "1%"}}}, "x is not one of the payouts"),
        ({"implicit_margin": {"tuition_growth": {"x": ["1%"]}}}, "not one of the tuition indexes"),
        ({"down_payments": {"lump_sum": 500}}, "not one of the installment plans"),
        ({"delinquency": LATE | {"age": "grade10"}}, "not one of the ages"),
        ({"billed_units_per_year": {"x": 24}}, "not one of the payouts"),
        ({"sales": {"contracts": [1], "years": 1, "types": {"both": 1}}}, "types on sale"),
        ({"sales": {"contracts": [1], "years": 1, "ages": {"newborn": "50%"}}}, "add up to 50%"),
    ],
)
def test_a_faulty_block_is_refused_with_its_line(priced, pricing, message):
    with pytest.raises(UserError, match=rf"valuation.yaml:\d+ .*{message}"):
        priced(pricing)


def test_a_plan_with_a_closing_date_cannot_be_priced(priced):
    with pytest.raises(UserError, match="closes in 2040, so it can sell no contract"):
        priced({}, plan={"terms": {"closes": 2040}})
