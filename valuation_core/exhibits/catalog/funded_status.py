"""The principal results, their history, and what depletion would cost."""

from collections.abc import Callable, Iterator

from valuation_core.exhibits.catalog.common import (
    SURPLUS,
    counted_as,
    date_in,
    depletion,
    sentence_case,
)
from valuation_core.exhibits.formats import (
    CENTS,
    COUNT,
    DECIMAL,
    DOLLARS,
    PERCENT,
    RATE,
    YEAR,
    Format,
)
from valuation_core.exhibits.table import Cell, Column, Table, TableBuilder
from valuation_core.exhibits.words import counted, dollars, surplus_or_deficit
from valuation_core.inputs.params.history import Position
from valuation_core.studies.present_values import present_values as by_kind
from valuation_core.studies.valuation import Valuation

_DRAFT = "Last year’s figures are drafts, since that report was not issued."


class _Positions(TableBuilder):
    """A table with a column for each valuation. A row that no valuation can fill is left out."""

    def __init__(self, positions: dict[str, Position]) -> None:
        super().__init__([Column(""), *(Column(heading, DOLLARS) for heading in positions)])
        self.positions = list(positions.values())

    @property
    def has_installments(self) -> bool:
        return any(p.pv_contract_payments for p in self.positions)

    def cells(self, figure: Callable[[Position], Cell]) -> list[Cell]:
        return [figure(position) for position in self.positions]

    def fact(self, label: str, figure: Callable[[Position], Cell], style: Format) -> None:
        if any(cell is not None for cell in self.cells(figure)):
            self.line(label, *self.cells(figure), format=style)

    def balance_sheet(self, assets_label: str) -> None:
        parts = [self.line(assets_label, *self.cells(lambda p: p.assets))]
        if self.has_installments:
            to_come = self.cells(lambda p: p.pv_contract_payments)
            parts.append(self.line("Future contract payments", *to_come))
        totals = self.cells(lambda p: p.total_assets)
        assets = self.total("Total assets", *totals, adds=parts, style="subtotal")
        liability = self.line("Liability", *self.cells(lambda p: p.liability))
        surpluses = self.cells(lambda p: p.net)
        if None in totals:
            self.line(SURPLUS, *surpluses, style="total")
        else:
            self.total(SURPLUS, *surpluses, adds=[assets], less=[liability])
        self.fact("Funded ratio", lambda p: p.funded_ratio, PERCENT)


def principal_results(v: Valuation) -> Table:
    """Contracts, assets, liability and surplus, beside last year's."""
    positions = {date_in(v, v.year): v.position}
    if v.prior and v.prior.liability is not None:  # a surplus alone would leave a blank column
        positions[date_in(v, v.year - 1)] = v.prior
    table = _Positions(positions)
    if v.position.contracts:
        _membership(v, table)
    table.heading("Funded status")
    table.balance_sheet("Invested assets, smoothed" if v.smoothed else "Invested assets")
    if v.pv_contributions:
        table.heading("With contributions still to come")
        table.line("Present value of the contributions", v.pv_contributions)
        table.line(SURPLUS, v.surplus_with_contributions)
        table.line("Funded ratio", v.funded_ratio_with_contributions, format=PERCENT)
    table.heading("The fund")
    table.fact("Market value", lambda p: p.market_value, DOLLARS)
    if v.smoothed:
        table.line(f"{SURPLUS} at market value", v.market_surplus)
        table.line("Funded ratio at market value", v.market_funded_ratio, format=PERCENT)
    if v.smoothed and v.smoothed.method.pool:
        table.line("Return for the year, whole pool", v.smoothed.market_return, format=RATE)
    else:
        table.fact("Return for the year", lambda p: p.actual_return, RATE)
    if v.smoothed:
        table.line("Return on the smoothed value", v.smoothed.recognized_return, format=RATE)
    # Results typed into `history` may simply have left the year out.
    typed = v.prior is v.params.history.get(v.year - 1)
    earlier = [
        p.depletion_year if typed else depletion(p.depletion_year) for p in table.positions[1:]
    ]
    table.line("Fiscal year of depletion", depletion(v.depletion_year), *earlier, format=YEAR)
    receivables = v.params.assets.other_receivables
    discounted = "The liability is a present value."
    if table.has_installments:
        discounted = "Future contract payments and the liability are present values."
    return table.table(
        "principal-results",
        "Principal results",
        discounted + (" Invested assets include other receivables." if receivables else ""),
        "A blank is a figure that is not available for last year." if _has_blanks(table) else "",
        _DRAFT if v.last_year_is_draft else "",
        *_cautions(v),
    )


