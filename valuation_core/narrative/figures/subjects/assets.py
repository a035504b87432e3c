"""The assets, the adviser's outlook for them, and their smoothing."""

from valuation_core.exhibits.words import counted, millions, moved, rate
from valuation_core.inputs.params.rates import Rates
from valuation_core.model.result import Result
from valuation_core.model.smoothing import Smoothed
from valuation_core.narrative.figures.naming import Amount, claim, existing, fact, figure, money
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


@figure
def spreading_period(v: Valuation) -> str:
    """The time over which smoothing spreads an investment gain or loss: "three years"."""
    return smoothing_period(v)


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
