"""An audit's comparison of results, its projections and its recommendations."""

import re

from valuation_core.exhibits.catalog.audit_findings import action
from valuation_core.exhibits.words import (
    dollars,
    is_covered,
    listed,
    millions,
    number,
    position_in_words,
    rate,
)
from valuation_core.model.result import Result
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.audit.recommendations import Kind, Recommendation, recommendations
from valuation_core.studies.audit.study import Audit
from valuation_core.studies.valuation import Valuation

_DECISIONS = 3
_SUBJECTS: dict[Kind, str] = {
    "reconcile": "the difference between the two valuations",
    "billing": "the way that schools bill",
    "return": "the assumed return",
    "tuition": "the assumed growth of tuition",
    "bias": "the bias load",
    "reserve": "the lack of a reserve",
    "select": "the rates used in prices",
    "expenses": "the way that prices recover expenses",
    "late": "the income lost on late payments",
    "weights": "the weights in the average tuition",
}


def audited(v: Valuation) -> Audit:
    return existing(v.audit, "an audit", "valuation.yaml has no `audit` block")


@fact
def has_audit(v: Valuation) -> bool:
    """The report audits another actuary's work."""
    return v.params.audit is not None


@fact
def review_is_reported(v: Valuation) -> bool:
    """The reviewing actuary's results were made elsewhere, and are not computed here."""
    return audited(v).params.reviewing is not None


@fact
def actuaries_agree(v: Valuation) -> bool:
    """The two actuaries' results are within the tolerance."""
    return audited(v).comparison.replicated


@figure
def audit_tolerance(v: Valuation) -> str:
    """The largest difference that counts as agreement."""
    return rate(audited(v).params.tolerance)


@figure
def retained_position(v: Valuation) -> str:
    """The surplus or deficit that the retained actuary reported."""
    return position_in_words(audited(v).params.retained.surplus)


@fact
def both_find_deficit(v: Valuation) -> bool:
    """The retained actuary and the reviewing actuary each find a deficit."""
    compared = audited(v).comparison
    return not (is_covered(compared.retained.surplus) or is_covered(compared.reviewing.surplus))


@figure
def reviewed_position(v: Valuation) -> str:
    """The surplus or deficit that the reviewing actuary finds."""
    return position_in_words(audited(v).comparison.reviewing.surplus)


@figure
def retained_liability(v: Valuation) -> Amount:
    """The liability that the retained actuary reported."""
    return money(audited(v).params.retained.liability)


@figure
def retained_ratio(v: Valuation) -> Amount:
    """The funded ratio that the retained actuary reported."""
    return share(audited(v).params.retained.funded_ratio)


def _projected(v: Valuation) -> tuple[Result, Result, Result]:
    audit, absent = audited(v), ("a projection", "the audit has neither a census nor a `runoff`")
    results = audit.projected, audit.at_other_return, audit.point_lower
    assumed, other, lower = (existing(x, *absent) for x in results)
    return assumed, other, lower


@fact
def audit_projects(v: Valuation) -> bool:
    """The audit projects the fund at two returns."""
    return audited(v).projected is not None


@fact
def audit_has_data(v: Valuation) -> bool:
    """The audit has a census or a schedule of benefits of its own to value."""
    return has_audit(v) and v.params.has_benefits


@fact
def audit_has_census(v: Valuation) -> bool:
    """The audit values the contracts themselves, with no supplied schedule."""
    return audit_has_data(v) and v.case.schedule is None


@figure
def other_return(v: Valuation) -> str:
    """The second return at which the audit projects the fund."""
    return rate(audited(v).other_return)


@figure
def other_position(v: Valuation) -> str:
    """The surplus or deficit at that return."""
    return position_in_words(_projected(v)[1].surplus)


@figure
def other_ratio(v: Valuation) -> Amount:
    """The funded ratio at that return."""
    return share(_projected(v)[1].funded_ratio)


@fact
def audit_runs_out(v: Valuation) -> bool:
    """At the assumed return, the audit's projection has the fund running out."""
    return _projected(v)[0].depletion_year is not None


@figure
def audit_depletion_year(v: Valuation) -> int:
    """The fiscal year in which it does."""
    return existing(_projected(v)[0].depletion_year, "the fund running out", "it now does not")


@fact
def runs_out_alike(v: Valuation) -> bool:
    """The fund runs out in the same year at both returns, so a chart would show one line twice."""
    return audit_runs_out(v) and _projected(v)[1].depletion_year == audit_depletion_year(v)


@figure
def point_of_return(v: Valuation) -> str:
    """The fall in the funded ratio for a percentage point less of return."""
    assumed, _, lower = _projected(v)
    return f"{number(100 * (assumed.funded_ratio - lower.funded_ratio), 1)} percentage points"


