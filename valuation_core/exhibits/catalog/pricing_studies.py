"""What late payment, schools' billing and future sales mean for prices and the fund."""

from valuation_core.exhibits.catalog.common import SURPLUS, depletion, needed, sentence_case, series
from valuation_core.exhibits.catalog.pricing import child, example_contract, pricing_of, titled
from valuation_core.exhibits.chart import Chart, Mark
from valuation_core.exhibits.formats import CENTS, DECIMAL, DOLLARS, PERCENT, YEAR, Format
from valuation_core.exhibits.table import Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import counted, dollars, number, percent
from valuation_core.studies.pricing.sales import SalesEffect
from valuation_core.studies.valuation import Valuation


def delinquency(v: Valuation) -> Table:
    """The income lost on one late contract, and two ways to recover it."""
    pricing = pricing_of(v)
    late = needed(v, pricing.arrears, "pricing.delinquency")
    table = TableBuilder([Column(""), Column("Amount", DOLLARS)])
    table.heading("The contract")
    table.line("Price, before any flat fee", late.price.before_fees)
    table.line(f"Each of {late.payments} installments, before any flat fee", late.installment)
    table.line(f"Arrears: {late.missed} installments paid late", late.missed * late.installment)
    table.heading("Value at college entrance")
    on_time = table.line("Installments paid on time", late.on_schedule)
    as_paid = table.line("Less: installments as they were paid", late.as_paid)
    table.total("Income lost", late.lost_income, adds=[on_time], less=[as_paid], style="subtotal")
    table.heading("Either remedy makes the fund whole")
    table.line("A charge, paid with the arrears", late.charge)
    forfeit = f"Fewer {v.plan.unit.name}, out of {late.units:g}"
    table.line(forfeit, late.units_forfeited, format=DECIMAL)
    return table.table(
        "delinquency",
        titled(v, "Income lost when a contract falls behind"),
        f"For {example_contract(v)}, bought for {child(late.price.age)}. At the assumed return, "
        f"the price itself would have grown to {dollars(late.price_accumulated)}.",
    )


def billing(v: Valuation) -> Table:
    """The cost of schools' billing a year's tuition on other units than pricing assumes."""
    pricing, unit = pricing_of(v), v.plan.unit.name
    billed = needed(
        v, pricing.params.billed_units_per_year or None, "pricing.billed_units_per_year"
    )
    columns = (Column(heading, DOLLARS) for heading in ("As priced", "As billed", "Difference"))
    table = TableBuilder([Column(""), *columns, Column("Change", PERCENT)])

    def compare(label: str, *pair: float, style: Format = DOLLARS) -> None:
        figures = (Figure(x, style) for x in (*pair, pair[1] - pair[0]))
        table.line(label, *figures, pair[1] / pair[0] - 1)

    for name, units in billed.items():
        priced, tuition = pricing.priced_units(name), v.case.tuition[name]
        table.heading(v.plan.payouts[name].label)
        compare(f"{sentence_case(unit)} to a year’s tuition", priced, units, style=DECIMAL)
        compare("Cost of each today", tuition / priced, tuition / units, style=CENTS)
    table.heading("Expected cost of a newborn’s contract")
    for name, each in pricing.mismatches.items():
        compare(v.plan.contract_types[name].full_label, each.as_priced, each.as_billed)
    return table.table(
        "billing",
        f"{sentence_case(unit)} as priced and as billed",
        "What a contract holds is fixed, so the billing changes how many terms it pays for.",
    )


def _volume(effect: SalesEffect) -> str:
    return f"{number(effect.contracts)} a year" if effect.contracts else "No sales"


def future_sales(v: Valuation) -> Table:
    """The fund at the end of the sales period, for each volume."""
    pricing = pricing_of(v)
    effects, year = needed(v, pricing.sales, "pricing.sales"), pricing.sales_end
    then = f"End of fiscal {year}"
    table = TableBuilder(
        [
            Column("Contracts sold"),
            Column("Total receipts", DOLLARS),
            Column(SURPLUS, DOLLARS, then),
            Column("Funded ratio", PERCENT, then),
            Column("Fund depleted", YEAR),
        ]
    )
    for x in effects:
        figures = x.receipts, x.surplus(year), x.funded_ratio(year), depletion(x.depletion_year)
        table.line(_volume(x), *figures)
    return table.table("future-sales", titled(v, "The fund with future sales"))


def sales_chart(v: Valuation) -> Chart:
    """The funded ratio through the sales period."""
    pricing = pricing_of(v)
    effects, end = needed(v, pricing.sales, "pricing.sales"), pricing.sales_end
    years, most = range(v.year, end + 1), max(effects, key=lambda x: x.contracts)
    ratio = most.funded_ratio(end) or 0
    title = f"Selling {_volume(most)} would leave the plan {percent(ratio)} funded in {end}"
    if v.policy and ratio >= (target := v.policy.policy.target):
        below = len(most.years_below(target, end))
        title += f", after {counted(below, 'year')} below its target" if below else ""
    return Chart(
        "sales-chart",
        title,
        "lines",
        tuple(years),
        tuple(series(_volume(x), map(x.funded_ratio, years), x is most) for x in effects),
        PERCENT,
        f"Each line starts from today’s funded ratio of {percent(v.funded_ratio)}.",
        unit="Funded ratio at the end of each fiscal year",
        category_format=YEAR,
        marks=(Mark("Target", v.policy.policy.target),) if v.policy else (),
    )
