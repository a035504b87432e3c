"""Unused hours and frozen values, which the 2021 KAPT report does not print."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from scripts.estimates.fitting import Fit, census_csv, empty_case, published_counts, settings_of
from valuation_core.arrays import Floats
from valuation_core.files.table_source import TableSource
from valuation_core.inputs.data.census import Census
from valuation_core.inputs.data.census_file import read_payment_options, spread_over
from valuation_core.model.case import Case
from valuation_core.model.result import value

# The published base projection, fiscal 2022 to 2030.
TUITION = (10_615_814, 8_192_998, 5_832_141, 3_451_992, 1_557_071, 487_073, 58_122, 0, 0)
REFUNDS = (
    2_531_868, 2_829_043, 3_583_012, 5_328_059, 5_886_898, 4_206_105, 3_159_325, 932_741, 8_191_149,
)  # fmt: skip
PAID_IN_SHARE = 0.5


def estimated_census(case: Case, counts: Census, estimates: Floats) -> Census:
    level, slope, unused_ahead, frozen_millions = estimates
    per_year = case.plan.unit.per_year
    years, since = counts.units_bought / per_year, case.year - counts.entrance_year
    elapsed = np.clip(since, 0, years)
    used_share = level + slope * np.log(np.maximum(since, 1))
    left = np.where(since > 0, elapsed * (1 - used_share) + (years - elapsed) * unused_ahead, years)

    types = case.plan.contract_types.values()
    year_value = np.array([case.tuition[next(iter(t.years))] for t in types])[counts.contract_type]
    frozen = (since >= (case.terms.value_frozen_after_years or np.inf)) * left * year_value
    return replace(
        counts,
        units_used=(years - left) * per_year,
        frozen_value=frozen * frozen_millions * 1e6 / (frozen @ counts.count),
        paid_in=(since < 0) * PAID_IN_SHARE * years * year_value,
    )


def fit() -> Fit:
    """Least squares on each year's tuition, its refunds, and the running total of both."""
    settings = settings_of("kapt", 2021)
    case, counts = empty_case(settings), published_counts(settings)
    options = read_payment_options(settings, TableSource(file="payment_options.csv"))

    def errors(estimates: Floats) -> Floats:
        census = spread_over(estimated_census(case, counts, estimates), options, case.year)
        result = value(replace(case, census=census))
        tuition, refunds = result.paid("tuition") - TUITION, result.paid("refunds") - REFUNDS
        return np.asarray(np.concatenate([tuition, refunds, np.cumsum(tuition + refunds)]) / 1e6)

    estimates = least_squares(errors, [0.5, 0.1, 0.9, 7]).x.round(3)
    census = estimated_census(case, counts, estimates)
    text = census_csv(settings, census, frozen_value=census.frozen_value, paid_in=census.paid_in)
    level, slope, unused_ahead, frozen = estimates
    one, four, seven = level + slope * np.log([1, 4, 7])
    used = f"{one:.0%} one year after entrance, {four:.0%} after four and {seven:.0%} after seven"
    values = (used, f"{unused_ahead:.1%}", f"${frozen:.3f} million")
    return Fit(settings.year_folder, {"census.csv": text}, values)


if __name__ == "__main__":
    fit().write()
