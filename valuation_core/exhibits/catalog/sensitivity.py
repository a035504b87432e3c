"""The scenarios side by side."""

from valuation_core.exhibits.catalog.common import SURPLUS, chart_money, depletion, needed, series
from valuation_core.exhibits.catalog.descriptions import growth_in_words, rates_in_words
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, counted, gain_or_loss, listed, millions
from valuation_core.model.result import Result
from valuation_core.studies.valuation import Valuation

BASE = "Valuation assumptions"


def labeled_results(v: Valuation) -> dict[str, Result]:
    scenarios = needed(v, v.scenarios or None, "scenarios")
    return {v.params.scenarios[name].label: result for name, result in scenarios.items()}


def scenario_definitions(v: Valuation) -> Table:
    """What each scenario changes, and the rates that result."""
    table = TableBuilder([Column("Scenario"), Column("What changes")])
    for name, result in needed(v, v.scenarios or None, "scenarios").items():
        scenario, case = v.params.scenarios[name], result.case
        sentences = [scenario.description]
        if case.assumptions.investment_return != v.assumptions.investment_return:
            sentences.append(f"The return is {rates_in_words(case.assumptions.investment_return)}.")
        if case.assumptions.tuition_growth != v.assumptions.tuition_growth:
            sentences.append(f"Tuition rises {growth_in_words(case)}.")
        if paid_in := sorted(scenario.contributions.items()):
            amounts = listed(f"{millions(amount)} in fiscal {year}" for year, amount in paid_in)
            sentences.append(f"The fund receives {amounts}, which the surplus does not count.")
        table.line(scenario.label, " ".join(sentences).strip())
    return table.table("scenario-definitions", "The scenarios")


def scenario_results(v: Valuation) -> Table:
    """The principal results under each scenario."""
    table = TableBuilder(
        [
            Column("Scenario"),
            Column("Total assets", DOLLARS),
            Column("Liability", DOLLARS),
            Column(SURPLUS, DOLLARS, adds=(1,), less=(2,)),
            Column("Gain (loss)", DOLLARS),
            Column("Funded ratio", PERCENT),
            Column("Year depleted", YEAR),
        ]
    )
    for label, x in ({BASE: v.result} | labeled_results(v)).items():
        change = None if x is v.result else x.surplus - v.surplus
        figures = x.total_assets, x.liability, x.surplus, change, x.funded_ratio
        table.line(label, *figures, depletion(x.depletion_year))
    return table.table(
        "sensitivity-table",
        "Results under each scenario",
        "Total assets include future contract payments, whose value moves with the return.",
    )


def tornado_chart(v: Valuation) -> Chart:
    """Each scenario's gain or loss, largest first."""
    changes = {label: x.surplus - v.surplus for label, x in labeled_results(v).items()}
    changes = dict(sorted(changes.items(), key=lambda pair: -abs(pair[1])))
    worst, (money, unit) = min(changes.values()), chart_money(v)
    return Chart(
        "tornado-chart",
        f"The worst scenario brings a {gain_or_loss(worst)} of {millions(abs(worst))}",
        "tornado",
        tuple(changes),
        (series("Gain (loss)", changes.values()),),
        money,
        " ".join(f"{label}: {millions(change)}." for label, change in changes.items()),
        unit=f"Gain (loss), {unit}",
    )


def depletion_range(v: Valuation) -> Text:
    """When the fund runs out across the scenarios, as a clause."""
    results = labeled_results(v).values()
    years = sorted(x.depletion_year for x in results if x.depletion_year)
    every = "every scenario" if len(results) > 1 else "the scenario"
    if not years:
        return Text(f"the fund pays every benefit in {every}")
    which = every if len(years) == len(results) else counted(len(years), "scenario")
    first, last = years[0], years[-1]
    when = f"in fiscal {first}" if first == last else f"between fiscal {first} and {last}"
    return Text(f"the fund runs out in {which}, {when}")


def run_off_chart(v: Valuation) -> Chart:
    """Projected assets under each scenario."""
    results = {BASE: v.result} | labeled_results(v)
    years = max(len(x.balances) for x in results.values())
    finding, (money, unit) = depletion_range(v), chart_money(v)
    ends = listed(f"{millions(x.balances[-1])} ({label})" for label, x in results.items())
    return Chart(
        "run-off-chart",
        finding[0].upper() + finding[1:],
        "lines",
        tuple(range(v.year, v.year + years)),
        tuple(
            series(label, [*x.balances, *[None] * (years - len(x.balances))], x is v.result)
            for label, x in results.items()
        ),
        money,
        f"Assets start at {millions(v.assets)} and end at {ends}.",
        unit=f"Assets at each fiscal year end, {unit}",
        category_format=YEAR,
        notes=("A negative balance is the shortfall to date, with interest.",)
        if any(x.depletion_year for x in results.values())
        else (),
    )
