"""Measures of risk, and the board's funding policy."""

from valuation_core.exhibits.catalog.common import needed
from valuation_core.exhibits.catalog.descriptions import in_sentence
from valuation_core.exhibits.formats import DECIMAL, DOLLARS, PERCENT, RATE, Format
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, listed, percent, rate
from valuation_core.inputs.params.plan import PremiumBand
from valuation_core.studies.valuation import Valuation


def risk_measures(v: Valuation) -> Table:
    """Break-even rates, maturity and the liability at a low-default-risk rate."""
    table, assumed = (
        TableBuilder([Column(""), Column("Measure", RATE), Column("Assumed", RATE)]),
        v.assumptions,
    )
    none = "None"
    table.heading("Level rates at which the plan breaks even")
    found = v.break_even_return
    table.line(
        "Investment return", none if found is None else found, assumed.investment_return.ultimate
    )
    for index, label in v.plan.tuition_indexes.items():
        growth = v.break_even_tuition[index] if v.break_even_tuition else none
        table.line(f"Tuition growth, {label}", growth, assumed.tuition_growth[index].ultimate)
    table.heading("Maturity")
    table.line("Duration of the liability, in years", v.duration, format=DECIMAL)
    table.line("Net cash flow next year", v.net_cash_flow, format=DOLLARS)
    if v.assets > 0:
        table.line(
            "Net cash flow as a share of invested assets",
            v.net_cash_flow / v.assets,
            format=PERCENT,
        )
    if v.low_risk_liability is not None and v.params.low_risk_rate is not None:
        table.heading(f"At a low-default-risk rate of {rate(v.params.low_risk_rate)}")
        table.line("Liability", v.low_risk_liability, format=DOLLARS)
        table.line(
            "Excess over the valuation’s liability",
            v.low_risk_liability - v.liability,
            format=DOLLARS,
        )
    return table.table(
        "risk-measures",
        "Measures of risk",
        "Each break-even rate holds the other assumptions fixed, and stands beside the long-term "
        "rate assumed." + " The tuition rates move together." * (len(v.plan.tuition_indexes) > 1),
    )


def risk_premiums(v: Valuation) -> Table | None:
    """The policy's bands, with the one that applies this year."""
    action = needed(v, v.policy, "funding_policy")
    if not (bands := sorted(action.policy.risk_premiums, key=lambda band: band.margin)):
        return None
    whole = all(round(x * 100, 9) % 1 == 0 for band in bands for x in band.premium.values())
    style = Format("percent", 0 if whole else 2)
    columns = (Column(payout.label, style, "Risk premium") for payout in v.plan.payouts.values())
    table = TableBuilder([Column("Funded ratio"), *columns, Column("Other action")])
    for i, band in enumerate(bands):
        applies = band is action.band
        label = _range(bands, i, action.policy.target) + " (this year)" * applies
        premiums = (band.premium[name] for name in v.plan.payouts)
        table.line(label, *premiums, band.action or None, style="subtotal" if applies else "line")
    return table.table("risk-premiums", "Explicit risk premium in the price of new contracts")


def _range(bands: list[PremiumBand], i: int, target: float) -> str:
    """A boundary belongs to the band that is farther from the target."""
    margins, margin = [band.margin for band in bands], bands[i].margin
    low = margin if margin > 0 else margins[i - 1] if i else None
    high = margin if margin < 0 else margins[i + 1] if i + 1 < len(bands) else None
    limits = []
    if low is not None:
        limits.append(f"{'at least' if margin > 0 else 'over'} {rate(target + low)}")
    if high is not None:
        limits.append(f"{'at most' if margin < 0 else 'under'} {rate(target + high)}")
    return ", ".join(limits).capitalize() or "Any"


def premium_in_words(v: Valuation) -> Text:
    """This year's risk premium, as a phrase."""
    band = needed(v, needed(v, v.policy, "funding_policy").band, "funding_policy")
    labels = {name: payout.label.lower() for name, payout in v.plan.payouts.items()}
    return listed(f"{rate(x)} for {labels[name]} contracts" for name, x in band.premium.items())


def break_even_in_words(v: Valuation) -> Text:
    """The break-even growth of the principal tuition index, as a clause."""
    index, growth = next(iter(needed(v, v.break_even_tuition, "assumptions").items()))
    where = in_sentence(v.plan.tuition_indexes[index])
    which = f" at {'the ' * where[0].isupper()}{where}" if len(v.plan.tuition_indexes) > 1 else ""
    others = ", with the rest moving in step" * bool(which)
    verb = "rose" if growth >= 0 else "fell"
    return Text(f"tuition{which} {verb} {percent(abs(growth))} every year{others}")
