"""Valuing a million contracts from CSV, against only reading them, and ten million against one."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import GB, BenchmarkError, Run, Side, at_most, interleave, run
from benchmarks.workspaces import CENSUS, large_sample, prepaid

RUNS = 3


def compare(folder: Path, runs: int) -> Iterator[object]:
    one, ten = large_sample(folder / "one", 1_000_000), large_sample(folder / "ten", 10_000_000)
    read = f"import pandas; pandas.read_csv({str(one / CENSUS)!r})"
    sides = {
        "prepaid value, 1,000,000 contracts": partial(value, one, 1_000_000),
        "pandas.read_csv of that file": partial(run, sys.executable, "-c", read),
    }
    million, pandas = interleave(sides, runs)
    ten_million = Side("prepaid value, 10,000,000 contracts", [value(ten, 10_000_000)])
    yield from (million, pandas, ten_million)
    yield at_most("a million against pandas", million.seconds / pandas.seconds, 6)
    yield at_most("memory for a million", million.peak / GB, 1.5, "GB")
    yield at_most("ten million against one, in time", ten_million.seconds / million.seconds, 12)
    yield at_most("ten million against one, in memory", ten_million.peak / million.peak, 10)


def value(folder: Path, contracts: int) -> Run:
    done = prepaid(folder, "value", "sample", 2024, "--json")
    if done.results["contracts"] != contracts or not done.results["scenarios"]:
        raise BenchmarkError(f"Not all {contracts:,} contracts and their scenarios were valued.")
    return done