@fact
def illustrates_reserves(v: Valuation) -> bool:
    """The audit shows the effect of a claims reserve."""
    return bool(audited(v).params.claims_reserves)


@figure
def claims_reserve(v: Valuation) -> str:
    """The smallest illustrated reserve that the fund does not hold."""
    return rate(_missing_reserve(v))


@figure
def reserve_shortfall(v: Valuation) -> Amount:
    """What the fund lacks of its liability and that reserve together."""
    return money(audited(v).needed_for(_missing_reserve(v)))


def _missing_reserve(v: Valuation) -> float:
    return existing(audited(v).missing_reserve, "a missing reserve", "the fund lacks none")


def _advised(v: Valuation, kind: Kind) -> Recommendation | None:
    return next((x for x in recommendations(audited(v)) if x.kind == kind), None)


def _roughly(amount: float) -> Amount:
    """$100 million, where $100.0 million would claim too much."""
    return Amount.of(amount, re.sub(r"\.0+ ", " ", millions(amount)), dollars(amount))


def _largest(v: Valuation) -> Recommendation:
    first = next(iter(recommendations(audited(v))), None)
    return existing(first, "a finding", "the audit calls for no change")


@fact
def has_findings(v: Valuation) -> bool:
    """The audit's findings call for some change."""
    return bool(recommendations(audited(v)))


@figure
def largest_finding(v: Valuation) -> str:
    """The subject of the recommendation that is ranked first."""
    return _SUBJECTS[_largest(v).kind]


@fact
def largest_adds_cost(v: Valuation) -> bool:
    """The first recommendation adds to the money that the fund needs."""
    return (_largest(v).cost or 0) > 0


@figure
def largest_cost(v: Valuation) -> Amount:
    """What it adds."""
    claim(largest_adds_cost(v), "a cost", "the largest finding has none that is measured")
    return _roughly(_largest(v).cost or 0)


@figure
def main_decisions(v: Valuation) -> str:
    """The first three recommendations, to follow "whether to"."""
    _largest(v)
    return listed(action(v, x) for x in recommendations(audited(v))[:_DECISIONS])


@fact
def billing_adds_liability(v: Valuation) -> bool:
    """Schools' billing would add a measured amount to the liability."""
    found = _advised(v, "billing")
    return found is not None and (found.cost or 0) > 0


@figure
def billing_liability(v: Valuation) -> Amount:
    """That amount. Without a census it is in proportion to the cost of one contract."""
    claim(billing_adds_liability(v), "a cost of schools' billing", "none is measured")
    return _roughly(sum(x.cost or 0 for x in recommendations(audited(v)) if x.kind == "billing"))


@fact
def advise_billing(v: Valuation) -> bool:
    """The audit recommends counting units as the schools bill them."""
    return _advised(v, "billing") is not None


@fact
def advise_lower_return(v: Valuation) -> bool:
    """The audit recommends a lower assumed return."""
    return _advised(v, "return") is not None


@fact
def advise_tuition(v: Valuation) -> bool:
    """The audit recommends another rate of tuition growth."""
    return _advised(v, "tuition") is not None


@fact
def advise_bias(v: Valuation) -> bool:
    """The audit recommends other bias loads."""
    return _advised(v, "bias") is not None


@fact
def advise_reserve(v: Valuation) -> bool:
    """The audit recommends building a claims reserve."""
    return _advised(v, "reserve") is not None


@fact
def advise_select_rates(v: Valuation) -> bool:
    """The audit recommends pricing on select-and-ultimate rates."""
    return _advised(v, "select") is not None


@fact
def advise_expense_load(v: Valuation) -> bool:
    """The audit recommends one load for expenses."""
    return _advised(v, "expenses") is not None


@fact
def advise_late_charge(v: Valuation) -> bool:
    """The audit recommends charging for late payments."""
    return _advised(v, "late") is not None


@fact
def advise_same_weights(v: Valuation) -> bool:
    """The audit recommends weighting every average tuition alike."""
    return _advised(v, "weights") is not None


@fact
def has_other_advice(v: Valuation) -> bool:
    """The reviewer has further recommendations, which are not costed."""
    return bool(audited(v).params.other_recommendations)


@fact
def prints_recommendations(v: Valuation) -> bool:
    """The report has the section of recommendations."""
    return v.has_section("audit_recommendations")


@fact
def charts_costs(v: Valuation) -> bool:
    """At least two recommendations add a measured amount to what the fund needs."""
    return sum((x.cost or 0) > 0 for x in recommendations(audited(v))) > 1
