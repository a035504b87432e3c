"""The scenarios side by side."""

from valuation_core.exhibits.catalog.common import (
    SURPLUS,
    chart_money,
    depletion,
    fund_money,
    needed,
    sentence_case,
    series,
)
from valuation_core.exhibits.catalog.descriptions import growth_in_words, rates_in_words
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, counted, listed, millions
from valuation_core.model.case import Case
from valuation_core.model.result import HALF_A_DOLLAR, Result
from valuation_core.studies.valuation import Valuation

BASE = "Valuation assumptions"


def labeled_results(v: Valuation) -> dict[str, Result]:
    scenarios = needed(v, v.scenarios or None, "scenarios")
    return {v.params.scenarios[name].label: result for name, result in scenarios.items()}


def scenario_definitions(v: Valuation) -> Table:
    """The rates in each scenario, and whatever else it changes."""
    rows = []
    for name, result in needed(v, v.scenarios or None, "scenarios").items():
        scenario = v.params.scenarios[name]
        remarks = [scenario.description]
        if paid_in := scenario.contributions:
            remarks.append(
                f"The fund receives {paid_in_words(paid_in)}, which the surplus does not count."
            )
        rows.append((scenario.label, result.case, " ".join(remarks).strip()))
    return grid_of_rates(v, "Scenario", rows).table("scenario-definitions", "The scenarios")


def paid_in_words(amounts: dict[int, float]) -> Text:
    return listed(f"{millions(x)} in fiscal {year}" for year, x in sorted(amounts.items()))


def grid_of_rates(v: Valuation, heading: str, rows: list[tuple[str, Case, str]]) -> TableBuilder:
    """Each row is a label, a case and a remark. A rate is given only where it is not as assumed."""

    def rates(case: Case) -> list[str]:
        returns = case.assumptions.investment_return.since(case.year + 1)
        return [rates_in_words(returns), growth_in_words(case)]

    base, remarks = rates(v.case), any(remark for *_, remark in rows)
    headings = [heading, "Investment return", "Tuition growth", *["Notes"] * remarks]
    table = TableBuilder([Column(each) for each in headings])
    table.line(BASE, *base)
    for label, case, remark in rows:
        changed = (
            x if x != was else "As assumed" for x, was in zip(rates(case), base, strict=True)
        )
        table.line(label, *changed, *[remark or None] * remarks)
    return table


def scenario_results(v: Valuation) -> Table:
    """The principal results under each scenario."""
    results = {BASE: v.result} | labeled_results(v)
    aided = any(x.pv_contributions for x in results.values())
    table = TableBuilder(
        [
            Column("Scenario"),
            Column("Total assets", DOLLARS),
            Column("Liability", DOLLARS),
            Column(SURPLUS, DOLLARS, adds=(1,), less=(2,)),
            Column("Gain (loss)", DOLLARS),
            Column("Funded ratio", PERCENT),
            *[Column("With contributions", PERCENT)] * aided,
            Column("Year depleted", YEAR),
        ]
    )
    for label, x in results.items():
        change = None if x is v.result else x.surplus - v.surplus
        ratios = [x.funded_ratio, *[x.funded_ratio_with_contributions] * aided]
        figures = x.total_assets, x.liability, x.surplus, change, *ratios
        table.line(label, *figures, depletion(x.depletion_year))
    return table.table(
        "sensitivity-table",
        "Results under each scenario",
        "Total assets include future contract payments, whose value moves with the return.",
        "Future contributions count only in the last two columns." * aided,
    )


def tornado_chart(v: Valuation) -> Chart:
    """Each scenario's gain or loss, largest first. One that has neither is left out."""
    changes = {label: x.surplus - v.surplus for label, x in labeled_results(v).items()}
    moving = {label: change for label, change in changes.items() if abs(change) >= HALF_A_DOLLAR}
    changes = dict(sorted((moving or changes).items(), key=lambda pair: -abs(pair[1])))
    worst, (money, unit) = min(changes, key=changes.__getitem__), chart_money(v)
    title = f"Of these tests, “{worst}” costs the most: {millions(-changes[worst])}"
    return Chart(
        "tornado-chart",
        title if changes[worst] <= -HALF_A_DOLLAR else "None of these tests brings a loss",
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


def extremes(v: Valuation) -> dict[str, Result]:
    """The valuation, between the best and the worst of the scenarios."""
    results = {BASE: v.result} | labeled_results(v)
    ranked = sorted(results, key=lambda label: results[label].surplus_with_contributions)
    return {label: results[label] for label in (ranked[-1], BASE, ranked[0])}


def run_off_chart(v: Valuation) -> Chart:
    """Projected assets under each scenario."""
    title = sentence_case(depletion_range(v))
    return _run_off(v, "run-off-chart", title, {BASE: v.result} | labeled_results(v))


def scenario_range_chart(v: Valuation) -> Chart:
    """Projected assets under the best and the worst of the scenarios."""
    results = extremes(v)
    title = f"Even under “{list(results)[-1]}”, the fund pays every benefit"
    if years := [(x.depletion_year, label) for label, x in results.items() if x.depletion_year]:
        year, label = min(years)
        title = f"Under “{label}”, the fund runs out in fiscal {year}"
    return _run_off(v, "scenario-range-chart", title, results)


def _run_off(v: Valuation, id: str, title: str, results: dict[str, Result]) -> Chart:
    """A line ends where its fund runs out, since the fund does not borrow."""
    paths = {
        label: [*x.balances[: x.depletion_year - v.year], 0] if x.depletion_year else [*x.balances]
        for label, x in results.items()
    }
    years, (money, unit) = max(map(len, paths.values())), fund_money(v)
    ends = listed(f"{millions(path[-1])} ({label})" for label, path in paths.items())
    return Chart(
        id,
        title,
        "lines",
        tuple(range(v.year, v.year + years)),
        tuple(
            series(label, [*path, *[None] * (years - len(path))], label == BASE)
            for label, path in paths.items()
        ),
        money,
        f"Assets start at {millions(v.case.opening_assets)} and end at {ends}.",
        unit=f"Assets at each fiscal year end, {unit}",
        category_format=YEAR,
        notes=("A line ends in the year in which the fund runs out.",)
        if any(x.depletion_year for x in results.values())
        else (),
    )
