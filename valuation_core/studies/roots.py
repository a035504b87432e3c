"""Finding the rate at which something balances."""

from collections.abc import Callable
from functools import cache

_WIDTHS = (0.01, 0.05, 0.2, 0.5, 0.9)


def solve_rate(
    function: Callable[[float], float], near: float, within: float = 1e-10
) -> float | None:
    """The yearly rate at which the function is zero; None if none is within 90 points."""
    from scipy.optimize import brentq

    function = cache(function)
    for width in _WIDTHS:
        for far in (near + width, max(near - width, -0.95)):
            if function(near) * function(far) <= 0:
                return float(brentq(function, near, far, xtol=within))
    return None
