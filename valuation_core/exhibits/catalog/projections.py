"""The fund year by year."""

import numpy as np

from valuation_core.arrays import Floats
from valuation_core.exhibits.catalog.common import SURPLUS, chart_money, needed, series
from valuation_core.exhibits.catalog.sensitivity import grid_of_rates, paid_in_words
from valuation_core.exhibits.chart import Chart
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE, YEAR
from valuation_core.exhibits.kinds import Several
from valuation_core.exhibits.table import Cell, Column, Table, TableBuilder
from valuation_core.exhibits.words import dollars, millions, percent, surplus_or_deficit
from valuation_core.model.grouping import padded
from valuation_core.model.result import HALF_A_CENT, Result
from valuation_core.studies.present_values import shortfall
from valuation_core.studies.risk.outlooks import Outlook
from valuation_core.studies.valuation import Valuation

_Columns = dict[Column, list[Cell]]


def _rate_columns(result: Result) -> _Columns:
    """The return and the tuition increases; indexes that move together share a column."""
    case, years = result.case, len(result.fiscal_years)
    first, labels = case.calendar.first_increase_year, case.plan.tuition_indexes
    growth = {labels[i]: case.assumptions.tuition_growth[i].over(first, years - 1) for i in labels}
    group = "Tuition increase"
    earned = "Return" if result.equivalent_return is None else "Equivalent return"
    if len({tuple(rates) for rates in growth.values()}) == 1:
        growth, group = {group: next(iter(growth.values()))}, ""
    columns: _Columns = {Column(earned, RATE): list(result.fund.returns)}
    return columns | {Column(name, RATE, group): [None, *rates] for name, rates in growth.items()}


def _roll_forward(
    result: Result, balances: Floats, outside: dict[str, Floats], after: _Columns | None = None
) -> TableBuilder:
    """Opening assets, each kind of flow that occurs, and closing assets."""
    received = {"Contract payments": result.paid("contract_payments"), **outside}
    paid = {
        "Tuition": result.paid("tuition"),
        "Refunds": result.paid("refunds"),
        "Expenses": result.paid("expenses") + result.fund.investment_expenses(balances).amounts,
    }
    flows = {name: x for name, x in received.items() if x.any()}
    flows |= {name: -x for name, x in paid.items() if x.any()}
    interest = np.diff(balances) - sum(flows.values(), np.zeros(1))
    notional = (np.minimum(balances[:-1], balances[1:]) < -HALF_A_CENT) & (interest < 0)
    notional &= result.fund.returns > 0
    flows["Investment income"] = interest * ~notional
    if notional.any():
        flows["Interest on shortfall"] = interest * notional

    columns: _Columns = {Column("Fiscal year", YEAR): list(result.fiscal_years)}
    columns |= _rate_columns(result)
    parts = tuple(range(len(columns), len(columns) + 1 + len(flows)))
    columns[Column("Opening assets", DOLLARS)] = list(balances[:-1])
    columns |= {Column(name, DOLLARS): list(amounts) for name, amounts in flows.items()}
    columns[Column("Closing assets", DOLLARS, adds=parts)] = list(balances[1:])
    columns |= after or {}
    table = TableBuilder(list(columns))
    for row in zip(*columns.values(), strict=True):
        table.line(*row)
    return table


def _ending(year: int | None) -> str:
    return f"The fund is depleted in fiscal {year}." if year else "The fund pays every benefit."


def _shortfall_note(result: Result) -> str:
    if not result.depletion_year:
        return ""
    return (
        "A negative balance is the shortfall to date, with interest; the fund does not borrow. "
        f"Paid as it fell due, the shortfall would total {dollars(shortfall(result).total)}."
    )


def _projection(result: Result, id: str, title: str, landscape: bool = True) -> Table:
    table = _roll_forward(result, result.balances, {s.label: s.amounts for s in result.outside})
    to_come = f"future contract payments {dollars(result.pv_contract_payments)}; "
    note = (
        f"Liability {dollars(result.liability)}; {to_come * bool(result.pv_contract_payments)}"
        f"{surplus_or_deficit(result.surplus)} "
        f"{dollars(abs(result.surplus))}; funded ratio {percent(result.funded_ratio)}. "
    )
    if result.pv_contributions:
        note += (
            "With the contributions, the funded ratio is "
            f"{percent(result.funded_ratio_with_contributions)}. "
        )
    note += _ending(result.depletion_year)
    return table.table(
        id, title, note, _shortfall_note(result), _at_market(result), landscape=landscape
    )


def _at_market(result: Result) -> str:
    differs = result.case.opening_assets != result.assets
    return "Assets are projected from market value, which is the money in hand." * differs


def projection(v: Valuation) -> Table:
    """The fund on the valuation's assumptions."""
    # Upright if it fits, since a page turned among the prose leaves the one before it part empty.
    return _projection(
        v.result, "projection", "Projection on the valuation assumptions", landscape=False
    )


def solvency_projection(v: Valuation) -> Table | None:
    """The fund if the deficit were paid in today."""
    if v.surplus >= 0:
        return None
    smoothed = "The rest is the smoothed value, with no deferred gain or loss taken into account."
    return _roll_forward(v.result, v.result.solvent_fund, {}).table(
        "solvency-projection",
        "Projection with the deficit paid in on the valuation date",
        f"Opening assets include a lump sum of {dollars(-v.surplus)}. "
        "A larger fund might be invested differently.",
        smoothed * bool(v.smoothed),
        "The lump sum takes the place of the contributions to come." * bool(v.pv_contributions),
        landscape=v.has_section("scenario_projections"),  # among prose, upright if it fits
    )


