"""Valuing a million contracts from CSV, against only reading them, and ten million against one."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import GB, BenchmarkError, Run, at_most, call, interleave, run
from benchmarks.workspaces import prepaid, workspace

RUNS = 3
CENSUS = "params/sample/2024/contracts.csv"


def compare(folder: Path, runs: int) -> Iterator[object]:
    one, ten = workspace(folder / "one", "sample"), workspace(folder / "ten", "sample")
    call(write_census, one / CENSUS, 1_000_000)
    call(write_census, ten / CENSUS, 10_000_000)
    read = f"import pandas; pandas.read_csv({str(one / CENSUS)!r})"
    sides = {
        "prepaid value, 1,000,000 contracts": partial(value, one, 1_000_000),
        "pandas.read_csv of that file": partial(run, sys.executable, "-c", read),
        "prepaid value, 10,000,000 contracts": partial(value, ten, 10_000_000),
    }
    million, pandas, ten_million = interleave(sides, runs)
    yield from (million, pandas, ten_million)
    yield at_most("a million against pandas", million.seconds / pandas.seconds, 6)
    yield at_most("memory for a million", million.peak / GB, 1.5, "GB")
    yield at_most("ten million against one, in time", ten_million.seconds / million.seconds, 12)
    yield at_most("ten million against one, in memory", ten_million.peak / million.peak, 10)


def write_census(path: str, contracts: int) -> None:
    from scripts.sample.files import write_large_census

    write_large_census(Path(path), contracts)


def value(folder: Path, contracts: int) -> Run:
    done = prepaid(folder, "value", "sample", 2024, "--json")
    if done.results["contracts"] != contracts or not done.results["scenarios"]:
        raise BenchmarkError(f"Not all {contracts:,} contracts and their scenarios were valued.")
    return done
