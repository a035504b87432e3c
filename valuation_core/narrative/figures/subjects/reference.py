"""What the appendices state: assets, smoothing, tuition and replication."""

from valuation_core.exhibits.catalog.replication import has_published
from valuation_core.exhibits.words import (
    Text,
    counted,
    dollars,
    listed,
    millions,
    moved,
    rate,
)
from valuation_core.inputs.params.rates import Rates
from valuation_core.inputs.records.published import read_published
from valuation_core.model.result import Result
from valuation_core.model.smoothing import Smoothed
from valuation_core.narrative.figures.naming import (
    Amount,
    FalseClaim,
    claim,
    existing,
    fact,
    figure,
    money,
)
from valuation_core.narrative.figures.subjects.pricing import span_in_words
from valuation_core.studies.tuition import past_increases
from valuation_core.studies.valuation import Valuation


@figure
def assets_at_market(v: Valuation) -> Amount:
    """The market value of the plan's assets."""
    return money(v.params.assets.market_value)


@fact
def has_other_receivables(v: Valuation) -> bool:
    """The valuation counts receivables beyond the market value and installments."""
    return bool(v.params.assets.other_receivables)


@figure
def other_receivables(v: Valuation) -> Amount:
    """Those receivables."""
    return money(
        existing(v.params.assets.other_receivables or None, "other receivables", "there is none")
    )


@fact
def has_opening_assets(v: Valuation) -> bool:
    """The market value at the start of the year is given, and is not zero."""
    return bool(v.params.assets.opening)


@figure
def assets_moved(v: Valuation) -> str:
    """How the market value moved over the year: "rose from ... to ..."."""
    assets = v.params.assets
    opening = existing(assets.opening or None, "last year's assets", "`opening` is not given")
    return moved(opening, assets.market_value, millions)


@fact
def holdings_are_missing(v: Valuation) -> bool:
    """Holdings are given for another date or fund, but not for this one."""
    assets = v.params.assets
    return not assets.holdings and any(x.holdings for x in assets.beside)


@fact
def has_one_mix(v: Valuation) -> bool:
    """The params give a single mix of investments, and not a glide path."""
    return len(v.params.assets.allocation) == 1


@figure
def year_end_day(v: Valuation) -> str:
    """The day on which each fiscal year ends, such as June 30."""
    return v.plan.fiscal_year_end


def _adviser_return(v: Valuation) -> float:
    first = next((x.expected_return for x in v.params.assets.allocation), None)
    return existing(first, "the adviser's outlook", "the first mix has no `expected_return`")


@figure
def adviser_return(v: Valuation) -> str:
    """The return that the investment adviser expects from the present mix."""
    return rate(_adviser_return(v))


@figure
def next_year_return(v: Valuation) -> str:
    """The return assumed for the coming year."""
    return rate(v.assumptions.investment_return.at(v.year + 1))


@fact
def adviser_expects_less(v: Valuation) -> bool:
    """The adviser expects less from the present mix than is assumed for next year."""
    return _adviser_return(v) < v.assumptions.investment_return.at(v.year + 1)


def _at_adviser_return(v: Valuation) -> Result:
    assumed: Rates = v.assumptions.investment_return
    rates = assumed.shifted(_adviser_return(v) - assumed.at(v.year + 1), v.year + 1, years=1)
    return v.measure(v.case.assuming(investment_return=rates))


@fact
def adviser_hastens_depletion(v: Valuation) -> bool:
    """At the adviser's return for next year alone, the fund runs out sooner."""
    year = _at_adviser_return(v).depletion_year
    return year is not None and (v.depletion_year is None or year < v.depletion_year)


@figure
def adviser_depletion_year(v: Valuation) -> int:
    """The fiscal year in which the fund would then run out."""
    return existing(_at_adviser_return(v).depletion_year, "the fund running out", "it would not")


def _smoothed(v: Valuation) -> Smoothed:
    return existing(v.smoothed, "smoothing", "the plan values its assets at market")


@figure
def smoothing_period(v: Valuation) -> str:
    """The period over which a year's gain or loss is recognized."""
    return counted(_smoothed(v).method.years, "year")


@fact
def smoothing_has_corridor(v: Valuation) -> bool:
    """The smoothed value is kept within limits around market value."""
    return _smoothed(v).limits is not None


@figure
def smoothing_corridor(v: Valuation) -> str:
    """How far the smoothed value may be from market value."""
    return rate(existing(_smoothed(v).method.corridor, "a corridor", "the method has none"))


@fact
def smoothing_is_limited(v: Valuation) -> bool:
    """The corridor limits the smoothed value this year."""
    return _smoothed(v).limited


@figure
def smoothing_adjustment(v: Valuation) -> Amount:
    """How far the corridor moves it."""
    claim(smoothing_is_limited(v), "the corridor applying", "it does not")
    return money(abs(_smoothed(v).value - _smoothed(v).preliminary_value))


@fact
def is_pooled(v: Valuation) -> bool:
    """The plan's assets are invested, and smoothed, in a larger pool."""
    return _smoothed(v).method.pool is not None


@fact
def pool_pays_out(v: Valuation) -> bool:
    """The pool paid out more than it took in."""
    return is_pooled(v) and _smoothed(v).cash_flow < 0


@figure
def pool_outflow(v: Valuation) -> Amount:
    """The pool's payments less its receipts."""
    claim(pool_pays_out(v), "a pool that pays out", "there is none")
    return money(-_smoothed(v).cash_flow)


@figure
def smoothing_gap(v: Valuation) -> Amount:
    """How far the smoothed value is from the market value."""
    return money(abs(_smoothed(v).plan_value - v.params.assets.market_value))


@fact
def overstates_losses(v: Valuation) -> bool:
    """The projections deduct well over the excess of smoothed over market value."""
    excess = _smoothed(v).plan_value - v.params.assets.market_value
    return excess > 0 and sum(v.params.assets.deferred_losses.values()) > 1.5 * excess


@figure
def deducted_losses(v: Valuation) -> Amount:
    """The stated deferred losses that the projections deduct."""
    stated = sum(v.params.assets.deferred_losses.values())
    return money(existing(stated or None, "stated deferred losses", "there is none"))


@figure
def deducted_value(v: Valuation) -> Amount:
    """Their value today."""
    deducted_losses(v)
    return money(-float(v.result.fund.present_values([v.result.adjustments]).sum()))


@figure
def current_tuition(v: Valuation) -> str:
    """A year's tuition for each payout."""
    levels = v.case.tuition.items()
    return listed(f"{dollars(x)} for {v.plan.payouts[p].label.lower()} tuition" for p, x in levels)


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
        (x.label.lower(), v.assumptions.tuition_growth[x.index].ultimate, past)
        for name, x in v.plan.payouts.items()
        if (past := past_increases(v.inputs.tuition_history, name))
    )
    return existing(next(found, None), "the history of tuition", "under five years are given")


@figure
def historical_tuition(v: Valuation) -> str:
    """The kind of tuition whose history is set against the assumption."""
    return f"{_principal_growth(v)[0]} tuition"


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
