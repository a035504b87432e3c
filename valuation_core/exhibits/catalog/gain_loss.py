"""Why the surplus moved."""

from valuation_core.exhibits.catalog.common import SURPLUS, chart_money, date_in, needed, series
from valuation_core.exhibits.catalog.descriptions import assumption_label, described
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, RATE
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import (
    Text,
    gain_or_loss,
    listed,
    millions,
    moved,
    rate,
    surplus_or_deficit,
)
from valuation_core.inputs.params.assets import FLOW_LABELS, FlowKind
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.gain_loss.expected_year import Values
from valuation_core.studies.valuation import Valuation

_SOURCES = {
    "new_sales": "New contracts",
    "investment": "Investment return",
    "tuition": "Tuition increases",
    "behavior": "Participant behavior",
    "expenses": "Expenses and fees",
    "outside_contributions": "Outside contributions",
    "plan_changes": "Plan changes",
}
_TERMS = {
    "refund": "What unused units pay",
    "value_frozen_after_years": "Years after entrance at which value is frozen",
    "closes": "Fiscal year of closure",
    "part_terms_carry_over": "Part terms carry over",
}


def _analysis(v: Valuation) -> GainLoss:
    return needed(v, v.gain_loss, "prior")


def _sources(v: Valuation) -> dict[str, Values]:
    """Each source by its label, with the residual last."""
    analysis = _analysis(v)
    lines = {label: analysis.lines[key] for key, label in _SOURCES.items() if key in analysis.lines}
    for change in analysis.changes:
        label = assumption_label(v.case, change.name, change.index)
        lines[f"Assumed {label[0].lower()}{label[1:]}"] = analysis.lines[
            f"assumptions.{change.key}"
        ]
    lines |= {f"{label}, as reported": Values(assets=x) for label, x in analysis.reported.items()}
    return lines | {_other(analysis): analysis.other}


def _earlier(v: Valuation) -> str:
    return "Last year" if v.prior else "At sale"


def _other(analysis: GainLoss) -> str:
    if "behavior" in analysis.lines:
        return "Unexplained"
    another_model = analysis.described and not analysis.described.first_year
    return "Other, with model differences" if another_model else "Other experience"


def _notes(v: Valuation) -> list[str]:
    analysis, assets = _analysis(v), v.params.assets
    changes = "An “assumed” line is the effect of changing that assumption." * bool(
        analysis.changes
    )
    terms = "We know of no plan change." * ("plan_changes" not in analysis.lines)
    notes = [" ".join(filter(None, ["A gain is positive.", changes, terms]))]
    if "investment" in analysis.lines and "investment_income" not in assets.flows:
        notes.append("The investment line applies the reported return to the opening assets alone.")
    if analysis.reported:
        notes.append("Lines marked as reported need data that we do not hold, and are not our own.")
    return notes


def gain_loss_summary(v: Valuation) -> Table:
    """From last year's surplus to this year's."""
    analysis = _analysis(v)
    table = TableBuilder([Column(""), Column(SURPLUS, DOLLARS)])
    start = [table.line(f"At {date_in(v, v.year - 1)}", analysis.opening.surplus)]
    if analysis.restatement.surplus:
        start.append(table.line("Restatement of opening assets", analysis.restatement.surplus))
    start.append(
        table.line(f"Interest at {rate(analysis.assumed_return)}", analysis.interest.surplus)
    )
    expected = table.total("Expected", analysis.expected.surplus, adds=start, style="subtotal")
    lines = [table.line(label, x.surplus, style="detail") for label, x in _sources(v).items()]
    gain = table.total("Gain (loss) for the year", analysis.total, adds=lines, style="subtotal")
    table.total(f"At {date_in(v, v.year)}", v.surplus, adds=[expected, gain])
    return table.table("gain-loss-summary", "Change in the surplus or deficit", *_notes(v))


