"""Why the surplus moved."""

from collections.abc import Iterable
from dataclasses import replace

from valuation_core.exhibits.catalog.common import (
    SURPLUS,
    chart_money,
    date_in,
    needed,
    sentence_case,
    series,
    text_table,
)
from valuation_core.exhibits.catalog.descriptions import assumption_label, described
from valuation_core.exhibits.catalog.rules import amended_terms
from valuation_core.exhibits.catalog.simulation_changes import simulation_differences
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, RATE
from valuation_core.exhibits.table import Column, Table, TableBuilder
from valuation_core.exhibits.words import (
    Text,
    gain_in_words,
    listed,
    millions,
    moved,
    position_in_words,
    rate,
    surplus_or_deficit,
)
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.gain_loss.expected_year import Values
from valuation_core.studies.gain_loss.revaluation import AssumptionChange
from valuation_core.studies.valuation import Valuation

_SOURCES = {
    "new_sales": "New contracts",
    "investment": "Investment return",
    "tuition": "Tuition increases",
    "behavior": "Participant behavior",
    "expenses": "Expenses and fees",
    "outside_contributions": "Outside contributions",
    "receivables": "Other receivables",
    "resimulation": "Simulation drawn afresh",
    "asset_method": "Change of asset method",
    "plan_changes": "Plan changes",
    "model_change": "Change of model",
}
_APART = {
    "model_change": "the change of model",
    "new_sales": "the first year’s sales",
    "outside_contributions": "outside contributions",
}
_GAIN = "Gain (loss) for the year"
_VISIBLE = 0.02
"""The least step in the chart, as a share of the largest."""
_NOISE = 1e-5
"""A gain below this share of the liability is rounding, and is not narrated."""


def _analysis(v: Valuation) -> GainLoss:
    return needed(v, v.gain_loss, "prior")


def _label(v: Valuation, change: AssumptionChange) -> str:
    if change.name == "simulation":
        return "Simulation settings"
    return assumption_label(v.case, change.name, change.index)


def _names(v: Valuation) -> dict[str, str]:
    """Units added to an old account are sales, but not new contracts."""
    return _SOURCES | ({"new_sales": "New sales"} if v.plan.contract_noun == "account" else {})


def _apart(v: Valuation) -> dict[str, Values]:
    return {_names(v)[key]: _analysis(v).lines[key] for key in _analysis(v).apart}


def _measured(analysis: GainLoss) -> list[str]:
    return [key for key in _SOURCES if key in analysis.lines and key not in analysis.apart]


def _sources(v: Valuation) -> dict[str, Values]:
    """Each source of gain by its label, with the residual last."""
    analysis = _analysis(v)
    lines = {_names(v)[key]: analysis.lines[key] for key in _measured(analysis)}
    for change in analysis.changes:
        label = _label(v, change)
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
    return "Other, with model differences" if analysis.mixes_models else "Other experience"


def _notes(v: Valuation) -> list[str]:
    analysis, assets = _analysis(v), v.params.assets
    changes = " An “assumed” line is the effect of changing that assumption."
    notes = ["A gain is positive." + changes * bool(analysis.changes)]
    if analysis.apart:
        apart = listed(_APART[key] for key in analysis.apart)
        notes.append(f"The year’s gain or loss leaves out {apart}, shown with interest.")
    investment = analysis.lines.get("investment")
    if investment and abs(investment.liability) >= HALF_A_DOLLAR:
        notes.append("The investment line is net of what passed to accounts that follow the fund.")
    if investment and "investment_income" not in assets.flows:
        notes.append("The investment line applies the reported return to the opening assets alone.")
    if "receivables" in analysis.lines:
        notes.append("Other receivables are their change, less the interest assumed on them.")
    if "resimulation" in analysis.lines:
        notes.append("Interest on the liability is at last year’s equivalent return.")
    if analysis.reported:
        notes.append("Lines marked as reported need data that we do not hold, and are not our own.")
    return notes


def _opening(v: Valuation, with_payments: bool) -> dict[str, Values]:
    """The steps to the expected position. A plan's first year opens with its sales."""
    analysis = _analysis(v)
    steps = {
        "Restatement of opening assets": analysis.restatement,
        "Expected contract payments": analysis.expected_receipts * with_payments,
        "Expected benefits and expenses": analysis.expected_payments * with_payments,
        f"Interest at {rate(analysis.assumed_return)}": analysis.interest,
    }
    start = {} if analysis.first_year else {f"At {date_in(v, v.year - 1)}": analysis.opening}
    return start | {label: x for label, x in steps.items() if x != Values()} | _apart(v)


