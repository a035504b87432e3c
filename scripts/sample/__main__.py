"""Rewrite the censuses and figures in params/sample, or write one census of any size."""

import argparse
from pathlib import Path

from scripts.sample.files import SEED, first_year, with_faults, write_large_census, write_year
from scripts.sample.year import SOURCES, simulate


def write_sample(folder: Path) -> None:
    first = first_year()
    second = simulate(first, SOURCES, SEED)
    write_year(folder / "2024", first)
    write_year(folder / "2025", second, with_faults(second))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--census", nargs=2, metavar=("CONTRACTS", "FILE"))
    if census := parser.parse_args().census:
        write_large_census(Path(census[1]), int(census[0]))
    else:
        write_sample(Path(__file__).parents[2] / "params" / "sample")
