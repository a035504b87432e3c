"""Contracts valued a second under Horizon's rules, against the same model in cashflower."""

import csv
import io
import math
import os
import random
import re
import sys
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import valuation_core
from benchmarks.measure import BenchmarkError, at_least, interleave, self_timed
from benchmarks.workspaces import workspace

RUNS = 3
CONTRACTS = 10_000
_YEAR_FOLDER = "params/mpact-horizon/2015"
_HOURS = {
    "university_4": 124, "university_2": 62, "university_1": 31,
    "college_2": 62, "college_1": 31, "combined_2_2": 124,
}  # fmt: skip
_FLOWS = ("tuition", "refunds", "expenses", "contract_payments")
_YEARS = 24


def compare(folder: Path, runs: int) -> Iterator[object]:
    year = workspace(folder, "mpact-horizon") / _YEAR_FOLDER
    with (year / "census.csv").open("w", newline="") as file:
        csv.writer(file).writerows(_census())
    # Installments then come from the contracts too, not from a supplied schedule.
    params = year / "valuation.yaml"
    supplied = r"  (contract_payments|payment_options): \w+\.csv\n"
    params.write_text(re.sub(supplied, "", params.read_text("utf-8")), "utf-8")
    sides = {
        f"this engine, {CONTRACTS:,} contracts": partial(self_timed, _engine, folder),
        "cashflower, the same contracts": partial(self_timed, _cashflower, folder),
    }
    ours, peer = interleave(sides, runs)
    pairs = zip(ours.runs[0].results["figures"], peer.runs[0].results["figures"], strict=True)
    if not all(math.isclose(mine, theirs, rel_tol=0, abs_tol=0.005) for mine, theirs in pairs):
        raise BenchmarkError("The two models differ by more than half a cent.")
    yield from (ours, peer, "Both present values and every year's cash flows agree to the cent.")
    rates = f"{CONTRACTS / ours.seconds:,.0f} a second against {CONTRACTS / peer.seconds:,.0f}"
    yield at_least(rates, peer.seconds / ours.seconds, 200)


def _census() -> Iterator[tuple[object, ...]]:
    """Synthetic contracts that meet every rule: waiting, paying, begun, and overdue."""
    yield "type", "entrance_year", "units_used", "paid_in", "installment", "payments_remaining"
    draw = random.Random(2015)
    for _ in range(CONTRACTS):
        kind, entrance = draw.choice(list(_HOURS)), draw.randint(2004, 2033)
        begun = entrance < 2015 and draw.random() < 0.7
        used = round(draw.uniform(1, _HOURS[kind] - 1), 2) if begun else 0
        payments = draw.randint(0, 12 * max(entrance - 2015, 0))
        paid_in, installment = round(draw.uniform(1e3, 4e4), 2), round(draw.uniform(50, 400), 2)
        yield kind, entrance, used, paid_in, installment, payments


def _engine(folder: str) -> dict[str, Any]:
    v = valuation_core.load("mpact-horizon", 2015, folder)
    start = time.perf_counter()
    figures = [v.liability, v.pv_contract_payments]
    for by_year in (v.result.paid(kind).tolist() for kind in _FLOWS):  # type: ignore[arg-type]
        figures += by_year + [0] * (_YEARS - len(by_year))
    return {"figures": figures, "seconds": time.perf_counter() - start}


def _cashflower(folder: str) -> dict[str, Any]:
    import cashflower

    sys.path.insert(0, str(Path(__file__).with_name("horizon")))
    os.chdir(Path(folder, _YEAR_FOLDER))
    __import__("input")  # reads the census, which is timed on neither side
    settings = {"T_MAX_CALCULATION": _YEARS - 1, "T_MAX_OUTPUT": _YEARS - 1, "SAVE_OUTPUT": False}
    with redirect_stdout(io.StringIO()):
        start = time.perf_counter()
        output, _, _ = cashflower.run(settings)
        seconds = time.perf_counter() - start
    figures = [output.liability[0], output.pv_contract_payments[0]]
    figures += [amount for kind in _FLOWS for amount in output[kind]]
    return {"figures": figures, "seconds": seconds}
