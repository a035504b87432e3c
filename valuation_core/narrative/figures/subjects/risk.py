"""The risks, each with its size, and the plan's own scenarios and outlooks."""

import numpy as np

from valuation_core.exhibits.catalog import risk as exhibits
from valuation_core.exhibits.catalog.sensitivity import extremes
from valuation_core.exhibits.words import (
    counted,
    is_covered,
    listed,
    millions,
    number,
    position_in_words,
    rate,
)
from valuation_core.model.result import HALF_A_DOLLAR, Result
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.risk.standard import MARKET_FALL
from valuation_core.studies.valuation import Valuation

_NAMES = {
    "return_down": "low investment returns",
    "tuition_up": "fast growth in tuition",
    "behavior": "a change in the choices of families",
    "installments": "unpaid installments",
}


def _bites(v: Valuation, key: str) -> bool:
    return key in v.risks and v.risks[key].change <= -HALF_A_DOLLAR


def _cost(v: Valuation, key: str) -> Amount:
    claim(_bites(v, key), f"a loss from {_NAMES[key]}", "that test now shows none")
    return money(-v.risks[key].change)


def _low_risk(v: Valuation) -> Result:
    return existing(v.low_risk, "a low-risk measure", "valuation.yaml has no `low_risk_rate`")


@fact
def has_largest_risk(v: Valuation) -> bool:
    """At least one of the standard tests shows a loss."""
    return _bites(v, v.largest_risk.key)


@figure
def largest_risk(v: Valuation) -> str:
    """The risk whose standard test costs the most: "low investment returns"."""
    largest_loss(v)
    return _NAMES[v.largest_risk.key]


@figure
def largest_test(v: Valuation) -> str:
    """What happens in the test of the largest risk. It reads after "if"."""
    largest_loss(v)
    return v.largest_risk.description


@figure
def largest_loss(v: Valuation) -> Amount:
    """The loss in the test of the largest risk."""
    return _cost(v, v.largest_risk.key)


@fact
def has_return_risk(v: Valuation) -> bool:
    """A lower return would bring a loss."""
    return _bites(v, "return_down")


@figure
def return_risk(v: Valuation) -> Amount:
    """The loss if the fund earns one percentage point less in every year."""
    return _cost(v, "return_down")


@fact
def has_tuition_risk(v: Valuation) -> bool:
    """Faster growth in tuition would bring a loss."""
    return _bites(v, "tuition_up")


@figure
def tuition_risk(v: Valuation) -> Amount:
    """The loss if tuition rises one percentage point faster in every year."""
    return _cost(v, "tuition_up")


@fact
def has_behavior_risk(v: Valuation) -> bool:
    """One of the standard changes in the choices of families would bring a loss."""
    return _bites(v, "behavior")


@figure
def behavior_risk(v: Valuation) -> Amount:
    """The loss from the costliest of the standard changes in the choices of families."""
    return _cost(v, "behavior")


@figure
def behavior_test(v: Valuation) -> str:
    """The costliest of the standard changes in the choices of families. It reads after "if"."""
    behavior_risk(v)
    return v.risks["behavior"].description


@fact
def has_payment_risk(v: Valuation) -> bool:
    """Installments still to be paid are worth more than 1% of the liability."""
    return _bites(v, "installments") and v.pv_contract_payments > v.liability / 100


@figure
def payment_risk(v: Valuation) -> Amount:
    """The loss if a tenth of future installments is never paid, and benefits are not reduced."""
    return _cost(v, "installments")


@figure
def stress_test(v: Valuation) -> str:
    """What happens in the standard stress: a market fall, then steep tuition."""
    return v.risks["stress"].description


@figure
def stress_position(v: Valuation) -> str:
    """The surplus or deficit after the standard stress: "a deficit of $31.2 million"."""
    return position_in_words(v.risks["stress"].result.surplus)


@figure
def stress_ratio(v: Valuation) -> Amount:
    """The funded ratio after the standard stress."""
    return share(v.risks["stress"].result.funded_ratio)


@fact
def withstands_stress(v: Valuation) -> bool:
    """The plan would still have a surplus after the standard stress."""
    return is_covered(v.risks["stress"].result.surplus)


@figure
def stress_reserve(v: Valuation) -> Amount:
    """The further assets, invested like the rest, that would withstand the standard stress."""
    claim(not withstands_stress(v), "a reserve against the stress", "the plan now withstands it")
    return money(-v.risks["stress"].result.surplus / (1 - MARKET_FALL))


