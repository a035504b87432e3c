"""The contracts in force and, in a plan that sells units, the units."""

from valuation_core.exhibits.words import counted, dollars, number
from valuation_core.inputs.data.census import Census
from valuation_core.narrative.figures.naming import Amount, claim, existing, fact, figure, money
from valuation_core.studies.pricing.unit_price import UnitPrice
from valuation_core.studies.units import Units
from valuation_core.studies.valuation import Valuation


def _census(v: Valuation) -> Census:
    return existing(v.inputs.census, "the census", "this valuation has none").in_force


def _units(v: Valuation) -> Units:
    return existing(v.units, "units", "the plan has no census of units")


def _movement(v: Valuation, line: str) -> Amount:
    lines = existing(_units(v).roll_forward, "the year's units", "they cannot be followed")
    return _count(lines[line])


def _count(units: float) -> Amount:
    return Amount.of(units, number(units), number(units, 2))


def _cents(amount: float) -> Amount:
    return Amount.of(amount, dollars(amount, 2), dollars(amount, 2))


@fact
def has_census(v: Valuation) -> bool:
    """The valuation has a census of contracts."""
    return v.inputs.census is not None


@figure
def contracts_in_force(v: Valuation) -> str:
    """How many, with the noun: 2,591 contracts."""
    return counted(_census(v).contracts, v.plan.contract_noun)


@fact
def has_accounts(v: Valuation) -> bool:
    """The report counts accounts of units, and not contracts of set sizes."""
    return v.plan.contract_noun == "account"


@figure
def contract_noun(v: Valuation) -> str:
    """The word for what it counts: contract, or account."""
    return v.plan.contract_noun


@figure
def contracts_or_accounts(v: Valuation) -> str:
    """The word for what is in force: contracts, or accounts."""
    return f"{v.plan.contract_noun}s"


@figure
def contracts_or_units(v: Valuation) -> str:
    """The word for what is sold and used: contracts, or the name of the units in an account."""
    return v.plan.unit.name if has_accounts(v) else "contracts"


@fact
def entrance_is_ahead(v: Valuation) -> bool:
    """On average, college entrance is still to come."""
    _census(v)
    return (v.position.average_years_to_entrance or 0) >= 0


@figure
def years_to_entrance(v: Valuation) -> str:
    """The average wait until college entrance, in years."""
    claim(entrance_is_ahead(v), "entrance still to come", "on average it has passed")
    return number(v.position.average_years_to_entrance or 0, 1)


@figure
def years_since_entrance(v: Valuation) -> str:
    """How long ago college entrance was, on average, in years."""
    claim(not entrance_is_ahead(v), "entrance as past", "on average it is still to come")
    return number(-(v.position.average_years_to_entrance or 0), 1)


@fact
def data_were_adjusted(v: Valuation) -> bool:
    """`data.adjustments` describes a change made to the data."""
    return bool(v.params.data.adjustments)


@figure
def data_adjustments(v: Valuation) -> str:
    """Those sentences."""
    claim(data_were_adjusted(v), "adjustments to the data", "none is listed")
    return " ".join(v.params.data.adjustments)


@fact
def has_several_types(v: Valuation) -> bool:
    """Contracts of more than one type are in force, and are valued from the census."""
    census = _census(v)
    types = census.contract_type[census.count > 0]
    return not v.inputs.schedule and bool(len(types)) and types.min() != types.max()


@fact
def has_several_payouts(v: Valuation) -> bool:
    """The plan has contracts to value, and more than one kind of tuition that it pays."""
    return v.params.has_benefits and len(v.plan.payouts) > 1


@fact
def has_payment_mix(v: Valuation) -> bool:
    """The payment plans of the contracts are known."""
    return v.inputs.payment_options is not None or bool((_census(v).payment_plan >= 0).any())


@fact
def has_supplied_years(v: Valuation) -> bool:
    """A supplied schedule gives the years of tuition to be drawn."""
    return bool(v.inputs.schedule and v.inputs.schedule.years)


@fact
def sells_units(v: Valuation) -> bool:
    """Purchasers buy any number of units, and the census shows some outstanding."""
    return v.units is not None


@figure
def units_outstanding(v: Valuation) -> Amount:
    """The number bought and not yet used, refunded or expired."""
    return _count(_units(v).outstanding)


@fact
def has_one_unit_value(v: Valuation) -> bool:
    """Every unit outstanding has the same value."""
    return len(_units(v).by_payout) == 1


@figure
def unit_value(v: Valuation) -> Amount:
    """A unit's value at today's tuition: the average, if they differ."""
    return _cents(_units(v).average_value)


@figure
def value_of_units(v: Valuation) -> Amount:
    """The value of all the units outstanding at today's tuition, before any floor or cap."""
    return money(_units(v).total_value)


@figure
def liability_per_unit(v: Valuation) -> Amount:
    """The liability divided by the units outstanding."""
    return _cents(_units(v).liability_per_unit)


@figure
def assets_per_unit(v: Valuation) -> Amount:
    """Total assets divided by the units outstanding."""
    return _cents(_units(v).assets_per_unit)


@fact
def units_are_followed(v: Valuation) -> bool:
    """Both years' censuses have ids and show use, so the units can be rolled forward."""
    return _units(v).roll_forward is not None


@figure
def units_sold(v: Valuation) -> Amount:
    """The number sold in the year, to new accounts and old."""
    return _movement(v, "sold")


@figure
def units_redeemed(v: Valuation) -> Amount:
    """The number used for tuition in the year."""
    return _movement(v, "redeemed")


@fact
def has_unit_price(v: Valuation) -> bool:
    """Pricing gives one price for a unit, whatever the child's age."""
    return bool(v.pricing and v.pricing.unit_prices)


@fact
def sells_at_one_price(v: Valuation) -> bool:
    """The plan charges that price at every age, and so has no price list by age."""
    return bool(v.pricing and v.pricing.has_one_price)


@fact
def has_several_unit_prices(v: Valuation) -> bool:
    """Units of more than one type are on sale, each at its own price."""
    return bool(v.pricing and len(v.pricing.unit_prices) > 1)


def _price(v: Valuation) -> UnitPrice:
    prices = v.pricing.unit_prices if v.pricing else {}
    return existing(next(iter(prices.values()), None), "the price of a unit", "none is set")


@figure
def unit_price(v: Valuation) -> Amount:
    """That price, for the first contract type on sale."""
    return _cents(_price(v).price)


@figure
def unit_cost(v: Valuation) -> Amount:
    """The expected cost of that unit's benefits, before expenses and any reserve."""
    return _cents(_price(v).cost)


@fact
def price_amortizes(v: Valuation) -> bool:
    """The price of a unit carries a charge toward a deficit."""
    return _price(v).amortization > 0


@figure
def unit_amortization(v: Valuation) -> Amount:
    """That charge."""
    claim(price_amortizes(v), "a charge toward a deficit", "the price now has none")
    return _cents(_price(v).amortization)
