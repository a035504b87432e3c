"""A capped level that is not given, although last year's shows that the cap still holds it down."""

from collections.abc import Iterator
from dataclasses import replace

from valuation_core.studies.doubts.doubt import Doubt, Kind
from valuation_core.studies.doubts.evidence import Evidence
from valuation_core.studies.gain_loss.year_end import most_payable


def growth_caps(evidence: Evidence) -> Iterator[Doubt]:
    """Without `paid`, the level starts again from tuition, and the cap's past savings are lost."""
    case, last = evidence.case, evidence.last_year_end
    for payout, most in most_payable(last).items() if last else ():
        is_missing = payout in case.terms.growth_caps and payout not in case.tuition_paid
        if not is_missing or round(most) >= round(tuition := case.tuition[payout]):
            continue
        held_down = replace(case, tuition_paid=case.tuition_paid | {payout: most})
        yield Doubt(
            "tuition_paid",
            Kind.GUESS,
            evidence.settings.locate("tuition", payout),
            f"The level now paid under the cap on “{case.plan.payouts[payout].label}” was not "
            f"given, so it is taken to be the whole charge of ${tuition:,.0f}.",
            f"Under tuition.{payout}, give `paid`: {most:,.0f}, or {tuition:,.0f} if it caught up.",
            evidence.size_of_case(f"If the cap has held it to ${most:,.0f}", held_down),
        )
