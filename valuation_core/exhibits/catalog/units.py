"""A plan that sells units: those outstanding, the year's movements, and the price of one."""

import numpy as np

from valuation_core.exhibits.catalog.common import counted_as, date_in, sentence_case
from valuation_core.exhibits.catalog.contracts import entrance_bands
from valuation_core.exhibits.catalog.rules import limits_benefit
from valuation_core.exhibits.formats import CENTS, COUNT, DOLLARS, PERCENT
from valuation_core.exhibits.table import Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import counted, dollars, number
from valuation_core.model.grouping import totals
from valuation_core.studies.pricing.unit_price import PARTS
from valuation_core.studies.units import LEAVING
from valuation_core.studies.valuation import Valuation

_PART_LABELS = {
    "cost": "Expected cost of benefits",
    "expenses": "Expenses",
    "reserve": "Reserve",
    "amortization": "Amortization of the deficit",
}


def unit_values(v: Valuation) -> Table | None:
    """Units outstanding and the value of one, by payout."""
    if not (units := v.units):
        return None
    name = v.plan.unit.name
    table = TableBuilder(
        [
            Column(""),
            Column(sentence_case(name), COUNT),
            Column("Value of one", CENTS),
            Column("Value of all", DOLLARS),
        ]
    )
    rows = [
        table.line(v.plan.payouts[payout].label, held, value, held * value)
        for payout, held in units.by_payout.items()
        for value in [units.values[payout]]
    ]
    if len(rows) > 1:
        average = Figure(units.average_value, CENTS)
        outstanding = Figure(units.outstanding, COUNT)
        table.total("All", outstanding, average, units.total_value, adds=rows)
    table.line("Liability", None, units.liability_per_unit, v.liability)
    table.line("Total assets", None, units.assets_per_unit, v.total_assets)
    return table.table(
        "unit-values",
        f"{sentence_case(name)} outstanding at {date_in(v, v.year)}, and their value",
        f"A value is at today’s tuition{', before any floor or cap' * limits_benefit(v.case)}. "
        "The liability allows for the growth of tuition, for the fund’s return until payment, "
        "and for refunds and expenses.",
        f"Some accounts past entrance do not show their use, so their {name} are counted in full "
        "here. The liability allows for the use that we infer." * units.may_be_overstated,
    )


def units_by_entrance(v: Valuation) -> Table | None:
    """Accounts and their units, by year of college entrance."""
    if not (units := v.units):
        return None
    census, name = units.file.in_force, v.plan.unit.name
    labels, band = entrance_bands(v, census.entrance_year)
    accounts, held = (totals(band, x, len(labels)) for x in (census.count, units.remaining))
    table = TableBuilder(
        [
            Column("Entrance"),
            Column(counted_as(v), COUNT),
            Column(sentence_case(name), COUNT),
            Column(f"Share of {name}", PERCENT),
        ]
    )
    rows = [
        table.line(labels[i], accounts[i], held[i], held[i] / units.outstanding)
        for i in np.flatnonzero(accounts)
    ]
    table.total("Total", adds=rows)
    return table.table("units-by-entrance", f"{sentence_case(name)} by year of entrance")


def unit_roll_forward(v: Valuation) -> Table | None:
    """From last year's units outstanding to this year's."""
    if not (v.units and (lines := v.units.roll_forward)):
        return None
    name = v.plan.unit.name
    table = TableBuilder([Column(""), Column(sentence_case(name), COUNT)])
    rows = [
        table.line(f"Outstanding at {date_in(v, v.year - 1)}", lines["opening"]),
        table.line("Sold", lines["sold"], style="detail"),
        *(table.line(key.capitalize(), -lines[key], style="detail") for key in LEAVING),
    ]
    if lines["unexplained"]:
        rows.append(table.line("Unexplained", lines["unexplained"], style="detail"))
    table.total(f"Outstanding at {date_in(v, v.year)}", lines["closing"], adds=rows)
    return table.table(
        "unit-roll-forward",
        f"{sentence_case(name)} sold, used and ended in fiscal {v.year}",
        f"Sales include {name} added to existing accounts.",
        "The census gives only balances, so each account’s movements are netted. A fall counts "
        "as use after entrance, and as a refund before it." * v.units.file.balances_only,
        "The unexplained line is the net of records that left, arrived or changed with no reason "
        "in the data." * bool(lines["unexplained"]),
    )


def unit_price(v: Valuation) -> Table | None:
    """The price of one unit, built up from its cost."""
    if not (v.pricing and (prices := v.pricing.unit_prices)):
        return None
    pricing, types = v.pricing, v.plan.contract_types
    headings = [types[code].full_label for code in prices] if len(prices) > 1 else ["For one"]
    table = TableBuilder([Column(""), *(Column(heading, CENTS) for heading in headings)])
    amortization = pricing.unit_params.amortization
    rows = [
        table.line(_PART_LABELS[part], *(getattr(price, part) for price in prices.values()))
        for part in PARTS
        if amortization or part != "amortization"
    ]
    table.total("Price", *(price.total for price in prices.values()), adds=rows)
    repaid = ""
    if amortization and pricing.amortized_deficit:
        repaid = (
            f"The amortization repays {dollars(pricing.amortized_deficit)}, with interest, if "
            f"{number(amortization.units_per_year)} {v.plan.unit.name} are sold a year for "
            f"{counted(amortization.years, 'year')}."
        )
    title = f"The price of {v.plan.unit.name}, built up from their cost"
    return table.table(
        "unit-price",
        title + " (illustrative)" * pricing.params.illustrative,
        "One price serves every age, so it is the average over the ages at which we assume that "
        "purchases are made.",
        repaid,
    )
