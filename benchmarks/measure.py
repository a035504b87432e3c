"""Timing processes in turn, and setting their medians against a target.

A child's peak memory counts its parent's, so this process imports no large library.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).parent.parent
GB = 1e9
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class BenchmarkError(Exception):
    """A side could not run, or the sides did not do the same work."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak: float = 0
    """Bytes resident in its largest process."""
    printed: str = ""

    @property
    def results(self) -> Any:
        return json.loads(self.printed)


@dataclass(frozen=True)
class Side:
    """Every run of one side of a comparison."""

    label: str
    runs: list[Run]

    @property
    def seconds(self) -> float:
        return median(run.seconds for run in self.runs)

    @property
    def peak(self) -> float:
        return max(run.peak for run in self.runs)

    def __str__(self) -> str:
        times = sorted(run.seconds for run in self.runs)
        spread = f"({times[0]:.3g} to {times[-1]:.3g}, {len(times)} runs)"
        memory = f"{self.peak / GB:.2f} GB" if self.peak else ""
        return f"{self.label:<44}{self.seconds:>8.3g} s  {spread:<30}{memory}".rstrip()


def program(name: str) -> Path:
    """A command of this environment."""
    return Path(sys.executable).with_name(name)


def run(*command: object, cwd: Path = ROOT) -> Run:
    """A new process, from its start to its exit."""
    arguments = list(map(str, command))
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(arguments, cwd=cwd, stdout=stdout, stderr=stderr)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        if process.returncode:
            raise BenchmarkError(f"{' '.join(arguments)} failed:\n{stderr.read()[-2000:]}")
        return Run(seconds, usage.ru_maxrss * _RSS_UNIT, stdout.read())


def call(function: Callable[..., object], *arguments: str | int | Path) -> Run:
    """A function in a new process, which prints what it returns."""
    plain = [str(each) if isinstance(each, Path) else each for each in arguments]
    code = f"import json, {function.__module__} as m; "
    return run(sys.executable, "-c", f"{code}print(json.dumps(m.{function.__name__}(*{plain})))")


def self_timed(function: Callable[..., dict[str, Any]], *arguments: str | int | Path) -> Run:
    """As `call`, for a function that leaves out its set-up and returns its own `seconds`."""
    whole = call(function, *arguments)
    return replace(whole, seconds=whole.results["seconds"])


def interleave(sides: Mapping[str, Callable[[], Run]], runs: int) -> list[Side]:
    """The sides take turns, so that a busy minute slows them all."""
    rounds = [[side() for side in sides.values()] for _ in range(runs)]
    return [Side(label, [each[n] for each in rounds]) for n, label in enumerate(sides)]


def at_most(label: str, figure: float, target: float, unit: str = "times") -> str:
    return _verdict(label, f"{figure:.3g} {unit}", f"at most {target:g}", figure <= target)


def at_least(label: str, figure: float, target: float) -> str:
    return _verdict(label, f"{figure:,.0f} times", f"at least {target:g}", figure >= target)


def _verdict(label: str, figure: str, target: str, met: bool) -> str:
    return f"{'met' if met else 'MISSED':<8}{label}: {figure}; target {target}"
