"""The gains and losses of the year just ended."""

from valuation_core.exhibits.catalog import gain_loss as exhibits
from valuation_core.exhibits.words import better_or_worse, gain_in_words, position_in_words
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.valuation import Valuation

NOISE = 2e-4
"""A gain or loss below this share of the liability is not narrated as experience."""


def analysis(v: Valuation) -> GainLoss:
    return existing(v.gain_loss, "the year's gains", "there is no earlier valuation to start from")


def _gain(gain: float, what: str) -> Amount:
    claim(gain >= HALF_A_DOLLAR, f"a gain {what}", f"there is now {_or_none(gain)}")
    return money(gain)


def _loss(gain: float, what: str) -> Amount:
    claim(gain <= -HALF_A_DOLLAR, f"a loss {what}", f"there is now {_or_none(gain)}")
    return money(-gain)


def _or_none(gain: float) -> str:
    return gain_in_words(gain) if abs(gain) >= HALF_A_DOLLAR else "neither gain nor loss"


def _direction(v: Valuation, gain: float) -> int:
    """1 for a gain, -1 for a loss, and 0 for one too small to speak of."""
    return 0 if abs(gain) < max(NOISE * v.liability, HALF_A_DOLLAR) else 1 if gain > 0 else -1


def _places(v: Valuation) -> int:
    """Returns that are compared take the same decimals: as many as the assumed one needs."""
    return 2 if v.gain_loss and round(v.gain_loss.assumed_return * 1000, 6) % 1 else 1


@fact
def has_gain_loss(v: Valuation) -> bool:
    """There is an earlier basis from which to measure the year's gains and losses."""
    return v.gain_loss is not None


@fact
def first_year(v: Valuation) -> bool:
    """The plan began during the year, so this is its first valuation."""
    return bool(v.params.prior and v.params.prior.first_year)


@fact
def later_year(v: Valuation) -> bool:
    """The year's gains and losses are measured from last year's valuation."""
    return has_gain_loss(v) and not first_year(v)


@figure
def expected_position(v: Valuation) -> str:
    """The surplus or deficit from which the year's gain is measured."""
    return position_in_words(analysis(v).expected_surplus)


@fact
def year_gained(v: Valuation) -> bool:
    """The year brought a net gain that is large enough to speak of."""
    return _direction(v, analysis(v).gain_for_year) > 0


@fact
def year_lost(v: Valuation) -> bool:
    """The year brought a net loss that is large enough to speak of."""
    return _direction(v, analysis(v).gain_for_year) < 0


@fact
def year_as_expected(v: Valuation) -> bool:
    """The year's net gain or loss is too small to speak of."""
    return _direction(v, analysis(v).gain_for_year) == 0


@figure
def net_gain(v: Valuation) -> Amount:
    """The year's gains less its losses."""
    return _gain(analysis(v).gain_for_year, "for the year")


@figure
def net_loss(v: Valuation) -> Amount:
    """The year's losses less its gains."""
    return _loss(analysis(v).gain_for_year, "for the year")


@figure
def main_sources(v: Valuation) -> str:
    """The largest gains and losses, and the rest together, as a list."""
    analysis(v)
    return exhibits.main_sources(v)


@figure
def first_sales(v: Valuation) -> str:
    """The surplus or deficit that the first year's sales created."""
    claim(first_year(v), "the plan's first year", "this is not it")
    return position_in_words(analysis(v).gain("new_sales"))


@fact
def received_money(v: Valuation) -> bool:
    """Outside contributions came in during the year."""
    return analysis(v).apart.get("outside_contributions", 0) >= HALF_A_DOLLAR


@figure
def money_received(v: Valuation) -> Amount:
    """The year's outside contributions, with interest to the valuation date."""
    claim(received_money(v), "outside contributions", "none came in")
    return money(analysis(v).apart["outside_contributions"])


@fact
def changed_model(v: Valuation) -> bool:
    """Last year's result has been restated on our model."""
    return abs(analysis(v).apart.get("model_change", 0)) >= HALF_A_DOLLAR


@figure
def model_change(v: Valuation) -> str:
    """What the change of model did to the position: "an improvement of $33.6 million"."""
    claim(changed_model(v), "a change of model", "none is measured")
    return better_or_worse(analysis(v).apart["model_change"])


@fact
def has_adjustments(v: Valuation) -> bool:
    """The expected result allows for outside contributions or for a change of model."""
    return received_money(v) or changed_model(v)


