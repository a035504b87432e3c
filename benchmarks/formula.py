"""A floor and a cap on every contract: a million valued, 100,000 simulated, against pandas."""

import sys
import time
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import valuation_core
from benchmarks.census import value
from benchmarks.measure import GB, BenchmarkError, Run, at_most, interleave, run, self_timed
from benchmarks.workspaces import CENSUS, large_sample

RUNS = 3
PATHS = 10_000
_OUTCOMES = """\
  outcomes:
    - label: Every student
      share: 100%
      pays: {lesser_of: [101% of tuition, {greater_of: [balance, balance_at_fund_return]}]}
"""
_SIMULATION = f"""
simulation:
  seed: 1
  paths: {PATHS}
  variables:
    fund: {{label: Fund, drives: investment_return, deviation: 10%}}
    crediting: {{label: Crediting rate, drives: crediting_rate, deviation: 1%}}
    university: {{label: University, drives: tuition_growth, index: university, deviation: 3%}}
    college: {{label: College, drives: tuition_growth, index: college, deviation: 3%}}
"""


def compare(folder: Path, runs: int) -> Iterator[object]:
    large = _plan(folder / "large", 1_000_000)
    simulated = _plan(folder / "simulated", 100_000, _SIMULATION)
    sides = {
        "prepaid value, 1,000,000 contracts": partial(value, large, 1_000_000),
        "pandas.read_csv of that file": partial(_read, large),
        "then 25 pairs of return and tuition": partial(self_timed, _grid, large),
        f"prepaid value, 100,000 on {PATHS:,} paths": partial(_simulate, simulated),
        "pandas.read_csv of the smaller file": partial(_read, simulated),
    }
    million, read, grid, paths, small_read = interleave(sides, runs)
    yield from (million, read, grid, paths, small_read)
    yield at_most("a million against pandas", million.seconds / read.seconds, 6)
    yield at_most("the 25 pairs", grid.seconds, 2, "s")
    yield at_most("the simulation against pandas", paths.seconds / small_read.seconds, 30)
    yield at_most("memory for the simulation", paths.peak / GB, 2, "GB")


def _plan(folder: Path, contracts: int, more: str = "") -> Path:
    params = large_sample(folder, contracts) / "params/sample/2024/valuation.yaml"
    text = params.read_text("utf-8").replace("\nassumptions:\n", f"\nassumptions:\n{_OUTCOMES}")
    if _OUTCOMES not in text:
        raise BenchmarkError("The formula could not be added to the sample's assumptions.")
    params.write_text(text + more, "utf-8")
    return folder


def _read(folder: Path) -> Run:
    return run(sys.executable, "-c", f"import pandas; pandas.read_csv({str(folder / CENSUS)!r})")


def _simulate(folder: Path) -> Run:
    done = value(folder, 100_000)
    if done.results["stochastic"]["paths"] != PATHS:
        raise BenchmarkError(f"Not all {PATHS:,} paths were simulated.")
    return done


def _grid(folder: str) -> dict[str, Any]:
    from valuation_core.inputs.params.scenarios import Scenario, Shift
    from valuation_core.studies.risk.scenarios import under

    v, steps = valuation_core.load("sample", 2024, folder), (-0.02, -0.01, 0, 0.01, 0.02)
    shifts = [Shift(investment_return=i, tuition_growth=g) for i, g in product(steps, steps)]
    liabilities, start = [v.liability], time.perf_counter()
    liabilities += [v.measure(under(v.case, Scenario(label="", shift=x))).liability for x in shifts]
    return {"liabilities": liabilities, "seconds": time.perf_counter() - start}