def _cautions(v: Valuation) -> Iterator[str]:
    if v.inputs.schedule and v.position.contracts:
        yield "The counts come from the census, and the benefits from a separate schedule."
    opening, closed = v.params.assets.opening, v.prior and v.prior.market_value
    if opening is not None and closed and abs(opening - closed) > 1:
        yield (
            f"This year’s asset statement opens at {dollars(opening)}, which differs by "
            f"{dollars(abs(opening - closed))} from the market value in last year’s valuation."
        )
    if v.prior and v.prior.liability is None:
        was = f"{surplus_or_deficit(v.prior.net)} was {dollars(abs(v.prior.net))}"
        yield f"Last year’s {was}. We do not hold its parts."


def _has_blanks(table: _Positions) -> bool:
    return any(None in row.cells for row in table.rows if row.style != "heading")


def _membership(v: Valuation, table: _Positions) -> None:
    def entered(p: Position) -> float | None:
        if p.contracts is None or p.contracts_before_entrance is None:
            return None
        return p.contracts - p.contracts_before_entrance - (p.contracts_frozen or 0)

    if v.units:
        table.heading(sentence_case(v.plan.unit.name))
        moves = v.units.roll_forward
        last_year = [moves["opening"]] if moves and len(table.positions) > 1 else []
        table.line("Outstanding", v.units.outstanding, *last_year, format=COUNT)
        table.line("Value of each, at today’s tuition", v.units.average_value, format=CENTS)
        table.line("Liability for each", v.units.liability_per_unit, format=CENTS)
    table.heading(counted_as(v))
    table.fact("In force", lambda p: p.contracts, COUNT)
    groups: dict[str, Callable[[Position], Cell]] = {
        "Entering college in a later year": lambda p: p.contracts_before_entrance
    }
    if years := v.terms.value_frozen_after_years:
        span = counted(years, "year")
        groups[f"Entering this year, or less than {span} ago"] = entered
        groups[f"Frozen, {span} or more past entrance"] = lambda p: p.contracts_frozen
    else:
        groups["Entering this year, or earlier"] = entered
    for label, figure in groups.items():
        table.line(label, *table.cells(figure), style="detail", format=COUNT)
    table.fact("Average years to (since) entrance", lambda p: p.average_years_to_entrance, DECIMAL)


def latest_five(v: Valuation) -> dict[int, Position]:
    """The valuations on record, ending with this one."""
    return dict(list((v.history | {v.year: v.position}).items())[-5:])


def funded_history(v: Valuation) -> Table | None:
    """The funded status at each valuation on record, up to the latest five."""
    if len(v.history) < 2:
        return None
    table = _Positions({str(year): position for year, position in latest_five(v).items()})
    table.fact(f"{counted_as(v)} in force", lambda p: p.contracts, COUNT)
    table.balance_sheet("Invested assets")
    unit = f"At {v.plan.fiscal_year_end}"
    return table.table("funded-history", "History of the funded status", unit=unit)


def present_values(v: Valuation) -> Table:
    """Short-term and long-term present values."""
    values = by_kind(v.result)
    columns = [Column("Next year", DOLLARS), Column("Later years", DOLLARS)]
    table = TableBuilder([Column(""), *columns, Column("Total", DOLLARS, adds=(1, 2))])
    parts = {
        "Tuition": values.tuition,
        "Refunds": values.refunds,
        "Administrative expenses": values.administration,
        "Investment expenses": values.investment_expenses,
    }
    lines = [table.line(name, x[0], x[1:].sum(), x.sum()) for name, x in parts.items() if x.any()]
    first, total = sum(x[0] for x in parts.values()), v.liability
    table.total("Liability", first, total - first, total, adds=lines)
    if (receipts := values.contract_payments).any():
        table.line("Future contract payments", receipts[0], receipts[1:].sum(), receipts.sum())
    return table.table(
        "present-values",
        "Short-term and long-term present values",
        "Investment expenses are those of a fund large enough to pay every benefit."
        if values.investment_expenses.any()
        else "",
        "Expenses are valued at the assumed return; tuition is the liability less the other lines."
        if v.equivalent_return is not None
        else "",
    )


def unfunded_payments(v: Valuation) -> Table | None:
    """Payments that fall due after the fund is depleted."""
    if not v.depletion_year:
        return None
    late = v.shortfall
    parts = {"Tuition": late.tuition, "Refunds": late.refunds, "Expenses": late.expenses}
    parts["Overdraft"] = late.overdraft
    parts = {name: amounts for name, amounts in parts.items() if amounts.any()}
    total = Column("Total", DOLLARS, adds=tuple(range(1, len(parts) + 1)))
    table = TableBuilder([Column("Fiscal year", YEAR), *(Column(n, DOLLARS) for n in parts), total])
    rows = zip(late.fiscal_years, *parts.values(), late.by_year, strict=True)
    table.total("Total", adds=[table.line(*row) for row in rows])
    payer = f"Payments that would fall to {v.plan.guarantor}" if v.plan.guarantor else ""
    return table.table(
        "unfunded-payments",
        sentence_case(payer or "payments that the fund could not make"),
        "Each year is net of any assets and receipts left, which go first to tuition.",
        unit="Not discounted",
    )
