"""The liability in parts. Nothing grows or earns, so each part is a plain sum."""

import pytest

from tests.model.cases import COLLEGE, MONTHLY, TWO_AND_TWO, case, contracts, to_the_cent
from valuation_core.model.result import value
from valuation_core.studies.allocation import liability_by

CENSUS = contracts(
    contract_type=[COLLEGE, TWO_AND_TWO],
    units_bought=[2, 4],
    entrance_year=[2031, 2030],
    payment_plan=[MONTHLY, -1],
    count=[3, 1],
)
EXPENSES = {"administrative": {2031: 500}, "per_contract": 10}


@pytest.mark.parametrize(
    ("key", "parts", "remainder"),
    [
        ("contract_type", {"college": 24_090, "two_and_two": 28_040}, 2_000),
        ("entrance_year", {2030: 28_040, 2031: 24_090}, 2_000),
        ("payment_plan", {"": 28_040, "monthly": 24_090}, 2_000),
        ("payout", {"university": 20_000, "college": 32_000, "private": 0}, 2_130),
    ],
)
def test_each_part_has_its_own_cost_and_the_budget_is_left_over(key, parts, remainder):
    found = liability_by(value(case(CENSUS, expenses=EXPENSES)), key)
    assert dict(zip(found.codes, found.amounts, strict=True)) == to_the_cent(parts)
    assert (found.remainder, found.amounts.sum() + found.remainder) == to_the_cent(
        (remainder, 54_130)
    )
