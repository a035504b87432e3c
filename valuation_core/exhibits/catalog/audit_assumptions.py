"""An audit's review of the assumptions for return and tuition."""

from statistics import fmean

from valuation_core.exhibits.catalog.audit import audit_of
from valuation_core.exhibits.catalog.common import needed, sentence_case, series
from valuation_core.exhibits.catalog.pricing import (
    example_contract,
    expenses_in_words,
    pricing_of,
    select_in_words,
)
from valuation_core.exhibits.chart import Chart, Mark
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Table, TableBuilder
from valuation_core.exhibits.words import dollars, listed, percent, rate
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
    return table.table("bases-compared", "The principal assumptions under review")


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
    loads = [
        f"{rate(load)} on {v.plan.payouts[name].label.lower()} tuition"
        for name, load in assumed.bias_load.items()
        if load
    ]
    return {
        "Discount rate": in_words(assumed.investment_return.shifted(-reduction, v.year + 1)),
        **{
            f"Tuition growth: {label.lower()}": in_words(assumed.tuition_growth[index])
            for index, label in v.plan.tuition_indexes.items()
        },
        "Bias load": listed(loads or ["None"]),
        "Expenses": sentence_case(expenses),
    }


def _markets(v: Valuation) -> CapitalMarkets:
    return needed(v, audit_of(v).params.capital_markets, "audit.capital_markets")


def consultant_returns(v: Valuation) -> Table:
    """Each outlook restated at one rate of inflation."""
    markets, own = _markets(v), "The consultant’s own"
    table = TableBuilder(
        [
            Column(""),
            Column("Expected return", RATE, own),
            Column("Inflation", RATE, own),
            Column("Real return", RATE, own, adds=(1,), less=(2,)),
            Column("Common inflation", RATE),
            Column("Restated return", RATE, adds=(3, 4)),
            Column("Standard deviation", PERCENT),
        ]
    )
    rows = {
        name: (
            x.expected_return,
            x.inflation,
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
    estimated = "Some of these inputs are estimates, which the appendix lists."
    return table.table(
        "consultant-returns",
        "Expected return for one year",
        estimated if v.params.estimated_inputs and v.has_section("replication") else "",
        tolerance=1e-9,
    )


def return_ranges(v: Valuation) -> Several:
    """A table for each horizon."""
    _markets(v)
    return Several(map(_range_table, audit_of(v).horizons))


def _range_table(horizon: Horizon) -> Table:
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
    return table.table(f"returns-{horizon.years}", f"Range of returns over {horizon.years} years")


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
    changes = [select[age].total / now[age].total - 1 for age in ages]
    return Chart(
        "select-price-chart",
        f"These rates would change prices by {percent(min(changes), 0)} to "
        f"{percent(max(changes), 0)}",
        "lines",
        tuple(map(years_to_college, ages)),
        (
            series("Select rates", (select[age].total for age in ages), True),
            series("Current rates", (now[age].total for age in ages)),
        ),
        DOLLARS,
        f"A newborn’s price would go from {dollars(now['newborn'].total)} to "
        f"{dollars(select['newborn'].total)}.",
        unit=f"Lump-sum price of {example_contract(v)}",
        category_label="Years until college, from 1 in grade 12 to 18 for a newborn",
    )
