"""What future sales would do to the fund."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.params.pricing import AGES, Sales
from valuation_core.model.cash_flows import Stream, administration
from valuation_core.model.economy import assumed_economy
from valuation_core.model.fund import Fund
from valuation_core.model.grouping import padded
from valuation_core.model.projection.expected import Expected
from valuation_core.model.result import Result, first_negative, value
from valuation_core.studies.pricing.contracts import new_business, paid_up
from valuation_core.studies.pricing.lump_sum import Price


@dataclass(frozen=True, eq=False)
class SalesEffect:
    """The fund with a given volume of sales. Arrays are for now and each year end."""

    contracts: int
    """Sold in each year."""
    receipts: float
    """From all the sales, undiscounted."""
    years: Integers
    assets: Floats
    """With the value of installments still to come on today's contracts."""
    liability: Floats
    """For the contracts sold by each date."""
    depletion_year: int | None

    def surplus(self, year: int) -> float:
        k = year - self.years[0]
        return float(self.assets[k] - self.liability[k])

    def funded_ratio(self, year: int) -> float | None:
        """None once nothing is owed."""
        k = year - self.years[0]
        return float(self.assets[k] / self.liability[k]) if self.liability[k] > 0 else None

    def years_below(self, target: float, last: int) -> list[int]:
        """The fiscal years, through the last, that end with a funded ratio below a target."""
        ratios = {year: self.funded_ratio(year) for year in range(self.years[0] + 1, last + 1)}
        return [year for year, ratio in ratios.items() if ratio is not None and ratio < target]


@dataclass(frozen=True, eq=False)
class _Sale:
    """One contract of the mix, sold at the start of a fiscal year. Years count from 0."""

    year: int
    receipts: float
    outgo: tuple[Stream, ...]


def sales_effects(
    result: Result, prices: Mapping[str, Mapping[str, Price]], sales: Sales, first: int
) -> list[SalesEffect]:
    """With no sales, and then with each volume. The first sale is `first` years from now."""
    sold = _unit_sales(result, prices, sales, first)
    years = max(len(result.fiscal_years), *(s.year + len(s.outgo[0].amounts) for s in sold))
    fund, dates = _lasting(result, years), result.case.year + np.arange(years + 1)
    existing = _placed([*result.streams, *result.outside], 0, years)
    receivable = padded(result.future_contract_payments, years + 1)
    owed = padded(result.solvent_fund, years + 1) + receivable

    streams, owed_per_contract = [], np.zeros(years + 1)
    for sale in sold:
        outgo = _placed(sale.outgo, sale.year, years)
        receipts = Stream("Sales", "contract_payments", 0, np.array([sale.receipts]))
        streams += [*outgo, *_placed([receipts], sale.year, years)]
        owed_per_contract += fund.solvent_fund(outgo) * (np.arange(years + 1) > sale.year)
    budget = _later_budget(result, years)
    owed_for_budget = fund.solvent_fund([budget]) * (np.arange(years + 1) > first)

    def effect(count: int) -> SalesEffect:
        added = [replace(s, amounts=count * s.amounts) for s in streams] + [budget] * bool(count)
        balances = fund.roll_forward(result.case.opening_assets, existing + added)
        return SalesEffect(
            count,
            count * sum(sale.receipts for sale in sold),
            dates,
            balances + receivable,
            owed + count * owed_per_contract + bool(count) * owed_for_budget,
            first_negative(dates[1:], balances[1:]),
        )

    return [effect(count) for count in (0, *sales.contracts)]


def _unit_sales(
    result: Result, prices: Mapping[str, Mapping[str, Price]], sales: Sales, first: int
) -> list[_Sale]:
    """Later prices keep the first year's ratio to the valuation's cost of the same contracts."""
    types = sales.types or dict.fromkeys(prices, 1 / len(prices))
    ages = sales.ages or dict.fromkeys(AGES, 1 / len(AGES))
    mix = [prices[name][age] for name in types for age in ages]
    shares = [types[price.contract_type] * ages[price.age] for price in mix]
    cases = [new_business(result.case, first + later) for later in range(sales.years)]
    principal, valued = next(iter(result.case.tuition)), []
    for later, case in enumerate(cases):
        grown = case.tuition[principal] / cases[0].tuition[principal]
        census = paid_up(
            case,
            [price.contract_type for price in mix],
            [price.entrance_year + later for price in mix],
            [price.before_fees * grown for price in mix],
            shares,
        )
        valued.append(value(replace(case, census=census)))
    markup = float(np.dot(shares, [price.total for price in mix])) / valued[0].liability
    return [_Sale(year, markup * x.liability, x.streams) for year, x in enumerate(valued, first)]


def _lasting(result: Result, years: int) -> Fund:
    """The valuation's fund, for longer."""
    if (level := result.equivalent_return) is None:
        return Fund(assumed_economy(result.case, years).investment_return, result.case.assumptions)
    return Fund(np.full(years, level), result.case.assumptions)


def _later_budget(result: Result, years: int) -> Stream:
    """New contracts keep the office open after today's have run off."""
    case = result.case
    no_contracts = Expected.nothing(len(case.plan.payouts), years, case.calendar.terms)
    amounts = administration(case, no_contracts, assumed_economy(case, years))
    amounts[: len(result.fiscal_years)] = 0
    return Stream("Administration", "expenses", result.fund.expense_time, amounts)


def _placed(streams: Iterable[Stream], start: int, years: int) -> list[Stream]:
    """The same payments on a longer calendar, beginning `start` years in."""
    return [
        replace(s, amounts=padded(np.append(np.zeros(start), s.amounts), years)) for s in streams
    ]
