"""The results of earlier valuations, beside this one."""

from itertools import pairwise

from valuation_core.exhibits.catalog.funded_status import latest_five
from valuation_core.exhibits.words import better_or_worse, position_in_words, rate
from valuation_core.inputs.params.history import Position
from valuation_core.narrative.figures.naming import Amount, claim, existing, fact, figure, share
from valuation_core.studies.valuation import Valuation


def _last(v: Valuation) -> Position:
    return existing(v.prior, "last year's results", "there are none")


@fact
def has_last_year(v: Valuation) -> bool:
    """Last year's results are known."""
    return v.prior is not None


@figure
def last_position(v: Valuation) -> str:
    """Last year's surplus or deficit: "a deficit of $34.0 million"."""
    return position_in_words(_last(v).net)


@figure
def position_change(v: Valuation) -> str:
    """The change in the surplus or deficit since last year: "an improvement of $4.1 million"."""
    return better_or_worse(v.surplus - _last(v).net)


@figure
def last_ratio(v: Valuation) -> Amount:
    """Last year's funded ratio."""
    return share(existing(_last(v).funded_ratio, "last year's funded ratio", "it is not known"))


@fact
def ratio_fell_as_deficit_shrank(v: Valuation) -> bool:
    """The deficit is smaller than last year's, and yet the funded ratio is lower."""
    last = _last(v)
    return last.net < v.surplus < 0 and v.funded_ratio < (last.funded_ratio or 0) - 5e-4


@fact
def depletion_moved(v: Valuation) -> bool:
    """Last year's valuation also expected the fund to run out, but in another year."""
    years = {_last(v).depletion_year, v.depletion_year}
    return None not in years and len(years) == 2


@figure
def last_depletion_year(v: Valuation) -> int:
    """The fiscal year in which last year's valuation expected the fund to run out."""
    return existing(_last(v).depletion_year, "last year's year of depletion", "none is known")


@fact
def has_history(v: Valuation) -> bool:
    """The results of at least two earlier valuations are known."""
    return len(v.history) > 1


@figure
def largest_move(v: Valuation) -> str:
    """The largest change between two of the last five valuations, and when it came."""
    claim(has_history(v), "the plan's history", "fewer than two earlier results are known")
    shown = latest_five(v).items()
    moves = [(b.net - a.net, start, end) for (start, a), (end, b) in pairwise(shown)]
    change, start, end = max(moves, key=lambda move: abs(move[0]))
    return f"{better_or_worse(change)} between {start} and {end}"


@figure
def last_break_even(v: Valuation) -> str:
    """Last year's break-even return, as `prior` gives it."""
    given = v.params.prior.break_even_return if v.params.prior else None
    return rate(existing(given, "last year's break-even return", "`prior` does not give it"))
