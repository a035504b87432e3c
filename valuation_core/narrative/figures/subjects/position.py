"""The plan, and where it stands on the valuation date."""

from valuation_core.exhibits.words import long_date, millions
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
    return money(v.liability)


@figure
def total_assets(v: Valuation) -> Amount:
    """Invested assets, with the present value of future contract payments."""
    return money(v.total_assets)


@figure
def funded_ratio(v: Valuation) -> Amount:
    """Total assets divided by the liability."""
    return share(v.funded_ratio)


@fact
def has_deficit(v: Valuation) -> bool:
    """The liability exceeds total assets."""
    return v.surplus < 0


@fact
def has_surplus(v: Valuation) -> bool:
    """Total assets are at least the liability."""
    return v.surplus >= 0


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
