"""The assumptions, their stated basis, and the expenses that they give."""

from valuation_core.exhibits.catalog.descriptions import LABELS, growth_in_words, rates_in_words
from valuation_core.exhibits.words import listed
from valuation_core.narrative.figures.naming import Amount, claim, fact, figure, money
from valuation_core.studies.valuation import Valuation


@figure
def assumed_return(v: Valuation) -> str:
    """The investment return that is assumed: "5.25% in fiscal 2026, then 5.4% a year"."""
    return rates_in_words(v.assumptions.investment_return.since(v.year + 1))


@figure
def assumed_growth(v: Valuation) -> str:
    """The growth of tuition that is assumed, for each index."""
    return growth_in_words(v.case)


@fact
def return_is_gross(v: Valuation) -> bool:
    """Investment expenses are valued separately, so the assumed return is before them."""
    return v.assumptions.expenses.investment > 0


@fact
def has_bias_load(v: Valuation) -> bool:
    """A load is assumed for students choosing costlier schools."""
    return any(v.assumptions.bias_load.values())


def _without_basis(v: Valuation) -> list[str]:
    explained = {name for name, source in v.params.sources.items() if source.rationale}
    main = ("investment_return", "tuition_growth")
    return [LABELS[name].lower() for name in main if name not in explained]


@fact
def lacks_basis(v: Valuation) -> bool:
    """`sources` gives no rationale for the assumed return, or none for tuition growth."""
    return bool(_without_basis(v))


@figure
def without_basis(v: Valuation) -> str:
    """The main assumptions for which `sources` gives no rationale."""
    claim(lacks_basis(v), "an assumption with no stated basis", "each main one now has one")
    return listed(_without_basis(v), "or")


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
