"""Unused past-due years and the level of contract payments, for MPACT in 2010."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from scripts.estimates.fitting import (
    Fit,
    as_csv,
    census_csv,
    empty_case,
    published_counts,
    settings_of,
)
from valuation_core.inputs.data.census import Census
from valuation_core.model.case import Case
from valuation_core.model.result import value

LIABILITY = 344_788_063
PV_CONTRACT_PAYMENTS = 48_407_172
# As printed, from fiscal 2011 on.
CONTRACT_PAYMENTS = (
    12_229_163, 11_076_104, 9_475_214, 7_957_298, 6_420_762, 4_435_089, 3_783_160, 3_212_051,
    2_569_267, 1_887_092, 1_330_842, 1_049_438, 786_828, 604_381, 441_778, 288_722, 134_616, 12_075,
)  # fmt: skip


def estimated_census(case: Case, counts: Census, unused_share: float) -> Census:
    past_due = np.maximum(case.year - counts.entrance_year, 0) * case.plan.unit.per_year
    return replace(
        counts, units_used=np.minimum(past_due, counts.units_bought) * (1 - unused_share)
    )


def fit() -> Fit:
    settings = settings_of("mpact", 2010)
    case, counts = empty_case(settings), published_counts(settings)

    def excess(share: float) -> float:
        return (
            value(replace(case, census=estimated_census(case, counts, share))).liability - LIABILITY
        )

    share = round(brentq(excess, 0.01, 0.99), 3)
    printed = np.array(CONTRACT_PAYMENTS, float)
    worth = value(replace(case, contract_payments=printed)).pv_contract_payments
    scale = round(PV_CONTRACT_PAYMENTS / worth, 4)
    payments = enumerate((round(amount * scale) for amount in CONTRACT_PAYMENTS), case.year + 1)
    files = {
        "census.csv": census_csv(settings, estimated_census(case, counts, share)),
        "contract_payments.csv": as_csv(["fiscal_year", "contract_payments"], payments),
    }
    return Fit(settings.year_folder, files, (f"{share:.1%}", f"{scale:.2%}"))


if __name__ == "__main__":
    fit().write()
