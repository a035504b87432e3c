"""A median found from the paths near it is the median of them all."""

import numpy as np
import pytest

from tests.model.cases import case, contracts
from valuation_core.inputs.params.scenarios import Scenario
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.studies.measure import Measure
from valuation_core.studies.paths import Draws, guided_median
from valuation_core.studies.risk import measures
from valuation_core.studies.risk.scenarios import under
from valuation_core.studies.simulation import Simulator


@pytest.mark.parametrize("count", [30_000, 30_001])
@pytest.mark.parametrize(("noise", "most"), [(0, 0.04), (0.02, 0.2), (0.3, 1), (50, 1)])
def test_a_better_guide_prices_fewer_paths_for_the_same_median(count, noise, most):
    guide, error = np.random.default_rng(1).standard_normal((2, count))
    prices, priced = guide + noise * error, []

    def price(paths):
        priced.extend(paths)
        return prices[paths]

    assert guided_median(price, guide, error=0) == np.median(prices)
    assert len(set(priced)) == len(priced) <= most * count


@pytest.mark.parametrize("room", [0, 10**6])
def test_each_thousand_paths_are_their_own_seeds_draws_in_order(monkeypatch, room):
    monkeypatch.setattr("valuation_core.studies.paths._MOST_KEPT", room)
    variables = {"fund": {"label": "", "drives": "investment_return", "deviation": "15%"}}
    draws = Draws(Simulation.model_validate({"seed": 7, "paths": 13_000, "variables": variables}))
    streams = [np.random.default_rng([7, first]) for first in range(0, 13_000, 1000)]
    expected = np.hstack([stream.standard_normal((3, 1000)) for stream in streams])
    for _ in ("drawn", "kept, if there is room"):
        assert (np.concatenate(list(draws.by_block(np.copy, 3)), axis=2)[0] == expected).all()
    assert draws.are_kept(3) == bool(room)


def test_a_case_like_the_last_prices_fewer_paths_and_every_median_is_exact():
    variables = {"fund": {"label": "", "drives": "investment_return", "deviation": "15%"}}
    draws = Draws(Simulation.model_validate({"seed": 1, "paths": 30_000, "variables": variables}))
    first, second, third = np.concatenate(list(draws.by_block(np.copy, 3)), axis=2)[0]
    draws.guide = first

    def paths_priced(prices):
        priced = []

        def price(paths):
            priced.extend(paths)
            return prices[paths]

        assert draws.median(price) == np.median(prices)
        return len(priced)

    curved = 0.05 * first * second  # which no regression on the draws foresees
    fewest = 2000  # the regression's thousand, and the thousand nearest the middle
    assert paths_priced(first + curved) > 2 * fewest
    assert paths_priced(1.001 * (first + curved)) == fewest
    assert paths_priced(third + curved) > 2 * fewest  # the same errors, around other paths
    assert paths_priced(third - curved) > 2 * fewest  # other errors, around the same paths


def test_scenarios_and_break_evens_on_many_paths_match_a_fresh_simulation():
    census = contracts(entrance_year=[2031, 2036], units_bought=4)
    plan = case(census, assets=90_000, investment_return="6%", tuition_growth="5%")
    variables = {
        "fund": {"label": "", "drives": "investment_return", "mean": "7%", "deviation": "15%"},
        "fees": {"label": "", "drives": "tuition_growth", "index": "university", "deviation": "4%"},
    }
    settings = Simulation.model_validate({"seed": 1, "paths": 25_000, "variables": variables})

    def fresh():
        return Measure(Simulator(settings, plan.assumptions))

    guided = fresh()
    guided(plan)
    for shift in ({"investment_return": "-1%"}, {"tuition_growth": "5%", "years": 2}):
        varied = under(plan, Scenario(label="", shift=shift))
        assert guided.surplus(varied) == pytest.approx(fresh().surplus(varied), rel=1e-12)
    rate = measures.break_even_return(plan, guided)
    level = under(plan, Scenario(label="", set={"investment_return": rate}))
    assert fresh().surplus(level) == pytest.approx(0, abs=0.1)
