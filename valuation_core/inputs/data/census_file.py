"""Reading the administrator's census into contracts that can be valued."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.errors import Problems, UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import Field, TableData, Wide, read_table
from valuation_core.inputs.data.census import UNKNOWN, Census, Status
from valuation_core.inputs.params.assumptions import Assumptions, overlay
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.params.plan import Plan, Terms
from valuation_core.inputs.settings import Settings

_STATUS_SPELLINGS = {
    "active": ("current", "open", "in payment", "paid in full"),
    "delinquent": ("late",),
    "inactive": ("dormant",),
    "depleted": ("exhausted",),
    "cancelled": ("canceled", "refunded", "forfeited", "terminated"),
}
_GRADE_SPELLINGS = {"pk": ("pre-k", "-1"), "k": ("kindergarten", "0")} | {
    str(grade): (f"{grade:02d}", f"{grade}{({1: 'st', 2: 'nd', 3: 'rd'}).get(grade, 'th')}")
    for grade in range(1, 13)
}
_AMOUNTS = (
    "count", "units_bought", "units_used", "units_remaining", "paid_in",
    "account_balance", "frozen_value", "installment", "payments_remaining",
)  # fmt: skip
_MOST_YEARS = 60
_EXAMPLES = 3


@dataclass(frozen=True, eq=False)
class CensusFile:
    """Every row of the file, in force or not, beside the contracts read from it."""

    table: TableData
    census: Census

    @cached_property
    def in_force(self) -> Census:
        return self.census[self.census.in_force]


def _type_field(plan: Plan) -> Field:
    labels = {code: (kind.full_label,) for code, kind in plan.contract_types.items()}
    return Field("type", "code", required=len(labels) > 1, choices=labels)


def _payment_plan_field(plan: Plan, required: bool = False) -> Field:
    labels = {code: (option.label,) for code, option in plan.payment_plans.items()}
    return Field("payment_plan", "code", required=required, choices=labels)


def census_fields(plan: Plan) -> list[Field]:
    """The columns that a census may have. Any other is ignored."""
    return [
        Field("id", "id"),
        _type_field(plan),
        Field("status", "code", choices=_STATUS_SPELLINGS),
        Field("purchase_date", "date"),
        Field("entrance_year", "academic_year"),
        Field("birth_date", "date"),
        Field("grade", "code", choices=_GRADE_SPELLINGS),
        *([_payment_plan_field(plan)] if plan.payment_plans else []),
        *(Field(name, "number", additive=True) for name in _AMOUNTS),
    ]


def read_census(settings: Settings, source: TableSource) -> CensusFile:
    plan, shown = settings.plan, settings.shown(source)
    wide = Wide(across="type", values="count")
    table = read_table(source, settings.year_folder, census_fields(plan), shown, wide=wide)
    if not len(table):
        raise UserError.at(shown, "has no contracts. Add one row for each.")
    rows = _Rows(table, Problems())
    census = _contracts(rows, settings, shown)
    rows.problems.raise_any()
    return CensusFile(table, census)


def read_payment_options(settings: Settings, source: TableSource) -> Floats:
    """Counts of contracts by payment plan and contract type."""
    plan = settings.plan
    count = Field("count", "number", additive=True)
    columns = [_payment_plan_field(plan, required=True), _type_field(plan), count]
    wide = Wide(across="type", values="count")
    table = read_table(source, settings.year_folder, columns, settings.shown(source), wide=wide)
    counts = np.zeros((len(plan.payment_plans), len(plan.contract_types)))
    kinds = _Rows(table, Problems()).get("type", 0)
    np.add.at(counts, (table["payment_plan"], kinds), np.nan_to_num(table["count"]))
    return counts


def spread_over(census: Census, options: Floats, year: int) -> Census:
    """Share each row that could still cancel, and has no payment plan, among its type's plans."""
    known_mix = options.sum(axis=0)[census.contract_type] > 0
    unknown = (census.payment_plan == UNKNOWN) & (census.entrance_year >= year) & known_mix
    spread, rows = census[~unknown], census[unknown]
    mix = options / np.maximum(options.sum(axis=0), 1e-300)
    for code, shares in enumerate(mix):
        count = rows.count * shares[rows.contract_type]
        spread += replace(rows, count=count, payment_plan=np.full(len(rows), code))
    return spread