@fact
def mixes_models(v: Valuation) -> bool:
    """Last year's valuation used another model, whose effect cannot be told from the year's."""
    return analysis(v).mixes_models


@figure
def residual(v: Valuation) -> str:
    """What no measured source accounts for: "a loss of $835,000"."""
    return gain_in_words(analysis(v).other.surplus)


@fact
def has_residual(v: Valuation) -> bool:
    """What no measured source accounts for is large enough to speak of."""
    return _direction(v, analysis(v).other.surplus) != 0


@fact
def measures_behavior(v: Valuation) -> bool:
    """The data are enough to measure the gain or loss from the choices of families."""
    return "behavior" in analysis(v).lines


@fact
def behavior_hides_strays(v: Valuation) -> bool:
    """Behavior is measured, and some contracts left or joined the census with no reason given."""
    matched = v.data_review.reconciliation if measures_behavior(v) else None
    return matched is not None and bool(matched.vanished.any() or matched.appeared.any())


@fact
def has_reported_gains(v: Valuation) -> bool:
    """Some gains are taken as reported to us, and are not our own measurements."""
    return bool(analysis(v).reported)


@fact
def knows_return(v: Valuation) -> bool:
    """The year's return on a fund with money in it is known, and its gain is measured."""
    measured = "investment" in analysis(v).lines and analysis(v).asset_year.opening >= 0
    return measured and (v.smoothed is not None or v.position.actual_return is not None)


@figure
def actual_return(v: Valuation) -> Amount:
    """The year's return at market value; that of the whole pool, if the fund shares one."""
    earned = v.smoothed.market_return if v.smoothed else v.position.actual_return
    return share(existing(earned, "the year's return", "the assets do not give it"), _places(v))


@figure
def smoothed_return(v: Valuation) -> Amount:
    """The year's return on the smoothed value."""
    return share(existing(v.smoothed, "smoothing", "there is none").recognized_return, _places(v))


@figure
def expected_return(v: Valuation) -> Amount:
    """The return that had been assumed for the year just ended."""
    return share(analysis(v).assumed_return, _places(v))


@fact
def investments_gained(v: Valuation) -> bool:
    """Investments brought a gain that is large enough to speak of."""
    return knows_return(v) and _direction(v, analysis(v).gain("investment")) > 0


@fact
def investments_lost(v: Valuation) -> bool:
    """Investments brought a loss that is large enough to speak of."""
    return knows_return(v) and _direction(v, analysis(v).gain("investment")) < 0


@figure
def investment_gain(v: Valuation) -> Amount:
    """The amount by which the year's investment income exceeded that assumed."""
    return _gain(analysis(v).gain("investment"), "from investments")


@figure
def investment_loss(v: Valuation) -> Amount:
    """The amount by which the year's investment income fell short of that assumed."""
    return _loss(analysis(v).gain("investment"), "from investments")


@fact
def tuition_gained(v: Valuation) -> bool:
    """Tuition rose less than assumed, by enough to speak of."""
    return _direction(v, analysis(v).gain("tuition")) > 0


@fact
def tuition_lost(v: Valuation) -> bool:
    """Tuition rose more than assumed, by enough to speak of."""
    return _direction(v, analysis(v).gain("tuition")) < 0


@figure
def tuition_gain(v: Valuation) -> Amount:
    """The gain from tuition rising less than assumed."""
    return _gain(analysis(v).gain("tuition"), "from tuition")


@figure
def tuition_loss(v: Valuation) -> Amount:
    """The loss from tuition rising more than assumed."""
    return _loss(analysis(v).gain("tuition"), "from tuition")


@fact
def changed_assumptions(v: Valuation) -> bool:
    """An assumption differs from last year's."""
    return bool(analysis(v).changes)


@figure
def assumption_effect(v: Valuation) -> str:
    """What the changes of assumption did, together: "a gain of $1.7 million"."""
    claim(changed_assumptions(v), "changes of assumption", "there are none")
    return _or_none(analysis(v).gain("assumptions"))


@fact
def changed_terms(v: Valuation) -> bool:
    """A term of the contracts differs from last year's."""
    return "plan_changes" in analysis(v).lines


@figure
def amendment_effect(v: Valuation) -> str:
    """What the amendments to the contract terms did: "a loss of $300,000"."""
    claim(changed_terms(v), "amendments", "there are none")
    return _or_none(analysis(v).gain("plan_changes"))
