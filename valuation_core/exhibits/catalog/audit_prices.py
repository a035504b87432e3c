"""An audit's review of what goes into a price: expenses, average tuition and bias."""

from valuation_core.exhibits.catalog.audit import audit_of
from valuation_core.exhibits.catalog.common import needed
from valuation_core.exhibits.catalog.pricing import example_contract, expenses_in_words
from valuation_core.exhibits.formats import CENTS, COUNT, DOLLARS, PERCENT, RATE
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import rate
from valuation_core.inputs.params.pricing import AGES
from valuation_core.studies.audit.study import NO_EXPENSES
from valuation_core.studies.valuation import Valuation


def expense_methods(v: Valuation) -> Table:
    """The same contracts priced under each way of recovering expenses."""
    audit = audit_of(v)
    prices, ages = needed(v, audit.expense_prices or None, "pricing"), audit.params.ages
    table = TableBuilder([Column(""), *(Column(method, DOLLARS) for method in prices)])
    table.heading("Lump-sum price, before any flat fee")
    for age in ages:
        table.line(AGES[age], *(by_age[age].before_fees for by_age in prices.values()))
    table.heading("Added for expenses")
    for age in ages:
        shares = (
            None if name == NO_EXPENSES else audit.expense_share(age, name) for name in prices
        )
        table.line(AGES[age], *shares, format=PERCENT)
    return table.table(
        "expense-methods",
        f"Expense methods compared, for {example_contract(v)}",
        *(f"{name}: {expenses_in_words(x)}." for name, x in audit.params.expense_methods.items()),
    )


def tuition_weights(v: Valuation) -> Several:
    """For each payout, its schools weighted by all students and by participants."""
    return Several(_weights(v, payout) for payout in audit_of(v).averages)


def _weights(v: Valuation, payout: str) -> Table:
    schools, averages = v.inputs.schools[payout], audit_of(v).averages[payout]
    years = len(schools.enrollment)
    groups = {"All students": (schools.enrollment.mean(axis=0), averages.all_students)}
    if schools.participants is not None and averages.participants is not None:
        groups["Participants"] = schools.participants, averages.participants
    parts = (("Number", COUNT), ("Weight", RATE), ("Share of average", CENTS))
    table = TableBuilder(
        [
            Column("School"),
            Column("Tuition and fees", DOLLARS),
            *(Column(heading, style, group) for group in groups for heading, style in parts),
        ]
    )
    columns = [
        column
        for counts, _ in groups.values()
        for column in (counts, counts / counts.sum(), counts / counts.sum() * schools.tuition)
    ]
    rows = [table.line(*row) for row in zip(schools.names, schools.tuition, *columns, strict=True)]
    totals = (x for counts, average in groups.values() for x in (counts.sum(), 1, average))
    table.total("Total", None, *totals, adds=rows)
    return table.table(
        f"weights-{payout.replace('_', '-')}",
        f"Weighted average tuition: {v.plan.payouts[payout].label}",
        f"The number of students is the average of {years} years." if years > 1 else "",
    )


def bias_loads(v: Valuation) -> Table:
    """The measured bias, beside the loads in use and those that it supports."""
    audit = audit_of(v)
    biases = audit.biases
    measured = biases.values()
    table = TableBuilder([Column(""), *(Column(v.plan.payouts[p].label, PERCENT) for p in biases)])
    table.line("Average tuition, participants", *(x.participants for x in measured), format=CENTS)
    table.line("Average tuition, as adopted", *(Figure(x.adopted, CENTS) for x in measured))
    table.line("Measured bias", *(x.bias for x in measured), style="subtotal")
    if v.pricing:
        table.heading("Load for pricing")
        table.line("In use", *(v.pricing.basis.assumptions.bias_load.get(p, 0) for p in biases))
        table.line("Supported by experience", *(x.pricing_load for x in measured))
    table.heading("Load for the valuation")
    table.line("In use", *(v.assumptions.bias_load.get(p, 0) for p in biases))
    table.line("Supported by experience", *(x.valuation_load for x in measured))
    share = audit.params.share_at_listed_schools
    return table.table(
        "bias-loads",
        "The bias load",
        "No credit is taken for a negative bias."
        + (f" The valuation load is {rate(share)} of the measured bias." if share < 1 else ""),
    )