@dataclass(frozen=True)
class _Rows:
    table: TableData
    problems: Problems

    def get(self, name: str, default: Any) -> NDArray[Any]:
        return np.asarray(self.table.columns.get(name, default))

    def refuse(self, faulty: Flags, name: str, message: str) -> None:
        """Name the first few faulty rows, and count the rest. {} stands for the value."""
        rows = np.flatnonzero(np.broadcast_to(faulty, len(self.table)))
        if len(rows) and name not in self.table:
            where = self.table.locate(int(rows[0]))
            self.problems.add(
                where, f"{message.replace('{}', 'This')} The file has no {name} column."
            )
            return
        for i in rows[:_EXAMPLES]:
            shown = _shown(self.table[name][i])
            more = len(rows) - _EXAMPLES if i == rows[:_EXAMPLES][-1] else 0
            rest = f" {more:,} more rows have the same fault." if more > 0 else ""
            self.problems.add(self.table.locate(int(i), name), message.replace("{}", shown) + rest)


def _shown(value: object) -> str:
    """Only a number is repeated, since a date may be a birth date."""
    if not isinstance(value, float):
        return "This"
    return f"{value:,.15g}" if abs(value) >= 10_000 else f"{value:.15g}"


def _contracts(rows: _Rows, settings: Settings, shown: str) -> Census:
    plan, table = settings.plan, rows.table
    for name in _AMOUNTS:
        rows.refuse(rows.get(name, 0) < 0, name, "{} is negative. Give zero or more.")
    for name in ("count", "status"):
        blank = (
            np.isnan(table[name]) if name == "count" and name in table else rows.get(name, 0) < 0
        )
        rows.refuse(blank, name, f"The {name} is blank. Give every row one.")
    kind, status = np.maximum(rows.get("type", 0), 0), rows.get("status", Status.ACTIVE)
    in_force = status < Status.DEPLETED
    full = np.array([sum(t.years.values()) for t in plan.contract_types.values()])
    bought = _filled(rows.get("units_bought", np.nan), full[kind] * plan.unit.per_year)
    rows.refuse(
        in_force & ((bought == 0) | (bought > _MOST_YEARS * plan.unit.per_year)),
        "units_bought",
        f"{{}} is not a possible number of {plan.unit.name}. Check `unit` in plan.yaml.",
    )
    rows.refuse(
        in_force & (rows.get("units_remaining", 0) > bought),
        "units_remaining",
        f"{{}} is more than the {plan.unit.name} bought. Give `units_bought`, or check the type.",
    )
    installment, remaining = _installments(rows, in_force)
    return Census.of(
        contract_type=kind,
        entrance_year=_entrance_years(rows, settings.date, in_force, shown),
        units_bought=bought,
        count=rows.get("count", np.ones(len(table))),
        units_used=_filled(
            rows.get("units_used", np.nan), bought - rows.get("units_remaining", np.nan)
        ),
        status=status,
        payment_plan=rows.get("payment_plan", UNKNOWN),
        years_since_purchase=_years_since(
            rows.get("purchase_date", np.datetime64("NaT")), settings.date
        ),
        paid_in=rows.get("paid_in", np.nan),
        account_balance=rows.get("account_balance", np.nan),
        frozen_value=rows.get("frozen_value", np.nan),
        installment=installment,
        payments_remaining=remaining,
    )


def _filled(values: Floats, fallback: Floats) -> Floats:
    missing = np.isnan(values)
    return np.where(missing, fallback, values) if missing.any() else values


def _installments(rows: _Rows, in_force: Flags) -> tuple[Floats, Floats]:
    installment, remaining = rows.get("installment", np.nan), rows.get("payments_remaining", np.nan)
    rows.refuse(
        in_force & (remaining > 0) & np.isnan(installment),
        "installment",
        "Payments remain, but the installment is not given.",
    )
    rows.refuse(
        in_force & (installment > 0) & np.isnan(remaining),
        "payments_remaining",
        "There is an installment, but no number of payments remaining. Give it, or 0.",
    )
    remaining = np.nan_to_num(remaining)
    rows.refuse(
        (remaining != np.floor(remaining)) | (remaining > _MOST_YEARS * 12),
        "payments_remaining",
        "{} is not a possible number of payments. Give a count, not an amount.",
    )
    return np.nan_to_num(installment), remaining


