"""Each consultant's volatility and unrounded mean, for the audit of MPACT's 2012 valuation.

The audit prints no volatility, and prints means to 0.1 point, which is too coarse to give its
probabilities. Both are fitted to the 20-year table alone, so the 8-year table is a real test.
"""

import numpy as np
from scipy.optimize import least_squares

from scripts.estimates.fitting import Fit, settings_of
from valuation_core.studies.audit.capital_markets import return_range

YEARS = 20
# Table 3, last column; then Table 4: three quartiles and the probability. In percent.
PRINTED = (
    (6.8, (4.3, 6.1, 8.0, 27.0)),
    (7.5, (4.8, 6.7, 8.6, 34.6)),
    (7.5, (4.9, 6.8, 8.7, 35.9)),
    (7.7, (4.6, 6.7, 8.9, 37.1)),
    (8.0, (5.5, 7.3, 9.1, 42.4)),
    (8.0, (5.9, 7.5, 9.1, 44.4)),
    (8.3, (5.5, 7.4, 9.4, 45.2)),
    (8.7, (5.8, 7.8, 9.9, 50.4)),
)
# A mean is a rounded return less a rounded rate of inflation, so it may be this far off.
ROUNDING = 0.1


def fitted(mean: float, row: tuple[float, ...], target: float) -> tuple[float, float]:
    """The mean at the common rate of inflation, and the standard deviation, in percent."""

    def errors(x: np.ndarray) -> np.ndarray:
        ours = return_range(x[0] / 100, x[1] / 100, YEARS, target)
        return np.asarray(100 * np.array(list(vars(ours).values())) - row)

    bounds = ([mean - ROUNDING, 1], [mean + ROUNDING, 50])
    best = least_squares(errors, [mean, 12], bounds=bounds).x
    return float(best[0]), float(best[1])


def fit() -> Fit:
    settings = settings_of("mpact", 2012)
    target = settings.valuation.assumptions.investment_return.ultimate
    means, deviations = zip(*(fitted(mean, row, target) for mean, row in PRINTED), strict=True)
    values = ", ".join(f"{x:.1f}%" for x in deviations), ", ".join(f"{x:.2f}%" for x in means)
    return Fit(settings.year_folder, {}, values)


if __name__ == "__main__":
    fit().write()
