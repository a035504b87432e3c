"""The simulation against the lognormal distribution's own formulas.

With one payment a year from now, each path's required fund gives away that path's rates.
"""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from pydantic import ValidationError
from pytest import approx
from scipy.stats import norm

from tests.model.cases import COLLEGE, case, contracts, to_the_cent
from tests.model.generated import cases, examples
from valuation_core.errors import UserError
from valuation_core.inputs.params.scenarios import Scenario
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.model.result import value
from valuation_core.studies.measure import Measure, equivalent_return
from valuation_core.studies.risk.scenarios import under
from valuation_core.studies.simulation import Simulator

NEXT_YEAR = case(contracts(entrance_year=2031), assets=10_000, investment_return="6%")


def variable(drives="investment_return", deviation="20%", **facts):
    return {"label": "Synthetic", "drives": drives, "deviation": deviation, **facts}


def simulator(plan, paths=100_000, seed=1, **variables):
    settings = Simulation.model_validate({"seed": seed, "paths": paths, "variables": variables})
    return Simulator(settings, plan.assumptions)


def simulate(plan=NEXT_YEAR, **settings):
    return simulator(plan, **settings).simulate(value(plan))


def returns(outcomes):
    return 10_000 / outcomes.required_fund - 1


def test_returns_have_the_stated_mean_and_deviation():
    drawn = returns(simulate(fund=variable(mean="8%")))
    assert (drawn.mean(), drawn.std()) == approx((0.08, 0.2), abs=0.002)


def test_without_a_mean_the_assumed_rate_is_the_median():
    drawn = returns(simulate(fund=variable(deviation="30%")))
    assert (np.median(drawn), drawn.std()) == approx((0.06, 0.3), abs=0.003)


def test_a_stated_mean_moves_with_a_scenario():
    lower = under(NEXT_YEAR, Scenario(label="Lower", shift={"investment_return": "-2%"}))
    outcomes = simulator(NEXT_YEAR, fund=variable(mean="8%")).simulate(value(lower))
    assert returns(outcomes).mean() == approx(0.06, abs=0.002)


def test_asset_classes_are_weighted_and_correlated():
    stocks = variable(mean="8%", weight="60%", correlations={"bonds": -0.5})
    drawn = returns(simulate(stocks=stocks, bonds=variable(deviation="10%", mean="3%", weight=0.4)))
    deviation = np.sqrt(0.12**2 + 0.04**2 - 2 * 0.5 * 0.12 * 0.04)
    assert (drawn.mean(), drawn.std()) == approx((0.06, deviation), abs=0.001)


@pytest.mark.parametrize("correlation", [-0.6, 0, 0.6, 1])
def test_the_logarithms_have_the_stated_correlation(correlation):
    university = variable("tuition_growth", index="university", correlations={"other": correlation})
    variables = {"one": university, "other": variable("tuition_growth", "5%", index="college")}
    college = replace(NEXT_YEAR, census=contracts(entrance_year=2031, contract_type=COLLEGE))
    logs = [np.log(simulate(plan, **variables).required_fund) for plan in (NEXT_YEAR, college)]
    assert np.corrcoef(logs)[0, 1] == approx(correlation, abs=0.01)


def test_years_are_independent_and_each_has_its_own_deviation():
    plan = case(contracts(entrance_year=2032))
    outcomes = simulate(plan, fund=variable(deviation={2031: "30%", "ultimate": "10%"}, mean=0))
    assert np.log(outcomes.required_fund).var() == approx(np.log(1.09) + np.log(1.01), rel=0.02)


def test_the_median_its_standard_error_and_the_probabilities_are_the_lognormals():
    outcomes = simulate(fund=variable(mean="8%"))
    sigma = np.sqrt(np.log(1 + (0.2 / 1.08) ** 2))
    mu = np.log(1.08) - sigma**2 / 2
    median = 10_000 * np.exp(-mu)
    error = median * sigma * np.sqrt(np.pi / 2 / 100_000)
    assert outcomes.median == approx(median, abs=3 * error)
    assert outcomes.standard_error == approx(error, rel=0.15)
    assert outcomes.probability_sufficient(outcomes.median) == 0.5
    # The assets equal the payment, so they are enough whenever the return is positive.
    assert outcomes.probability_sufficient() == approx(norm.cdf(mu / sigma), abs=0.005)
    assert outcomes.probability_depleted == approx([0, norm.cdf(-mu / sigma)], abs=0.005)


@examples(30)
@given(cases())
def test_with_no_volatility_every_path_is_the_deterministic_valuation(plan):
    variables = {name: variable(name, 0) for name in ("investment_return", "crediting_rate")}
    variables["prices"] = variable("inflation", 0)
    variables["fees"] = variable("tuition_growth", 0, index="university")
    outcomes, result = simulate(plan, paths=100, **variables), value(plan)
    assert outcomes.required_fund == to_the_cent(np.full(100, result.liability))
    assert outcomes.closing_assets[-1] == to_the_cent(result.balances[1:])


def test_the_seed_fixes_the_paths_whatever_was_simulated_before():
    def required(seed, *earlier):
        model = simulator(NEXT_YEAR, paths=1_500, seed=seed, fund=variable())
        return [model.simulate(value(plan)) for plan in (*earlier, NEXT_YEAR)][-1].required_fund

    assert len(set(required(7))) == 1_500
    assert np.array_equal(required(7), required(7, case(contracts(entrance_year=2045))))
    assert not set(required(7)) & set(required(8))


def test_the_median_can_set_the_liability_through_an_equivalent_level_return():
    model = simulator(NEXT_YEAR, paths=1_001, fund=variable(mean="8%"))
    outcomes, measure = model.simulate(value(NEXT_YEAR)), Measure(model)
    result = measure(NEXT_YEAR)
    assert result.liability == to_the_cent(outcomes.median)
    assert result.fund.returns[0] == approx(np.median(returns(outcomes)))
    assert measure.surplus(NEXT_YEAR) == to_the_cent(result.surplus)


def test_a_median_that_no_level_return_reproduces_is_refused():
    with pytest.raises(UserError, match="No level return reproduces"):
        equivalent_return(value(case(contracts())), 12_000)


def test_impossible_correlations_and_weights_are_refused():
    with pytest.raises(ValidationError, match="weights add up to 90%"):
        simulator(NEXT_YEAR, a=variable(weight="60%"), b=variable(weight="30%"))
    a = variable(weight="50%", correlations={"b": 0.9, "c": 0.9})
    with pytest.raises(ValidationError, match="not positive semi-definite"):
        simulator(NEXT_YEAR, a=a, b=variable(weight="50%"), c=variable("inflation"))
