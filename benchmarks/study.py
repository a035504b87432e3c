"""The experience study: its coverage, its use, its agreement with actxps, and its speed."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import fmean, stdev
from typing import TYPE_CHECKING, Any

from benchmarks.measure import GB, BenchmarkError, Run, at_most, call, interleave, run
from benchmarks.workspaces import prepaid

if TYPE_CHECKING:
    from scripts.sample.history import Truth

RUNS = 3
_CONTRACTS, _YEARS, _SEEDS, _FOLLOWED_SEEDS = 20_000, 6, 60, 16
_MILLION, _FILES = 1_000_000, 5


def compare(folder: Path, runs: int) -> Iterator[object]:
    agreed = call(_against_actxps, folder / "peer").results
    if agreed["gap"] > 1e-9:
        raise BenchmarkError(f"The study and actxps differ by {agreed['gap']:.3g}.")
    yield f"actxps agrees in {agreed['cells']} cells, to {agreed['gap']:.0e}"

    for name, (covered, of) in call(_coverage, folder / "seeds").results.items():
        yield f"{name}: {covered} of {of} intervals hold the truth ({covered / of:.1%})"
    for name, (before, after, error) in call(_behavior, folder / "seeds").results.items():
        label = f"{name}: of a behavior gain of {before:,.0f}, the proposals leave {after:,.0f}"
        yield at_most(f"{label} ± {error:,.0f}", 100 * abs(after / before), 50, "percent")
    before, after, chance = call(_behavior_at_random, folder / "seeds").results
    yield f"with nothing but chance at work, a year's gain or loss has a mean size of {chance:,.0f}"
    label = f"rates drawn at random: of a mean size of {before:,.0f}, they leave {after:,.0f}"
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


def _behavior(folder: str) -> dict[str, tuple[float, float, float]]:
    """With all departures from the assumptions, and each: the means, and the second's error."""
    from scripts.sample.history import DEPARTURES, TRUTH, Truth

    truths = {name: Truth(**{name: x}) for name, x in DEPARTURES.items() if "expense" not in name}
    found = {}
    for name, truth in ({"all": TRUTH} | truths).items():
        before, after = _gains(folder, [truth] * _FOLLOWED_SEEDS)
        found[name] = fmean(before), fmean(after), stdev(after) / len(after) ** 0.5
    return found


def _behavior_at_random(folder: str) -> list[float]:
    """Mean sizes: before and after on plans that each have their own rates, and by chance alone."""
    from scripts.sample.history import Truth, truth_at_random

    truths = [truth_at_random(seed) for seed in range(_FOLLOWED_SEEDS)]
    by_chance, _ = _gains(folder, [Truth()] * _FOLLOWED_SEEDS)
    return [fmean(map(abs, side)) for side in (*_gains(folder, truths), by_chance)]


def _gains(folder: str, truths: list["Truth"]) -> list[tuple[float, ...]]:
    from scripts.sample.trials import behavior_gains

    each = (behavior_gains(Path(folder), _CONTRACTS, _YEARS, *x) for x in enumerate(truths))
    return list(zip(*each, strict=True))


def _against_actxps(folder: str) -> dict[str, Any]:
    from benchmarks.study_peer import gaps

    return gaps(Path(folder), _CONTRACTS, _YEARS)
