"""Small synthetic cases for working out step by step."""

import datetime

import pytest

from valuation_core.inputs.data.census import Census
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import Plan, Terms
from valuation_core.model.case import Case

CONTRACT_TYPES = {
    "university": {"university": 4},
    "college": {"college": 2},
    "two_and_two": {"college": 2, "university": 2},
    "three_stages": {"college": 1, "private": 0.5, "university": 2},
}
UNIVERSITY, COLLEGE, TWO_AND_TWO, THREE_STAGES = range(4)
PAYMENT_PLANS = {"monthly": 12, "quarterly": 4, "annual": 1}
MONTHLY, QUARTERLY, ANNUAL = range(3)
TUITION = {"university": 10_000.0, "college": 4_000.0, "private": 30_000.0}
JUNE_30 = datetime.date(2030, 6, 30)


def plan(units_per_year=1):
    indexes = {"university": "university", "college": "college", "private": "university"}
    return Plan.model_validate(
        {
            "format": 1,
            "name": "Synthetic Plan",
            "short_name": "the Plan",
            "unit": {"name": "units", "per_year": units_per_year},
            "tuition_indexes": {"university": "Universities", "college": "Colleges"},
            "payouts": {name: {"label": name, "index": index} for name, index in indexes.items()},
            "contract_types": {n: {"label": n, "years": y} for n, y in CONTRACT_TYPES.items()},
            "payment_plans": {n: {"label": n, "per_year": p} for n, p in PAYMENT_PLANS.items()},
        }
    )


def contracts(**columns):
    """One unused university contract for one year from fall 2030, unless told otherwise."""
    usual = {"contract_type": UNIVERSITY, "entrance_year": 2030, "units_bought": 1}
    return Census.of(**usual | columns)


def case(census=None, *, assets=0, terms=None, units_per_year=1, date=JUNE_30, **assumptions):
    """Nothing grows or earns, and a year's tuition is paid on July 1, unless told otherwise."""
    growth = assumptions.pop("tuition_growth", 0)
    if not (isinstance(growth, dict) and "university" in growth):
        growth = {"university": growth, "college": growth}
    timing = {"tuition": [0]} | assumptions.pop("timing", {})
    usual = {"investment_return": 0, "tuition_growth": growth, "timing": timing}
    return Case(
        plan(units_per_year),
        date,
        Terms.model_validate(terms or {}),
        Assumptions.model_validate(usual | assumptions),
        TUITION,
        assets,
        contracts() if census is None else census,
    )


def to_the_cent(expected):
    return pytest.approx(expected, abs=0.005)