def gain_loss_detail(v: Valuation) -> Table | None:
    """The same change, followed through the liability, contract payments and assets."""
    if not (analysis := _analysis(v)).detailed:
        return None
    columns = [Column(name, DOLLARS) for name in ("Liability", "Contract payments", "Assets")]
    table = TableBuilder([Column(""), *columns, Column(SURPLUS, DOLLARS, adds=(2, 3), less=(1,))])

    def cells(x: Values) -> tuple[float, ...]:
        return x.liability, x.pv_contract_payments, x.assets, x.surplus

    steps = {
        f"At {date_in(v, v.year - 1)}": analysis.opening,
        **({"Restatement": analysis.restatement} if analysis.restatement.assets else {}),
        "Expected contract payments": analysis.expected_receipts,
        "Expected benefits and expenses": analysis.expected_payments,
        f"Interest at {rate(analysis.assumed_return)}": analysis.interest,
    }
    start = [table.line(label, *cells(x)) for label, x in steps.items()]
    expected = table.total("Expected", *cells(analysis.expected), adds=start, style="subtotal")
    lines = [table.line(label, *cells(x), style="detail") for label, x in _sources(v).items()]
    change = table.total("Total change", adds=lines, style="subtotal")
    table.total(f"At {date_in(v, v.year)}", *cells(Values.of(v.result)), adds=[expected, change])
    return table.table(
        "gain-loss-detail",
        "Change in each part of the valuation",
        "The surplus is assets plus the value of future contract payments, less the liability.",
    )


def gain_loss_chart(v: Valuation) -> Chart:
    """The waterfall."""
    analysis, (money, unit) = _analysis(v), chart_money(v)
    steps = {
        "Restatement": analysis.restatement.surplus,
        "Interest": analysis.interest.surplus,
        **{label: analysis.gain(key) for key, label in _SOURCES.items()},
        "Assumption changes": analysis.gain("assumptions"),
        "As reported": sum(analysis.reported.values()),
        _other(analysis): analysis.other.surplus,
    }
    steps = {label: gain for label, gain in steps.items() if abs(gain) >= 0.5}
    before, after = analysis.opening.surplus, v.surplus
    was, now = surplus_or_deficit(before), surplus_or_deficit(after)
    title = f"The {now} {moved(abs(before), abs(after), millions)}"
    if was != now:
        title = f"A {was} of {millions(abs(before))} became a {now} of {millions(abs(after))}"
    return Chart(
        "gain-loss-chart",
        title,
        "waterfall",
        (str(v.year - 1), *steps, str(v.year)),
        (series(SURPLUS, [analysis.opening.surplus, *steps.values(), v.surplus]),),
        money,
        " ".join(
            f"{label}: a {gain_or_loss(x)} of {millions(abs(x))}." for label, x in steps.items()
        ),
        unit=f"{SURPLUS}, {unit}",
    )


def main_sources(v: Valuation) -> Text:
    """The three largest gains and losses, as a phrase."""
    analysis = _analysis(v)
    # An overdrawn fund gains by being charged less interest than assumed.
    returns = (
        "above"
        if (analysis.gain("investment") > 0) == (analysis.asset_year.opening >= 0)
        else "below"
    )
    increases = "less" if analysis.gain("tuition") > 0 else "more"
    names = {key: label.lower() for key, label in _SOURCES.items()} | {
        "investment": f"returns {returns} those assumed",
        "tuition": f"tuition rising {increases} than assumed",
        "assumptions": "changes of assumption",
    }
    gains = {name: analysis.gain(key) for key, name in names.items()}
    gains |= {label.lower(): gain for label, gain in analysis.reported.items()}
    model = " (our different model among them)" if v.params.prior and v.prior else ""
    gains[f"other causes{model}"] = analysis.other.surplus
    largest = sorted(gains.items(), key=lambda pair: -abs(pair[1]))[:3]
    phrases = [
        f"a {gain_or_loss(gain)} of {millions(abs(gain))} from {label}"
        for label, gain in largest
        if abs(gain) >= 0.5
    ]
    return listed(phrases or ["no gain or loss from any source"])


