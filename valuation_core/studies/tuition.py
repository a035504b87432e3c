"""Weighted average tuition, and how tuition has grown."""

import math

from valuation_core.arrays import Floats
from valuation_core.inputs.data.schools import Schools
from valuation_core.inputs.load import Inputs


def weighted_average(schools: Schools, weights: Floats | None = None) -> float:
    """Weighted by average enrollment, unless other weights are given."""
    weights = schools.enrollment.mean(axis=0) if weights is None else weights
    return float(weights @ schools.tuition / weights.sum())


def whole_dollars(amount: float) -> float:
    """Plans adopt an average, and set a price, to the nearest dollar."""
    return float(math.floor(amount + 0.5))


def current_tuition(inputs: Inputs) -> dict[str, float]:
    """A year's tuition for each payout."""
    levels = inputs.settings.valuation.tuition
    return {
        payout: levels[payout].value or whole_dollars(weighted_average(inputs.schools[payout]))
        for payout in inputs.settings.plan.payouts
    }


def compound_increase(history: dict[int, float], years: int) -> float | None:
    """The level yearly increase over the latest years; None if the history is too short."""
    last = max(history)
    if last - years not in history:
        return None
    return float((history[last] / history[last - years]) ** (1 / years) - 1)


def spans(history: dict[int, float]) -> range:
    """Five years, ten, and so on, as far back as a history goes."""
    return range(5, max(history) - min(history) + 1, 5) if history else range(0)


def past_increases(histories: dict[str, dict[int, float]], payout: str) -> list[float]:
    """A payout's compound increase over each span, in its plain and its weighted history."""
    columns = (histories.get(name, {}) for name in (payout, f"{payout}_weighted"))
    increases = (compound_increase(x, years) for x in columns for years in spans(x))
    return [x for x in increases if x is not None]
