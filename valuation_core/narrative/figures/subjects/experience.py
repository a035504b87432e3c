"""The experience study. Its figures exist only in a report that prints it."""

from valuation_core.exhibits.catalog.experience import period
from valuation_core.exhibits.words import counted, listed, number
from valuation_core.inputs.settings import STUDY_SECTION
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.experience.credibility import CONFIDENCE, TOLERANCE
from valuation_core.studies.experience.dollars import RefundsPaid
from valuation_core.studies.experience.study import Effect, Study
from valuation_core.studies.valuation import Valuation

_FAR = 0.1


def _study(v: Valuation) -> Study:
    claim(has_study(v), "an experience study", f"`{STUDY_SECTION}` is not in report.sections")
    return v.study


@fact
def has_study(v: Valuation) -> bool:
    """The report or the briefing prints the experience study."""
    return v.settings.prints_study


@fact
def study_is_appendix(v: Valuation) -> bool:
    """The experience study follows a valuation, and is not a report of its own."""
    return v.has_section(STUDY_SECTION) and any(map(v.has_section, ("letter", "summary")))


@figure
def study_period(v: Valuation) -> str:
    """The years studied, as in "fiscal 2021 to 2025"."""
    _study(v)
    return period(v)


@figure
def study_exposure(v: Valuation) -> str:
    """The contracts followed, with each counted once for every year."""
    return number(sum(each.followed for each in _study(v).coverage))


@figure
def study_confidence(v: Valuation) -> Amount:
    """The confidence of the study's intervals, and of its standard of full credibility."""
    return share(CONFIDENCE, 0)


@figure
def study_tolerance(v: Valuation) -> Amount:
    """Experience is fully credible when it is likely to be within this share of the truth."""
    return share(TOLERANCE, 0)


@fact
def study_is_short(v: Valuation) -> bool:
    """The study covers fewer than three years."""
    return len(_study(v).fiscal_years) < 3


@fact
def study_lost_some(v: Valuation) -> bool:
    """Some contract in force vanished from the next census."""
    return any(each.vanished for each in _study(v).coverage)


@figure
def study_vanished(v: Valuation) -> str:
    """The contracts that vanished, as in "two contracts"."""
    claim(study_lost_some(v), "contracts that vanished", "none now has")
    return counted(sum(each.vanished for each in v.study.coverage), "contract")


def _judged(v: Valuation, verdict: str) -> list[str]:
    findings = _study(v).findings.values()
    return [each.label.lower() for each in findings if each.total.verdict == verdict]


@fact
def study_found_more(v: Valuation) -> bool:
    """Some experience was above the assumption by more than chance explains."""
    return bool(_judged(v, "above"))


@fact
def study_found_less(v: Valuation) -> bool:
    """Some experience was below the assumption by more than chance explains."""
    return bool(_judged(v, "below"))


@figure
def study_above(v: Valuation) -> str:
    """What was above the assumption by more than chance explains."""
    claim(study_found_more(v), "experience above the assumptions", "none now is")
    return listed(_judged(v, "above"))


@figure
def study_below(v: Valuation) -> str:
    """What was below the assumption by more than chance explains."""
    claim(study_found_less(v), "experience below the assumptions", "none now is")
    return listed(_judged(v, "below"))


def _clouded(v: Valuation) -> list[str]:
    return [x.label.lower() for x in _study(v).findings.values() if x.total.is_clouded]


@fact
def study_is_clouded(v: Valuation) -> bool:
    """Too many contracts vanished, or have no status, for some assumption to be judged."""
    return bool(_clouded(v))


@figure
def study_unjudged(v: Valuation) -> str:
    """What those gaps leave the study unable to judge."""
    claim(study_is_clouded(v), "gaps that hide the experience", "there now are none")
    return listed(_clouded(v))


def _adopted(v: Valuation) -> list[str]:
    departed = (x for x in _study(v).findings.values() if x.total.verdict in ("above", "below"))
    return [each.label.lower() for each in departed if each.is_in_force]


@fact
def study_was_heeded(v: Valuation) -> bool:
    """Today's assumptions already reflect some difference that the study found."""
    return bool(_adopted(v))


@figure
def study_adopted(v: Valuation) -> str:
    """The experience that today's assumptions already reflect."""
    claim(study_was_heeded(v), "proposals that were adopted", "none now is")
    return listed(_adopted(v))


@fact
def study_proposes(v: Valuation) -> bool:
    """The study proposes some change of assumption."""
    return bool(_study(v).effects)


def _effect(v: Valuation) -> Effect:
    return existing(_study(v).effects.get("all"), "the study's proposals", "it now has none")


@fact
def study_gains(v: Valuation) -> bool:
    """Adopting the proposals would improve the funded position."""
    return _effect(v).surplus >= 0.5


@fact
def study_costs(v: Valuation) -> bool:
    """Adopting the proposals would worsen the funded position."""
    return _effect(v).surplus <= -0.5


@figure
def study_gain(v: Valuation) -> Amount:
    """The amount by which adopting the proposals would improve the funded position."""
    claim(study_gains(v), "a gain from the proposals", "they would now bring none")
    return money(_effect(v).surplus)


@figure
def study_cost(v: Valuation) -> Amount:
    """The amount by which adopting the proposals would worsen the funded position."""
    claim(study_costs(v), "a cost of the proposals", "they would now bring none")
    return money(-_effect(v).surplus)


def _refunds(v: Valuation) -> RefundsPaid:
    return existing(_study(v).refunds_paid, "the year's refunds", "they cannot now be traced")


@fact
def refunds_ran_over(v: Valuation) -> bool:
    """The year's refunds were over a tenth above those expected, both before and after entrance."""
    paid = _refunds(v)
    both = min(paid.before_entrance.excess, paid.after_entrance.excess) > 0
    return both and paid.paid > (1 + _FAR) * paid.expected > 0


@fact
def refunds_traced(v: Valuation) -> bool:
    """The study sets the year's refunds against the contracts that left."""
    return _study(v).refunds_paid is not None


@fact
def late_refunds_unforeseen(v: Valuation) -> bool:
    """Contracts were refunded after entrance in the year, where the assumptions had none."""
    late = _refunds(v).after_entrance
    return late.contracts > 0 and not late.expected_contracts


def _overrun(v: Valuation) -> RefundsPaid:
    claim(refunds_ran_over(v), "refunds above those expected", "they no longer are")
    return _refunds(v)


@figure
def refund_overrun(v: Valuation) -> Amount:
    """The share by which the year's refunds were above those expected."""
    return share(_overrun(v).paid / _overrun(v).expected - 1, 0)


@figure
def early_refund_excess(v: Valuation) -> Amount:
    """The part of that overrun that came from cancellations before entrance."""
    return money(_overrun(v).before_entrance.excess)


@figure
def late_refund_excess(v: Valuation) -> Amount:
    """The part of that overrun that came from refunds after entrance."""
    return money(_overrun(v).after_entrance.excess)
