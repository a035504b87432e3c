"""The standard tests, and measures of risk."""

from valuation_core.exhibits.catalog.common import SURPLUS, depletion, needed
from valuation_core.exhibits.catalog.rules import in_sentence
from valuation_core.exhibits.catalog.sensitivity import BASE
from valuation_core.exhibits.formats import DECIMAL, DOLLARS, PERCENT, RATE, YEAR
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, percent, rate
from valuation_core.studies.risk.standard import COMPARABLE
from valuation_core.studies.valuation import Valuation


def plausible(level: float | None) -> bool:
    """Whether a break-even rate could come about. Any other only measures a surplus or deficit."""
    return level is not None and 0 <= level <= 0.15


def plausible_growth(v: Valuation) -> bool:
    return plausible(next(iter(v.break_even_tuition.values())) if v.break_even_tuition else None)


def risk_tests(v: Valuation) -> Table:
    """The tests that every plan takes: one for each risk, costliest first, and then the stress."""
    columns = [Column("Gain (loss)", DOLLARS), Column(SURPLUS, DOLLARS)]
    columns += [Column("Funded ratio", PERCENT), Column("Year depleted", YEAR)]
    table = TableBuilder([Column("Test"), *columns])
    table.line(BASE, None, v.surplus, v.funded_ratio, depletion(v.depletion_year))
    tests = sorted((v.risks[key] for key in COMPARABLE if key in v.risks), key=lambda x: x.change)
    for test in (*tests, v.risks["stress"]):
        x = test.result
        if test.key == "stress" or abs(test.change) >= v.liability / 1e4:
            table.line(
                test.label, test.change, x.surplus, x.funded_ratio, depletion(x.depletion_year)
            )
    note = "The return and tuition each move by one point a year, so the two can be compared."
    return table.table("risk-tests", "What each risk could cost", note)


def risk_measures(v: Valuation) -> Table:
    """Break-even rates, maturity and the position at a low-default-risk rate."""
    rates = _break_even_rates(v)
    headings = ["Measure", "Assumed", "Last year"][: max(map(len, rates.values()), default=1)]
    table = TableBuilder([Column(""), *(Column(heading, RATE) for heading in headings)])
    if rates:
        table.heading("Level rates at which the plan breaks even")
    for label, row in rates.items():
        table.line(label, *row)
    table.heading("Maturity")
    table.line("Average wait until the liability is paid, in years", v.average_wait, format=DECIMAL)
    table.line("Duration of the liability", v.duration, format=DECIMAL)
    table.line("Net cash flow next year", v.net_cash_flow, format=DOLLARS)
    if v.assets > 0:
        outflow = v.net_cash_flow / v.assets
        table.line("Net cash flow as a share of invested assets", outflow, format=PERCENT)
    if (low := v.low_risk) and v.params.low_risk_rate is not None:
        table.heading(f"At a low-default-risk rate of {rate(v.params.low_risk_rate)}")
        assets = table.line("Total assets", low.total_assets, format=DOLLARS)
        liability = table.line("Liability", low.liability, format=DOLLARS)
        table.total(
            SURPLUS, low.surplus, adds=[assets], less=[liability], style="subtotal", format=DOLLARS
        )
        table.line("Funded ratio", low.funded_ratio, format=PERCENT)
    together = plausible_growth(v) and len(v.plan.tuition_indexes) > 1
    return table.table(
        "risk-measures",
        "Measures of risk",
        "Each break-even rate holds the other assumptions fixed, and stands beside the long-term "
        "rate assumed." * bool(rates) + " The tuition rates move together." * together,
        "Duration is roughly the percentage by which the liability rises if the return is one "
        "point lower in every year.",
    )


def _break_even_rates(v: Valuation) -> dict[str, list[float | None]]:
    """Each plausible rate, then the one assumed, then last year's if it can be compared."""
    assumed, rows = v.assumptions, dict[str, list[float | None]]()
    if plausible(v.break_even_return):
        rows["Investment return"] = [v.break_even_return, assumed.investment_return.ultimate]
        last = v.params.prior.break_even_return if v.params.prior else None
        if last is not None and not v.params.illustrates:  # whose rates are not like ours
            rows["Investment return"].append(last)
    if v.break_even_tuition and plausible_growth(v):
        for index, label in v.plan.tuition_indexes.items():
            rates = v.break_even_tuition[index], assumed.tuition_growth[index].ultimate
            rows[f"Tuition growth, {in_sentence(label)}"] = list(rates)
    return rows


def break_even_in_words(v: Valuation) -> Text:
    """The break-even growth of the principal tuition index, as a clause."""
    index, growth = next(iter(needed(v, v.break_even_tuition, "assumptions").items()))
    where = in_sentence(v.plan.tuition_indexes[index])
    which = f" ({where})" if len(v.plan.tuition_indexes) > 1 else ""
    others = ", with the rest moving in step" * bool(which)
    verb = "rose" if growth >= 0 else "fell"
    return Text(f"tuition{which} {verb} {percent(abs(growth))} every year{others}")
