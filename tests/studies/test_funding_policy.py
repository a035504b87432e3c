"""Every band and boundary of the two example funding policies."""

from pathlib import Path

import pytest

from valuation_core.files.yaml.document import read_yaml
from valuation_core.inputs.params.plan import Plan
from valuation_core.studies.funding_policy import PolicyAction

PARAMS = Path(__file__).parents[2] / "params"
HORIZON, LEGACY = (
    read_yaml(PARAMS / plan / "plan.yaml", Plan, plan).value.funding_policy
    for plan in ("mpact-horizon", "mpact")
)


@pytest.mark.parametrize(
    ("assets", "university", "college", "reviewed"),
    [
        (5_000, 0.10, 0.07, ""),
        (11_000, 0.10, 0.07, ""),
        (11_001, 0.05, 0.02, ""),
        (11_300, 0.05, 0.02, ""),
        (11_301, 0.03, 0, ""),
        (11_500, 0.03, 0, ""),
        (11_699, 0.03, 0, ""),
        (11_700, 0.01, 0, "community colleges"),
        (11_999, 0.01, 0, "community colleges"),
        (12_000, 0, 0, "community colleges"),
        (12_499, 0, 0, "community colleges"),
        (12_500, 0, 0, "both kinds"),
        (30_000, 0, 0, "both kinds"),
    ],
)
def test_the_risk_premium_changes_exactly_at_each_boundary(assets, university, college, reviewed):
    action = PolicyAction(HORIZON, assets, 10_000)
    assert action.band.premium == {"university": university, "college": college}
    assert reviewed in action.band.action if reviewed else not action.band.action
    assert action.target_met == (assets >= 11_500)
    assert action.shortfall == pytest.approx(max(11_500 - assets, 0))
    assert action.appropriation == action.returned_to_state == 0


@pytest.mark.parametrize(
    ("assets", "years_to_depletion", "requested"),
    [
        (8_000, None, 200),
        (8_000, 6, 200),
        (8_000, 5, 400),  # The fifth year's payments fall less than five years from now.
        (8_000, 1, 400),
        (9_999, 20, 0.1),
        (10_000, None, 0),
        (10_500, 3, 0),
    ],
)
def test_the_legacy_plan_asks_for_a_tenth_of_its_deficit_or_a_fifth_if_depletion_is_near(
    assets, years_to_depletion, requested
):
    action = PolicyAction(LEGACY, assets, 10_000, years_to_depletion)
    assert action.appropriation == pytest.approx(requested)
    assert action.band is None


@pytest.mark.parametrize(
    ("assets", "contributed", "returned"),
    [(11_000, 900, 0), (11_500, 900, 0), (11_800, 900, 300), (13_000, 900, 900), (13_000, 0, 0)],
)
def test_state_money_goes_back_only_above_115_percent_and_only_what_was_given(
    assets, contributed, returned
):
    action = PolicyAction(LEGACY, assets, 10_000, state_contributions=contributed)
    assert action.returned_to_state == pytest.approx(returned)
