"""Brent's method, on roots that are known."""

import pytest

from valuation_core.studies.roots import solve_rate

SHAPES = {
    "a present value": lambda rate, root: 1e8 * ((1 + rate) ** -20 - (1 + root) ** -20),
    "flat at the root": lambda rate, root: (rate - root) ** 3,
    "a floor and a cap": lambda rate, root: max(min(rate - root, 0.001), -0.002),
    "a jump": lambda rate, root: 1 if rate > root else -1,
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("root", [-0.4, 0.0, 0.05, 0.0512, 0.73])
def test_the_root_is_found_whatever_the_shape(shape, root):
    found = solve_rate(lambda rate: SHAPES[shape](rate, root), near=0.05)
    assert found == pytest.approx(root, abs=1e-10)


def test_a_smooth_function_takes_far_fewer_runs_than_halving_would():
    tried = []
    solve_rate(lambda rate: tried.append(rate) or (1 + rate) ** 10 - 1.7, near=0.05)
    assert len(tried) <= 8  # halving one point to 1e-10 takes 27
