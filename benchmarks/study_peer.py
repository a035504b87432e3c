"""The experience study against actxps, which makes its own exposures from dated records."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from actxps import ExposedDF

from scripts.sample.contracts import CANCELLED, DEPLETED, UNITS
from scripts.sample.history import FIRST_YEAR, PAYMENT_PLANS, PLAN, Truth, rate_at, write_history
from valuation_core import load

_SIZES = np.array(["Up to 2 years", "Over 2 years"])
_NAMES = {"exposure": "exposure", "actual": "claims", "credibility": "credibility"}


def gaps(folder: Path, contracts: int, years: int) -> dict[str, Any]:
    """The largest difference in any figure, and the number of cells compared."""
    history = write_history(folder, contracts, years, seed=1)
    year = history[-1].year
    rows = pd.concat(pd.DataFrame(vars(x.contracts) | {"year": x.year}) for x in history)
    study, held, unused = load(PLAN, year, folder).study, _held(rows, year), _unused(rows, year)
    early = held.years_from_entrance < 0
    studies = (
        (study.cancellations, held[early], "cancelled", ["payment_plan", "duration"]),
        (study.refunds, held[~early], "cancelled", ["years_from_entrance"]),
        (study.starts, unused, "started", ["contract_size", "years_from_entrance"]),
    )
    found, cells = [], 0
    for ours, exposures, event, keys in studies:
        exposed = ExposedDF.from_DataFrame(
            exposures, *_period(year), event, default_status="active"
        )
        theirs = exposed.group_by(*keys).exp_stats(expected="assumed", credibility=True).data
        both = ours.merge(
            theirs.to_pandas().add_prefix("_"),
            "outer",
            left_on=keys,
            right_on=[f"_{key}" for key in keys],
        )
        names = _NAMES | ({"ratio": "ae_assumed"} if ours.expected.any() else {})
        found += [(both[a] - both[f"_{b}"]).abs().fillna(np.inf).max() for a, b in names.items()]
        cells += len(both)
    return {"gap": float(max(found)), "cells": cells}


def _held(rows: pd.DataFrame, year: int) -> pd.DataFrame:
    """Each year that a contract is held, from the July 1 after its purchase."""
    last = rows.groupby("id").last()
    sold_in = last.bought.dt.year + (last.bought.dt.month > 6)
    status = last.status.map({CANCELLED: "cancelled", DEPLETED: "used"}).fillna("active")
    years = _exposures(last, sold_in, status, year, "cancelled")
    years["payment_plan"] = np.array(PAYMENT_PLANS)[years.option]
    years["duration"] = years.pol_yr.astype(int) - 1
    option, duration = years.option.to_numpy(), years.duration.to_numpy()
    years["assumed"] = rate_at(Truth().cancellation_rates, option, duration)
    return years


def _unused(rows: pd.DataFrame, year: int) -> pd.DataFrame:
    """Each year from entrance that a contract opens unused."""
    first_use = rows[rows.used > 0].groupby("id").first()
    last = first_use.combine_first(rows.groupby("id").last())
    last = last[last.year > np.maximum(last.entrance, FIRST_YEAR)]
    status = np.select(
        [last.used > 0, last.status == CANCELLED], ["started", "cancelled"], "active"
    )
    years = _exposures(last, last.entrance, pd.Series(status, last.index), year, "started")
    size = (UNITS[years.type] > 200).astype(np.int64)
    years["contract_size"] = _SIZES[size]
    years["assumed"] = rate_at(Truth().start_rates, size, years.years_from_entrance.to_numpy())
    return years


def _exposures(
    last: pd.DataFrame, begins: "pd.Series[int]", status: "pd.Series[str]", year: int, event: str
) -> pd.DataFrame:
    """Policy years that run from a July 1 are the plan's fiscal years."""
    records = last[["type", "option", "entrance"]].assign(
        pol_num=last.index,
        status=status,
        issue_date=pd.to_datetime(begins.astype(str) + "-07-01"),
        term_date=pd.to_datetime(last.year.astype(str) + "-06-30").where(status != "active"),
    )[begins < year]
    exposed = ExposedDF(records, *_period(year), target_status=event, default_status="active")
    years: pd.DataFrame = exposed.data.to_pandas()
    return years.assign(years_from_entrance=years.pol_date_yr.dt.year - years.entrance)


def _period(year: int) -> tuple[str, str]:
    """Its end and its start, as actxps takes them."""
    return f"{year}-06-30", f"{FIRST_YEAR}-07-01"
