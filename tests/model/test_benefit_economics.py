"""What the economics require of the benefits, on plans that mix every rule."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model.cases import case as plain_case
from tests.model.cases import contracts, to_the_cent
from tests.model.generated import cases, examples
from tests.model.reference import Reference
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.benefits import parcels
from valuation_core.model.cash_flows import cash_flows
from valuation_core.model.economy import Economy
from valuation_core.model.projection.project import project
from valuation_core.model.result import value
from valuation_core.studies.allocation import liability_by

seeded = st.integers(0, 10**6).map(random.Random)
NO_EXPENSES = {"expenses": {}, "forfeiture_rate": 0}
BENEFITS = ("tuition", "refunds")


def changed(case, census=None, terms=None, **assumptions):
    """`terms` replace those of every contract type."""
    columns = {name: np.broadcast_to(x, len(case.census)) for name, x in (census or {}).items()}
    own = dict.fromkeys(case.plan.contract_types, terms) if terms else {}
    return replace(
        case,
        census=replace(case.census, **columns),
        terms=overlay(case.terms, {"contract_types": own} if own else {}),
        assumptions=overlay(case.assumptions, assumptions),
    )


def returning(case, base, census=None, terms=None, **assumptions):
    """Whatever becomes of a contract, it pays this base. Rows with nothing left are dropped."""
    case = replace(case, census=case.census[case.census.units_remaining > 0])
    outcomes = [{"label": "", "share": 1, "pays": base}]
    terms = {"refund": base, "cancellation": base} | (terms or {})
    return changed(case, census, terms, outcomes=outcomes, **NO_EXPENSES | assumptions)


@examples(100)
@given(cases(), seeded)
def test_at_zero_rates_every_dollar_paid_in_is_paid_out_refunded_or_forfeited(case, random):
    base = random.choice(["balance", "balance_at_fund_return", "paid_in"])
    unused = {"units_used": 0.0, "account_balance": np.nan}
    case = returning(case, base, unused, investment_return=0, crediting_rate=0)
    if random.random() < 0.5:
        case = changed(case, terms={"expires_after_years": None})
        case = replace(case, contract_payments=np.array([900.0, 500.0])[: case.years_to_closure])
    if len(case.census) and case.census.count.any():
        result = value(case)
        received = case.census.count @ case.census.paid_in + result.paid("contract_payments").sum()
        assert result.paid(*BENEFITS).sum() == to_the_cent(received)
        # What some forfeit stays in the fund, and no one is paid more for it.
        lapsing = value(changed(case, forfeiture_rate="3%"))
        kept = received - result.pv_contract_payments + lapsing.pv_contract_payments
        assert lapsing.liability <= kept + 0.005


@examples(80)
@given(cases(), seeded)
def test_a_stated_balance_or_frozen_value_is_what_gets_paid(case, random):
    stated, frozen = random.uniform(1e3, 5e4), random.random() < 0.5
    census = {"account_balance": stated, "frozen_value": stated, "installment": 0.0}
    if frozen:
        past = np.minimum(case.census.entrance_year, case.year - 3)
        case = changed(case, {"entrance_year": past}, {"value_frozen_after_years": 1})
    case = returning(case, "tuition" if frozen else "balance", census, crediting_rate=0)
    assert value(case).paid(*BENEFITS).sum() == to_the_cent(stated * case.census.count.sum())


@examples(80)
@given(cases())
def test_a_contract_that_returns_its_account_at_the_funds_return_leaves_no_surplus(case):
    # An account earns no interest for part of a year, so every date must be a year's end.
    case = replace(case, date=case.date.replace(month=6, day=30))
    timing = {"tuition": [0], "refunds": 0, "contract_payments": 12}
    rules = {"timing": timing, "cancellation_rates": {}}
    case = returning(case, "balance_at_fund_return", {"account_balance": 7_000.0}, **rules)
    assert value(replace(case, assets=7_000 * case.census.count.sum())).surplus == to_the_cent(0)


@examples(80)
@given(cases(), seeded)
def test_installments_from_a_table_give_what_they_give_in_the_census(case, random):
    """A table names no contracts, so by itself it stands exactly only for identical ones."""
    census = case.census[np.array([0])]
    years = int(case.calendar.fiscal_years_before(census.entrance_year)[0])
    facts = {"count": 3.0, "units_used": 0.0, "status": 0, "payment_plan": 0, "installment": 80.0}
    one = changed(replace(case, census=census), facts | {"payments_remaining": 12 * years})
    if random.random() < 0.5:
        case, bare = one, changed(one, {"installment": 0.0, "payments_remaining": 0})
    else:
        case = bare = changed(case, terms={"expires_after_years": None})
    supplied = replace(bare, contract_payments=value(case).paid("contract_payments"))
    supplied = replace(supplied, payments_basis=supplied)
    rates = {name: ["9%", "4%"] for name in case.plan.payment_plans}
    for scenario in {}, {"cancellation_rates": rates, "forfeiture_rate": "2%"}:
        stated, tabled = (value(changed(each, **scenario)) for each in (case, supplied))
        for kind in (*BENEFITS, "contract_payments"):
            assert tabled.paid(kind) == to_the_cent(stated.paid(kind)), kind


@examples(30)
@given(cases(), seeded)
def test_the_parts_of_the_liability_leave_only_what_is_no_contracts_own(case, random):
    result = value(changed(case, expenses={"administrative": {}, "one_time": {}, "investment": 0}))
    key = random.choice(["contract_type", "entrance_year", "payment_plan"])
    assert liability_by(result, key).remainder == to_the_cent(0)
    tuition = result.assumed.present_values(result.of("tuition")).sum()
    loaded = tuition * (1 + case.assumptions.expenses.tuition_load)
    assert liability_by(result, "payout").amounts.sum() == to_the_cent(loaded)


def on_paths(case, paths, seed):
    """Benefits by path and fiscal year, and for each path the case that assumes its rates."""
    expected, draw = project(case), np.random.default_rng(seed).uniform
    returns, crediting, *growth = draw(-0.1, 0.2, (4, paths, expected.years))
    indexes = dict(zip(case.plan.tuition_indexes, growth, strict=True))
    streams = cash_flows(case, expected, Economy(returns, indexes, crediting, returns[0]))
    paid = sum((s.amounts for s in streams if s.kind in BENEFITS), np.zeros_like(returns))

    def dated(rates, first=case.year + 1):
        return Rates.model_construct({**dict(enumerate(rates.tolist(), first)), "ultimate": 0})

    def assuming(n):
        first = case.calendar.first_increase_year
        return case.assuming(
            investment_return=dated(returns[n]),
            crediting_rate=dated(crediting[n]),
            tuition_growth={index: dated(x[n], first) for index, x in indexes.items()},
        )

    return paid, assuming


@examples(60)
@given(cases())
def test_on_each_path_the_benefits_are_those_of_a_plain_calculation_at_its_rates(case):
    paid, assuming = on_paths(case, 2, seed=1)
    for n, ours in enumerate(paid):
        plain = Reference(assuming(n))
        assert ours == to_the_cent(np.add(plain.paid("tuition"), plain.paid("refunds")))


@pytest.mark.parametrize(
    "formula",
    [
        {"lesser_of": ["101% of tuition", {"greater_of": ["balance", "balance_at_fund_return"]}]},
        {
            "greater_of": [
                "paid_in",
                {"lesser_of": ["tuition", "balance_at_fund_return"]},
                "nothing",
            ]
        },
    ],
)
def test_halving_a_large_pool_gives_what_working_through_it_gives(formula, monkeypatch):
    draw, rows = np.random.default_rng(7), 400
    census = contracts(
        entrance_year=draw.integers(2033, 2035, rows),
        units_bought=draw.choice([1, 1.3], rows),
        payment_plan=0,
        count=draw.integers(1, 4, rows),
        paid_in=draw.uniform(3e3, 14e3, rows),
        account_balance=draw.uniform(3e3, 14e3, rows),
        installment=draw.uniform(0, 200, rows),
        payments_remaining=draw.choice([0, 14, 20], rows),
    )
    case = plain_case(
        census,
        terms={"cancellation": formula},
        outcomes=[{"label": "", "share": 1, "pays": formula}],
        cancellation_rates={"monthly": ["5%"]},
        timing={"tuition": [2, 6]},
    )
    monkeypatch.setattr(parcels, "_FEW_CELLS", 0)
    monkeypatch.setattr(parcels, "_FEW_ROWS", 2)
    halved, assuming = on_paths(case, 40, seed=2)
    for n, ours in enumerate(halved):
        assert ours == to_the_cent(value(assuming(n)).paid(*BENEFITS))
