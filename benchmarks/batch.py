"""Building every report at once, as `make reports` does, against building them one by one."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import BenchmarkError, Run, at_most, interleave
from benchmarks.workspaces import cold_report, cold_reports, kept, workspace

RUNS = 1


def compare(folder: Path, runs: int) -> Iterator[object]:
    first, second = kept("examples"), workspace(folder)
    sides: dict[str, Callable[[], Run]] = {
        "prepaid reports": cold_reports,
        "prepaid report, for each in turn": partial(_singly, second),
    }
    together, singly = interleave(sides, runs)
    if _pdfs(first) != _pdfs(second):
        raise BenchmarkError("The two ways of building gave different PDFs.")
    yield from (together, singly, f"The {len(_pdfs(first))} PDFs are identical both ways.")
    yield at_most("against one by one", together.seconds / singly.seconds, 0.65)


def _singly(folder: Path) -> Run:
    years = sorted(path.parent for path in folder.glob("params/*/*/valuation.yaml"))
    builds = [cold_report(folder, year.parent.name, int(year.name)) for year in years]
    return Run(sum(each.seconds for each in builds), max(each.peak for each in builds))


def _pdfs(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.glob("reports/*/*/*.pdf")}
