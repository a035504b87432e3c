"""The asset statement, its smoothing and the investment policy."""

from collections.abc import Iterable

from valuation_core.exhibits.catalog.common import date_in, needed
from valuation_core.exhibits.formats import DOLLARS, PERCENT, RATE, Format
from valuation_core.exhibits.table import Cell, Column, Table, TableBuilder
from valuation_core.exhibits.words import rate
from valuation_core.inputs.params.assets import PAID_OUT, FlowKind, Statement
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.model.smoothing import ROUNDING, Smoothed
from valuation_core.studies.valuation import Valuation

_REVERSAL = "Reversal of last year’s limit"
_GROUPS: dict[str, tuple[FlowKind, ...]] = {
    "Additions": ("contract_payments", "fees", "outside_contributions", "investment_income"),
    "Deductions": PAID_OUT,
}


def _statements(v: Valuation) -> dict[str, Statement]:
    return {x.heading or date_in(v, v.year): x for x in (v.params.assets, *v.params.assets.beside)}


def _labels(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(label for group in groups for label in group))


def holdings(v: Valuation) -> Table | None:
    """What the fund holds, at market value."""
    if not (statements := {name: x for name, x in _statements(v).items() if x.holdings}):
        return None
    pairs = [
        (Column("Amount", DOLLARS, name), Column("Share", PERCENT, name)) for name in statements
    ]
    table = TableBuilder([Column(""), *(column for pair in pairs for column in pair)])

    def cells(amounts: Iterable[float]) -> list[Cell]:
        totals = (x.market_value or 1 for x in statements.values())
        return [cell for a, total in zip(amounts, totals, strict=True) for cell in (a, a / total)]

    rows = [
        table.line(label, *cells(x.holdings.get(label, 0) for x in statements.values()))
        for label in _labels(x.holdings for x in statements.values())
    ]
    gaps = [x.market_value - sum(x.holdings.values()) for x in statements.values()]
    if max(map(abs, gaps)) > ROUNDING:
        rows.append(table.line("Unexplained", *cells(gaps)))
    table.total("Market value", *cells(x.market_value for x in statements.values()), adds=rows)
    note = "The holdings of this plan alone on the valuation date were not supplied."
    note *= not v.params.assets.holdings
    return table.table("holdings", "Statement of assets", note, tolerance=ROUNDING)


def reconciliation(v: Valuation) -> Table | None:
    """From the opening market value to the closing one."""
    statements = {name: x for name, x in _statements(v).items() if x.opening is not None}
    if not statements:
        return None
    funds = list(statements.values())
    table = TableBuilder(
        [
            Column("Year ended" if not funds[0].heading else ""),
            *(Column(name, DOLLARS) for name in statements),
        ]
    )

    def lines(*kinds: FlowKind, detail: bool = False) -> list[int]:
        return [
            table.line(
                label,
                *(
                    x.flows.get(kind, {}).get(label, 0) * (-1 if kind in PAID_OUT else 1)
                    for x in funds
                ),
                style="detail" if detail else "line",
            )
            for kind in kinds
            for label in _labels(x.flows.get(kind, {}) for x in funds)
        ]

    rows = [table.line("Opening market value", *(x.opening for x in funds)), *lines("restatement")]
    for heading, kinds in _GROUPS.items():
        if parts := lines(*kinds, detail=True):
            rows.append(table.total(f"Total {heading.lower()}", adds=parts, style="subtotal"))
    rows += lines("other")
    gaps = [x.market_value - (x.opening or 0) - sum(map(x.flow, x.flows)) for x in funds]
    if max(map(abs, gaps)) > ROUNDING:
        rows.append(table.line("Unexplained", *gaps))
    table.total("Closing market value", *(x.market_value for x in funds), adds=rows)
    note = "Future contract payments are not included."
    return table.table("reconciliation", "Reconciliation of assets", note, tolerance=ROUNDING)


