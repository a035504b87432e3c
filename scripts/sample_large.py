"""Rewrite the census of the synthetic `sample-large` plan: python -m scripts.sample_large

Each row counts the contracts of one type, entrance year and payment plan.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from random import Random

from valuation_core.files.yaml.editing import YamlText

SEED = 529
YEAR = 2025
# Of each type: its years, today's price, and the contracts in the largest entrance year.
_TYPES = {
    "first_4": (4, 27_000, 9_000),
    "university_4": (4, 38_000, 11_000),
    "university_1": (1, 9_500, 4_000),
    "combined": (4, 27_000, 3_500),
    "college_2": (2, 7_500, 2_000),
    "dormitory_1": (1, 8_000, 2_200),
    "dormitory_2": (2, 16_000, 900),
}
_LAST_OF_FIRST_GENERATION = 2028  # entrance year
_PRICE_GROWTH = 0.045


def groups(rng: Random) -> Iterator[dict[str, str | int]]:
    for code, (years, price_today, peak) in _TYPES.items():
        last = _LAST_OF_FIRST_GENERATION if code == "first_4" else YEAR + 17
        for entrance in range(YEAR - 12, last + 1):
            wait = entrance - YEAR
            if wait < -9 and code != "first_4":
                continue  # expired
            # Past its years of use, a cohort holds only the few who stopped with a year left.
            used = min(max(-wait, 0), years - 1)
            size = 1 - wait / 22 if wait >= 0 else 0.9 if -wait < years else 0.1 * 0.7**-wait
            held = 19 + min(-wait, 0) // 2 if code == "first_4" else max(10 - wait * 5 // 9, 1)
            price = price_today / (1 + _PRICE_GROWTH) ** held
            monthly = 0.4 if wait > 0 and code != "first_4" else 0
            for plan, share in (("lump_sum", 1 - monthly), ("monthly", monthly)):
                count = round(peak * size * share * (0.9 + 0.2 * rng.random()))
                made, left = (12 * held, 12 * wait) if plan == "monthly" else (1, 0)
                each = round(price * 1.0025 ** ((made + left) / 2) / (made + left))
                if count:
                    yield {
                        "type": code,
                        "status": "active",
                        "entrance_year": entrance,
                        "payment_plan": plan,
                        "count": count,
                        "units_bought": 30 * years,
                        "units_used": 30 * used,
                        "paid_in": each * made,
                        "installment": each if left else 0,
                        "payments_remaining": left,
                    }


def write_sample_large(folder: Path) -> None:
    rows, year = list(groups(Random(SEED))), folder / str(YEAR)
    with (year / "contracts.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    text = YamlText((year / "valuation.yaml").read_text("utf-8"))
    text.put(("data", "control_totals", "contracts"), f"{sum(int(r['count']) for r in rows):,}")
    (year / "valuation.yaml").write_text(text.text, "utf-8", newline="\n")


if __name__ == "__main__":
    write_sample_large(Path(__file__).parents[1] / "params" / "sample-large")
