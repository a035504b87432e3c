"""The Horizon Plan on June 30, 2015, written for cashflower. It shares no code with the engine.

Periods are fiscal years, and the variables return whole arrays, which is cashflower's quickest way.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from cashflower import variable
from input import contracts
from numpy.typing import NDArray

Floats = NDArray[np.float64]
YEAR, YEARS = 2015, np.arange(24)
DISCOUNT = 1.0675**-YEARS
FALL, SPRING, MIDYEAR = (DISCOUNT / 1.0675 ** (month / 12) for month in (2.5, 7.5, 6))
EXPENSE_LOAD = 0.05
DORMANT, DORMANT_ANNIVERSARY = 0.8, 10
OVERDUE_STARTS = (0.75, 0.25 * 0.75, 0.25**2 * 0.75, 0.25**3)


class School(NamedTuple):
    term_cost: Floats
    term_hours: float
    full_cost_hours: float


UNIVERSITY = School(7092 / 2 * 1.02 * 1.0625**YEARS, 25.6 / 2, 12)
COLLEGE = School(2612 / 2 * 1.0575**YEARS, 23.8 / 2, 11)
HOURS = {  # college, then university
    "university_4": (0, 124), "university_2": (0, 62), "university_1": (0, 31),
    "college_2": (62, 0), "college_1": (31, 0), "combined_2_2": (62, 62),
}  # fmt: skip


@lru_cache(maxsize=1)
def _fields(row: int) -> dict[str, Any]:
    return dict(zip(contracts.data.columns, contracts.model_point_data.to_numpy()[0], strict=True))


def contract() -> dict[str, Any]:
    """All its fields at once, since cashflower's own look-up builds a row for each."""
    return _fields(contracts.model_point_data.index[0])


def is_overdue(each: dict[str, Any]) -> bool:
    return bool(each["units_used"] == 0 and each["entrance_year"] < YEAR)


def terms_left(each: dict[str, Any]) -> list[tuple[School, float]]:
    """Each term's school and share of full cost. Spare college hours go on to a university."""
    college, university = HOURS[each["type"]]
    terms: list[tuple[School, float]] = []
    hours = max(college - each["units_used"], 0)
    for school in (COLLEGE, UNIVERSITY) if university else (COLLEGE,):
        if school is UNIVERSITY:
            hours += university - max(each["units_used"] - college, 0)
        full = int(hours / school.term_hours + 1e-9)
        terms += [(school, 1.0)] * full
        hours -= full * school.term_hours
    return [*terms, (school, min(hours / school.full_cost_hours, 1))]


def tuition_in(each: dict[str, Any], season: int) -> Floats:
    """Expected tuition by year, for fall terms (0) or spring terms (1)."""
    starts = [(max(each["entrance_year"] - YEAR, 0), 1.0)]
    if is_overdue(each):
        starts = [(year, (1 - DORMANT) * chance) for year, chance in enumerate(OVERDUE_STARTS)]
    paid = np.zeros(len(YEARS))
    for n, (school, share) in enumerate(terms_left(each)[season::2]):
        for year, chance in starts:
            paid[year + n] += chance * share * school.term_cost[year + n]
    return paid


@variable(array=True)
def fall_tuition() -> Any:
    return tuition_in(contract(), 0)


@variable(array=True)
def spring_tuition() -> Any:
    return tuition_in(contract(), 1)


@variable(array=True)
def tuition() -> Any:
    return fall_tuition() + spring_tuition()


@variable(array=True)
def expenses() -> Any:
    return EXPENSE_LOAD * tuition()


@variable(array=True)
def refunds() -> Any:
    each, paid = contract(), np.zeros(len(YEARS))
    if is_overdue(each):
        paid[max(each["entrance_year"] + DORMANT_ANNIVERSARY - YEAR, 0)] = DORMANT * each["paid_in"]
    return paid


@variable(array=True)
def contract_payments() -> Any:
    each = contract()
    return each["installment"] * np.minimum(
        np.maximum(each["payments_remaining"] - 12 * YEARS, 0), 12
    )


@variable()
def liability() -> Any:
    benefits = fall_tuition() @ FALL + spring_tuition() @ SPRING
    return (1 + EXPENSE_LOAD) * benefits + refunds() @ DISCOUNT


@variable()
def pv_contract_payments() -> Any:
    return contract_payments() @ MIDYEAR
