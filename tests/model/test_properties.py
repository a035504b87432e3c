"""What must hold for any plan."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given

from tests.model.cases import to_the_cent
from tests.model.generated import cases, examples
from tests.model.next_year import a_year_later
from valuation_core.inputs.params.history import Position, YearEnd
from valuation_core.model.asset_year import AssetYear
from valuation_core.model.projection.project import project
from valuation_core.model.result import value
from valuation_core.studies.data_review.sales import Sold
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.gain_loss.year_end import expectation
from valuation_core.studies.measure import Measure
from valuation_core.studies.present_values import present_values

KINDS = ("tuition", "refunds", "expenses", "contract_payments")


@examples(40)
@given(cases())
def test_a_census_has_the_same_payments_in_batches_as_whole(case):
    whole = value(case)
    with patch("valuation_core.model.projection.project._BATCH", 2):
        batched = value(replace(case, projections={}))
    for kind in KINDS:
        assert batched.paid(kind) == to_the_cent(whole.paid(kind)), kind


@examples(80)
@given(cases())
def test_the_liability_paid_in_up_front_runs_the_fund_to_zero(case):
    result = value(case)
    funded = value(replace(case, assets=result.liability - result.pv_contract_payments))
    assert funded.balances[-1] == to_the_cent(0)
    parts = present_values(result)
    paid_out = parts.tuition + parts.refunds + parts.administration + parts.investment_expenses
    assert paid_out.sum() == to_the_cent(result.liability)


@examples(80)
@given(cases())
def test_grouped_and_contract_by_contract_censuses_agree(case):
    rows = np.repeat(np.arange(len(case.census)), case.census.count.astype(int))[::-1]
    one_by_one = replace(case.census[rows], count=np.ones(len(rows)))
    grouped, single = value(case), value(replace(case, census=one_by_one))
    for kind in KINDS:
        assert single.paid(kind) == to_the_cent(grouped.paid(kind)), kind
    assert single.liability == to_the_cent(grouped.liability)


@examples(80)
@given(cases())
def test_units_in_equal_units_paid_refunded_and_forfeited(case):
    # Where use is unknown, some of the units bought are taken to be gone already.
    census = replace(case.census, units_used=np.nan_to_num(case.census.units_used))
    units = project(replace(case, census=census)).units
    units_out = units["paid"] + units["refunded"] + units["forfeited"]
    assert units_out == pytest.approx(census.count @ census.units_remaining)


@examples(150)
@given(cases(steady=True))
def test_if_experience_equals_the_assumptions_every_gain_is_zero(case):
    last = value(case)
    if len(last.fiscal_years) == 1:
        return  # The plan ends within the year, so there is no next valuation.
    values = ("liability", "pv_contract_payments", "assets")
    year_end = YearEnd(
        position=Position(**{name: getattr(last, name) for name in values}),
        terms=case.terms,
        assumptions=case.assumptions,
        tuition=case.tuition,
        tuition_paid=case.tuition_paid,
        expected=expectation(last),
    )
    later, statement = a_year_later(case)
    sold = np.zeros(len(later.census), bool)
    study = GainLoss(
        result=value(later),
        last=year_end,
        asset_year=AssetYear(statement, later),
        measure=Measure(),
        sold=Sold.of_rows(later.census, sold),
    )

    assert {"investment", "behavior", "expenses", "tuition"} <= set(study.lines)
    assert study.changes == []
    for name, line in {**study.lines, "other": study.other}.items():
        assert (line.liability, line.pv_contract_payments, line.assets) == to_the_cent((0, 0, 0)), (
            name
        )
    assert study.total == to_the_cent(0)
