"""Prices of new contracts, and how they are built up."""

from itertools import groupby

from valuation_core.exhibits.catalog.common import needed, sentence_case, text_table
from valuation_core.exhibits.catalog.rules import loads_in_words, payout_in_words
from valuation_core.exhibits.formats import DOLLARS, YEAR
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import (
    Text,
    counted,
    dollars,
    listed,
    long_date,
    number,
    percent,
    rate,
)
from valuation_core.inputs.params.pricing import AGES, ExpenseMethod
from valuation_core.studies.pricing.contracts import units_in
from valuation_core.studies.pricing.lump_sum import STEPS
from valuation_core.studies.pricing.study import Pricing
from valuation_core.studies.valuation import Valuation

_STEP_LABELS = {
    "tuition": "Tuition",
    "bias_load": "Bias load",
    "expenses": "Expenses",
    "implicit_margin": "Implicit margin",
    "claims_reserve": "Claims reserve",
    "risk_premium": "Risk premium",
    "fees": "Flat fees",
}
_TYPES_IN_A_TABLE = 7


def pricing_of(v: Valuation) -> Pricing:
    """`v.pricing`, for a section that cannot do without it."""
    return needed(v, v.pricing, "pricing")


def titled(v: Valuation, title: str) -> str:
    if not pricing_of(v).params.illustrative:
        return title
    return f"{title} ({'as rebuilt' if v.params.audit else 'illustrative'})"


def example_contract(v: Valuation) -> Text:
    """The contract type that serves for examples."""
    return contract_in_words(v, pricing_of(v).types[0])


def contract_in_words(v: Valuation, contract_type: str) -> Text:
    """four years of university tuition"""
    years = v.plan.contract_types[contract_type].years
    parts = [f"{_years(n)} of {payout_in_words(v.plan, name)}" for name, n in years.items()]
    if all(part.endswith(" tuition") for part in parts):
        parts[:-1] = (part.removesuffix(" tuition") for part in parts[:-1])
    fees = [payout_in_words(v.plan, name) for name in v.terms.of(contract_type).also_pays]
    return Text(listed(parts) + (f" with {listed(fees)}" if fees else ""))


def _years(years: float) -> str:
    return counted(years, "year") if years % 1 == 0 else f"{years:g} years"


def child(age: str) -> Text:
    """a newborn; a child of 3; a child in grade 5"""
    label = AGES[age].lower()
    if age == "newborn":
        return Text("a newborn")
    return Text(f"a child of {age[-1]}" if age.startswith("age") else f"a child in {label}")


def select_in_words(rates: tuple[float, ...]) -> Text:
    """10% for six years and 4% after that"""
    *runs, (last, _) = [(x, len(list(run))) for x, run in groupby(rates)]
    parts = [f"{rate(x)} for {counted(years, 'year')}" for x, years in runs]
    return listed([*parts, f"{rate(last)} {'after that' if runs else 'throughout'}"])


def expenses_in_words(method: ExpenseMethod) -> Text:
    """a load of 5% on tuition and $2 on each installment"""
    parts = {
        f"a load of {rate(method.load)} on tuition": method.load,
        f"a discount rate lower by {_points(method.return_reduction)}": method.return_reduction,
        f"{_fee(method.fee_per_year)} for each year until college": method.fee_per_year,
        f"{_fee(method.fee_per_installment)} on each installment": method.fee_per_installment,
    }
    return listed([words for words, given in parts.items() if given] or ["nothing"])


def _points(change: float) -> str:
    return f"{rate(change)[:-1]} percentage point{'s' if change > 0.01 else ''}"


def _fee(amount: float) -> str:
    return dollars(amount, 2 if amount % 1 else 0)


def price_basis(v: Valuation) -> Table:
    """What each step of the price rests on."""
    pricing = pricing_of(v)
    params, assumed = pricing.params, pricing.basis.assumptions
    margins = []
    if margin := params.implicit_margin:
        if margin.investment_return:
            margins.append(f"A return of {select_in_words(margin.investment_return)}.")
        margins += [
            f"{v.plan.tuition_indexes[index]}: increases of {select_in_words(rates)}."
            for index, rates in margin.tuition_growth.items()
        ]
    expenses = "As in the valuation"
    if params.expenses:
        expenses = f"Recovered by {expenses_in_words(params.expenses)}"
    elif assumed.expenses.tuition_load:
        expenses += f", including its load of {rate(assumed.expenses.tuition_load)} on tuition"
    premium = loads_in_words(v.plan, pricing.basis.risk_premiums)
    if pricing.basis.risk_premiums:
        premium += f", as the funding policy sets for a funded ratio of {percent(v.funded_ratio)}"
    reserve = params.claims_reserve and f"{rate(params.claims_reserve)} of the steps above"
    bases = {
        "tuition": "The present value of the contract’s expected tuition and any refunds",
        "bias_load": loads_in_words(v.plan, assumed.bias_load),
        "expenses": expenses,
        "implicit_margin": " ".join(margins).removesuffix(".") or "None",
        "claims_reserve": reserve or "None",
        "risk_premium": premium,
    }
    rows = ((_STEP_LABELS[step], f"{basis}.") for step, basis in bases.items())
    return text_table("price-basis", titled(v, "The steps in a price"), ("Step", "Basis"), rows)