@fact
def can_break_even(v: Valuation) -> bool:
    """A level return that a fund could plausibly earn would leave neither surplus nor deficit."""
    return exhibits.plausible(v.break_even_return)


@figure
def break_even_return(v: Valuation) -> Amount:
    """The level return at which there would be neither surplus nor deficit."""
    return share(existing(v.break_even_return, "a break-even return", "there is none"), 2)


@fact
def tuition_can_break_even(v: Valuation) -> bool:
    """A plausible level growth of tuition would leave neither surplus nor deficit."""
    return exhibits.plausible_growth(v)


@figure
def average_wait(v: Valuation) -> str:
    """The average time until the liability is paid, weighted by present value."""
    return f"{number(v.average_wait, 1)} years"


@fact
def has_low_risk_rate(v: Valuation) -> bool:
    """The plan is also measured at a yield with little risk of default."""
    return v.params.low_risk_rate is not None


@figure
def low_risk_rate(v: Valuation) -> str:
    """The yield on bonds with little risk of default."""
    _low_risk(v)
    return rate(v.params.low_risk_rate or 0)


@figure
def low_risk_position(v: Valuation) -> str:
    """The surplus or deficit with both benefits and contract payments valued at that yield."""
    return position_in_words(_low_risk(v).surplus)


@fact
def counts_on_risk(v: Valuation) -> bool:
    """The position is worse at the low-risk yield than at the assumed return."""
    return _low_risk(v).surplus < v.surplus


@figure
def reward_for_risk(v: Valuation) -> Amount:
    """How much of today's position rests on earning more than the low-risk yield."""
    claim(counts_on_risk(v), "a reward for risk", "the low-risk yield is now the higher one")
    return money(v.surplus - _low_risk(v).surplus)


@fact
def has_scenarios(v: Valuation) -> bool:
    """The params declare scenarios."""
    return bool(v.params.scenarios)


@figure
def scenario_count(v: Valuation) -> str:
    """The number of scenarios: "six scenarios"."""
    return counted(len(v.params.scenarios), "scenario")


@fact
def scenarios_rank(v: Valuation) -> bool:
    """At least two scenarios change the surplus or deficit, so that they can be ranked."""
    return sum(abs(x.surplus - v.surplus) >= HALF_A_DOLLAR for x in v.scenarios.values()) > 1


@fact
def scenarios_diverge(v: Valuation) -> bool:
    """The best and worst scenarios part far enough, before the fund runs out, to be drawn."""
    paths = [np.maximum(x.balances, 0) for x in extremes(v).values()] if v.scenarios else []
    if len(paths) < 2:
        return False
    years = min(map(len, paths))
    drawn = np.array([path[:years] for path in paths])
    return bool(np.ptp(drawn, axis=0).max() > drawn.max() / 5)


@fact
def has_outlooks(v: Valuation) -> bool:
    """The params declare outlooks, in which events differ from the assumptions."""
    return bool(v.params.outlooks)


@fact
def prints_outlooks(v: Valuation) -> bool:
    """The report has the section on outlooks."""
    return has_outlooks(v) and v.has_section("outlooks")


@fact
def an_outlook_runs_out(v: Valuation) -> bool:
    """The fund runs out in at least one outlook."""
    return any(x.depletion_year for x in v.outlooks.values())


@figure
def failing_outlooks(v: Valuation) -> str:
    """Each outlook in which the fund runs out, with the year."""
    claim(an_outlook_runs_out(v), "an outlook in which the fund runs out", "there is none")
    years = {v.params.outlooks[name].label: x.depletion_year for name, x in v.outlooks.items()}
    return listed(f"“{label}” (in fiscal {year})" for label, year in years.items() if year)


@fact
def a_scenario_runs_out(v: Valuation) -> bool:
    """The fund runs out in at least one scenario."""
    return any(x.depletion_year for x in v.scenarios.values())


@figure
def earliest_depletion(v: Valuation) -> int:
    """The earliest fiscal year in which the fund runs out in any scenario."""
    claim(a_scenario_runs_out(v), "a scenario in which the fund runs out", "there is none")
    return min(x.depletion_year for x in v.scenarios.values() if x.depletion_year)


@fact
def has_deferred_losses(v: Valuation) -> bool:
    """The params state losses to be deducted from the projected assets."""
    return any(v.params.assets.deferred_losses.values())


@figure
def stated_losses(v: Valuation) -> str:
    """The deferred losses that the params deduct from the projected assets."""
    claim(has_deferred_losses(v), "deferred losses", "the params state none")
    return millions(sum(v.params.assets.deferred_losses.values()))
