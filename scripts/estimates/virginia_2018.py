"""Account balances, which the 2018 Prepaid529 report does not print."""

from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from scripts.estimates.fitting import Fit, as_csv, empty_case, settings_of
from valuation_core.arrays import Floats
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.model.benefits.prices import tuition_levels
from valuation_core.model.case import Case
from valuation_core.model.economy import assumed_economy
from valuation_core.model.result import value

# The published benefits in millions, fiscal 2019 to 2043.
BENEFITS = (
    281.4, 239.5, 232.6, 237.8, 215.6, 210.7, 201.7, 181.6, 165.2, 151.0, 136.9, 122.3, 108.6,
    93.8, 79.1, 67.2, 56.9, 49.1, 37.4, 25.9, 16.2, 7.9, 3.5, 1.5, 0.3,
)  # fmt: skip


def estimated_schedule(case: Case, years: dict[str, Floats], estimates: Floats) -> Schedule:
    k = np.arange(len(BENEFITS))
    balance = estimates[0] * np.exp(estimates[1] * k + estimates[2] * k**2)
    university, college = tuition_levels(case, assumed_economy(case, len(k) - 1))
    balances = {"university": balance, "college": balance * college / university}
    return Schedule(years, balances, *np.zeros((2, len(k))))


def fit() -> Fit:
    """Least squares on the benefits, each error scaled by the root of its year's amount."""
    settings = settings_of("virginia", 2018)
    case = empty_case(settings)
    printed = np.genfromtxt(settings.year_folder / "years.csv", delimiter=",", names=True)
    years = {payout: printed[payout] for payout in case.plan.payouts}

    def errors(estimates: Floats) -> Floats:
        paid = value(replace(case, schedule=estimated_schedule(case, years, estimates))).paid(
            "tuition"
        )
        return np.asarray((paid / 1e6 - BENEFITS) / np.sqrt(BENEFITS))

    level, slope, bend = least_squares(errors, [11_000, 0.05, 0], x_scale=[1e4, 0.1, 0.01]).x
    level, slope, bend = round(level, -1), round(slope, 4), round(bend, 5)
    schedule = estimated_schedule(case, years, np.array([level, slope, bend]))
    columns = {"fiscal_year": printed["fiscal_year"], **years}
    columns |= {f"{payout}_balance": balance for payout, balance in schedule.balances.items()}
    rows = np.column_stack(list(columns.values())).round().astype(int)
    balance = np.round(schedule.balances["university"], -2)
    samples = ", ".join(f"${balance[k]:,.0f} if paid in {case.year + 1 + k}" for k in (0, 10, 20))
    return Fit(
        settings.year_folder, {"schedule.csv": as_csv(list(columns), rows.tolist())}, (samples,)
    )


if __name__ == "__main__":
    fit().write()
