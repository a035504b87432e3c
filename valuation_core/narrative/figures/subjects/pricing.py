"""Prices of new contracts, late payments, schools' billing and future sales."""

from valuation_core.exhibits.catalog import pricing as in_words
from valuation_core.exhibits.words import (
    academic_year,
    counted,
    dollars,
    listed,
    number,
    position_in_words,
    rate,
    span_in_words,
)
from valuation_core.inputs.params.pricing import Delinquency
from valuation_core.model.result import HALF_A_CENT
from valuation_core.narrative.figures.naming import Amount, claim, existing, fact, figure, share
from valuation_core.studies.pricing.installments import Arrears
from valuation_core.studies.pricing.lump_sum import Price
from valuation_core.studies.pricing.sales import SalesEffect
from valuation_core.studies.pricing.study import Mismatch, Pricing
from valuation_core.studies.valuation import Valuation


def priced(v: Valuation) -> Pricing:
    return existing(v.pricing, "prices", "valuation.yaml has no `pricing` block")


def _ends(v: Valuation) -> tuple[Price, Price]:
    prices = priced(v).example
    return prices["newborn"], prices["grade_12"]


def _to_the_dollar(amount: float) -> Amount:
    return Amount.of(amount, dollars(amount), dollars(amount))


@fact
def has_pricing(v: Valuation) -> bool:
    """New contracts are priced."""
    return v.params.pricing is not None


@fact
def prints_pricing(v: Valuation) -> bool:
    """The report has the section on prices of new contracts."""
    return v.has_section("pricing")


@fact
def prices_illustrative(v: Valuation) -> bool:
    """The prices are examples, and have not been adopted."""
    return priced(v).params.illustrative


@figure
def unit_name(v: Valuation) -> str:
    """What a contract is measured in, such as credit hours."""
    return v.plan.unit.name


@figure
def example_contract(v: Valuation) -> str:
    """The contract that serves for examples of prices."""
    return in_words.contract_in_words(v, priced(v).types[0])


@figure
def newborn_price(v: Valuation) -> Amount:
    """The example contract's lump-sum price for a newborn."""
    return _to_the_dollar(_ends(v)[0].lump_sum)


@figure
def senior_price(v: Valuation) -> Amount:
    """The example contract's lump-sum price for a child in grade 12."""
    return _to_the_dollar(_ends(v)[1].lump_sum)


@figure
def pricing_year(v: Valuation) -> str:
    """The school year of the ages and grades in the price tables."""
    return academic_year(priced(v).basis.valuation.calendar.academic_year + 1)


@fact
def waiting_is_cheaper(v: Valuation) -> bool:
    """Before expenses and margins, a newborn's contract costs less than a senior's."""
    newborn, senior = _ends(v)
    return newborn.tuition < senior.tuition


@fact
def prices_have_margin(v: Valuation) -> bool:
    """Prices are above the expected cost."""
    return any(x.before_fees > x.cost + HALF_A_CENT for x in priced(v).example.values())


@fact
def prices_have_bias(v: Valuation) -> bool:
    """Prices include a bias load."""
    return any(x.bias_load > 0 for x in priced(v).example.values())


@fact
def has_implicit_margin(v: Valuation) -> bool:
    """Prices rest on cautious rates for the first years after purchase."""
    return priced(v).params.implicit_margin is not None


@figure
def implicit_margin(v: Valuation) -> str:
    """What the implicit margin adds to the expected cost, from least to most."""
    claim(has_implicit_margin(v), "an implicit margin", "prices have none")
    return span_in_words([x.implicit_margin / x.cost for x in priced(v).example.values()])


@fact
def price_dips_late(v: Valuation) -> bool:
    """The cost rises into grade 12, but the implicit margin shrinks and the price falls."""
    junior, senior = (priced(v).example[age] for age in ("grade_11", "grade_12"))
    shrinks = senior.implicit_margin < junior.implicit_margin
    return shrinks and senior.cost > junior.cost and senior.lump_sum < junior.lump_sum


def _ratios(v: Valuation) -> list[float]:
    return [x.total / x.cost for x in priced(v).example.values()]


@figure
def price_to_cost(v: Valuation) -> str:
    """The example contract's price as a share of its expected cost, across all ages."""
    return span_in_words(_ratios(v), 0)


@fact
def prices_below_target(v: Valuation) -> bool:
    """At every age, the ratio of price to cost is below the funding target."""
    return (
        v.params.has_benefits and v.policy is not None and max(_ratios(v)) < v.policy.policy.target
    )


@fact
def offers_installments(v: Valuation) -> bool:
    """Some contract can be bought by installments."""
    pricing = priced(v)
    prices = (x for by_age in pricing.prices.values() for x in by_age.values())
    return any(pricing.quote(price, *option) for price in prices for option in pricing.options)


@fact
def example_has_installments(v: Valuation) -> bool:
    """The example contract can be bought by installments."""
    pricing = priced(v)
    return any(
        pricing.quote(x, *option) for x in pricing.example.values() for option in pricing.options
    )


