"""The plan, and where it stands on the valuation date."""

from valuation_core.exhibits.words import (
    dollars,
    is_covered,
    long_date,
    millions,
    position_in_words,
    told_apart,
)
from valuation_core.narrative.figures.naming import (
    Amount,
    claim,
    existing,
    fact,
    figure,
    money,
    share,
)
from valuation_core.studies.valuation import Valuation


def _beside(amount: float, other: float) -> Amount:
    return Amount.of(amount, told_apart(amount, other), dollars(amount))


@figure
def plan(v: Valuation) -> str:
    """The plan's name, as it reads within a sentence."""
    return v.plan.short_name


@figure
def board(v: Valuation) -> str:
    """Who acts on the report, such as "the Board" or "the Committee"."""
    return v.plan.board


@figure
def valuation_date(v: Valuation) -> str:
    """The date at which the plan is valued."""
    return long_date(v.date)


@figure
def liability(v: Valuation) -> Amount:
    """The present value of all that the plan expects to pay."""
    return _beside(v.liability, v.total_assets)


@figure
def total_assets(v: Valuation) -> Amount:
    """Invested assets, with the present value of future contract payments."""
    return _beside(v.total_assets, v.liability)


@figure
def funded_ratio(v: Valuation) -> Amount:
    """Total assets divided by the liability."""
    return share(v.funded_ratio)


@fact
def has_deficit(v: Valuation) -> bool:
    """The liability exceeds total assets."""
    return not is_covered(v.surplus)


@fact
def has_surplus(v: Valuation) -> bool:
    """Total assets are at least the liability."""
    return is_covered(v.surplus)


@figure
def deficit(v: Valuation) -> Amount:
    """The amount by which the liability exceeds total assets."""
    claim(has_deficit(v), "a deficit", f"the plan now has a surplus of {millions(v.surplus)}")
    return money(-v.surplus)


@figure
def surplus(v: Valuation) -> Amount:
    """The amount by which total assets exceed the liability."""
    claim(has_surplus(v), "a surplus", f"the plan now has a deficit of {millions(-v.surplus)}")
    return money(v.surplus)


@fact
def runs_out(v: Valuation) -> bool:
    """The fund is projected to run out before the last payment."""
    return v.depletion_year is not None


@figure
def depletion_year(v: Valuation) -> int:
    """The first fiscal year that the fund cannot pay for in full."""
    return existing(v.depletion_year, "the fund running out", "it now pays every benefit")


@figure
def position(v: Valuation) -> str:
    """The surplus or the deficit, whichever there is: "a deficit of $29.8 million"."""
    return position_in_words(v.surplus)


@figure
def invested_assets(v: Valuation) -> Amount:
    """Assets in hand, at the value that the valuation uses."""
    return money(v.assets)


@figure
def per_dollar(v: Valuation) -> str:
    """Total assets for each dollar of the liability."""
    claim(has_assets(v), "assets for each dollar owed", "the plan now has none")
    return dollars(v.funded_ratio, 3 if 5e-4 <= abs(v.funded_ratio - 1) <= 5e-3 else 2)


@fact
def has_assets(v: Valuation) -> bool:
    """Total assets are above zero."""
    return v.total_assets > 0


@figure
def fiscal_year(v: Valuation) -> int:
    """The fiscal year that ends on the valuation date."""
    return v.year


@figure
def next_year(v: Valuation) -> int:
    """The fiscal year that follows the valuation date."""
    return v.year + 1


@figure
def final_year(v: Valuation) -> int:
    """The fiscal year of the last projected payment."""
    return v.final_year


@fact
def is_exhausted(v: Valuation) -> bool:
    """The fund has no assets left, and cannot meet next year's payments."""
    return v.case.opening_assets <= 0 and v.depletion_year == v.year + 1


@fact
def will_run_out(v: Valuation) -> bool:
    """The fund is projected to run out, and has not yet done so."""
    return runs_out(v) and not is_exhausted(v)


@fact
def is_overdrawn(v: Valuation) -> bool:
    """The fund is exhausted, and its balance is below zero."""
    return is_exhausted(v) and v.case.opening_assets < 0


@figure
def overdraft(v: Valuation) -> Amount:
    """The amount by which the fund's balance is already below zero."""
    claim(is_overdrawn(v), "an overdraft", "the fund now has none")
    return money(-v.case.opening_assets)


@figure
def shortfall(v: Valuation) -> Amount:
    """All the payments that the fund could not make, in the dollars of the years they fall in."""
    depletion_year(v)
    return money(v.shortfall.total)


@figure
def first_shortfall(v: Valuation) -> Amount:
    """The payments that the fund could not make in the year in which it runs out."""
    depletion_year(v)
    return money(v.shortfall.by_year[0])


@fact
def short_for_one_year(v: Valuation) -> bool:
    """The fund will run out, and would need outside money only in that one year."""
    return will_run_out(v) and not v.shortfall.by_year[1:].any()


@fact
def short_for_years(v: Valuation) -> bool:
    """The fund will run out, and would need outside money in more than one year."""
    return will_run_out(v) and not short_for_one_year(v)


@fact
def close_call(v: Valuation) -> bool:
    """So little is left a year before the fund runs out that a small loss would empty it then."""
    year = v.depletion_year or 0
    return year > v.year + 1 and v.assets_at(year - 1) < v.shortfall.by_year[0] / 4


@figure
def year_before(v: Valuation) -> int:
    """The last fiscal year that the fund can pay for in full."""
    claim(depletion_year(v) > v.year + 1, "a year still covered", "the fund runs out next year")
    return depletion_year(v) - 1


@figure
def last_balance(v: Valuation) -> Amount:
    """Projected assets at the end of the last fiscal year that the fund can pay for in full."""
    return money(v.assets_at(year_before(v)))


@fact
def has_guarantor(v: Valuation) -> bool:
    """plan.yaml names who must pay if the fund cannot."""
    return bool(v.plan.guarantor)


@figure
def guarantor(v: Valuation) -> str:
    """Who must pay if the fund cannot."""
    return existing(v.plan.guarantor or None, "a guarantor", "plan.yaml names none")


@fact
def has_guarantee(v: Valuation) -> bool:
    """plan.yaml describes the legal backing of the contracts."""
    return bool(v.plan.guarantee)


@figure
def guarantee(v: Valuation) -> str:
    """The sentence in plan.yaml on the legal backing of the contracts."""
    return existing(v.plan.guarantee or None, "a guarantee", "plan.yaml describes none")


@fact
def is_open(v: Valuation) -> bool:
    """Contracts are still sold."""
    return v.plan.open


@fact
def has_closing_year(v: Valuation) -> bool:
    """The plan's terms set a year in which it ends."""
    return v.terms.closes is not None


@figure
def closing_year(v: Valuation) -> int:
    """The fiscal year in which the plan ends."""
    return existing(v.terms.closes, "the plan's closing", "its terms set no year for that")


@fact
def uses_schedule(v: Valuation) -> bool:
    """The benefits come from a supplied schedule, and not from projecting the census."""
    return v.inputs.schedule is not None


@fact
def is_smoothed(v: Valuation) -> bool:
    """Assets are taken at a smoothed value."""
    return v.smoothed is not None


@figure
def market_position(v: Valuation) -> str:
    """The surplus or the deficit with assets at market value: "a surplus of $2.1 million"."""
    return position_in_words(v.market_surplus)


@figure
def market_ratio(v: Valuation) -> Amount:
    """The funded ratio with assets at market value."""
    return share(v.market_funded_ratio)
