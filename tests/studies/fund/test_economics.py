"""What the economics require of the fund and its gains, on plans that mix every feature."""

import random
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.model.cases import contracts, to_the_cent
from tests.model.generated import cases, examples
from tests.model.next_year import a_year_later
from valuation_core.inputs.params.assets import Assets, Smoothing
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.history import Position, YearEnd
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.model.asset_year import AssetYear
from valuation_core.model.result import value
from valuation_core.model.smoothing import smooth
from valuation_core.studies.deficit import level_amount
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.gain_loss.year_end import expectation
from valuation_core.studies.measure import Measure
from valuation_core.studies.present_values import shortfall
from valuation_core.studies.simulation import Simulator

seeded = st.integers(0, 10**6).map(random.Random)


def simulation(deviation, **fund):
    fund = {"label": "Fund", "drives": "investment_return", "deviation": deviation} | fund
    settings = {"seed": 1, "paths": 100, "sets_liability": True, "variables": {"fund": fund}}
    return Simulation.model_validate(settings)


def measure_of(case, settings):
    return Measure(settings and Simulator(settings, case.assumptions))


def analysis(case, later, statement, before=None, after=None, receivables=0, smoothed=None):
    last, measure = measure_of(case, before)(case), measure_of(later, after)
    position = Position(
        **{name: getattr(last, name) for name in ("liability", "pv_contract_payments", "assets")},
        market_value=statement.opening,
        other_receivables=receivables,
    )
    year_end = YearEnd(
        position=position,
        terms=case.terms,
        assumptions=case.assumptions,
        tuition=case.tuition,
        tuition_paid=case.tuition_paid,
        expected=expectation(last),
        simulation=before,
    )
    closed = replace(later, plan=later.plan.model_copy(update={"open": False}))
    return GainLoss(
        result=measure(closed),
        last=year_end,
        asset_year=AssetYear(statement, later),
        measure=measure,
        smoothed=smoothed,
    )


def gains(study):
    assert "behavior" in study.lines
    found = {key: line.surplus for key, line in study.lines.items()} | {
        "other": study.other.surplus
    }
    return {key: gain for key, gain in found.items() if abs(gain) > 0.01}


def solvent(case):
    """With assets enough that the fund never borrows."""
    return replace(case, assets=case.assets + 2 * value(case).liability)


def goes_on(case):
    return len(value(case).fiscal_years) > 1


def on_valuation_basis(case, smoothed_value, receivables):
    unrecognized = case.assets - smoothed_value
    return replace(case, assets=smoothed_value + receivables, unrecognized=unrecognized)


@examples(100)
@given(cases(steady=True), seeded)
def test_years_as_assumed_have_no_gain_with_smoothing_fees_and_receivables(case, random):
    case, receivables = solvent(case), random.choice([0, 7_000])
    method = {"years": random.randint(1, 5), "timing": random.choice(["mid_year", "as_assumed"])}
    method["expected_on"] = random.choice(["smoothed_value", "market_value"])
    opening_value, bases = case.assets, {}
    for _ in range(2):
        if not goes_on(case):
            return
        (later, statement), assumed = a_year_later(case), case.assumptions
        rate = assumed.investment_return.at(later.year)
        smoothing = Smoothing(
            assumed_return=rate, opening_value=opening_value, bases=bases, **method
        )
        statement = statement.model_copy(
            update={"smoothing": smoothing, "other_receivables": receivables}
        )
        year = AssetYear(statement, later)
        smoothed = smooth(statement, later.year, year)
        study = analysis(
            on_valuation_basis(case, opening_value, receivables),
            on_valuation_basis(later, smoothed.value, receivables),
            statement,
            receivables=receivables,
            smoothed=smoothed,
        )
        found = gains(study)
        # A receivable that stays uncollected earns nothing and bears no fee.
        fee = assumed.expenses.investment * year.growth("expenses", rate)
        assert found.pop("receivables", 0) == approx(receivables * (fee - rate), abs=0.01)
        # The market did as assumed, so any gain is the method's own misdating of the cash flows.
        drift = smoothed.value - later.assets - (opening_value - case.assets) * (1 + rate)
        assert found.pop("investment", 0) == approx(drift, abs=0.01)
        one_date_each = case.calendar.terms == 1 and not assumed.expenses.tuition_load
        if method["timing"] == "as_assumed" and one_date_each:
            assert smoothed.bases[later.year] == to_the_cent(0)
        assert (found, study.changes, smoothed.disagreement) == ({}, [], 0)
        case, opening_value, bases = later, smoothed.value, smoothed.bases


CHANGES = {
    "investment_return": {"investment_return": "3.123%"},
    "tuition_growth.university": {"tuition_growth": {"university": {"ultimate": "2.345%"}}},
    "bias_load": {"bias_load": {"university": "0.123%"}},
    "crediting_rate": {"crediting_rate": "1.234%"},
    "inflation": {"inflation": "1.234%"},
    "forfeiture_rate": {"forfeiture_rate": "0.123%"},
    "expenses": {"expenses": {"tuition_load": "0.123%"}},
    "simulation": {},
}


