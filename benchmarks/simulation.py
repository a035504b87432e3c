"""Virginia on 100,000 paths, against drawing and correlating as many random numbers in NumPy."""

import re
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import valuation_core
from benchmarks.measure import GB, BenchmarkError, at_most, interleave, self_timed
from benchmarks.workspaces import prepaid, workspace

RUNS = 3
PATHS = 100_000


def compare(folder: Path, runs: int) -> Iterator[object]:
    params = workspace(folder, "virginia") / "params/virginia/2018/valuation.yaml"
    params.write_text(re.sub(r"paths: .*", f"paths: {PATHS}", params.read_text("utf-8")), "utf-8")
    sides = {
        "the stochastic valuation": partial(self_timed, _simulate, folder),
        "NumPy's draws": partial(self_timed, _draw, folder),
        "prepaid value, with scenarios, break-evens": partial(
            prepaid, folder, "value", "virginia", 2018, "--json"
        ),
    }
    ours, numpy, command = interleave(sides, runs)
    timed, reported = ours.runs[0].results, command.runs[0].results["stochastic"]
    if reported["paths"] != PATHS or timed["median"] != reported["median_reserve"]:
        raise BenchmarkError("The simulation that was timed is not the one that is reported.")
    yield from (ours, numpy, command)
    yield at_most("one valuation against NumPy", ours.seconds / numpy.seconds, 4)
    yield at_most("the whole command against NumPy", command.seconds / numpy.seconds, 6)
    yield at_most("memory", max(ours.peak, command.peak) / GB, 1, "GB")


def _simulate(folder: str) -> dict[str, Any]:
    """Project, draw, price every path, and run each fund both backward and forward."""
    from valuation_core.model.result import value
    from valuation_core.studies.simulation import Simulator

    v = valuation_core.load("virginia", 2018, folder)
    assert v.params.simulation
    start = time.perf_counter()
    median = Simulator(v.params.simulation, v.assumptions).simulate(value(v.case)).median
    return {"median": median, "seconds": time.perf_counter() - start}


def _draw(folder: str) -> dict[str, Any]:
    import numpy as np

    from valuation_core.model.projection.project import project

    v = valuation_core.load("virginia", 2018, folder)
    assert v.params.simulation
    correlations, years = v.params.simulation.correlation_matrix(), project(v.case).years
    start = time.perf_counter()
    draws = np.random.default_rng(0).standard_normal((PATHS * years, len(correlations)))
    draws @ np.linalg.cholesky(correlations).T
    return {"seconds": time.perf_counter() - start}
