"""Benefits from a schedule that another system has projected."""

from dataclasses import dataclass, replace

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.inputs.data.schedules import Schedule
from valuation_core.inputs.params.formulas import Amount
from valuation_core.model.benefits.prices import Price
from valuation_core.model.benefits.stakes import Dates, Part
from valuation_core.model.case import Case
from valuation_core.model.grouping import padded
from valuation_core.model.projection.expected import Expected


@dataclass(frozen=True, eq=False)
class _Years:
    """The years of one payout drawn in each fiscal year, as if by contracts all alike."""

    dates: Dates
    units: Floats
    payouts: tuple[str, ...]
    balance: Floats

    def parts(self, amount: Amount) -> list[Part]:
        share = 1 if amount.share is None else amount.share
        if amount.base == "tuition":
            academic_year = self.dates.academic_year
            priced = share * (academic_year == np.arange(academic_year[-1] + 1)[None, :, None])
            prices = (
                Price("billed" if amount.is_plain_tuition else "tuition", payout)
                for payout in ([amount.payout] if amount.payout else self.payouts)
            )
            return [Part("years", 1.0, price, priced.astype(float)) for price in prices]
        price = Price("balance" if amount.base == "balance" else "balance_at_fund_return")
        held = np.full((1, 1, 1), float(share))
        return [Part("balance", self.balance, price, held)] if amount.bases else []


def project_schedule(case: Case, schedule: Schedule, census: Expected) -> Expected:
    """A year's tuition is shared equally among its terms. A census still counts the contracts."""
    terms, payouts, rows = case.calendar.terms, list(case.plan.payouts), len(schedule.refunds)
    expected = Expected.nothing(len(payouts), rows, terms)
    dates, chance = Dates.of("tuition", case, rows), np.eye(rows).repeat(terms, axis=1) / terms
    for name, drawn in schedule.years.items():
        expected.tuition_years[payouts.index(name)] = drawn @ chance
        balance = schedule.balances.get(name, np.zeros(rows))
        years = _Years(dates, drawn, (name, *case.terms.also_pays), balance)
        for formula, share in case.assumptions.formulas.items():
            expected.tuition.add(formula, years, np.arange(rows), share * chance, name)
    expected.refunds.hold(Price("dollars"), schedule.refunds[None])

    length = max(rows, len(np.trim_zeros(census.installments, "b")))
    closing = padded(census.closing_contracts, length)
    closing[-1] += census.closing_contracts[length:].sum()
    return replace(
        expected.lasting(length),
        installments=padded(census.installments, length),
        closing_contracts=closing,
        paying_contracts=padded(census.paying_contracts, length),
    )
