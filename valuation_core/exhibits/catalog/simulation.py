"""The stochastic valuation."""

import numpy as np

from valuation_core.exhibits.catalog.common import fund_money, needed, sentence_case, series
from valuation_core.exhibits.catalog.descriptions import rates_in_words
from valuation_core.exhibits.chart import Chart, Mark
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE, YEAR, Format
from valuation_core.exhibits.table import Cell, Column, RowStyle, Table, TableBuilder
from valuation_core.exhibits.words import Text, millions, percent
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.studies.simulation import Simulated
from valuation_core.studies.valuation import Valuation

_PERCENTILES = (5, 25, 50, 75, 95)


def _settings(v: Valuation) -> Simulation:
    return needed(v, v.params.simulation, "simulation")


def _simulated(v: Valuation) -> Simulated:
    return needed(v, v.simulation, "simulation")


def chance(probability: float) -> Text:
    """A simulated probability, which is never shown as a certainty."""
    if 0.01 <= probability <= 0.99:
        return percent(probability, 0)
    return Text("less than 1%" if probability < 0.5 else "more than 99%")


def share_of_futures(probability: float) -> Text:
    """As it reads before "of the futures", where all or none is a count and no promise."""
    return Text({0.0: "none", 1.0: "all"}.get(probability) or chance(probability))


def in_view(simulated: Simulated) -> tuple[float, float]:
    """The range of the required fund, without its far tails."""
    low, high = np.percentile(simulated.required_fund, [0.1, 99.9])
    return float(low), float(high)


def assets_in_view(simulated: Simulated) -> bool:
    low, high = in_view(simulated)
    return low <= simulated.total_assets <= high


def may_be_depleted(simulated: Simulated) -> bool:
    """In one future in twenty. Less than that is not worth a table or a sentence."""
    return bool(simulated.probability_depleted[-1] >= 0.05)


def fund_needed(v: Valuation) -> Table:
    """The fund that would be enough with each probability."""
    simulated = _simulated(v)
    columns = [Column("Total assets needed", DOLLARS), Column("More (less) than today’s", DOLLARS)]
    table = TableBuilder([Column("To be enough in"), *columns])
    for level in (0.5, 0.75, 0.9, 0.95):
        fund = float(np.quantile(simulated.sufficient_fund, level))
        table.line(f"{percent(level, 0)} of futures", fund, fund - simulated.total_assets)
    title = "The fund needed for each degree of confidence"
    return table.table("fund-needed", title, _what_counts(v))


def sufficiency(v: Valuation) -> Table:
    """The probability that a fund of each size pays every benefit."""
    simulated = _simulated(v)
    columns = [Column("Total assets", DOLLARS), Column("Probability of sufficiency", PERCENT)]
    table = TableBuilder([Column("Share of the median"), *columns])
    actual = simulated.total_assets / simulated.median
    for level in sorted({*_settings(v).funding_levels, actual}):
        fund = simulated.total_assets if level == actual else level * simulated.median
        label = percent(level, 0) + " (the actual fund)" * (level == actual)
        style: RowStyle = "subtotal" if level == actual else "line"
        probability = simulated.probability_sufficient(None if level == actual else fund)
        table.line(label, fund, probability, style=style)
    title = "Probability that the fund pays every benefit"
    return table.table("sufficiency", title, _what_counts(v))


def _what_counts(v: Valuation) -> str:
    """The simulated fund may hold money that the valuation's total assets leave out."""
    deferred = _simulated(v).total_assets - v.total_assets - v.pv_contributions
    others = ["deferred gains or losses"] * (abs(deferred) >= HALF_A_DOLLAR)
    others += ["the contributions to come"] * bool(v.pv_contributions)
    note = "Total assets include the value of future contract payments."
    return note + (f" The actual fund counts {' and '.join(others)}." if others else "")


def depletion_probability(v: Valuation) -> Table | None:
    """The probability of depletion in, and by, each fiscal year in which it grows."""
    simulated = _simulated(v)
    by_year = simulated.probability_depleted
    in_year = np.diff(by_year, prepend=0)
    if not may_be_depleted(simulated):
        return None
    first, last = np.flatnonzero(in_year)[[0, -1]]
    columns = [Column("In that year", PERCENT), Column("By the end of it", PERCENT)]
    table = TableBuilder([Column("Fiscal year", YEAR), *columns])
    for k in range(max(first - 1, 0), last + 1):
        table.line(simulated.fiscal_years[k], in_year[k], by_year[k])
    note = "Shares of the futures drawn. An event that arose in none of them is not impossible."
    return table.table("depletion-probability", "Probability that the fund is depleted", note)