def tuition_experience(v: Valuation) -> Table:
    """Last year's tuition increases against those assumed."""
    last = _analysis(v).last
    columns = [Column(_earlier(v), DOLLARS, "Tuition"), Column("This year", DOLLARS, "Tuition")]
    columns += [Column("Actual", RATE, "Increase"), Column("Assumed", RATE, "Increase")]
    table = TableBuilder([Column(""), *columns])
    for name, payout in v.plan.payouts.items():
        if before := last.tuition.get(name):
            now, expected = v.case.tuition[name], _analysis(v).last_basis.tuition[name]
            table.line(payout.label, before, now, now / before - 1, expected / before - 1)
    derived = v.params.prior and v.params.prior.tuition_increase
    note = "The earlier tuition is worked back from the reported increase." if derived else ""
    return table.table("tuition-experience", "Actual and assumed tuition increases", note)


def payment_experience(v: Valuation) -> Table | None:
    """The year's cash flows against those that last year's valuation projected."""
    analysis = _analysis(v)
    if not (analysis.detailed and v.params.assets.flows and analysis.expected_payments.assets):
        return None
    actual = analysis.asset_year.flows
    paid: tuple[FlowKind, ...] = ("tuition", "refunds", "expenses")
    if expected := analysis.last.expected:
        pairs = {FLOW_LABELS[kind]: (-actual[kind], -expected.flows[kind].amount) for kind in paid}
    else:
        total = -sum(actual[kind] for kind in paid)
        pairs = {"Tuition, refunds and expenses": (total, -analysis.expected_payments.assets)}
    pairs["Contract payments received"] = (
        actual["contract_payments"],
        analysis.expected_receipts.assets,
    )
    difference = Column("Difference", DOLLARS, adds=(1,), less=(2,))
    table = TableBuilder(
        [Column(""), Column("Actual", DOLLARS), Column("Expected", DOLLARS), difference]
    )
    for label, (happened, projected) in pairs.items():
        table.line(label, happened, projected, happened - projected)
    note = "Actual contract payments include those on new contracts." * (
        "new_sales" in analysis.lines
    )
    return table.table(
        "payment-experience", f"Actual and expected payments in fiscal {v.year}", note
    )


def changed_assumptions(v: Valuation) -> Table | None:
    """Each assumption that differs from last year's, and what the change was worth."""
    if not (analysis := _analysis(v)).changes:
        return None
    headings = ("Assumption", _earlier(v), "This year")
    table = TableBuilder([*map(Column, headings), Column("Gain (loss)", DOLLARS)])
    rows = [
        table.line(
            assumption_label(v.case, change.name, change.index),
            *(
                described(case, change.name, change.index).removesuffix(".") or "None"
                for case in (analysis.last_basis, v.case)
            ),
            analysis.lines[f"assumptions.{change.key}"].surplus,
        )
        for change in analysis.changes
    ]
    table.total("Total", adds=rows)
    note = "Each change is measured after those above it." if len(rows) > 1 else ""
    more = "Any that we cannot revalue is among the gains as reported." * bool(analysis.reported)
    return table.table("changed-assumptions", "Changes of assumption", note, more)


def amendments(v: Valuation) -> Table | None:
    """Each contract term that differs from last year's."""
    before, after = _analysis(v).last.terms, v.terms
    table = TableBuilder([Column("Term"), Column("Last year"), Column("This year")])
    for name, label in _TERMS.items():
        if (old := getattr(before, name)) != (new := getattr(after, name)):
            table.line(label, *(_term_in_words(value) for value in (old, new)))
    return table.table("amendments", "Amendments to the contract terms") if table.rows else None


def _term_in_words(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return "Never" if value is None else str(value).replace("_", " ").capitalize()