def gain_loss_summary(v: Valuation) -> Table:
    """From last year's surplus to this year's."""
    analysis = _analysis(v)
    table = TableBuilder([Column(""), Column(SURPLUS, DOLLARS)])
    start = [table.line(label, x.surplus) for label, x in _opening(v, False).items()]
    expected = table.total("Expected", analysis.expected_surplus, adds=start, style="subtotal")
    lines = [table.line(label, x.surplus, style="detail") for label, x in _sources(v).items()]
    gain = table.total(_GAIN, analysis.gain_for_year, adds=lines, style="subtotal")
    table.total(f"At {date_in(v, v.year)}", v.surplus, adds=[expected, gain])
    return table.table("gain-loss-summary", "Change in the surplus or deficit", *_notes(v))


def gain_loss_detail(v: Valuation) -> Table | None:
    """The same change, followed through the liability, contract payments and assets."""
    if not (analysis := _analysis(v)).detailed:
        return None
    every = [*_opening(v, True).values(), *_sources(v).values(), Values.of(v.result)]
    to_come = any(abs(x.pv_contract_payments) >= HALF_A_DOLLAR for x in every)
    names = ["Liability", *["Contract payments"] * to_come, "Assets"]
    surplus = Column(SURPLUS, DOLLARS, adds=(2, 3) if to_come else (2,), less=(1,))
    table = TableBuilder([Column(""), *(Column(name, DOLLARS) for name in names), surplus])

    def cells(x: Values) -> tuple[float, ...]:
        return x.liability, *[x.pv_contract_payments] * to_come, x.assets, x.surplus

    start = [table.line(label, *cells(x)) for label, x in _opening(v, True).items()]
    position = sum(_apart(v).values(), analysis.expected)
    expected = table.total("Expected", *cells(position), adds=start, style="subtotal")
    lines = [table.line(label, *cells(x), style="detail") for label, x in _sources(v).items()]
    change = table.total("Change from expected", adds=lines, style="subtotal")
    table.total(f"At {date_in(v, v.year)}", *cells(Values.of(v.result)), adds=[expected, change])
    return table.table(
        "gain-loss-detail",
        "Change in each part of the valuation",
        f"The surplus is assets{' plus the value of future contract payments,' * to_come} less "
        "the liability.",
    )


def gain_loss_chart(v: Valuation) -> Chart:
    """The waterfall."""
    analysis, (money, unit) = _analysis(v), chart_money(v)
    opening, apart = analysis.restated_opening, analysis.apart
    interest_on_model = apart.pop("model_change", 0) - (opening - analysis.opening.surplus)
    steps = {
        "Assets restated": analysis.restatement.surplus,
        "Interest": analysis.interest.surplus + interest_on_model,
        **{_names(v)[key]: amount for key, amount in apart.items()},
        **{_names(v)[key]: analysis.gain(key) for key in _measured(analysis)},
        "Assumption changes": analysis.gain("assumptions"),
    }
    for label, gain in analysis.reported.items():
        steps[label] = steps.get(label, 0) + gain
    # A step too small to see or to label joins the rest.
    digit = money.scale / 10**money.places
    least = max(digit / 20, _VISIBLE * max(map(abs, [*steps.values(), analysis.other.surplus])))
    small = [gain for gain in steps.values() if abs(gain) < least]
    steps = {label: gain for label, gain in steps.items() if abs(gain) >= least}
    if abs(rest := analysis.other.surplus + sum(small)) >= digit / 20:
        joined = abs(sum(small)) >= HALF_A_DOLLAR and not analysis.mixes_models
        steps["All other" if joined else _other(analysis)] = rest
    if any(digit / 20 <= abs(step) < digit / 2 for step in steps.values()):
        money = replace(money, places=money.places + 1)
    return Chart(
        "gain-loss-chart",
        _headline(analysis),
        "waterfall",
        (
            f"{v.year - 1}, restated" if analysis.model_change else str(v.year - 1),
            *steps,
            str(v.year),
        ),
        (series(SURPLUS, [opening, *steps.values(), v.surplus]),),
        money,
        " ".join(
            f"{label}: {'up' if x > 0 else 'down'} {millions(abs(x))}."
            for label, x in steps.items()
        ),
        unit=f"{SURPLUS}, {unit}",
        notes=(_restated_note(analysis),) if analysis.model_change else (),
    )


