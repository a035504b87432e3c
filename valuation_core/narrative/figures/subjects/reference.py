"""What the appendices and a year's own notes state: tuition, expenses and other reports."""

from valuation_core.exhibits.catalog.replication import has_published
from valuation_core.exhibits.catalog.rules import payout_in_words
from valuation_core.exhibits.words import Text, counted, dollars, listed, rate, span_in_words
from valuation_core.inputs.records.published import read_published
from valuation_core.narrative.figures.naming import (
    Amount,
    FalseClaim,
    claim,
    existing,
    fact,
    figure,
    money,
)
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
def last_break_even(v: Valuation) -> str:
    """Last year's break-even return, as `prior` gives it."""
    given = v.params.prior.break_even_return if v.params.prior else None
    return rate(existing(given, "last year's break-even return", "`prior` does not give it"))


@figure
def last_year_expenses(v: Valuation) -> Amount:
    """What administration cost in the year just ended."""
    assets = v.params.assets
    claim("expenses" in assets.flows, "last year's expenses", "`assets.flows` has none")
    return money(-assets.flow("expenses"))


@figure
def next_year_expenses(v: Valuation) -> Amount:
    """The administrative expenses that are projected for the coming year."""
    return money(float(v.result.paid("expenses")[0]))


@figure
def future_expenses(v: Valuation) -> Amount:
    """The present value of all future administrative expenses."""
    return money(float(v.result.assumed.present_values(v.result.of("expenses")).sum()))


@figure
def freezing_period(v: Valuation) -> str:
    """How long after the entrance year a contract's value goes on growing."""
    years = v.terms.value_frozen_after_years
    return counted(existing(years, "a limit on growth", "the contracts have none"), "year")


@fact
def has_policy_text(v: Valuation) -> bool:
    """The params give the whole funding policy in words."""
    return bool(v.plan.funding_policy and v.plan.funding_policy.provisions)


@fact
def compares_published(v: Valuation) -> bool:
    """Another report's results are given for comparison."""
    return has_published(v)


@fact
def reconciles_published(v: Valuation) -> bool:
    """The other report's printed cash flows are reconciled to its liability."""
    document = read_published(v.settings)
    return bool(document and (flows := document.value.printed_flows) and flows.reconciliation)


class _Quoted(Text):
    """Prints as the list of its names, each of which is an attribute."""

    def __getattr__(self, name: str) -> Text:
        raise FalseClaim.at("", f"quotes {name}, which is not under `quoted` in valuation.yaml.")


@figure
def quoted(v: Valuation) -> str:
    """Figures from elsewhere, given under `quoted` in valuation.yaml: `f.quoted.<name>`."""
    given = existing(v.params.quoted or None, "a quoted figure", "valuation.yaml has no `quoted`")
    names = _Quoted(listed(given))
    vars(names).update({name: Text(text) for name, text in given.items()})
    return names
