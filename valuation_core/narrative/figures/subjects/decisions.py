"""What the governing body has to decide: the funding policy, and the cost of closing a deficit."""

from valuation_core.exhibits.catalog.funding_policy import premium_in_words
from valuation_core.exhibits.words import counted, is_covered, number, position_in_words, rate
from valuation_core.inputs.params.plan import Appropriation, PremiumBand
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.narrative.figures.naming import Amount, claim, existing, fact, figure, money
from valuation_core.studies.funding_policy import PolicyAction
from valuation_core.studies.valuation import Valuation

_APART = ("outside_contributions", "model_change")


def _policy(v: Valuation) -> PolicyAction:
    return existing(v.policy, "a funding policy", "none applies to this valuation")


def _band(v: Valuation) -> PremiumBand:
    return existing(_policy(v).band, "a risk premium", "the funding policy sets none")


def _rule(v: Valuation) -> Appropriation:
    rule = _policy(v).policy.appropriation
    return existing(rule, "requests for state money", "the funding policy has no such rule")


def _level_amount(v: Valuation, years: int) -> Amount:
    level = existing(v.level_amount(years), f"{years} yearly payments", "none would be needed")
    return money(level.amount)


def _keeps_pace(v: Valuation, years: int) -> bool:
    level = v.level_amount(years)
    return level is not None and level.depletion_year is None


@fact
def has_contributions(v: Valuation) -> bool:
    """Outside contributions are scheduled. The projections count them, and the assets do not."""
    return v.pv_contributions >= HALF_A_DOLLAR


@figure
def contributions(v: Valuation) -> Amount:
    """The present value of the scheduled outside contributions."""
    claim(has_contributions(v), "scheduled contributions", "there are none")
    return money(v.pv_contributions)


@figure
def position_with_contributions(v: Valuation) -> str:
    """The surplus or deficit if the scheduled contributions are counted as assets."""
    contributions(v)
    return position_in_words(v.surplus_with_contributions)


@fact
def needs_money(v: Valuation) -> bool:
    """There is a deficit that the scheduled contributions, if any, do not close."""
    return not is_covered(v.surplus_with_contributions)


@figure
def lump_sum(v: Valuation) -> Amount:
    """The one payment today that, with any scheduled contributions, would close the deficit."""
    claim(needs_money(v), "closing a deficit", "there is none left to close")
    return money(-v.surplus_with_contributions)


@figure
def over_5_years(v: Valuation) -> Amount:
    """The level amount, at the start of each of the next five years, that closes the deficit."""
    return _level_amount(v, 5)


@figure
def over_10_years(v: Valuation) -> Amount:
    """The level amount, at the start of each of the next ten years, that closes the deficit."""
    return _level_amount(v, 10)


@fact
def five_years_will_do(v: Valuation) -> bool:
    """Closing the deficit over five years would keep the fund from running out meanwhile."""
    return _keeps_pace(v, 5)


@fact
def ten_years_will_do(v: Valuation) -> bool:
    """Closing the deficit over five years, or ten, would keep the fund from running out."""
    return _keeps_pace(v, 5) and _keeps_pace(v, 10)


@fact
def has_policy(v: Valuation) -> bool:
    """A funding policy applies to this valuation."""
    return v.policy is not None


@figure
def funding_target(v: Valuation) -> str:
    """The funded ratio at which the funding policy aims."""
    return rate(_policy(v).policy.target)


@fact
def meets_target(v: Valuation) -> bool:
    """The funded ratio is at or above the policy's target."""
    return _policy(v).target_met


@fact
def below_target(v: Valuation) -> bool:
    """The funded ratio is below the policy's target."""
    return not _policy(v).target_met


@figure
def target_margin(v: Valuation) -> str:
    """The amount by which the funded ratio exceeds the target: "0.6 percentage points"."""
    claim(meets_target(v), "a margin over the target", "the plan is now below it")
    return f"{number(_policy(v).margin * 100, 1)} percentage points"


@figure
def target_shortfall(v: Valuation) -> Amount:
    """The further assets that would bring the plan to its funding target."""
    claim(below_target(v), "a shortfall from the target", "the plan now meets it")
    return money(_policy(v).shortfall)


@fact
def sets_premium(v: Valuation) -> bool:
    """The funding policy sets this year's risk premium for new contracts."""
    return _policy(v).band is not None


@figure
def risk_premium(v: Valuation) -> str:
    """The risk premium that the policy calls for, for each kind of contract."""
    _band(v)
    return premium_in_words(v)


@fact
def has_policy_action(v: Valuation) -> bool:
    """At this funded ratio the policy calls for something besides the risk premium."""
    return bool(_band(v).action)


@figure
def policy_action(v: Valuation) -> str:
    """The policy's sentence on what else is done at this funded ratio."""
    return existing(_band(v).action or None, "a further action", "the policy calls for none")


@fact
def has_request_rule(v: Valuation) -> bool:
    """The policy provides for asking the legislature for money."""
    return _policy(v).policy.appropriation is not None


@fact
def must_request(v: Valuation) -> bool:
    """The policy calls for a request to the legislature this year."""
    return _policy(v).appropriation > 0


@figure
def appropriation(v: Valuation) -> Amount:
    """What the policy calls for asking of the legislature this year."""
    claim(must_request(v), "a request to the legislature", "the policy now calls for none")
    return money(_policy(v).appropriation)


@figure
def request_share(v: Valuation) -> str:
    """The share of a shortfall from the target that the policy asks of the legislature."""
    return rate(_policy(v).appropriation_share or _rule(v).share)


@fact
def request_is_urgent(v: Valuation) -> bool:
    """The policy's higher share applies, because the fund will soon run out."""
    return must_request(v) and _policy(v).urgent


@figure
def urgent_period(v: Valuation) -> str:
    """How soon the fund must run out for the policy's higher share to apply."""
    return counted(_rule(v).urgent_within_years, "year")


@fact
def has_repayment_rule(v: Valuation) -> bool:
    """The policy provides for returning past state contributions."""
    return _policy(v).policy.return_state_money_above is not None


@figure
def repayment_level(v: Valuation) -> str:
    """The funded ratio above which past state contributions are returned."""
    level = _policy(v).policy.return_state_money_above
    return rate(existing(level, "returning state money", "the policy has no such rule"))


@fact
def must_repay(v: Valuation) -> bool:
    """The policy calls for returning state money this year."""
    return _policy(v).returned_to_state > 0


@figure
def repayment(v: Valuation) -> Amount:
    """The state money that the policy calls for returning this year."""
    claim(must_repay(v), "returning state money", "the policy now calls for none")
    return money(_policy(v).returned_to_state)


@fact
def has_much_to_say(v: Valuation) -> bool:
    """The summary has too many findings and decisions to share its page with a chart."""
    policy, year = v.policy, v.gain_loss
    paragraphs = [
        year is not None,
        *(abs(year.apart.get(key, 0)) >= HALF_A_DOLLAR for key in _APART if year),
        v.equivalent_return is not None,
        v.settings.prints_study,
        bool(v.plan.soundness_law and v.depletion_year),
        needs_money(v),
        needs_money(v) and has_contributions(v),
        needs_money(v) and v.plan.open,
        policy is not None,
        bool(policy and policy.appropriation and policy.band),
        bool(policy and policy.returned_to_state),
    ]
    return sum(paragraphs) > 3


@fact
def has_policy_text(v: Valuation) -> bool:
    """The params give the whole funding policy in words."""
    return bool(v.plan.funding_policy and v.plan.funding_policy.provisions)
