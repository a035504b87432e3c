"""What an audit's findings would cost: the fund at two returns, and the recommendations."""

from valuation_core.exhibits.catalog.audit import audit_of
from valuation_core.exhibits.catalog.common import (
    SURPLUS,
    chart_money,
    depletion,
    needed,
    sentence_case,
    series,
)
from valuation_core.exhibits.catalog.pricing import example_contract
from valuation_core.exhibits.catalog.rules import in_sentence
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR, Format
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, millions, percent, rate
from valuation_core.model.result import Result
from valuation_core.studies.audit.recommendations import Recommendation, recommendations
from valuation_core.studies.valuation import Valuation

_CHARTED = 3


def _at_two_returns(v: Valuation) -> dict[str, Result]:
    audit, assumed = audit_of(v), v.assumptions.investment_return
    first = "As assumed" if assumed.select else f"At {rate(assumed.ultimate)}, as assumed"
    return {
        first: needed(v, audit.projected, "audit.runoff"),
        f"At {rate(audit.other_return)}": needed(v, audit.at_other_return, "audit.runoff"),
    }


def _basis(v: Valuation) -> str:
    if not audit_of(v).params.runoff:
        return "Computed from the plan’s data, with no future sales."
    return "From a pattern of payments that is scaled to the retained actuary’s results."


def two_returns(v: Valuation) -> Table:
    """The funded position at the assumed return and at another."""
    results = _at_two_returns(v)
    table = TableBuilder([Column(""), *(Column(heading, DOLLARS) for heading in results)])
    both = results.values()
    assets = table.line("Assets and contract payments", *(x.total_assets for x in both))
    liability = table.line("Less: liability", *(x.liability for x in both))
    table.total(SURPLUS, *(x.surplus for x in both), adds=[assets], less=[liability])
    table.line("Funded ratio", *(x.funded_ratio for x in both), format=PERCENT)
    table.line("Fiscal year the fund runs out", *(depletion(x.depletion_year) for x in both))
    return table.table("two-returns", "The fund at two rates of return", _basis(v))


def two_returns_chart(v: Valuation) -> Chart:
    """Projected assets at each return, for as long as they last."""
    results, (style, unit) = _at_two_returns(v), chart_money(v)
    assumed, other = results.values()
    last = max(x.depletion_year or int(x.fiscal_years[-1]) for x in results.values())
    years = range(v.year, last + 1)
    outcomes = [
        f"runs out in fiscal {x.depletion_year}" if x.depletion_year else "pays every benefit"
        for x in (other, assumed)
    ]
    same = outcomes[0] == outcomes[1]
    return Chart(
        "two-returns-chart",
        f"At {rate(audit_of(v).other_return)} the fund {outcomes[0]}"
        + (", as it does at the assumed return" if same else f"; as assumed, it {outcomes[1]}"),
        "lines",
        tuple(years),
        tuple(
            series(name, x.balances[: len(years)].clip(0), x is other)
            for name, x in results.items()
        ),
        style,
        f"Both lines start from {millions(assumed.balances[0])}.",
        unit=f"Assets at the end of each fiscal year, {unit}",
        category_format=YEAR,
        notes=(_basis(v),),
        compact=True,
    )


def action(v: Valuation, x: Recommendation) -> Text:
    """What a recommendation asks, to follow "whether to"."""
    audit, unit = audit_of(v), v.plan.unit.name
    if x.kind == "tuition":
        label, supported = v.plan.tuition_indexes[x.index], audit.tuition_reviews[x.index].supported
        return Text(f"assume tuition growth of {rate(supported)} for {in_sentence(label)}")
    actions = {
        "reconcile": "have the two valuations reconciled",
        "billing": f"count {unit} as the schools bill them",
        "return": f"lower the assumed return to {rate(audit.other_return)}",
        "bias": "base the bias loads on experience",
        "reserve": f"build a claims reserve of {rate(audit.missing_reserve or 0)}",
        "select": "price on select-and-ultimate rates",
        "expenses": "recover expenses with one load on tuition",
        "late": "charge for the income lost on late payments",
        "weights": "weight every average tuition in the same way",
    }
    return Text(actions[x.kind])


def change_in_words(changes: tuple[float, ...]) -> Text:
    """+1% to +14%"""
    largest = max(map(abs, changes))
    if largest < 0.0005:
        return Text("Under 0.1%")
    places = int(largest < 0.095)
    ends = (f"{'+' * (x > 0)}{percent(x, places)}" for x in (min(changes), max(changes)))
    return Text(" to ".join(dict.fromkeys(ends)))


def ranked_recommendations(v: Valuation) -> Table | None:
    """The recommendations that follow from the findings, largest first, with their cost."""
    if not (ranked := recommendations(audit_of(v))):
        return None
    style, unit = chart_money(v)
    needs = Column(f"Added to what the fund needs, {unit}", Format("dollars", 1, style.scale))
    table = TableBuilder([Column("Recommendation"), Column("Change in prices"), needs])
    for n, x in enumerate(ranked, 1):
        prices = change_in_words(x.price_changes) if x.price_changes else None
        table.line(f"{n}. {sentence_case(action(v, x))}", prices, x.cost)
    return table.table(
        "ranked-recommendations",
        "Our recommendations, largest first",
        "Each is costed alone, so the amounts cannot be added. A blank means that it has no such "
        "effect, or none that we could measure.",
        "The amounts are estimates, since we had no census." * (not v.params.has_benefits),
        f"Prices are those of {example_contract(v)}, or of the first contract affected, across "
        "all ages."
        if v.pricing
        else "",
    )


def cost_chart(v: Valuation) -> Chart:
    """The recommendations that would add most to what the fund needs."""
    costly = [x for x in recommendations(audit_of(v)) if (x.cost or 0) > 0][:_CHARTED]
    costly, (style, unit) = needed(v, costly or None, "audit.runoff"), chart_money(v)
    return Chart(
        "cost-chart",
        "What our largest recommendations would add to the fund’s needs",
        "bars",
        tuple(sentence_case(action(v, x)) for x in costly),
        (series("Added", (x.cost for x in costly), True),),
        Format("dollars", int(max(x.cost or 0 for x in costly) < 20 * style.scale), style.scale),
        " ".join(f"To {action(v, x)}: {millions(x.cost or 0)}." for x in costly),
        unit=f"Each costed alone, {unit}",
        compact=True,
    )


def other_recommendations(v: Valuation) -> Table | None:
    """The reviewer's further recommendations, numbered on from those that are costed."""
    if not (others := audit_of(v).params.other_recommendations):
        return None
    table = TableBuilder([Column("Recommendation"), Column("Reason")])
    for n, (what, why) in enumerate(others.items(), len(recommendations(audit_of(v))) + 1):
        table.line(f"{n}. {what}", why)
    return table.table("other-recommendations", "Further recommendations, which we have not costed")
