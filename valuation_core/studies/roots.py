"""Finding the rate at which something balances."""

from collections.abc import Callable
from functools import cache
from math import copysign, inf, ulp

_WIDTHS = (0.01, 0.05, 0.2, 0.5, 0.9)
_LOWEST = -0.95
_MOST_STEPS = 8


def solve_rate(
    function: Callable[[float], float], near: float, within: float = 1e-10
) -> float | None:
    """The yearly rate at which the function is zero; None if none is within 90 points."""
    function = cache(function)
    for width in _WIDTHS:
        for far in (near + width, max(near - width, _LOWEST)):
            if function(near) * function(far) <= 0:
                return _brent(function, near, far, within)
    return None


def _brent(function: Callable[[float], float], last: float, best: float, within: float) -> float:
    """Brent's method (1973), given rates on either side of the root.

    It steps as SciPy's `brentq` does. SciPy takes longer to import than most plans do to value.
    """
    if function(last) == 0:
        return last
    across, step, step_before = last, 0.0, 0.0
    while True:
        if (function(last) < 0) != (function(best) < 0):
            across, step, step_before = last, best - last, best - last
        if abs(function(across)) < abs(function(best)):
            last, best, across = best, across, best
        least, half = within / 2 + 2 * ulp(1) * abs(best), (across - best) / 2
        if function(best) == 0 or abs(half) < least:
            return float(best)
        is_closing = abs(step_before) > least and abs(function(best)) < abs(function(last))
        guess = _interpolated(function, last, best, across) if is_closing else inf
        if 2 * abs(guess) < min(abs(step_before), 3 * abs(half) - least):
            step_before, step = step, guess
        else:
            step_before = step = half
        last, best = best, best + (step if abs(step) > least else copysign(least, half))


def _interpolated(f: Callable[[float], float], last: float, best: float, across: float) -> float:
    """The step from `best` to the root of a line through two rates, or a curve through three."""
    if last == across:
        return -f(best) * (best - last) / (f(best) - f(last))
    behind, ahead = ((f(rate) - f(best)) / (rate - best) for rate in (last, across))
    divisor = ahead * behind * (f(across) - f(last))
    return -f(best) * (f(across) * ahead - f(last) * behind) / divisor if divisor else inf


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