def _entrance_years(rows: _Rows, date: datetime.date, in_force: Flags, shown: str) -> Floats:
    """As given; else the fall after 12th grade; else the first September 1 at age 18."""
    given = [name for name in ("entrance_year", "grade", "birth_date") if name in rows.table]
    if not given:
        raise UserError.at(
            shown,
            "has no entrance_year, grade or birth_date column. "
            "Name yours under `columns` in valuation.yaml.",
        )
    by_column = {"entrance_year": rows.get("entrance_year", np.nan)}
    if "grade" in given:
        grade, school_year_end = rows.table["grade"], date.year + (date.month > 7)
        by_column["grade"] = np.where(grade >= 0, school_year_end + 13.0 - grade, np.nan)
    if "birth_date" in given:
        born = rows.table["birth_date"]
        school_year = (born - 1).astype("datetime64[M]") + 4
        at_18 = school_year.astype("datetime64[Y]").astype(float) + 1970 + 18
        by_column["birth_date"] = np.where(np.isnat(born), np.nan, at_18)
    years: Floats = np.asarray(np.nan)
    for name, implied in by_column.items():
        far = in_force & np.isnan(years) & (np.abs(implied - date.year) > _MOST_YEARS)
        message = f"{{}} puts entrance over {_MOST_YEARS} years from the valuation date."
        rows.refuse(far, name, message)
        years = _filled(years, implied)
    rows.refuse(in_force & np.isnan(years), given[0], "Give an entrance year, grade or birth date.")
    return np.where(np.isnan(years), date.year, years)


def _years_since(days: NDArray[np.datetime64], date: datetime.date) -> Integers:
    """Fiscal years since the one of purchase; 0 for a contract sold in the year just ended."""
    earlier = range(date.year - _MOST_YEARS, date.year)
    year_ends = np.array([date.replace(year=year) for year in earlier], "datetime64[D]")
    years = len(year_ends) - np.searchsorted(year_ends, days.astype("datetime64[D]"))
    return np.where(np.isnat(days), UNKNOWN, years)


def check_needs(
    settings: Settings, file: CensusFile, options: Floats | None, last: YearEnd | None = None
) -> None:
    """Refuse a census that lacks a fact needed by this year's bases or, if given, last year's."""
    valuation, census, rows = settings.valuation, file.census, _Rows(file.table, Problems())
    varied = [overlay(valuation.assumptions, s.set) for s in valuation.scenarios.values() if s.set]
    bases = [last.assumptions] if last else [valuation.assumptions, *varied]
    terms = last.terms if last else settings.terms
    why = " Gain and loss revalues it on last year's basis." if last else ""
    live = census.in_force & (census.count > 0)
    to_entrance = census.entrance_year - settings.calendar.academic_year
    no_mix = True if options is None else options.sum(axis=0)[census.contract_type] == 0
    no_balance = np.isnan(census.paid_in) & np.isnan(census.account_balance)
    for basis in bases:
        if basis.cancellation_rates:
            lacking = live & (to_entrance > 0) & (census.payment_plan == UNKNOWN) & no_mix
            rows.refuse(lacking, "payment_plan", f"Cancellation rates need a payment plan.{why}")
        if not valuation.data.schedule:
            lacking = live & no_balance & _may_get_balance(settings, terms, basis, census)
            rows.refuse(lacking, "paid_in", f"Refunds need paid_in or account_balance.{why}")
    if (years := terms.value_frozen_after_years) and not valuation.data.schedule:
        frozen = live & (to_entrance + years <= 0)
        lacking = frozen & np.isnan(census.frozen_value) & (census.units_remaining > 0)
        rows.refuse(lacking, "frozen_value", f"This contract is frozen. Give its value.{why}")
    rows.problems.raise_any()


def _may_get_balance(settings: Settings, terms: Terms, basis: Assumptions, census: Census) -> Flags:
    use, calendar = basis.utilization, settings.calendar
    to_entrance = census.entrance_year - calendar.academic_year
    may = (to_entrance > 0) & bool(basis.cancellation_rates) | basis.pays_balances
    if terms.refund == "account_balance":
        may |= bool(use.share_using < 1 or use.within_contract_years or terms.closes)
        idle = (census.units_used == 0) | (census.status == Status.INACTIVE)
        entered = to_entrance * calendar.terms < calendar.first_term
        may |= entered & idle & bool(basis.refunds.dormant)
    return may
