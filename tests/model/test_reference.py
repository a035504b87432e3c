"""The engine against a plain calculation that shares no code with it."""

import pytest
from hypothesis import given

from tests.model.cases import to_the_cent
from tests.model.generated import cases, examples
from tests.model.reference import Reference
from valuation_core.model.projection.project import project
from valuation_core.model.result import value


@examples(500)
@given(cases())
def test_the_engine_agrees_to_the_cent_with_a_contract_by_contract_calculation(case):
    result, reference = value(case), Reference(case)
    assert list(result.fiscal_years) == list(reference.years)
    for kind in ("contract_payments", "tuition", "refunds", "expenses"):
        assert result.paid(kind) == to_the_cent(reference.paid(kind)), kind
    assert result.balances == to_the_cent(reference.balances(case.assets))
    assert result.pv_contract_payments == to_the_cent(reference.pv_contract_payments())
    assert result.liability == to_the_cent(reference.liability())
    for fate, units in project(case).units.items():
        assert units == pytest.approx(reference.units[fate], abs=1e-6), fate
