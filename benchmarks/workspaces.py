"""Scratch copies of the examples, and the command that works on them."""

import shutil
from pathlib import Path

from benchmarks.measure import ROOT, Run, program, run


def workspace(folder: Path, *plans: str) -> Path:
    """With the given plans, or all of them."""
    for name in ("notebooks", "templates", *([f"params/{plan}" for plan in plans] or ["params"])):
        shutil.copytree(ROOT / name, folder / name)
    return folder


def prepaid(folder: Path, *arguments: object) -> Run:
    return run(program("prepaid"), *arguments, cwd=folder)


def cold_report(folder: Path, plan: str, year: int) -> Run:
    """With nothing left from an earlier build of it."""
    shutil.rmtree(folder / "reports" / plan / str(year), ignore_errors=True)
    return prepaid(folder, "report", plan, year)
