"""The assumptions, the contract terms and the estimated inputs."""

import re

from valuation_core.exhibits.catalog.common import sentence_case, text_table
from valuation_core.exhibits.catalog.descriptions import (
    LABELS,
    assumption_label,
    described,
    growth_in_words,
    not_assumed,
    rates_in_words,
)
from valuation_core.exhibits.catalog.rules import (
    benefit_rules,
    formula_in_words,
    is_tuition,
    types_in_words,
)
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE, Format
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import Text, academic_year
from valuation_core.inputs.params.assumptions import Outcome
from valuation_core.studies.valuation import Valuation


def assumed_return(v: Valuation) -> Text:
    """The return assumption, as a phrase."""
    return rates_in_words(v.assumptions.investment_return)


def assumed_growth(v: Valuation) -> Text:
    """The tuition assumption, as a phrase."""
    return growth_in_words(v.case)


def assumption_table(v: Valuation) -> Table:
    """Every assumption that plays a part, with who set it and why."""
    table = TableBuilder([Column("Assumption"), Column("Basis"), Column("Set by")])
    for name in LABELS:
        if basis := described(v.case, name):
            source = v.params.sources.get(name)
            text = f"{basis} {source.rationale if source else ''}".strip()
            setter = source.set_by if source and source.set_by else "the actuary"
            label = assumption_label(v.case, name)
            table.line(label, text, sentence_case(setter.removeprefix("the ")))
    if absent := not_assumed(v.case):
        table.line("Not assumed", absent, None if v.params.illustrates else "Actuary")
    for heading, text in benefit_rules(v.case).items():
        table.line(heading, text, "Contract terms")
    return table.table("assumption-table", "Assumptions")


def payout_values(v: Valuation) -> Table:
    """What a year of each kind of contract is worth."""
    columns = [Column("Benefit"), Column("Grows with"), Column("Value of a year", DOLLARS)]
    paid = v.case.tuition | v.case.tuition_paid
    if held_down := paid != v.case.tuition:
        columns[2:] = [Column("Charged for a year", DOLLARS), Column("Paid under the cap", DOLLARS)]
    table = TableBuilder(columns)
    for name, payout in v.plan.payouts.items():
        index = v.plan.tuition_indexes[payout.index]
        table.line(payout.label, index, v.case.tuition[name], *[paid[name]] * held_down)
    year = academic_year(v.case.calendar.academic_year + 1)
    return table.table("payout-values", f"Value of each benefit for {year}")


def cancellation_rates(v: Valuation) -> Table | None:
    """Rates by years since purchase and payment plan."""
    if not (rates := v.assumptions.cancellation_rates):
        return None
    plans, years = v.plan.payment_plans, max(map(len, rates.values()))
    columns = (Column(plans[code].label, RATE) for code in rates)
    table = TableBuilder([Column("Years since purchase"), *columns])
    for year in range(years):
        label = f"{year} or more" if year == years - 1 else str(year)
        table.line(label, *(row[min(year, len(row) - 1)] for row in rates.values()))
    return table.table("cancellation-rates", "Yearly rates of cancellation before entrance")


def start_rates(v: Valuation) -> Table | None:
    """When contracts of each size begin to be used."""
    if not (bands := v.assumptions.utilization.start_rates):
        return None
    limits = [band.up_to_years for band in bands[:-1]]
    last, group = (f"Over {limits[-1]:g}", "Years bought") if limits else ("Share", "")
    headings = [*(f"Up to {limit:g}" for limit in limits), last]
    are_whole = all(round(x, 2) == round(x, 6) for band in bands for x in band.rates)
    columns = (Column(x, Format("percent") if are_whole else RATE, group) for x in headings)
    table = TableBuilder([Column("Years after entrance"), *columns])
    rows = [
        table.line(str(year), *(b.rates[year] if year < len(b.rates) else None for b in bands))
        for year in range(max(len(band.rates) for band in bands))
    ]
    table.total("Total", adds=rows)
    title = f"Starting rates: the share of {v.plan.contract_noun}s that begin to be used"
    return table.table("start-rates", title)


def outcomes(v: Valuation) -> Table | None:
    """Where students go, and what the contract then pays."""
    if not v.assumptions.outcomes:
        return None
    mixes: dict[tuple[Outcome, ...], list[str]] = {}
    for code in v.plan.contract_types:
        mixes.setdefault(v.assumptions.outcomes_of(code), []).append(code)
    pays = Column(f"The {v.plan.contract_noun} pays")
    table = TableBuilder([Column("Outcome"), pays, Column("Share", PERCENT)])
    for mix, codes in mixes.items():
        if len(mixes) > 1:
            table.heading(types_in_words(v.plan, codes))
        rows = [table.line(each.label, _benefit(v, each, codes), each.share) for each in mix]
        table.total("Total", adds=rows)
    several = len(v.assumptions.outcomes) > 1
    return table.table("outcomes", "Benefits by choice of school" if several else "The benefit")


def _benefit(v: Valuation, outcome: Outcome, types: list[str]) -> str:
    formula, kinds = outcome.formula, v.plan.contract_types
    payouts = {name for code in types for name in (*kinds[code].years, *v.terms.of(code).also_pays)}
    text = formula_in_words(v.plan, formula)
    if not any(is_tuition(v.plan, name) for name in payouts):
        text = re.sub(r"(?<!level of )\btuition\b", "the charge", text)
    text, loaded = sentence_case(text), any(map(v.assumptions.bias_load.get, payouts))
    if loaded and any(amount.is_plain_tuition for amount in formula.amounts):
        text += "; tuition carries its bias load" if formula.amounts[1:] else ", with its bias load"
    return text


def provisions(v: Valuation) -> Table:
    """The program description."""
    types = "; ".join(kind.full_label for kind in v.plan.contract_types.values())
    rows = [*(v.plan.provisions or {"Contracts": f"{types}."} | benefit_rules(v.case)).items()]
    if v.plan.guarantee:
        rows.append(("Backing", v.plan.guarantee))
    return text_table("provisions", "Main provisions", ("Provision", "Summary"), rows)


def estimated_inputs(v: Valuation) -> Table | None:
    """The quantities that were not available, and how each was estimated."""
    if not v.params.estimated_inputs:
        return None
    rows = ((x.label, x.value, x.basis) for x in v.params.estimated_inputs)
    return text_table("estimated-inputs", "Estimated inputs", ("Input", "Estimate", "Basis"), rows)
