"""Tuition today, and its history against the assumed growth."""

from valuation_core.exhibits.catalog.rules import payout_in_words
from valuation_core.exhibits.words import academic_year, dollars, listed, rate, span_in_words
from valuation_core.narrative.figures.naming import existing, fact, figure
from valuation_core.studies.tuition import past_increases
from valuation_core.studies.valuation import Valuation


@figure
def current_tuition(v: Valuation) -> str:
    """A year's tuition for each payout."""
    levels = v.case.tuition.items()
    return listed(f"{dollars(x)} for {payout_in_words(v.plan, p)}" for p, x in levels)


@fact
def averages_schools(v: Valuation) -> bool:
    """Every payout's tuition is a weighted average from a table of schools."""
    return len(v.inputs.schools) == len(v.plan.payouts)


@fact
def has_tuition_history(v: Valuation) -> bool:
    """A history of tuition is given."""
    return bool(v.inputs.tuition_history)


@fact
def knows_last_tuition(v: Valuation) -> bool:
    """Last year's tuition is known."""
    return v.last_year_end is not None


def _principal_growth(v: Valuation) -> tuple[str, float, list[float]]:
    """The first payout with five years of history: its label, assumed growth and past growth."""
    found = (
        (payout_in_words(v.plan, name), v.assumptions.tuition_growth[x.index].ultimate, past)
        for name, x in v.plan.payouts.items()
        if (past := past_increases(v.inputs.tuition_history, name))
    )
    return existing(next(found, None), "the history of tuition", "under five years are given")


@figure
def historical_tuition(v: Valuation) -> str:
    """The kind of tuition whose history is set against the assumption."""
    return _principal_growth(v)[0]


@figure
def long_term_growth(v: Valuation) -> str:
    """Its assumed long-term growth."""
    return rate(_principal_growth(v)[1])


@figure
def past_growth(v: Valuation) -> str:
    """Its compound growth over each period of the history, from least to most."""
    return span_in_words(_principal_growth(v)[2])


@fact
def growth_above_history(v: Valuation) -> bool:
    """The assumption is above the growth in every period of the history."""
    _, assumed, past = _principal_growth(v)
    return assumed > max(past)


@fact
def growth_below_history(v: Valuation) -> bool:
    """The assumption is below the growth in every period of the history."""
    _, assumed, past = _principal_growth(v)
    return assumed < min(past)


@fact
def growth_within_history(v: Valuation) -> bool:
    """The assumption lies within the growth over the periods of the history."""
    _, assumed, past = _principal_growth(v)
    return min(past) <= assumed <= max(past)


@figure
def known_tuition_year(v: Valuation) -> str:
    """The latest academic year for which tuition is known, and not assumed."""
    return academic_year(v.case.calendar.academic_year + 1)
