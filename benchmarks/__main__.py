"""Run every comparison, or those named: `python -m benchmarks [NAME ...]`."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from benchmarks.measure import ROOT, BenchmarkError

NAMES = (
    "report",
    "preview",
    "census",
    "what_ifs",
    "formula",
    "contracts",
    "simulation",
    "study",
    "batch",
    "pages",
    "layout",
)


def main() -> None:
    parser = argparse.ArgumentParser("make bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    parser.add_argument("--runs", type=int, help="times to run each side, if not the usual")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark {min(unknown)}. Choose from: {', '.join(NAMES)}.")
    if options.runs is not None and options.runs < 1:
        parser.error("--runs must be 1 or more.")
    # An installer compiles every library, the peers included, but not a checkout.
    compileall.compile_dir(ROOT / "valuation_core", quiet=1)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    failed = False
    for name in options.names or NAMES:
        benchmark = import_module(f"benchmarks.{name}")
        print(f"\n{name}: {benchmark.__doc__}", flush=True)
        start = time.perf_counter()
        try:
            with tempfile.TemporaryDirectory(prefix="bench-") as folder:
                for line in benchmark.compare(Path(folder), options.runs or benchmark.RUNS):
                    print(f"  {line}", flush=True)
        except BenchmarkError as error:
            print(f"  {error}", file=sys.stderr)
            failed = True
        print(f"  ({name} took {time.perf_counter() - start:.0f} s)", flush=True)
    sys.exit(failed)  # a missed target is a finding, not a failure


if __name__ == "__main__":
    main()