@examples(100)
@given(cases(steady=True), seeded)
def test_a_changed_assumption_lands_on_its_own_line(case, random):
    case, key = solvent(case), random.choice([*CHANGES, "simulation"])
    if not goes_on(case) or value(case).solvent_fund[1] < 1_000:
        return  # Too little is left for a level return to stand for a simulation.
    before = after = None
    if key == "simulation":
        before, after = random.sample([None, simulation("3%"), simulation("6%")], 2)
    later, statement = a_year_later(case)
    changed = replace(later, assumptions=overlay(later.assumptions, CHANGES[key]))
    worth = measure_of(changed, after).surplus(changed) - measure_of(later, before).surplus(later)

    study = analysis(case, changed, statement, before, after)
    found = gains(study)
    assert [change.key for change in study.changes] == [key]
    assert found.pop(f"assumptions.{key}", 0) == approx(worth, abs=0.02)
    assert set(found) <= ({"resimulation"} if before else set())


@examples(40)
@given(cases(steady=True), seeded)
def test_accounts_returned_at_the_funds_return_give_no_gain_from_behavior(case, random):
    own = {
        "outcomes": [{"label": "", "share": 1, "pays": "balance_at_fund_return"}],
        "cancellation_rates": {},
        "forfeiture_rate": 0,
        "expenses": {},
    }
    balances = np.array([random.uniform(1e3, 9e4) for _ in range(4)])
    census = contracts(
        entrance_year=[case.year + random.randint(4, 9) for _ in balances],
        units_bought=case.plan.unit.per_year * random.choice([1, 2.5, 4]),
        account_balance=balances,
        paid_in=balances,
        frozen_value=balances,
    )
    terms = type(case.terms)()
    assumptions = overlay(case.assumptions, own | {"refunds": {}, "utilization": {}})
    case = replace(case, census=census, terms=terms, assumptions=assumptions, assets=balances.sum())
    for _ in range(2):
        earned = random.uniform(-0.3, 0.3)
        later, _ = a_year_later(case)
        grown = replace(case.census, account_balance=case.census.account_balance * (1 + earned))
        later = replace(later, census=grown, assets=case.assets * (1 + earned))
        flows = {"investment_income": case.assets * earned}
        statement = Assets(market_value=later.assets, opening=case.assets, flows=flows)
        # The plan's own share is the surplus, and only that gains or loses with the market.
        gain = value(case).surplus * (earned - assumptions.investment_return.at(later.year))
        found = gains(analysis(case, later, statement))
        assert (found.pop("investment", 0), found) == (approx(gain, abs=0.02), {})
        case = later


def with_untidy_money(case, random):
    size = value(case).liability + 1

    def by_year():
        return {case.year + random.randint(1, 6): size * random.random() / 3 for _ in range(2)}

    return replace(
        case,
        assets=size * random.uniform(-0.2, 1.3),
        unrecognized=size * random.choice([0, -0.2, 0.1]),
        deferred_losses=random.choice([{}, by_year()]),
        contributions=random.choice([{}, by_year()]),
    )


@examples(120)
@given(cases(), seeded)
def test_depletion_the_guarantor_and_sufficiency_agree(case, random):
    result = value(case := with_untidy_money(case, random))
    lasts, unpaid = result.depletion_year is None, shortfall(result)
    assert (unpaid.total == 0) == lasts
    assert lasts or (unpaid.fiscal_years[0] == result.depletion_year and unpaid.by_year[0] > 0)
    certain = Simulator(simulation(0), case.assumptions).simulate(result)
    assert certain.probability_sufficient() == lasts
    assert certain.closing_assets[0] == approx(result.balances[1:], abs=0.01)

    drawn = Simulator(simulation("12%"), case.assumptions).simulate(result)
    assert drawn.probability_sufficient() == approx(1 - drawn.probability_depleted[-1])
    if not (case.contributions or case.deferred_losses):
        assert drawn.probability_sufficient(drawn.total_assets) == drawn.probability_sufficient()

    # With no interest and no fee, the guarantor pays just the deepest that the debt would go.
    free = {"investment_return": 0, "expenses": {"investment": 0}}
    still = value(replace(case, assumptions=overlay(case.assumptions, free)))
    assert shortfall(still).total == approx(max(-still.balances[1:].min(), 0), abs=0.05)


@examples(60)
@given(cases(), seeded)
def test_the_level_amount_leaves_the_fund_with_next_to_nothing(case, random):
    case = replace(with_untidy_money(case, random), unrecognized=0, deferred_losses={})
    result = value(case)
    level = level_amount(result, random.randint(1, len(result.fiscal_years)))
    if level and level.depletion_year is None:
        years = range(case.year + 1, case.year + 1 + level.years)
        paid = value(case.contributing(dict.fromkeys(years, level.amount)))
        # A contribution bears no investment expense in the year that it arrives.
        spared = case.assumptions.expenses.investment * paid.pv_contributions
        assert -0.01 <= paid.balances[-1] * paid.fund.discount[-1] <= 1.1 * spared + 0.01
