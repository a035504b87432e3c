"""The tests that every plan takes, whatever scenarios its params declare."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from valuation_core.brief import brief
from valuation_core.inputs.params.scenarios import Shift
from valuation_core.model.case import Case
from valuation_core.model.result import HALF_A_DOLLAR, Result, value
from valuation_core.studies.gain_loss.accounts import with_accounts_grown
from valuation_core.studies.measure import Measure
from valuation_core.studies.risk.scenarios import shifted

COMPARABLE = ("return_down", "tuition_up", "behavior", "installments")
"""One adverse test of each risk. The stress joins two risks, and so is not ranked with them."""
_POINT = 0.01
MARKET_FALL = 0.2
_STEEP_TUITION = Shift(tuition_growth=3 * _POINT, years=3)
_UNPAID = 0.1
_SHIFTS = {
    "return_down": (
        "Return 1 point lower",
        "the fund earns one percentage point less than assumed in every year",
        Shift(investment_return=-_POINT),
    ),
    "return_up": (
        "Return 1 point higher",
        "the fund earns one percentage point more than assumed in every year",
        Shift(investment_return=_POINT),
    ),
    "tuition_up": (
        "Tuition 1 point higher",
        "tuition rises one percentage point faster than assumed in every year",
        Shift(tuition_growth=_POINT),
    ),
    "tuition_down": (
        "Tuition 1 point lower",
        "tuition rises one percentage point more slowly than assumed in every year",
        Shift(tuition_growth=-_POINT),
    ),
}


@brief("label", "change")
@dataclass(frozen=True, eq=False)
class RiskTest:
    """One test and its outcome. The description is a clause that can follow "if"."""

    key: str
    label: str
    description: str
    result: Result
    change: float
    """The gain in surplus."""


def standard_tests(base: Result, measure: Measure) -> dict[str, RiskTest]:
    """`behavior` and `installments` are left out where the plan has no such risk."""
    case = base.case
    tests = {
        key: (label, description, measure(shifted(case, shift)))
        for key, (label, description, shift) in _SHIFTS.items()
    }
    tests["stress"] = (
        "Market fall, then steep tuition",
        "the fund loses 20% of its value at once, and each of the next three tuition increases "
        "is three percentage points higher than assumed",
        measure(shifted(_after_a_fall(case), _STEEP_TUITION)),
    )
    if behaviors := dict(_behaviors(case)):
        words = min(behaviors, key=lambda x: value(behaviors[x]).measured_like(base).surplus)
        if (worst := measure(behaviors[words])).surplus < base.surplus - HALF_A_DOLLAR:
            tests["behavior"] = (*words, worst)
    if base.pv_contract_payments > 0:
        tests["installments"] = (
            "A tenth of installments unpaid",
            "a tenth of future installments is never paid, and benefits are not reduced",
            _with_installments_unpaid(base),
        )
    return {
        key: RiskTest(key, label, description, result, result.surplus - base.surplus)
        for key, (label, description, result) in tests.items()
    }


def _after_a_fall(case: Case) -> Case:
    """The whole loss counts at once, even where assets are smoothed."""
    loss = MARKET_FALL * max(case.assets + case.unrecognized, 0)
    return replace(with_accounts_grown(case, 1 - MARKET_FALL), assets=case.assets - loss)


def _with_installments_unpaid(base: Result) -> Result:
    streams = (
        replace(s, amounts=s.amounts * (1 - _UNPAID)) if s.kind == "contract_payments" else s
        for s in base.streams
    )
    return replace(base, streams=tuple(streams))


def _behaviors(case: Case) -> Iterator[tuple[tuple[str, str], Case]]:
    """Each way in which this plan's families could depart from the assumptions."""
    assumed, census, held = case.assumptions, case.census, f"{case.plan.contract_noun}s"
    if assumed.bias_load or case.schedule:
        words = "students choose schools that cost about 2% more than assumed"
        yield ("Costlier schools", words), shifted(case, Shift(bias_load=2 * _POINT))
    if census is None or case.schedule:
        return
    for years, way in ((-1, "sooner"), (1, "later")):
        movable = np.minimum(census.entrance_year, census.entrance_year + years) > case.year
        if (movable := movable & ~(census.units_used > 0)).any():
            moved = replace(census, entrance_year=census.entrance_year + years * movable)
            words = f"children who have yet to enter college do so a year {way} than assumed"
            yield (f"Entrance a year {way}", words), replace(case, census=moved)
    if assumed.cancellation_rates or assumed.forfeiture_rate:
        for factor, size in ((0.5, "half"), (2, "twice")):
            rates = {
                plan: tuple(min(factor * rate, 1) for rate in table)
                for plan, table in assumed.cancellation_rates.items()
            }
            leaving = case.assuming(
                cancellation_rates=rates, forfeiture_rate=min(factor * assumed.forfeiture_rate, 1)
            )
            words = f"{held} are given up before college at {size} the assumed rates"
            yield (f"Cancellations at {size} the rate", words), leaving
    if any(assumed.refunds.rates):
        halved = tuple(rate / 2 for rate in assumed.refunds.rates)
        refunds = assumed.refunds.model_copy(update={"rates": halved})
        words = "contracts are refunded after entrance at half the assumed rates"
        yield ("Later refunds at half the rate", words), case.assuming(refunds=refunds)
    if assumed.refunds.past_due == "at_closure":
        refunds = assumed.refunds.model_copy(update={"past_due": "next_year"})
        words = "holders who are assumed to wait until the plan closes take overdue refunds at once"
        yield ("Overdue refunds taken now", words), case.assuming(refunds=refunds)
    if (share := assumed.utilization.share_using) < 1:
        use = assumed.utilization.model_copy(update={"share_using": (1 + share) / 2})
        words = f"half of the {held} that are assumed to wait for a refund are used instead"
        yield (f"More {held} used", words), case.assuming(utilization=use)