@figure
def installment_interest(v: Valuation) -> str:
    """The interest charged on installments."""
    interest = priced(v).params.installment_interest
    return "the assumed return" if interest is None else rate(interest)


def _late(v: Valuation) -> tuple[Arrears, Delinquency]:
    pricing, absent = priced(v), ("a late contract", "`pricing` has no `delinquency`")
    return existing(pricing.arrears, *absent), existing(pricing.params.delinquency, *absent)


@fact
def has_late_example(v: Valuation) -> bool:
    """The report shows the income lost on a contract that falls behind."""
    return priced(v).arrears is not None


@figure
def late_child(v: Valuation) -> str:
    """The child for whom the late contract was bought."""
    return in_words.child(_late(v)[0].price.age)


@figure
def late_payments(v: Valuation) -> str:
    """The installments that were paid before the contract fell behind."""
    late, example = _late(v)
    return f"{counted(example.payments_made, 'payment')} of {dollars(late.installment)}"


@figure
def late_wait(v: Valuation) -> str:
    """The time from purchase until the arrears are paid."""
    return counted(_late(v)[1].caught_up_month, "month")


@figure
def late_loss(v: Valuation) -> Amount:
    """The income lost on the late contract by college entrance."""
    return _to_the_dollar(_late(v)[0].lost_income)


@figure
def late_share(v: Valuation) -> Amount:
    """That loss as a share of the contract."""
    return share(_late(v)[0].share_lost)


@figure
def late_charge(v: Valuation) -> Amount:
    """The charge, paid with the arrears, that would make up the loss."""
    return _to_the_dollar(_late(v)[0].charge)


@figure
def late_units(v: Valuation) -> str:
    """The cut in the contract that would make up the loss."""
    return f"{number(_late(v)[0].units_forfeited, 1)} {v.plan.unit.name}"


@figure
def late_fee(v: Valuation) -> str:
    """What the plan now charges on the late contract."""
    fee = _late(v)[1].late_fee
    return dollars(fee) if fee else "nothing"


def _mismatch(v: Valuation) -> tuple[str, Mismatch]:
    found = priced(v).largest_mismatch
    return existing(found, "a difference in billing", "schools bill as prices assume")


@fact
def compares_billing(v: Valuation) -> bool:
    """The way that schools bill is compared with the way that prices count."""
    return bool(priced(v).mismatches)


@fact
def billed_more(v: Valuation) -> bool:
    """Schools' billing makes a contract cost more than its price assumes."""
    return _mismatch(v)[1].excess > 0


@fact
def billed_less(v: Valuation) -> bool:
    """Schools' billing makes a contract cost less than its price assumes."""
    return _mismatch(v)[1].excess < 0


@figure
def billed_contract(v: Valuation) -> str:
    """The contract for which the difference in billing is quoted."""
    return in_words.contract_in_words(v, _mismatch(v)[0])


@figure
def billing_excess(v: Valuation) -> Amount:
    """How much more a newborn's contract costs as schools bill it."""
    claim(billed_more(v), "a cost above the price", "as billed, the contract costs less")
    return share(_mismatch(v)[1].excess, 0)


@figure
def billing_saving(v: Valuation) -> Amount:
    """How much less a newborn's contract costs as schools bill it."""
    claim(billed_less(v), "a cost below the price", "as billed, the contract costs more")
    return share(-_mismatch(v)[1].excess, 0)


def _sales(v: Valuation) -> SalesEffect:
    effects = existing(priced(v).sales, "future sales", "none is projected")
    return max(effects, key=lambda x: x.contracts)


@fact
def projects_sales(v: Valuation) -> bool:
    """The effect of future sales is projected."""
    return priced(v).sales is not None


@figure
def sales_volume(v: Valuation) -> str:
    """The largest number of contracts a year that is projected."""
    return counted(_sales(v).contracts, "contract")


@figure
def sales_end(v: Valuation) -> int:
    """The fiscal year of the last projected sale."""
    _sales(v)
    return priced(v).sales_end


@figure
def sales_position(v: Valuation) -> str:
    """The surplus or deficit at the end of that year, with the most sales."""
    return position_in_words(_sales(v).surplus(sales_end(v)))


@figure
def no_sales_position(v: Valuation) -> str:
    """The surplus or deficit at the end of that year, with no sales."""
    year, effects = sales_end(v), priced(v).sales or []
    return position_in_words(effects[0].surplus(year))


def _years_below(v: Valuation) -> list[int]:
    return _sales(v).years_below(v.policy.policy.target, sales_end(v)) if v.policy else []


@fact
def sales_miss_target(v: Valuation) -> bool:
    """With the most sales, the funded ratio is below its target in some year."""
    return bool(_years_below(v))


@figure
def sales_low_years(v: Valuation) -> str:
    """The fiscal years in which it is."""
    years = existing(_years_below(v) or None, "years below the target", "there is none")
    unbroken = len(years) > 2 and years[-1] - years[0] == len(years) - 1
    return f"{years[0]} through {years[-1]}" if unbroken else listed(map(str, years))
