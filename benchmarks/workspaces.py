"""Scratch copies of the examples, and the command that works on them."""

import shutil
from pathlib import Path

from benchmarks.measure import ROOT, Run, call, program, run


def workspace(folder: Path, *plans: str) -> Path:
    """With the given plans, or all of them."""
    for name in ("notebooks", "templates", *([f"params/{plan}" for plan in plans] or ["params"])):
        shutil.copytree(ROOT / name, folder / name)
    return folder


def sample_of(contracts: int, folder: Path) -> Path:
    """The sample plan in 2024, with that many distinct synthetic contracts."""
    workspace(folder, "sample")
    call(_write_census, sample_census(folder), contracts)
    return folder


def sample_census(folder: Path) -> Path:
    return folder / "params/sample/2024/contracts.csv"


def _write_census(path: str, contracts: int) -> None:
    from scripts.sample.files import write_large_census

    write_large_census(Path(path), contracts)


def prepaid(folder: Path, *arguments: object) -> Run:
    return run(program("prepaid"), *arguments, cwd=folder)


def cold_report(folder: Path, plan: str, year: int) -> Run:
    """With nothing left from an earlier build of it."""
    shutil.rmtree(folder / "reports" / plan / str(year), ignore_errors=True)
    return prepaid(folder, "report", plan, year)
