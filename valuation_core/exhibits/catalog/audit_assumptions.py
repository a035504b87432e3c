"""An audit's review of the assumptions for return and tuition."""

from statistics import fmean

from valuation_core.exhibits.catalog.audit import audit_of
from valuation_core.exhibits.catalog.common import needed, sentence_case, series, text_table
from valuation_core.exhibits.catalog.pricing import (
    example_contract,
    expenses_in_words,
    pricing_of,
    select_in_words,
)
from valuation_core.exhibits.catalog.rules import loads_in_words
from valuation_core.exhibits.chart import Chart, Mark
from valuation_core.exhibits.formats import PERCENT, RATE, Format
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Table, TableBuilder
from valuation_core.exhibits.words import dollars, percent, rate, span_in_words
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.audit import CapitalMarkets
from valuation_core.inputs.params.pricing import ExpenseMethod, years_to_college
from valuation_core.inputs.params.rates import Rates
from valuation_core.studies.audit.capital_markets import Horizon, normalized_return
from valuation_core.studies.valuation import Valuation


def bases_compared(v: Valuation) -> Table:
    """The assumptions for pricing beside those for the valuation."""
    pricing = pricing_of(v)
    valued = _described(v, v.assumptions, None)
    priced = _described(v, pricing.basis.case.assumptions, pricing.params.expenses)
    table = TableBuilder([Column(heading) for heading in ("", "Valuation", "Pricing", "Alike")])
    for name, text in valued.items():
        table.line(name, text, priced[name], "Yes" if text == priced[name] else "No")
    for name, x in (v.audit.params.other_assumptions if v.audit else {}).items():
        table.line(name, x.valuation, x.pricing or "The same", None if x.pricing else "Yes")
    return table.table("bases-compared", "The assumptions under review")


def _described(v: Valuation, assumed: Assumptions, method: ExpenseMethod | None) -> dict[str, str]:
    def in_words(rates: Rates) -> str:
        if not rates.select:
            return rate(rates.ultimate)
        return select_in_words((*rates.select.values(), rates.ultimate))

    reduction, costs = method.return_reduction if method else 0, assumed.expenses
    expenses: str = expenses_in_words(
        method or ExpenseMethod.model_construct(load=costs.tuition_load)
    )
    if not method and (costs.administrative or costs.per_contract or costs.per_paying_contract):
        expenses = f"dollar amounts each year{f', and {expenses}' if costs.tuition_load else ''}"
    return {
        "Discount rate": in_words(assumed.investment_return.shifted(-reduction, v.year + 1)),
        **{
            f"Tuition growth: {label.lower()}": in_words(assumed.tuition_growth[index])
            for index, label in v.plan.tuition_indexes.items()
        },
        "Bias load": loads_in_words(v.plan, assumed.bias_load),
        "Expenses": sentence_case(expenses),
    }


def _markets(v: Valuation) -> CapitalMarkets:
    return needed(v, audit_of(v).params.capital_markets, "audit.capital_markets")


def consultant_returns(v: Valuation) -> Table:
    """Each outlook restated at one rate of inflation."""
    markets = _markets(v)
    refined = any(x.stated_return is not None for x in markets.consultants.values())
    own = "The consultant’s own"
    ours = "Our estimate" if refined else ""
    stated = [Column("Expected return", PERCENT, own), Column("Inflation", PERCENT, own)]
    if refined:
        columns = [*stated, Column("Return used", RATE, ours)]
    else:
        columns = [Column("Expected return", RATE, own), Column("Inflation", RATE, own)]
    real = len(columns) + 1
    table = TableBuilder(
        [
            Column(""),
            *columns,
            Column("Real return", RATE, ours, adds=(3 if refined else 1,), less=(2,)),
            Column("Common inflation", RATE, ours),
            Column("Restated return", RATE, ours, adds=(real, real + 1)),
            Column("Standard deviation", PERCENT, ours),
        ]
    )
    rows = {
        name: (
            x.expected_return if x.stated_return is None else x.stated_return,
            x.inflation,
            *[x.expected_return] * refined,
            normalized_return(x, 0),
            markets.inflation,
            normalized_return(x, markets.inflation),
            x.deviation,
        )
        for name, x in markets.consultants.items()
    }
    for name, row in rows.items():
        table.line(name, *row)
    table.line("Average", *map(fmean, zip(*rows.values(), strict=True)), style="total")
    estimated = "The appendix says how the estimates were made."
    return table.table(
        "consultant-returns",
        "Expected return for one year",
        _expenses_note(markets),
        estimated if v.params.estimated_inputs and v.has_section("replication") else "",
        tolerance=1e-9,
    )


def _expenses_note(markets: CapitalMarkets) -> str:
    if markets.gross_of_expenses is None:
        return ""
    return f"Returns are {'gross' if markets.gross_of_expenses else 'net'} of expenses."


def time_invested(v: Valuation) -> Table | None:
    """How long money stays in the fund, in the reviewer's words."""
    if not (rows := _markets(v).time_invested):
        return None
    headings = list(dict.fromkeys(heading for row in rows.values() for heading in row))
    lines = ((label, *map(row.get, headings)) for label, row in rows.items())
    return text_table("time-invested", "How long money stays invested", ("", *headings), lines)