def scenario_projections(v: Valuation) -> Several:
    """A projection for each scenario."""
    return Several(
        _projection(x, f"projection-{name}", f"Projection: {v.params.scenarios[name].label}")
        for name, x in v.scenarios.items()
    )


def payments_chart(v: Valuation) -> Chart:
    """Each year's payments, by who provides the money."""
    result, (money, unit) = v.result, chart_money(v)
    due = result.paid("tuition", "refunds") + result.expenses
    unfunded = padded((v.shortfall.by_year - v.shortfall.overdraft)[::-1], len(due))[::-1]
    receipts = np.minimum(result.paid("contract_payments"), due - unfunded)
    sources = {
        "Contract payments": receipts,
        "Fund assets" + " and contributions" * bool(v.pv_contributions): due - unfunded - receipts,
        "Outside money": unfunded,
    }
    total = millions(due.sum())
    title = f"The fund and contract payments cover all {total} of future payments"
    if v.pv_contributions:
        title = f"With its contributions, the plan can meet all {total} of future payments"
    if unfunded.any():
        title = f"Outside money must meet {millions(unfunded.sum())} of {total} in future payments"
    return Chart(
        "payments-chart",
        title,
        "columns",
        tuple(result.fiscal_years.tolist()),
        tuple(series(label, amounts) for label, amounts in sources.items() if amounts.any()),
        money,
        f"Payments peak at {millions(due.max())} in fiscal {result.fiscal_years[due.argmax()]}. "
        + _ending(v.depletion_year),
        unit=f"Benefits and expenses by fiscal year, {unit}, not discounted",
        category_format=YEAR,
        compact=True,
    )


def _outlooks(v: Valuation) -> dict[str, Outlook]:
    return needed(v, v.outlooks or None, "outlooks")


def outlook_projections(v: Valuation) -> Several:
    """The fund and its funded status when events differ from the assumptions."""
    tables = []
    for name, x in _outlooks(v).items():
        outside = {
            "Outside money": x.contributions,
            "Deferred losses": x.actual.adjustments.amounts,
        }
        after: _Columns = {Column(SURPLUS, DOLLARS): list(x.surplus[1:])}
        tables.append(
            _roll_forward(x.actual, x.assets, outside, after).table(
                f"outlooks-{name}",
                f"Projection: {v.params.outlooks[name].label}",
                f"The returns average {percent(x.average_return, 2)} a year, compounded. "
                + _ending(x.depletion_year),
                _shortfall_note(x.actual),
                _at_market(x.actual),
                landscape=True,
            )
        )
    return Several(tables)


def outlook_definitions(v: Valuation) -> Table:
    """What happens in each outlook."""
    rows = []
    for name, x in _outlooks(v).items():
        events = v.params.outlooks[name]
        paid_in = events.outside_contributions
        remark = f"The fund receives {paid_in_words(paid_in)}." if paid_in else ""
        rows.append((events.label, x.actual.case, remark))
    return grid_of_rates(v, "Path", rows).table("outlook-definitions", "What happens on each path")


def funded_ratios(v: Valuation, outlook: Outlook) -> Floats:
    """Now and at each year end, until a shrinking liability would exaggerate the ratio."""
    years = max(int(np.flatnonzero(v.expected_outlook.liability >= v.liability / 2)[-1]), 1) + 1
    return 1 + outlook.surplus[:years] / np.maximum(outlook.liability[:years], 1)


def _lowest_point(v: Valuation, ratios: dict[str, Floats]) -> str:
    """The first fall below full funding if there is one, and otherwise the lowest ratio."""
    label = min(ratios, key=lambda label: ratios[label][1:].min())
    later = ratios[label][1:]
    if v.surplus >= 0 and later.min() < 1:
        year = v.year + 1 + int((later < 1).argmax())
        return f"On the path “{label}” the funded ratio falls below 100% in {year}"
    year = v.year + 1 + int(later.argmin())
    return f"The lowest funded ratio on these paths is {percent(later.min(), 0)}, in {year}"


def outlook_chart(v: Valuation) -> Chart:
    """The funded ratio at each later valuation."""
    outlooks = {v.params.outlooks[name].label: x for name, x in _outlooks(v).items()}
    lines = {"As assumed": v.expected_outlook} | outlooks
    ratios = {label: funded_ratios(v, x) for label, x in lines.items()}
    last = v.year + len(ratios["As assumed"]) - 1
    return Chart(
        "outlooks-chart",
        _lowest_point(v, ratios),
        "lines",
        tuple(range(v.year, last + 1)),
        tuple(series(label, x, label not in outlooks) for label, x in ratios.items()),
        PERCENT,
        " ".join(f"{label}: {percent(x[-1])}." for label, x in ratios.items()),
        unit="Funded ratio at each valuation date",
        category_format=YEAR,
        notes=(
            "The chart ends when less than half of today’s liability is left.",
            *filter(None, [_at_market(v.result)]),
        ),
    )


# The first release's names.
experience_chart, experience_projections = outlook_chart, outlook_projections
