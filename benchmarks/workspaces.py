"""Scratch copies of the examples, and the command that works on them."""

import shutil
import tempfile
from functools import cache
from pathlib import Path

from benchmarks.measure import ROOT, Run, call, program, run

CENSUS = "params/sample/2024/contracts.csv"


def workspace(folder: Path, *plans: str) -> Path:
    """With the given plans, or all of them."""
    for name in ("notebooks", "templates", *([f"params/{plan}" for plan in plans] or ["params"])):
        shutil.copytree(ROOT / name, folder / name)
    return folder


@cache
def _kept() -> tempfile.TemporaryDirectory[str]:
    """For what several benchmarks use."""
    return tempfile.TemporaryDirectory(prefix="bench-")


def kept(name: str) -> Path:
    return Path(_kept().name, name)


def large_sample(folder: Path, contracts: int) -> Path:
    """The sample plan, with a census of that many."""
    if not (census := kept(f"{contracts}.csv")).exists():
        call(_write_census, census, contracts)
    (workspace(folder, "sample") / CENSUS).unlink()
    (folder / CENSUS).hardlink_to(census)
    return folder


def _write_census(path: str, contracts: int) -> None:
    from scripts.sample.files import write_large_census

    write_large_census(Path(path), contracts)


def prepaid(folder: Path, *arguments: object) -> Run:
    return run(program("prepaid"), *arguments, cwd=folder)


def cold_report(folder: Path, plan: str, year: int) -> Run:
    """With nothing left from an earlier build of it."""
    shutil.rmtree(folder / "reports" / plan / str(year), ignore_errors=True)
    return prepaid(folder, "report", plan, year)


def cold_reports() -> Run:
    """Every example at once, in `kept("examples")`."""
    shutil.rmtree(kept("examples"), ignore_errors=True)
    return prepaid(workspace(kept("examples")), "reports")
