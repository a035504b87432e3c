"""The board's funding policy: its provisions, and the risk premium that it sets."""

from valuation_core.exhibits.catalog.common import needed, text_table
from valuation_core.exhibits.catalog.rules import in_sentence
from valuation_core.exhibits.formats import Format
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, listed, rate
from valuation_core.inputs.params.plan import PremiumBand
from valuation_core.studies.valuation import Valuation


def policy_provisions(v: Valuation) -> Table | None:
    """Every provision of the funding policy."""
    if not (v.plan.funding_policy and (rows := v.plan.funding_policy.provisions.items())):
        return None
    return text_table("policy-provisions", "The funding policy", ("Subject", "Provision"), rows)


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
    labels = {name: in_sentence(payout.label) for name, payout in v.plan.payouts.items()}
    return listed(f"{rate(x)} for {labels[name]} contracts" for name, x in band.premium.items())