def smoothing(v: Valuation) -> Table:
    """The development of the smoothed value."""
    x = needed(v, v.smoothed, "assets.smoothing")
    table = TableBuilder([Column(""), Column(f"Fiscal {v.year}", DOLLARS)])
    pooled = " of the pool" if x.method.pool else ""

    table.heading(f"Investment gain or loss{pooled}")
    closing = table.line("Closing market value", x.market_value)
    less = [
        table.line("Less opening market value", x.opening_market_value),
        table.line("Less net cash flow", x.cash_flow),
    ]
    income = table.total(
        "Investment income", x.market_income, adds=[closing], less=less, style="subtotal"
    )
    assumed = table.line(
        f"Less income assumed at {rate(x.method.assumed_return)}", x.assumed_income
    )
    table.total(
        "Gain (loss) to be spread", x.bases[v.year], adds=[income], less=[assumed], style="subtotal"
    )

    table.heading(f"Smoothed value{pooled}")
    _smoothed_value(table, x)
    if x.method.pool:
        table.heading("This plan’s share")
        parts = [
            table.line("Opening smoothed value", x.method.opening_value),
            table.line("Net cash flow", x.plan_cash_flow),
            table.line("Income at the pool’s smoothed return", x.plan_income),
        ]
        table.total("Smoothed value", x.plan_value, adds=parts)
        table.line("Market value", v.params.assets.market_value)
    opening, flows = x.method.expected_on.replace("_", " "), "half the year’s cash flow"
    if x.method.timing == "as_assumed":
        flows = "each cash flow from the date assumed for it"
    note = f"Income is assumed on the opening {opening} plus {flows}."
    if x.method.timing == "mid_year" and abs(x.timing_interest) >= HALF_A_DOLLAR:
        note += " Investment expenses and scheduled contributions count from their assumed dates."
    if x.plan_fees:
        note += " The return is before investment expenses, which are part of the cash flow."
    return table.table("smoothing-table", "Development of the smoothed value", note)


def _smoothed_value(table: TableBuilder, x: Smoothed) -> None:
    parts = [
        table.line("Opening smoothed value", x.opening_value),
        table.line("Net cash flow", x.cash_flow),
        table.line("Assumed income", x.assumed_income),
        table.line("Gains (losses) recognized this year", x.recognized_gains),
    ]
    if abs(x.released) > ROUNDING:
        label = "Opening value not explained by earlier gains"
        parts.append(table.line(label if x.disagreement else _REVERSAL, x.released))
    table.total("Preliminary value", adds=parts, style="subtotal")
    if x.limits and x.method.corridor is not None:
        for side, sign, limit in zip(("Lower", "Upper"), (-1, 1), x.limits, strict=True):
            table.line(
                f"{side} limit, {rate(1 + sign * x.method.corridor)} of market",
                limit,
                style="detail",
            )
    table.line("Smoothed value", x.value, style="total")
    table.line("Market value less smoothed value", x.market_value - x.value)
    if x.market_value:
        table.line("Smoothed value as a share of market", x.value / x.market_value, format=PERCENT)
    table.line("Return on the smoothed value", x.recognized_return, format=RATE)
    table.line("Return on market value", x.market_return, format=RATE)


def smoothing_schedule(v: Valuation) -> Table:
    """When each year's gain or loss is recognized."""
    x = needed(v, v.smoothed, "assets.smoothing")
    years = range(v.year, v.year + x.method.years)
    columns = (Column(str(year), DOLLARS, "Recognized in fiscal year") for year in years)
    table = TableBuilder([Column("Gain (loss) of"), *columns])
    rows = [
        table.line(f"Fiscal {base}", *(x.recognized(base, y) for y in years)) for base in x.bases
    ]
    table.total("Total recognized", adds=rows)
    table.line("Still deferred at year end", *(x.deferred(year) for year in years))
    title = "Recognition of investment gains and losses" + ", whole pool" * bool(x.method.pool)
    return table.table("smoothing-schedule", title)


def allocation(v: Valuation) -> Table:
    """The target mix of investments, or the glide path."""
    mixes = needed(v, v.params.assets.allocation or None, "assets.allocation")
    whole = all(round(w * 100, 9) % 1 == 0 for mix in mixes for w in mix.weights.values())
    share = Format("percent", 0 if whole else 1)
    table = TableBuilder(
        [Column("Asset class"), *(Column(m.heading, share, m.group) for m in mixes)]
    )
    classes = _labels(mix.weights for mix in mixes)
    table.total(
        "Total", adds=[table.line(c, *(m.weights.get(c, 0) for m in mixes)) for c in classes]
    )
    for label, figures, style in (
        ("Expected return", [m.expected_return for m in mixes], PERCENT),
        ("Standard deviation", [m.deviation for m in mixes], PERCENT),
        ("Expected balance, $ millions", [m.balance for m in mixes], Format("number", 1, 1e6)),
    ):
        if any(figure is not None for figure in figures):
            table.line(label, *figures, format=style)
    return table.table(
        "allocation", "Glide path" if len(mixes) > 1 else "Target mix of investments"
    )