def price_steps(v: Valuation) -> Table:
    """The first contract type's price at each age, step by step."""
    pricing = pricing_of(v)
    prices = pricing.example.values()
    steps = [s for s in (*STEPS, "fees") if any(abs(getattr(x, s)) > 1e-6 for x in prices)]
    table = TableBuilder(
        [
            Column("Age or grade"),
            Column("Enters college", YEAR),
            *(Column(_STEP_LABELS[step], DOLLARS) for step in steps),
            Column(
                "Needed" if pricing.has_one_price else "Price",
                DOLLARS,
                adds=tuple(range(2, 2 + len(steps))),
            ),
        ]
    )
    for x in prices:
        table.line(AGES[x.age], x.entrance_year, *(getattr(x, step) for step in steps), x.total)
    title, note = f"How the price of {example_contract(v)} is built up", _as_of(pricing)
    if pricing.has_one_price:
        size = number(units_in(v.case, pricing.types[0]))
        title = f"What {size} {v.plan.unit.name} must bring in at each age"
        note = "These amounts are not prices, and leave out any charge toward a deficit."
    return table.table("price-steps", titled(v, title), note)


def _as_of(pricing: Pricing) -> str:
    return f"Prices are payable on {long_date(pricing.basis.case.date)}."


def lump_sum_prices(v: Valuation) -> Several:
    """Every contract type at every age."""
    pricing, tables = pricing_of(v), []
    for start in range(0, len(pricing.types), _TYPES_IN_A_TABLE):
        names = pricing.types[start : start + _TYPES_IN_A_TABLE]
        kinds = (v.plan.contract_types[name] for name in names)
        table = TableBuilder(
            [Column("Age or grade"), *(Column(kind.label, DOLLARS, kind.group) for kind in kinds)]
        )
        for age, label in AGES.items():
            table.line(label, *(pricing.prices[name][age].lump_sum for name in names))
        id, more = (f"prices-{start}", ", continued") if start else ("prices", "")
        tables.append(table.table(id, titled(v, f"Lump-sum prices{more}"), _as_of(pricing)))
    return Several(tables)


def installment_prices(v: Valuation) -> Several:
    """For each contract type, every payment plan at every age."""
    return _installments(v, pricing_of(v).types)


def example_installments(v: Valuation) -> Several:
    """The same for the first contract type alone."""
    return _installments(v, pricing_of(v).types[:1])


def _installments(v: Valuation, types: tuple[str, ...]) -> Several:
    pricing, tables = pricing_of(v), list[Table]()
    fee = pricing.basis.method.fee_per_installment
    notes = (
        "A blank means that the payment plan is not offered.",
        f"Each installment includes a fee of {_fee(fee)}." if fee else "",
    )
    for name in types:
        prices = pricing.prices[name]
        quoted = {x: [pricing.quote(p, *x) for p in prices.values()] for x in pricing.options}
        quoted = {option: quotes for option, quotes in quoted.items() if any(quotes)}
        table = TableBuilder([Column("Age or grade"), *(_option(v, *x) for x in quoted)])
        for age, *quotes in zip(prices, *quoted.values(), strict=True):
            if any(quotes):
                table.line(AGES[age], *quotes)
        if table.rows:
            id = f"installments-{name}" if tables else "installments"
            title = titled(v, f"Installments: {v.plan.contract_types[name].full_label}")
            tables.append(table.table(id, title, *notes))
    return Several(tables)


def _option(v: Valuation, plan: str, down_payment: float) -> Column:
    """A label such as "Monthly, 5 years" is set on two levels."""
    group, _, heading = v.plan.payment_plans[plan].label.rpartition(", ")
    after = [f"{dollars(down_payment)} down"] if down_payment else []
    return Column(sentence_case(heading), DOLLARS, ", ".join(filter(None, [group, *after])))
