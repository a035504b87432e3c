"""The length of a report on a million contracts, against one on a thousand."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import at_most, call, interleave
from benchmarks.workspaces import cold_report, workspace

RUNS = 1


def compare(folder: Path, runs: int) -> Iterator[object]:
    sides = {
        f"prepaid report, {n:,} contracts": partial(
            cold_report, _plan_of(n, folder / str(n)), "sample", 2024
        )
        for n in (1_000, 1_000_000)
    }
    built = interleave(sides, runs)
    small, large = (int(re.findall(r"\((\d+) pages\)", side.runs[0].printed)[0]) for side in built)
    yield from built
    yield at_most("a million contracts", large, small, "pages")


def _plan_of(contracts: int, folder: Path) -> Path:
    call(_write_year, workspace(folder, "sample") / "params/sample/2024", contracts)
    return folder


def _write_year(folder: str, contracts: int) -> None:
    """The assets grow with the census, since a plan in deficit has more to report."""
    from scripts.sample.files import first_year, write_year

    write_year(Path(folder), first_year(contracts))
