"""The experience study: its coverage, its use, its agreement with actxps, and its speed."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measure import GB, BenchmarkError, Run, at_most, call, interleave, run
from benchmarks.workspaces import prepaid

RUNS = 3
_CONTRACTS, _YEARS, _SEEDS, _FOLLOWED_SEEDS = 20_000, 6, 60, 4
_MILLION, _FILES = 1_000_000, 5


def compare(folder: Path, runs: int) -> Iterator[object]:
    agreed = call(_against_actxps, folder / "peer").results
    if agreed["gap"] > 1e-9:
        raise BenchmarkError(f"The study and actxps differ by {agreed['gap']:.3g}.")
    yield f"actxps agrees in {agreed['cells']} cells, to {agreed['gap']:.0e}"

    for name, (covered, of) in call(_coverage, folder / "seeds").results.items():
        yield f"{name}: {covered} of {of} intervals hold the truth ({covered / of:.1%})"
    for name, (before, after) in call(_behavior, folder / "seeds").results.items():
        label = f"{name}: of a behavior gain or loss of ${before:,.0f}, the proposals leave"
        yield at_most(label, 100 * after / before, 50, "percent")

    last = call(_write_millions, folder).results
    files = sorted(map(str, folder.glob("params/*/*/contracts.csv")))
    read = f"import pandas\nfor file in {files}: pandas.read_csv(file)"
    sides = {
        "prepaid study, 5 censuses of 1,000,000": partial(_study, folder, last),
        "pandas.read_csv of those files": partial(run, sys.executable, "-c", read),
    }
    ours, pandas = interleave(sides, runs)
    yield from (ours, pandas)
    yield at_most("the study against pandas", ours.seconds / pandas.seconds, 4)
    yield at_most("memory", ours.peak / GB, 2, "GB")


def _study(folder: Path, year: int) -> Run:
    done = prepaid(folder, "study", "history", year, "--json")
    followed = [each["followed"] for each in done.results["years"]]
    if len(followed) != _FILES - 1 or min(followed) < 0.9 * _MILLION or not done.results["effect"]:
        raise BenchmarkError("Not every year was studied and its proposals valued.")
    return done


def _write_millions(folder: str) -> int:
    from scripts.sample.history import write_history

    return write_history(Path(folder), _MILLION, _FILES, seed=1)[-1].year


def _coverage(folder: str) -> dict[str, tuple[int, int]]:
    from scripts.sample.trials import coverage

    return coverage(Path(folder), _CONTRACTS, _YEARS, range(_SEEDS))


def _behavior(folder: str) -> dict[str, list[float]]:
    """The size of the mean over seeds, with each departure from the assumptions and with all."""
    from scripts.sample.history import DEPARTURES, TRUTH, Truth
    from scripts.sample.trials import behavior_gains

    truths = {name: Truth(**{name: x}) for name, x in DEPARTURES.items() if "expense" not in name}
    # The model has one pace for all, and no yearly rate of refund after entrance.
    truths["all but refunds and pace"] = replace(TRUTH, refund_rate=0, part_time_share=0)
    found = {}
    for name, truth in (truths | {"all": TRUTH}).items():
        seeds = range(_FOLLOWED_SEEDS)
        gains = [behavior_gains(Path(folder), _CONTRACTS, _YEARS, x, truth) for x in seeds]
        found[name] = [abs(sum(side)) / len(side) for side in zip(*gains, strict=True)]
    return found


def _against_actxps(folder: str) -> dict[str, Any]:
    """actxps makes its own exposures, from one dated record for each contract."""
    import numpy as np
    import pandas as pd
    from actxps import ExposedDF

    from scripts.sample.contracts import CANCELLED, DEPLETED
    from scripts.sample.history import PAYMENT_PLANS, PLAN, write_history
    from valuation_core import load

    history = write_history(Path(folder), _CONTRACTS, _YEARS, seed=1)
    v = load(PLAN, history[-1].year, folder)
    rows = pd.concat(pd.DataFrame(vars(x.contracts) | {"year": x.year}) for x in history)
    last = rows.groupby("id").last()
    sold_in = last.bought.dt.year + (last.bought.dt.month > 6)
    # Policy years that run from the July 1 after purchase are the plan's fiscal years.
    contracts = pd.DataFrame(
        {
            "pol_num": last.index,
            "status": last.status.map({CANCELLED: "cancelled", DEPLETED: "used"}).fillna("active"),
            "issue_date": pd.to_datetime(sold_in.astype(str) + "-07-01"),
            "term_date": pd.to_datetime(last.year.astype(str) + "-06-30").where(
                last.status >= DEPLETED
            ),
            "payment_plan": np.array(PAYMENT_PLANS)[last.option],
            "entrance": last.entrance,
        }
    )[sold_in < v.year]
    start, end = f"{history[0].year}-07-01", f"{v.year}-06-30"
    exposed = ExposedDF(contracts, end, start, target_status="cancelled", default_status="active")
    years = exposed.data.to_pandas()
    years["duration"] = years.pol_yr.astype(int) - 1
    years["years_from_entrance"] = years.pol_date_yr.dt.year - years.entrance
    tables = v.assumptions.cancellation_rates
    years["assumed"] = [
        tables[plan][min(duration, len(tables[plan]) - 1)]
        for plan, duration in zip(years.payment_plan, years.duration, strict=True)
    ]
    early = years.years_from_entrance < 0
    names = {"exposure": "exposure", "actual": "claims", "credibility": "credibility"}
    studies: tuple[tuple[Any, Any, list[str], dict[str, str]], ...] = (
        (v.study.cancellations, early, ["payment_plan", "duration"], {"ratio": "ae_assumed"}),
        (v.study.refunds, ~early, ["years_from_entrance"], {}),
    )
    gaps, cells = [], 0
    for ours, its_years, keys, more in studies:
        its = ExposedDF.from_DataFrame(
            years[its_years], end, start, "cancelled", default_status="active"
        )
        theirs = its.group_by(*keys).exp_stats(expected="assumed", credibility=True).data
        both = ours.merge(
            theirs.to_pandas().add_prefix("_"),
            "outer",
            left_on=keys,
            right_on=[f"_{x}" for x in keys],
        )
        gaps += [
            (both[a] - both[f"_{b}"]).abs().fillna(np.inf).max() for a, b in (names | more).items()
        ]
        cells += len(both)
    return {"gap": float(max(gaps)), "cells": cells}
