"""Tiers that are reported together."""

from collections.abc import Iterator

from valuation_core.exhibits.catalog.common import (
    NOT_PROJECTED,
    SURPLUS,
    chart_money,
    date_in,
    depletion,
    last_year_notes,
    needed,
    sentence_case,
    series,
)
from valuation_core.exhibits.catalog.descriptions import rates_in_words
from valuation_core.exhibits.chart import Chart, Headline, Headlines
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR
from valuation_core.exhibits.table import Cell, Column, Figure, RowStyle, Table, TableBuilder
from valuation_core.exhibits.words import listed, long_date, millions, percent, surplus_or_deficit
from valuation_core.inputs.params.history import Position
from valuation_core.model.result import Result
from valuation_core.studies.doubts.doubt import PRINTED
from valuation_core.studies.tiers.study import Combined, Tier, label
from valuation_core.studies.tiers.total import Sum, Total
from valuation_core.studies.valuation import Valuation

_ROUNDED = "Rounded figures may not add up exactly."


def _combined(v: Valuation) -> Combined:
    return needed(v, v.combined, "tiers")


def _first_out(total: Total) -> str:
    """The funds that run out in the earliest year in which any does."""
    first = (fund for fund in total.depleted if fund.depletion_year == total.depletion_year)
    return listed(label(fund.name) for fund in first)


def tier_headlines(v: Valuation) -> Headlines:
    """The totals beside last year's, and the first fund to run out."""
    total, prior = _combined(v).total, _combined(v).prior
    state, year = surplus_or_deficit(total.surplus), total.depletion_year
    notes = last_year_notes(total.surplus, prior)
    figures = {
        "Total assets": Figure(total.total_assets, DOLLARS),
        "Total liability": Figure(total.liability, DOLLARS),
        f"Net {state}": Figure(abs(total.surplus), DOLLARS),
        "Funded ratio": Figure(total.funded_ratio, PERCENT),
    }
    items = [
        Headline(name, _in_words(figure), note, figure)
        for (name, figure), note in zip(figures.items(), notes, strict=True)
    ]
    last = "First depleted" if len(total.funds) > 1 else "Fund depleted"
    when = (f"Fiscal {year}", _first_out(total), Figure(year, YEAR)) if year else None
    items.append(Headline(last, *when) if when else Headline(last, NOT_PROJECTED))
    return Headlines("headlines", tuple(items))


def _in_words(figure: Figure) -> str:
    return str((percent if figure.format is PERCENT else millions)(figure.value))


def tier_results(v: Valuation) -> Table:
    """A row for each tier, each pool and the total."""
    combined, (money, unit) = _combined(v), chart_money(v)
    total = combined.total
    table = TableBuilder(
        [
            Column("Tier"),
            Column("Assets", money),
            Column("Liability", money),
            Column(SURPLUS, money, adds=(1,), less=(2,)),
            Column("Funded ratio", PERCENT),
            Column("Fund depleted", YEAR),
        ]
    )

    def cells(name: str, of: Result | Sum, depleted: Cell) -> tuple[Cell, ...]:
        ratio = Figure(of.funded_ratio, PERCENT)
        return label(name), of.total_assets, of.liability, of.surplus, ratio, depleted

    lines = []
    for fund in total.funds:
        own = cells(fund.name, fund, depletion(fund.depletion_year))
        if not fund.is_pool:
            lines.append(table.line(*own))
            continue
        shares = [
            table.line(*cells(combined.names[key], result, "Pooled"), style="detail")
            for key, result in fund.results.items()
        ]
        is_all = len(total.funds) == 1
        name = f"Total, pooled in {fund.name}" if is_all else f"{label(fund.name)} (pool)"
        style: RowStyle = "total" if is_all else "subtotal"
        lines.append(table.total(name, *own[1:], adds=shares, style=style))
    if len(lines) > 1:
        first = f"First in {total.depletion_year}" if total.depletion_year else NOT_PROJECTED
        table.total(*cells("Total", total, first), adds=lines)
    smoothed = [combined.names[key] for key, tier in v.tiers.items() if tier.smoothed]
    return table.table(
        "tier-results",
        f"Results by tier at {long_date(v.date)}",
        "Assets include the value of payments still due from purchasers. "
        + f"Those of {listed(smoothed)} are at a smoothed value. " * bool(smoothed)
        + "A pooled tier's are its share of the pool. " * bool(v.params.pools)
        + _ROUNDED,
        unit=unit,
    )


