"""The experience study's tables. They hold sums only, and never a contract's id."""

from collections.abc import Iterator
from typing import Any

from valuation_core.exhibits.formats import CENTS, COUNT, DECIMAL, DOLLARS, PERCENT, RATE, Format
from valuation_core.exhibits.table import Cell, Column, Figure, Table, TableBuilder
from valuation_core.exhibits.words import dollars, listed, number, percent, rate
from valuation_core.studies.experience.finding import Finding, Line
from valuation_core.studies.valuation import Valuation

_WHOLE_PERCENT = Format("percent")
_AGAINST = "Actual over expected"
_WEIGHT = "Weight is how far a proposal relies on this experience, which is its credibility."
_VERDICTS = {
    "above": "Above",
    "below": "Below",
    "within": "Within chance",
    "unknown": "Cannot tell",
}
_YEARS = {
    "duration": "Years since purchase",
    "years_from_entrance": "Years from entrance",
    "years_since_start": "Years since starting",
    "fiscal_year": "Fiscal year",
}
# The formats of actual, expected, the ratio and a rate.
FORMATS = {
    "cancellations": (COUNT, DECIMAL, _WHOLE_PERCENT, RATE),
    "starts": (COUNT, DECIMAL, _WHOLE_PERCENT, PERCENT),
    "pace": (COUNT, COUNT, PERCENT, Format("number", 2)),
    "refunds": (COUNT, DECIMAL, _WHOLE_PERCENT, RATE),
    "bias_load": (DOLLARS, DOLLARS, PERCENT, CENTS),
    "expenses": (DOLLARS, DOLLARS, PERCENT, CENTS),
}


def study_tables(v: Valuation) -> list[Table]:
    """All that apply, in the order of the report."""
    makers = (
        study_summary, study_data, study_cancellations, study_refunds, study_refunds_paid,
        study_starts, study_pace, study_bias_load, study_expenses, study_economy, study_proposals,
    )  # fmt: skip
    return [table for make in makers if (table := make(v))]


def study_summary(v: Valuation) -> Table:
    """Each assumption's actual against expected."""
    ratios = (Column(x, PERCENT, _AGAINST) for x in ("Ratio", "From", "To"))
    amounts = (Column("Actual", COUNT), Column("Expected", COUNT))
    table = TableBuilder([Column("Assumption"), *amounts, *ratios, Column("Finding")])
    for key, finding in v.study.findings.items():
        line, (actual, expected, ratio, _) = finding.total, FORMATS[key]
        if not line.exposure:
            table.line(finding.label, *[None] * 5, "No data")
            continue
        label = finding.label + f" ({v.plan.unit.name})" * (key == "pace")
        totals = Figure(line.actual, actual), Figure(line.expected, expected)
        is_nothing = not (line.actual or line.expected or line.is_clouded)
        verdict = "None, as assumed" if is_nothing else _VERDICTS[line.verdict]
        table.line(label, *totals, *_ratios(line, ratio), verdict)
    return table.table(
        "study-summary",
        f"Experience against the assumptions, {period(v)}",
        "Expected figures use the assumptions in force as each year began. From and To bound a 95% "
        "interval. A finding is above or below only if the expected figure lies outside it.",
    )


def study_data(v: Valuation) -> Table:
    """The contracts followed through each year, and those that vanished."""
    counts = [Column("Followed", COUNT), Column("Vanished", COUNT)]
    opening = Column("In force at start", COUNT, adds=(1, 2))
    table = TableBuilder([Column("Fiscal year"), *counts, opening, Column("Assumptions")])
    for x in v.study.coverage:
        basis = f"{x.fiscal_year - 1} valuation, {'as' if x.basis == 'issued' else 'not'} issued"
        table.line(str(x.fiscal_year), x.followed, x.vanished, x.followed + x.vanished, basis)
    if len(table.rows) > 1:
        table.total("Total", adds=range(len(table.rows)))
    return table.table(
        "study-data",
        "Contracts studied",
        "One that vanished is not in the next census, or has no id. It is left out of every rate, "
        "and is not taken as canceled.",
        *v.study.notes,
    )


def study_cancellations(v: Valuation) -> Table | None:
    """By payment plan and years since purchase."""
    forfeits = "Forfeitures are included." * bool(v.assumptions.forfeiture_rate)
    shared = (
        "A row with little weight follows the total, so its proposal may pass its own actual rate."
    ) * bool(v.study.findings["cancellations"].changes)
    exposure = "Exposure is contracts not yet at entrance."
    return _detail(v, "cancellations", exposure, forfeits, shared)


def study_starts(v: Valuation) -> Table | None:
    """By contract size and years from entrance."""
    return _detail(v, "starts", "Exposure is unused contracts at or past entrance.")


