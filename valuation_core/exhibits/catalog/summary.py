"""The one-page summary: headline figures, and assets against liabilities."""

from valuation_core.exhibits.catalog.audit import audit_headlines
from valuation_core.exhibits.catalog.common import (
    NOT_PROJECTED,
    fund_money,
    last_year_notes,
    sentence_case,
    series,
)
from valuation_core.exhibits.catalog.tiers import tier_headlines
from valuation_core.exhibits.chart import Chart, Headline, Headlines
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR, rounded
from valuation_core.exhibits.table import Figure
from valuation_core.exhibits.words import (
    is_covered,
    millions,
    percent,
    surplus_or_deficit,
    told_apart,
)
from valuation_core.studies.present_values import present_values
from valuation_core.studies.valuation import Valuation


def headlines(v: Valuation) -> Headlines:
    """The figures that a trustee should remember, each beside last year's."""
    if v.combined:
        return tier_headlines(v)
    if not v.params.has_benefits:
        return audit_headlines(v)
    prior, state = v.prior, surplus_or_deficit(v.surplus)
    notes = [*last_year_notes(v.surplus, prior), ""]
    if prior and (prior.depletion_year or prior is not v.params.history.get(v.year - 1)):
        notes[4] = f"Last year: {prior.depletion_year or NOT_PROJECTED.lower()}"
    figures = {
        "Assets, smoothed" if v.smoothed else "Assets": told_apart(v.total_assets, v.liability),
        "Liability": told_apart(v.liability, v.total_assets),
        sentence_case(state): millions(abs(v.surplus)),
        "Funded ratio": percent(v.funded_ratio),
        "Fund depleted": f"Fiscal {v.depletion_year}" if v.depletion_year else NOT_PROJECTED,
    }
    numbers = [
        *(Figure(amount, DOLLARS) for amount in (v.total_assets, v.liability, abs(v.surplus))),
        Figure(v.funded_ratio, PERCENT),
        Figure(v.depletion_year, YEAR) if v.depletion_year else None,
    ]
    items = (
        Headline(label, str(figure), note, number)
        for (label, figure), note, number in zip(figures.items(), notes, numbers, strict=True)
    )
    return Headlines("headlines", tuple(items))


def position_chart(v: Valuation) -> Chart:
    """Assets against liabilities."""
    values, (money, unit) = present_values(v.result), fund_money(v)
    expenses = values.administration.sum() + values.investment_expenses.sum()
    parts = {
        "Invested assets": (v.assets, None),
        "Contract payments": (v.pv_contract_payments, None),
        "Tuition": (None, values.tuition.sum()),
        "Refunds": (None, values.refunds.sum()),
        "Expenses": (None, expenses),
    }
    verb = "exceed" if is_covered(v.surplus) else "fall short of"
    return Chart(
        "position-chart",
        f"Assets {verb} the liability by {millions(abs(v.surplus))}",
        "bars",
        ("Assets", "Liability"),
        tuple(series(label, pair) for label, pair in parts.items() if any(pair)),
        money,
        f"Assets are {told_apart(v.total_assets, v.liability)} and the liability is "
        f"{told_apart(v.liability, v.total_assets)}.",
        unit=f"Present values, {unit}",
        notes=()
        if _subtracts(v)
        else ("The figures are rounded, and so do not subtract exactly.",),
        compact=True,
    )


def _subtracts(v: Valuation) -> bool:
    """Whether the headline figures agree as printed, to the precision of the coarsest."""
    amounts = (v.total_assets, v.liability, v.surplus)
    largest = max(map(abs, amounts))
    places = -7 if largest >= 1e9 else -5 if largest >= 1e6 else -3
    assets, liability, surplus = (rounded(amount, places) for amount in amounts)
    return assets - liability == surplus