def tier_changes(v: Valuation) -> Table | None:
    """Each tier's position beside last year's."""
    combined, (money, unit) = _combined(v), chart_money(v)
    if not combined.has_last_year:
        return None
    years = (str(v.year), str(v.year - 1))
    groups = {"Assets": money, "Liability": money, SURPLUS: money, "Funded ratio": PERCENT}
    columns = (Column(year, style, group) for group, style in groups.items() for year in years)
    table = TableBuilder([Column("Tier"), *columns])

    def cells(now: Result | Sum, was: Position | None) -> Iterator[Cell]:
        yield from (now.total_assets, was.total_assets if was else None)
        yield from (now.liability, was.liability if was else None)
        yield from (now.surplus, was.net if was else None)
        yield from (now.funded_ratio, was.funded_ratio if was else None)

    for key, tier in combined.tiers.items():
        table.line(label(combined.names[key]), *cells(tier.result, combined.priors[key]))
    table.line("Total", *cells(combined.total, combined.prior), style="total")
    unknown = [combined.names[key] for key, prior in combined.priors.items() if not prior]
    drafts = [combined.names[key] for key, tier in v.tiers.items() if tier.last_year_is_draft]
    return table.table(
        "tier-changes",
        f"Results by tier, beside those at {date_in(v, v.year - 1)}",
        "Last year's figures are those of last year's report on the tiers, where it gave them."
        * bool(combined.last_issued),
        "That report covered a different set of tiers, so the two totals are not alike."
        * combined.tiers_changed,
        f"We have no results for {listed(unknown, 'or')} last year." * bool(unknown),
        f"Last year's valuation was not issued for {listed(drafts, 'or')}." * bool(drafts),
        unit=unit,
    )


def tier_chart(v: Valuation) -> Chart:
    """The projected assets of each fund."""
    total, (money, unit) = _combined(v).total, chart_money(v)
    title = "Each fund lasts" if len(total.funds) > 1 else "The pooled fund lasts"
    title += " until its last payment"
    if total.depleted:
        first = total.depleted[0]
        title = f"The assets of {first.name} run out in fiscal {first.depletion_year}"
    return Chart(
        "tier-chart",
        title,
        "lines",
        (v.year, *total.fiscal_years.tolist()),
        tuple(series(label(f.name), f.balances, f in total.depleted[:1]) for f in total.funds),
        money,
        f"The projected assets of {listed(fund.name for fund in total.funds)}, year by year.",
        unit=f"Assets at the end of each fiscal year, {unit}",
    )


def tier_projection(v: Valuation) -> Table:
    """The payments of all tiers by fiscal year, and what each fund has left."""
    combined, (money, unit) = _combined(v), chart_money(v)
    total, held = combined.total, "Assets at year end"
    flows = {
        "Benefits and expenses": total.paid("tuition", "refunds") + total.expenses,
        "Contract payments": total.paid("contract_payments"),
        "Scheduled contributions": total.contributions,
        "Payments not funded": total.unfunded,
    }
    flows = {name: amounts for name, amounts in flows.items() if amounts.any()}
    columns = [Column("Fiscal year", YEAR), *(Column(name, money) for name in flows)]
    funds = range(len(columns), len(columns) + len(total.funds))
    columns += [Column(label(fund.name), money, held) for fund in total.funds]
    values = [*flows.values(), *(fund.balances[1:] for fund in total.funds)]
    if len(funds) > 1:
        columns.append(Column("Total", money, held, adds=tuple(funds)))
        values.append(total.balances[1:])
    table = TableBuilder(columns)
    for row in zip(total.fiscal_years, *values, strict=True):
        table.line(*row)
    pooled = [pair for fund in total.funds if fund.is_pool for pair in fund.results.items()]
    simulated = [combined.names[key] for key, x in pooled if x.equivalent_return is not None]
    return table.table(
        "tier-projection",
        "Projection of all tiers",
        "A fund that has run out is shown as empty. What it cannot pay is under “Payments not "
        "funded,” and is taken from no other fund." * bool(total.depleted),
        "Whatever a fund has left after its last payment goes on earning its assumed return.",
        f"The pool earns the assumed return, although the liability of {listed(simulated)} is "
        "measured by simulation. The two may therefore point different ways." * bool(simulated),
        unit=f"{unit}, not discounted",
    )