def study_pace(v: Valuation) -> Table | None:
    """Units drawn, by years since starting."""
    return _detail(
        v,
        "pace",
        f"Exposure is contracts in use, and the amounts and rates are {v.plan.unit.name} drawn. "
        "A start before the first census is dated from the use on record.",
        "A balance may be less than a year's use, so the proposed rate can be below the pace."
        * bool(v.study.findings["pace"].changes),
    )


def study_refunds(v: Valuation) -> Table | None:
    """Refunds after entrance, by years since."""
    return _detail(v, "refunds", "Exposure is contracts at or past entrance, or already in use.")


def study_bias_load(v: Valuation) -> Table | None:
    """Tuition paid, against the payout for the units that were drawn."""
    note = f"Exposure is {v.plan.unit.name} drawn, and a rate is the tuition for each."
    return _detail(v, "bias_load", note)


def study_expenses(v: Valuation) -> Table | None:
    """The cost for each contract."""
    note = "Exposure is contracts in force, and a rate is the cost of each, at that year's prices."
    return _detail(v, "expenses", note)


def _detail(v: Valuation, key: str, *notes: str) -> Table | None:
    finding, (actual, expected, ratio, style) = v.study.findings[key], FORMATS[key]
    if not finding.total.exposure:
        return None
    rates = {"Actual": "actual_rate", "Assumed": "current_rate", "Proposed": "proposed_rate"}
    if finding.total.proposed_rate is None:
        del rates["Proposed"]
    has_interval = finding.total.observed.limits is not None
    ratios = ("Ratio", "From", "To")[: 3 if has_interval else 1]
    ratios = ratios if finding.total.ratio is not None else ()
    table = TableBuilder(
        [
            Column(_YEARS[finding.by[1]]),
            Column("Exposure", COUNT),
            Column("Actual", actual),
            Column("Expected", expected),
            *(Column(name, ratio, _AGAINST) for name in ratios),
            *[Column("Weight", _WHOLE_PERCENT)] * has_interval,
            *(Column(name, style, "Rate") for name in rates),
        ]
    )

    def cells(line: Line) -> tuple[Cell, ...]:
        figures, weight = line.figures(), line.credibility if line.observed.limits else None
        against = _ratios(line, ratio)[: len(ratios)]
        amounts = line.exposure, line.actual, line.expected
        return (
            *amounts,
            *against,
            *[weight] * has_interval,
            *(figures[name] for name in rates.values()),
        )

    rows, group, weights = [], None, [_WEIGHT] * has_interval
    for line in finding.pools:
        if finding.by[0] and line.group_label != group:
            table.heading((group := line.group_label) or "Payment plan not given")
        rows.append(table.line(line.pool, *cells(line), style="detail" if group else "line"))
    if len(rows) > 1:
        table.line("Total", *cells(finding.total), style="total")
    return table.table(
        f"study-{key.replace('_', '-')}",
        finding.label,
        " ".join([*filter(None, notes), "The assumed rate is today's.", *weights]),
        " ".join(finding.notes + finding.remarks),
    )


def _ratios(line: Line, style: Format) -> list[Cell]:
    figures = (line.figures()[name] for name in ("ratio", "ratio_low", "ratio_high"))
    return [None if x is None else Figure(x, style) for x in figures]


def study_refunds_paid(v: Valuation) -> Table | None:
    """Why the latest year's refunds were not those expected."""
    if not (paid := v.study.refunds_paid):
        return None
    table = TableBuilder(
        [
            Column(""),
            Column("Actual", COUNT, "Contracts"),
            Column("Expected", DECIMAL, "Contracts"),
            Column("Actual", DOLLARS, "Refunds"),
            Column("Expected", DOLLARS, "Refunds"),
            Column("Difference", DOLLARS, "Refunds", adds=(3,), less=(4,)),
        ]
    )
    parts = {
        "Canceled before entrance": paid.before_entrance,
        "Refunded after entrance": paid.after_entrance,
        "Not traced to a contract": paid.other,
    }
    rows = [
        table.line(label, x.contracts, x.expected_contracts, x.actual, x.expected, x.excess)
        for label, x in parts.items()
    ]
    table.total("Total", adds=rows)
    return table.table(
        "study-refunds-paid",
        f"Refunds in fiscal {paid.fiscal_year}, against those expected",
        "Each contract that left is priced under the plan's terms from its opening record, with "
        "any installments that were due in the year taken as paid. "
        "The total paid is from the asset statement.",
    )