def fan_chart(v: Valuation) -> Chart:
    """The range of projected assets."""
    simulated, (money, unit) = _simulated(v), fund_money(v)
    bands = np.percentile(simulated.closing_assets, _PERCENTILES, axis=0)
    # Late years only compound what has already happened, and would dwarf the rest.
    due = np.cumsum(v.result.paid("tuition", "refunds"))
    shown = max(int(np.searchsorted(due, 0.9 * due[-1])), 1) + 1
    bands, year = bands[:, :shown], v.year + min(shown, bands.shape[1])
    low, high = (millions(end, 0 if abs(end) > 1e7 else 1) for end in bands[[0, -1], -1])
    notes = {
        "The chart ends once nine tenths of the benefits have been paid.": year < v.final_year,
        "A negative balance is the shortfall to date, with interest.": bands.min() < 0,
    }
    labels = ["Median" if p == 50 else f"{p}th percentile" for p in _PERCENTILES]
    return Chart(
        "fan-chart",
        f"In 90% of futures, assets at the end of fiscal {year} are {low} to {high}",
        "fan",
        tuple(range(v.year, year + 1)),
        tuple(
            series(label, [v.case.opening_assets, *band])
            for label, band in zip(labels, bands, strict=True)
        ),
        money,
        f"Assets start at {millions(v.case.opening_assets)}; "
        f"the median ends at {millions(bands[2, -1])}.",
        unit=f"Assets at each fiscal year end, {unit}",
        category_format=YEAR,
        notes=tuple(note for note, applies in notes.items() if applies),
    )


def required_fund_chart(v: Valuation) -> Chart:
    """The distribution of the fund that would be just enough."""
    simulated, (money, unit) = _simulated(v), fund_money(v)
    counts, edges = np.histogram(simulated.required_fund, 40, in_view(simulated))
    enough = share_of_futures(simulated.probability_sufficient())
    assets = "Assets and contributions" if v.pv_contributions else "Today’s assets"
    marks = [Mark("Median", simulated.median)]
    if assets_in_view(simulated):
        label = "With contributions" if v.pv_contributions else "Actual assets"
        marks.append(Mark(label, simulated.total_assets))
    return Chart(
        "required-fund-chart",
        f"{assets} are enough in {enough} of these futures",
        "histogram",
        tuple(((edges[1:] + edges[:-1]) / 2).tolist()),
        (series("Share of futures", counts / len(simulated.required_fund)),),
        PERCENT,
        f"The median is {millions(simulated.median)}, "
        f"against assets of {millions(simulated.total_assets)}.",
        unit="Share of futures",
        category_label=f"Fund required today, {unit}",
        category_format=money,
        marks=tuple(marks),
    )


def simulation_variables(v: Valuation) -> Table:
    """The mean, deviation and weight of each variable."""
    variables = _settings(v).variables.values()
    several = sum(x.drives == "investment_return" for x in variables) > 1
    columns = [Column("Variable"), Column("Mean", RATE), Column("Standard deviation", RATE)]
    table = TableBuilder(columns + [Column("Share of the fund", PERCENT)] * several)
    for x in variables:
        deviation: Cell = x.deviation.ultimate
        if x.deviation.select:
            deviation = sentence_case(rates_in_words(x.deviation))
        weight = [x.weight] if several and x.drives == "investment_return" else []
        table.line(x.label, "As assumed" if x.mean is None else x.mean, deviation, *weight)
    return table.table(
        "simulation-variables",
        "Yearly rates in the simulation",
        "A mean is a simple average of single years, so it exceeds the long-run compound rate."
        * any(x.mean is not None for x in variables),
        "“As assumed” means that half of the draws are above the assumed rate, and half below."
        * any(x.mean is None for x in variables),
    )


def correlations(v: Valuation) -> Table | None:
    """The correlation matrix."""
    settings = _settings(v)
    if not any(x.correlations for x in settings.variables.values()):
        return None
    labels = [x.label for x in settings.variables.values()]
    columns = (Column(f"({n})", Format("number", 2)) for n in range(1, len(labels) + 1))
    table = TableBuilder([Column(""), *columns])
    for n, (label, row) in enumerate(zip(labels, settings.correlation_matrix(), strict=True), 1):
        table.line(f"({n}) {label}", *row[:n])
    return table.table("correlations", "Correlations")
