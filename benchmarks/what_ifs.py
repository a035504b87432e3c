"""A 5 by 5 grid of return against tuition once a plan is loaded, against loading and valuing it."""

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.measure import BenchmarkError, at_most, interleave, self_timed
from benchmarks.workspaces import large_sample, workspace

RUNS = 3
_STEPS = (-0.02, -0.01, 0, 0.01, 0.02)


def compare(folder: Path, runs: int) -> Iterator[object]:
    large = large_sample(folder / "large", 1_000_000)
    sides = {
        "25 what-ifs, KAPT": partial(
            self_timed, _grid, workspace(folder / "kapt", "kapt"), "kapt", 2021
        ),
        "25 what-ifs, 1,000,000 contracts": partial(self_timed, _grid, large, "sample", 2024),
    }
    for side, target in zip(interleave(sides, runs), (1, 2), strict=True):
        loading = median(run.results["loading"] for run in side.runs)
        yield f"{side}, {side.seconds / loading:.2f} times loading and valuing once"
        yield at_most(side.label, side.seconds, target, "seconds")


def _grid(folder: str, plan: str, year: int) -> dict[str, Any]:
    from valuation_core import load

    start = time.perf_counter()
    base = (v := load(plan, year, folder)).surplus
    loaded = time.perf_counter()
    shifts = [{"investment_return": r, "tuition_growth": g} for r in _STEPS for g in _STEPS]
    grid = {v.what_if(shift=shift).surplus for shift in shifts}
    if len(grid) != len(shifts) or base not in grid:
        raise BenchmarkError("The what-ifs did not each give a result of their own.")
    return {"seconds": time.perf_counter() - loaded, "loading": loaded - start}
