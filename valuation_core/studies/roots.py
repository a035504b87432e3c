"""Finding the rate at which something balances."""

from collections.abc import Callable
from functools import cache

_WIDTHS = (0.01, 0.05, 0.2, 0.5, 0.9)
_LOWEST = -0.95
_MOST_STEPS = 8


def solve_rate(
    function: Callable[[float], float], near: float, within: float = 1e-10
) -> float | None:
    """The yearly rate at which the function is zero; None if none is within 90 points."""
    from scipy.optimize import brentq

    function = cache(function)
    for width in _WIDTHS:
        for far in (near + width, max(near - width, _LOWEST)):
            if function(near) * function(far) <= 0:
                return float(brentq(function, near, far, xtol=within))
    return None


def refine_rate(
    function: Callable[[float], float], rate: float, slope: float, within: float
) -> float | None:
    """The secant method, from a rate near the root and a rough slope. None if it strays."""
    gap = function(rate)
    for _ in range(_MOST_STEPS):
        if not slope or abs(step := -gap / slope) > _WIDTHS[1] or rate + step < _LOWEST:
            return None
        if abs(step) < within:
            return rate + step
        rate, before = rate + step, gap
        gap = function(rate)
        slope = (gap - before) / step
    return None
