"""Reading the administrator's census into contracts that can be valued."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.brief import brief
from valuation_core.errors import Problems, UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import Field, TableData, Wide, read_table
from valuation_core.inputs.data.accounts import Accounts
from valuation_core.inputs.data.census import UNKNOWN, Census, Status
from valuation_core.inputs.data.rows import Reader, Rows, likely_heading
from valuation_core.inputs.params.plan import Plan
from valuation_core.inputs.settings import Settings

ENTRANCE_COLUMNS = ("entrance_year", "grade", "birth_date")
"""A census needs one of these."""

_STATUS_SPELLINGS = {
    "active": ("current", "open", "in payment", "paid in full"),
    "delinquent": ("late",),
    "inactive": ("dormant",),
    "depleted": ("exhausted",),
    "cancelled": ("canceled", "refunded", "forfeited", "terminated"),
    "expired": ("lapsed",),
}
_ENDINGS = tuple(_STATUS_SPELLINGS)[Status.DEPLETED :]
_GRADE_SPELLINGS = {"pk": ("pre-k", "-1"), "k": ("kindergarten", "0")} | {
    str(grade): (f"{grade:02d}", f"{grade}{({1: 'st', 2: 'nd', 3: 'rd'}).get(grade, 'th')}")
    for grade in range(1, 13)
}
_AMOUNTS = (
    "count", "units_bought", "units_used", "units_remaining", "paid_in",
    "account_balance", "frozen_value", "installment", "payments_remaining",
)  # fmt: skip
_MOST_YEARS = 60
# A balance alone does not show use. A sliver marks an account past entrance as being drawn on.
_BEGUN = 1e-7


@brief()
@dataclass(frozen=True, eq=False)
class CensusFile:
    """Every row of the file, in force or not, beside the contracts read from it."""

    table: TableData
    census: Census
    accounts: Accounts
    by_balance: Flags
    """The rows whose size is known only from their balance of units."""

    @cached_property
    def in_force(self) -> Census:
        """The contracts to be valued."""
        return self.contracts(self.census)

    def contracts(self, rows: Census) -> Census:
        """Those in force, had the file held these rows in place of its own."""
        combined = self.accounts.combined(rows)
        return combined[combined.in_force]

    @property
    def balances_only(self) -> bool:
        """The file tells neither the units bought nor those used."""
        return bool(self.by_balance.any()) and not {"units_bought", "units_used"} & {
            *self.table.columns
        }

    @property
    def shows_use(self) -> bool:
        has_column = "units_used" in self.table or "units_remaining" in self.table
        return has_column and not self.balances_only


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
        Field("status", "code", choices=_STATUS_SPELLINGS, endings=_ENDINGS),
        Field("purchase_date", "date"),
        Field("entrance_year", "academic_year"),
        Field("birth_date", "date", second_to="entrance_year"),
        Field("grade", "code", choices=_GRADE_SPELLINGS, second_to="entrance_year"),
        *([_payment_plan_field(plan)] if plan.payment_plans else []),
        *(Field(name, "number", additive=True) for name in _AMOUNTS),
    ]


def read_census(settings: Settings, source: TableSource, read: Reader = read_table) -> CensusFile:
    plan, shown = settings.plan, settings.shown(source)
    wide = Wide(across="type", values="count")
    table = read(source, settings.year_folder, census_fields(plan), shown, wide=wide)
    if not len(table):
        raise UserError.at(shown, "has no contracts. Add one row for each.")
    rows = Rows(table, Problems())
    census, by_balance = _contracts(rows, settings, shown)
    rows.problems.raise_any()
    return CensusFile(table, census, Accounts(table, plan.sells_units), by_balance)


def read_payment_options(
    settings: Settings, source: TableSource, read: Reader = read_table
) -> Floats:
    """Counts of contracts by payment plan and contract type."""
    plan = settings.plan
    count = Field("count", "number", additive=True)
    columns = [_payment_plan_field(plan, required=True), _type_field(plan), count]
    wide = Wide(across="type", values="count")
    table = read(source, settings.year_folder, columns, settings.shown(source), wide=wide)
    counts = np.zeros((len(plan.payment_plans), len(plan.contract_types)))
    kinds = Rows(table, Problems()).get("type", 0)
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


def _contracts(rows: Rows, settings: Settings, shown: str) -> tuple[Census, Flags]:
    """With the rows whose size is known only from their balance."""
    table = rows.table
    for name in _AMOUNTS:
        rows.refuse(rows.get(name, 0) < 0, name, "{} is negative. Give zero or more.")
    for name in ("count", "status"):
        blank = (
            np.isnan(table[name]) if name == "count" and name in table else rows.get(name, 0) < 0
        )
        rows.refuse(blank, name, f"The {name} is blank. Give every row one.")
    kind, status = np.maximum(rows.get("type", 0), 0), rows.get("status", Status.ACTIVE)
    in_force = status < Status.DEPLETED
    entrance_year = _entrance_years(rows, settings.date, in_force, shown)
    entered = settings.calendar.fall_payment(entrance_year) < 0
    bought, used, by_balance = _units(rows, settings, kind, in_force, entered)
    installment, remaining = _installments(rows, in_force)
    census = Census.of(
        contract_type=kind,
        entrance_year=entrance_year,
        units_bought=bought,
        count=rows.get("count", np.ones(len(table))),
        units_used=used,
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
    return census, by_balance


def _units(
    rows: Rows, settings: Settings, kind: Integers, in_force: Flags, entered: Flags
) -> tuple[Floats, Floats, Flags]:
    """Units bought and used, and the rows whose size is known only from their balance."""
    plan, unit = settings.plan, settings.plan.unit
    bought, used, left = (rows.get(f"units_{x}", np.nan) for x in ("bought", "used", "remaining"))
    if settings.valuation.data.blank_use == "zero":
        if "units_used" in rows.table:
            used = np.where(np.isnan(used) & np.isnan(left), 0, used)
        else:
            left = np.nan_to_num(left) if "units_remaining" in rows.table else left
    years = np.array([sum(t.years.values()) for t in plan.contract_types.values()])
    full = years[kind] * unit.per_year
    by_balance = np.isnan(bought) & ~np.isnan(left)
    # A type of several years states a contract's size, unless the balances show that it does not.
    by_balance &= plan.sells_units and bool(
        (years == 1).all() or (by_balance & in_force & (left > full)).any()
    )
    if by_balance.any():
        used = np.where(by_balance & np.isnan(used), _BEGUN * (entered | (left == 0)), used)
        bought = np.where(by_balance, np.maximum(left + used, _BEGUN), bought)
    bought = _filled(bought, full)
    impossible = (bought == 0) | (bought > _MOST_YEARS * unit.per_year)
    for name, given in (("units_bought", ~by_balance), ("units_remaining", by_balance)):
        message = f"{{}} is not a possible number of {unit.name}. Check `unit` in plan.yaml."
        rows.refuse(in_force & impossible & given, name, message)
    rows.refuse(
        in_force & (left > bought),
        "units_remaining",
        f"{{}} is more than the {unit.name} bought. Give `units_bought`, or check the type."
        + likely_heading(rows.table, "units_bought"),
    )
    return bought, _filled(used, bought - left), by_balance


def _filled(values: Floats, fallback: Floats | float) -> Floats:
    missing = np.isnan(values)
    return np.where(missing, fallback, values) if missing.any() else values


def _installments(rows: Rows, in_force: Flags) -> tuple[Floats, Floats]:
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
    remaining = _filled(remaining, 0)
    rows.refuse(
        (remaining != np.floor(remaining)) | (remaining > _MOST_YEARS * 12),
        "payments_remaining",
        "{} is not a possible number of payments. Give a count, not an amount.",
    )
    return _filled(installment, 0), remaining


def _entrance_years(rows: Rows, date: datetime.date, in_force: Flags, shown: str) -> Integers:
    """As given; else the fall after 12th grade; else the first September 1 at age 18."""
    given = [name for name in ENTRANCE_COLUMNS if name in rows.table]
    if not given:
        raise UserError.at(
            shown,
            "has no entrance_year, grade or birth_date column. "
            "Name yours under `columns` in valuation.yaml."
            + likely_heading(rows.table, *ENTRANCE_COLUMNS),
        )
    by_column = {"entrance_year": rows.get("entrance_year", np.nan)}
    if "grade" in given:
        grade, school_year_end = rows.table["grade"], date.year + (date.month > 7)
        by_column["grade"] = np.where(grade >= 0, school_year_end + 13.0 - grade, np.nan)
    if "birth_date" in given and np.isnan(by_column["entrance_year"]).any():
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
    return _filled(years, date.year).astype(np.int64)


def _years_since(days: NDArray[np.datetime64], date: datetime.date) -> Integers:
    """Fiscal years since the one of purchase; 0 for a contract sold in the year just ended."""
    earlier = range(date.year - _MOST_YEARS, date.year)
    year_ends = np.array([date.replace(year=year) for year in earlier], "datetime64[D]")
    days = np.asarray(days, "datetime64[D]")
    # Each day of those years is placed once, which is quicker than placing each contract.
    by_day = len(year_ends) - year_ends.searchsorted(np.arange(year_ends[0], year_ends[-1] + 2))
    years = by_day.take(days.view(np.int64) - year_ends[0].astype(np.int64), mode="clip")
    return np.where(np.isnat(days), UNKNOWN, years)