def return_ranges(v: Valuation) -> Several:
    """A table for each horizon."""
    note = _expenses_note(_markets(v))
    return Several(_range_table(horizon, note) for horizon in audit_of(v).horizons)


def _range_table(horizon: Horizon, note: str) -> Table:
    quartiles = ("25th percentile", "Median", "75th percentile")
    table = TableBuilder(
        [
            Column(""),
            *(Column(heading, PERCENT, "Compound yearly return") for heading in quartiles),
            Column(f"Chance of {rate(horizon.target)} or more", PERCENT),
        ]
    )
    for name, each in horizon.ranges.items():
        table.line(name, *vars(each).values())
    table.line("Average", *vars(horizon.average).values(), style="total")
    title = f"Range of returns over {horizon.years} years"
    return table.table(f"returns-{horizon.years}", title, note)


def return_range_chart(v: Valuation) -> Chart:
    """How the range narrows with time, against the assumption."""
    markets, assumed = _markets(v), v.assumptions.investment_return
    spans = range(1, max(*markets.horizons, 10) + 1)
    ranges = [Horizon.of(markets, assumed.over(v.year + 1, years)).average for years in spans]
    median, first = ranges[0].median, audit_of(v).horizons[0]
    return Chart(
        "return-range-chart",
        f"The assumed {rate(first.target)} is {'above' if first.above_median else 'at or below'} "
        f"the median outlook of {percent(median)}",
        "lines",
        tuple(spans),
        (
            series("75th percentile", (x.upper for x in ranges)),
            series("Median", (x.median for x in ranges), True),
            series("25th percentile", (x.lower for x in ranges)),
        ),
        PERCENT,
        f"Over {first.years} years, half of all outcomes lie between "
        f"{percent(first.average.lower)} and {percent(first.average.upper)}.",
        unit="Compound yearly return, average of the consultants",
        category_label="Years invested",
        marks=(Mark("Assumed", first.target),),
        notes=tuple(filter(None, [_expenses_note(markets)])),
    )


def tuition_review(v: Valuation) -> Table:
    """Each assumed rate of growth beside the range that history supports."""
    reviews = needed(v, audit_of(v).tuition_reviews or None, "data.tuition_history")
    supported = "Supported by history"
    table = TableBuilder(
        [
            Column(""),
            Column("The assumption is"),
            Column("Assumed for the long term", RATE),
            Column("From", RATE, supported),
            Column("To", RATE, supported),
        ]
    )
    for index, x in reviews.items():
        verdict = "Within" if x.within else "Above" if x.assumed > x.high else "Below"
        table.line(v.plan.tuition_indexes[index], f"{verdict} the range", x.assumed, x.low, x.high)
    given = {x.is_given for x in reviews.values()}
    return table.table(
        "tuition-review",
        "Assumed tuition growth against its history",
        "A range that the reviewer has given is a judgment, and is not computed." * (True in given),
        "A computed range spans the compound increases over the last five years, ten years and so "
        "on." * (False in given),
    )


def select_rates(v: Valuation) -> Table:
    """The illustrative rates by years since purchase."""
    paths = needed(v, audit_of(v).select_paths or None, "audit.select_rates")
    labels = {index: f"Tuition: {x.lower()}" for index, x in v.plan.tuition_indexes.items()}
    columns = (
        Column(heading, PERCENT, labels.get(name, "Investment return"))
        for name in paths
        for heading in ("In the year", "Cumulative")
    )
    table = TableBuilder([Column("Year after purchase"), *columns])
    by_year = [x for path in paths.values() for x in (path.rates, path.cumulative)]
    for year, row in enumerate(zip(*by_year, strict=True), 1):
        table.line(str(year), *row)
    for label, mean in (("Simple average", "arithmetic"), ("Compound average", "geometric")):
        cells: list[Cell] = [x for path in paths.values() for x in (getattr(path, mean), None)]
        table.line(label, *cells, style="subtotal" if mean == "arithmetic" else "line")
    return table.table("select-rates", "An illustration of select-and-ultimate rates")


def select_price_chart(v: Valuation) -> Chart:
    """Prices at the select rates against today's."""
    select = needed(v, audit_of(v).select_prices or None, "audit.select_rates")
    now, ages = pricing_of(v).example, list(reversed(select))
    changes = list(reversed(audit_of(v).select_changes.values()))
    return Chart(
        "select-price-chart",
        f"These rates would change prices by {span_in_words(changes, 0)}",
        "columns",
        tuple(map(years_to_college, ages)),
        (series("Change in price", changes, True),),
        Format("percent"),
        f"A newborn’s price would go from {dollars(now['newborn'].total)} to "
        f"{dollars(select['newborn'].total)}.",
        unit=f"Change in the lump-sum price of {example_contract(v)}",
        category_label="Years until college, from 1 in grade 12 to 18 for a newborn",
        compact=True,
    )