def tier_scenarios(v: Valuation) -> Table | None:
    """Each scenario that every tier has, added up."""
    combined, (money, unit) = _combined(v), chart_money(v)
    if not combined.scenarios:
        return None
    declared = [tier.params.scenarios for tier in v.tiers.values()]
    columns = [Column("Scenario"), Column(f"Net {SURPLUS.lower()}", money), Column("Change", money)]
    table = TableBuilder([*columns, Column("Funded ratio", PERCENT), Column("Funds depleted")])
    base, unlike = combined.total, []

    def add(name: str, total: Total, change: float | None) -> None:
        out = "; ".join(f"{label(f.name)} in {f.depletion_year}" for f in total.depleted)
        table.line(name, total.surplus, change, total.funded_ratio, out or "None projected")

    add("As assumed", base, None)
    for key, total in combined.scenarios.items():
        first, *others = (each[key] for each in declared)
        add(first.label, total, total.surplus - base.surplus)
        if any((x.shift, x.set) != (first.shift, first.set) for x in others):
            unlike.append(f"“{first.label}”")
    every = {key: scenario for each in declared for key, scenario in each.items()}
    some = [f"“{each.label}”" for key, each in every.items() if key not in combined.scenarios]
    funded = [x.label for each in declared for k, x in each.items() if x.contributions]
    return table.table(
        "tier-scenarios",
        "All tiers under other assumptions",
        f"The tiers do not define {listed(unlike, 'or')} alike. Each is valued as its own report "
        "defines it." * bool(unlike),
        f"Left out, because not every tier was tested so: {listed(some)}." * bool(some),
        "A scenario's contributions count in the projection, and not in the surplus."
        * bool(funded),
        unit=unit,
    )


def tier_basis(v: Valuation) -> Table:
    """Where each tier's own report stands, what it assumes, and who backs it."""
    combined = _combined(v)
    headings = ("Tier", "Its own report", "Assumed return", "If its fund cannot pay")
    table = TableBuilder(list(map(Column, headings)))
    for key, tier in combined.tiers.items():
        returns = tier.result.case.assumptions.investment_return.since(v.year + 1)
        guarantor = tier.settings.plan.guarantor or v.plan.guarantor or "No guarantor is named"
        cells = (_standing(tier), rates_in_words(returns), sentence_case(guarantor))
        table.line(label(combined.names[key]), *cells)
    return table.table("tier-basis", "The valuations that this report adds up")


def _standing(tier: Tier) -> str:
    if tier.state == "draft":
        return "Draft"
    issued = f"ssued on {long_date(tier.standing.revisions[-1].date)}"
    return f"I{issued}" if tier.state == "issued" else f"Changed since it was i{issued}"


def tier_doubts(v: Valuation) -> Table | None:
    """Each tier's doubts about its data, and the limits and exceptions that its report states."""
    combined = _combined(v)
    found = {key: list(_cautions(tier)) for key, tier in combined.tiers.items()}
    if not any(found.values()):
        return None
    is_sized = any(len(cells) > 1 for rows in found.values() for cells in rows)
    sizes = [Column("Change in liability", DOLLARS)] * is_sized
    table = TableBuilder([Column("What was assumed, found or left open"), *sizes])
    for key in filter(found.get, found):
        table.heading(label(combined.names[key]))
        for cells in found[key]:
            table.line(*cells, style="detail")
    return table.table(
        "tier-doubts",
        "Cautions from the tiers' own valuations",
        "Each change is measured by itself. None is included in the results." * is_sized,
    )


def _cautions(tier: Tier) -> Iterator[tuple[Cell, ...]]:
    params = tier.settings.valuation
    if params.illustrates:
        yield (f"Its valuation is an illustration, built from {params.illustrates}.",)
    if params.estimated_inputs:
        estimated = "; ".join(each.label for each in params.estimated_inputs)
        yield (f"Some inputs were estimated: {estimated}.",)
    yield from ((text,) for text in params.opinion.exceptions) if params.opinion else ()
    yield from ((text,) for text in params.limitations)
    for doubt in tier.doubts.of(*PRINTED):
        text = f"Found in the data review: {doubt.text}." if doubt.is_label else doubt.text
        yield (f"{text} {doubt.size.reading}:", doubt.size.change) if doubt.size else (text,)