def _restated_note(analysis: GainLoss) -> str:
    reported = analysis.opening.surplus
    return (
        f"Last year’s {surplus_or_deficit(reported)} was reported as {millions(abs(reported))}. "
        "The first bar and the interest on it are restated to this year’s model."
    )


def _headline(analysis: GainLoss) -> str:
    before, after = analysis.restated_opening, analysis.result.surplus
    was, now = surplus_or_deficit(before), surplus_or_deficit(after)
    if analysis.first_year:
        return f"The first year ends with {position_in_words(after)}"
    title = f"the {now} {moved(abs(before), abs(after), millions)}"
    if was != now:
        title = f"{position_in_words(before)} became {position_in_words(after)}"
    return f"On one model, {title}" if analysis.model_change else sentence_case(title)


def main_sources(v: Valuation) -> Text:
    """The three largest gains and losses and the net of the rest, as a phrase."""
    analysis = _analysis(v)
    # An overdrawn fund gains by being charged less interest than assumed.
    earned = analysis.lines.get("investment", Values()).assets
    returns = "above" if (earned > 0) == (analysis.asset_year.opening >= 0) else "below"
    increases = "less" if analysis.gain("tuition") > 0 else "more"
    names = {key: label.lower() for key, label in _names(v).items()} | {
        "investment": f"returns {returns} those assumed",
        "tuition": f"tuition rising {increases} than assumed",
        "resimulation": "drawing the simulation afresh",
        "asset_method": "a change of asset method",
    }
    gains = {names[key]: analysis.gain(key) for key in _measured(analysis)}
    gains["changes of assumption"] = analysis.gain("assumptions")
    for label, gain in analysis.reported.items():
        gains[label.lower()] = gains.get(label.lower(), 0) + gain
    largest = dict(sorted(gains.items(), key=lambda pair: -abs(pair[1]))[:3])
    model = " (our different model among them)" * analysis.mixes_models
    largest[f"all other causes{model}"] = analysis.gain_for_year - sum(largest.values())
    least = max(HALF_A_DOLLAR, _NOISE * v.liability)
    phrases = [
        f"{gain_in_words(gain)} from {label}"
        for label, gain in largest.items()
        if abs(gain) >= least
    ]
    return listed(phrases or ["no gain or loss of any size from any source"])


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
    if not (payments := (analysis := _analysis(v)).payments):
        return None
    difference = Column("Difference", DOLLARS, adds=(1,), less=(2,))
    table = TableBuilder(
        [Column(""), Column("Actual", DOLLARS), Column("Expected", DOLLARS), difference]
    )
    for label, (happened, projected) in payments.items():
        table.line(label, happened, projected, happened - projected)
    note = "Last year’s valuation counted on no new sales." * bool(analysis.new_contract_payments)
    if v.plan.open and analysis.sold is None:
        note = f"Actual contract payments include any on {_names(v)['new_sales'].lower()}."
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
            _label(v, change),
            *_before_and_after(v, change),
            analysis.lines[f"assumptions.{change.key}"].surplus,
        )
        for change in analysis.changes
    ]
    table.total("Total", adds=rows)
    note = "Each change is measured after those above it." if len(rows) > 1 else ""
    more = "Any change whose effect we take as reported is left out, and is shown with the gains."
    return table.table(
        "changed-assumptions", "Changes of assumption", note, more * bool(analysis.reported)
    )


def _before_and_after(v: Valuation, change: AssumptionChange) -> Iterable[str]:
    if change.name == "simulation":
        return simulation_differences(change.before, change.after, v.year)
    return (
        described(case, change.name, change.index).removesuffix(".") or "None"
        for case in (_analysis(v).last_basis, v.case)
    )


def amendments(v: Valuation) -> Table | None:
    """Each contract term that differs from last year's."""
    terms = amended_terms(v.plan, _analysis(v).last.terms, v.terms)
    rows = [(label, sentence_case(old), sentence_case(new)) for label, old, new in terms]
    title, headings = "Amendments to the contract terms", ("Term", "Last year", "This year")
    return text_table("amendments", title, headings, rows) if rows else None