def study_economy(v: Valuation) -> Table | None:
    """Return and tuition growth, year by year."""
    if not (history := v.study.history):
        return None
    difference = Column("Difference", RATE, adds=(1,), less=(2,))
    table = TableBuilder(
        [Column("Fiscal year"), Column("Actual", RATE), Column("Assumed", RATE), difference]
    )
    notes = []
    for record in history:
        table.heading(record.label)
        years = {str(year): rates for year, rates in record.years.items()}
        if len(years) > 1:
            years["Compound average"] = record.actual, record.assumed
        for label, (actual, assumed) in years.items():
            table.line(label, actual, assumed, actual - assumed, style="detail")
        if record.long_run:
            span = listed(dict.fromkeys(map(percent, record.long_run)), "to")
            notes.append(
                f"{record.label}: {span} a year over spans of five years or more, "
                f"against {rate(record.ultimate)} assumed for the long term."
            )
    return table.table(
        "study-economy",
        "Investment return and tuition growth",
        *notes,
        "So few years cannot support a long-term rate, and none is proposed.",
    )


def study_proposals(v: Valuation) -> Table | None:
    """What is proposed, and what adopting it would do."""
    if not (effects := v.study.effects):
        return None
    changes = (Column(name, DOLLARS, "Change in") for name in ("Liability", "Surplus"))
    table = TableBuilder([Column("Assumption"), Column("Proposal"), *changes])
    rows = []
    for key, finding in v.study.findings.items():
        if effect := effects.get(key):
            words = "; ".join(_in_words(v, finding))
            rows.append(table.line(finding.label, words, effect.liability, effect.surplus))
    whole = effects["all"]
    if len(rows) > 1:
        parts = [effects[key] for key in effects if key != "all"]
        liability, surplus = sum(x.liability for x in parts), sum(x.surplus for x in parts)
        rows.append(
            table.line("Interaction", None, whole.liability - liability, whole.surplus - surplus)
        )
        table.total("All together", None, whole.liability, whole.surplus, adds=rows)
    silent = [x for x in v.study.findings.values() if not x.changes]
    return table.table(
        "study-proposals",
        "Proposals, and the effect of adopting them",
        "The change in surplus also counts any change in the contract payments to come."
        + " Each line is for one proposal alone. Making them all also brings the interaction."
        * (len(rows) > 1),
        *_expenses_of_pace(v),
        *(f"Nothing is proposed for {x.label.lower()}. {' '.join(x.remarks)}" for x in silent),
    )


def _expenses_of_pace(v: Valuation) -> Iterator[str]:
    """They can outweigh the gain from paying later, and so turn the change's sign."""
    effect = v.study.effects.get("pace")
    if effect and effect.expenses > max(abs(effect.liability) / 10, 0.5):
        yield (
            f"The change for pace includes {dollars(effect.expenses)} of added expenses. That may "
            "be too much: at one pace for all, even a full-time student stays in the plan longer."
        )


def _in_words(v: Valuation, finding: Finding) -> Iterator[str]:
    """Each change, with what it replaces."""
    values: dict[str, Any] = {k: x for block in finding.changes.values() for k, x in block.items()}
    line, assumed = finding.total, v.assumptions
    if finding.key in ("cancellations", "starts") or "rates" in values:
        places = 1 if finding.key == "starts" else 2
        rates = line.proposed_rate or 0, line.sums["current"] / line.exposure
        new, old = (percent(x, places) for x in rates)
        yield f"New rates that average {new} a year, from {old}"
    elif finding.key == "pace":
        old_pace = assumed.utilization.units_drawn_per_year
        was = _units(old_pace) if old_pace else "full time"
        yield f"{_units(values['units_drawn_per_year'])} {v.plan.unit.name} a year, from {was}"
    elif finding.key == "refunds":
        yield f"{values['share_using']} used, from {rate(assumed.utilization.share_using)}"
        if "after_years" in values:
            yield f"the rest refunded in year {values['after_years']}"
    elif finding.key == "bias_load":
        for name, load in values.items():
            was = rate(assumed.bias_load.get(name, 0))
            yield f"{v.plan.payouts[name].label} bias load of {load}, from {was}"
    else:
        words = {"per_contract": "a contract", "per_paying_contract": "more if in use"}
        for name, cost in values.items():
            today = getattr(assumed.expenses, name)
            if name in words:
                yield f"{dollars(cost, 2)} {words[name]}, from {dollars(today, 2)}"
            else:
                yield f"{cost} of tuition, from {rate(today)}"


def _units(units: float) -> str:
    return f"{units:g}" if units < 1e3 else number(units)


def period(v: Valuation) -> str:
    """fiscal 2025; fiscal 2021 to 2025; fiscal 2021, 2024 and 2025"""
    years = v.study.fiscal_years
    if len(years) > 2 and years[-1] - years[0] < len(years):
        return f"fiscal {years[0]} to {years[-1]}"
    return f"fiscal {listed(map(str, years))}"
