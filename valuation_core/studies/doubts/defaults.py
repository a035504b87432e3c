"""What stands in for each fact that the census does not give."""

import re
from collections.abc import Iterator

import numpy as np

from valuation_core.arrays import Flags, Integers
from valuation_core.files.tables.codes import heading_key
from valuation_core.files.tables.schema import so_many
from valuation_core.inputs.data.census import UNKNOWN
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.inputs.data.rows import quoted
from valuation_core.model.result import HALF_A_CENT
from valuation_core.studies.doubts.doubt import Doubt, Kind, Size
from valuation_core.studies.doubts.evidence import MOST_VALUED, Evidence

_OF_ENDING = re.compile(
    r"(?i)^(?!.*(?:fee|amount|amt|rate|value|penalty))"
    r".*(?:cancel|cncl|terminat|(?<![a-z])(?:closed|(?:in|is)?active|in.?force|void|disposition))"
)
_INTERVALS = {1: "yearly", 2: "half-yearly", 4: "quarterly"}


def defaults(evidence: Evidence) -> Iterator[Doubt]:
    if not (file := evidence.inputs.census):
        return
    facts = [_status, _use, _entrance, _purchase_dates, _installments, _frequency]
    if not evidence.inputs.schedule:  # with one, the census only counts the contracts
        facts = [_units_bought, _balances_only, _purchases, *facts, _account_balances]
    for fact in facts:
        yield from fact(evidence, file)


def _lacking(file: CensusFile, name: str, among: Flags | bool = True) -> Integers:
    """The rows in force that do not give a column: all of them, if the file lacks it."""
    rows = file.census.in_force & (file.census.count > 0) & among
    return np.flatnonzero(rows & np.isnan(file.table[name]) if name in file.table else rows)


def _gap(file: CensusFile, name: str, rows: Integers, what: str) -> tuple[str, str]:
    """Where a fact is missing, and a clause that says so."""
    if name not in file.table:
        return file.table.shown_as, f"The census has no column of {what}"
    clause = f"The column of {what} is blank in {so_many(len(rows), 'record')}"
    return file.table.locate_rows(rows), clause


def _moves(size: Size | None) -> bool:
    return size is not None and abs(size.change) > HALF_A_CENT


def _units_bought(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    plan, unit = evidence.case.plan, evidence.case.plan.unit
    if not len(rows := _lacking(file, "units_bought", ~file.by_balance)):
        return
    where, gap = _gap(file, "units_bought", rows, f"{unit.name} bought")
    sizes = {sum(kind.years.values()) * unit.per_year for kind in plan.contract_types.values()}
    taken = f"{min(sizes):,g} {unit.name}" if len(sizes) == 1 else "the full size of its type"
    if "units_bought" in file.table:
        size = evidence.size_without("Without them", rows)
        text = f"{gap}, so each of those is taken as {taken}."
        yield Doubt("units_bought", Kind.GUESS, where, text, "Fill in the cells.", size)
    elif plan.sells_units and sizes == {unit.per_year}:
        mend = "Give `units_bought`, or `units_remaining`."
        text = f"{gap}, so each contract is taken as {taken}."
        yield Doubt("units_bought", Kind.GUESS, where, text, mend)
    else:
        text = f"{gap}, so each contract is taken as {taken}."
        yield Doubt("units_bought", Kind.DEFAULT, where, text)


def _balances_only(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    if file.balances_only and (evidence.entered & file.census.in_force).any():
        text = (
            f"The census gives only the balance of {evidence.case.plan.unit.name}, so every "
            "account past its entrance year is taken to be in use."
        )
        yield Doubt("balances_only", Kind.DEFAULT, file.table.shown_as, text)


def _purchases(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    if len(rows := np.flatnonzero(file.accounts.has_several)):
        accounts = so_many(int(file.accounts.leads[rows].sum()), "account")
        text = (
            "Records that share an id are taken as the purchases of one account, which draws on "
            f"them in turn: {len(rows):,} records make {accounts}."
        )
        in_force = file.accounts.total(file.census.in_force.astype(float)) > 0
        if len(file.in_force) > in_force.sum():
            text += (
                " Those that differ in type, entrance year, status or installments due are "
                "drawn on side by side."
            )
        size = None
        if len(file.census) <= MOST_VALUED:
            apart = evidence.holding(file.census[file.census.in_force])
            size = evidence.size_of_case("If each record is a contract by itself", apart)
        yield Doubt("purchases", Kind.DEFAULT, file.table.shown_as, text, size=size)


def _status(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    """A date of cancellation, or a flag, says as much as a status, though it is not one."""
    if "status" in file.table:
        return
    text = "The census has no column of status, so every contract is taken to be in force."
    settled = set(map(heading_key, evidence.settings.tables()["data", "census"].ignore))
    for column in file.table.ignored_columns:
        heading = column.heading
        if (
            _OF_ENDING.match(heading)
            and not column.resembles
            and heading_key(heading) not in settled
        ):
            text += f" Its column “{heading}”, which we did not read, may show that some are not."
            mend = (
                f"Under data.census, keep those in force with `where: {{{quoted(heading)}: ...}}` "
                f"(write '' for a blank), or else add `ignore: [{quoted(heading)}]`."
            )
            yield Doubt("status", Kind.GUESS, file.table.shown_as, text, mend)
            return
    yield Doubt("status", Kind.DEFAULT, file.table.shown_as, text)


def _use(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    """Before entrance, a blank among the units used can only mean none."""
    census, units = file.census, evidence.case.plan.unit.name
    by_remaining = "units_remaining" in file.table and "units_used" not in file.table
    name = "units_remaining" if by_remaining else "units_used"
    rows = _lacking(file, name, np.isnan(census.units_used) & (evidence.entered | by_remaining))
    if not len(rows):
        return
    where, gap = _gap(file, name, rows, f"{units} {'remaining' if by_remaining else 'used'}")
    size = evidence.size_of_rows(
        "If none remain" if by_remaining else "If none have been used",
        rows,
        units_used=census.units_bought[rows] * by_remaining,
    )
    if not _moves(size):
        return
    text = f"{gap}, so use to date is inferred from the entrance year."
    if name not in file.table or evidence.settings.valuation.data.blank_use:
        yield Doubt("use", Kind.DEFAULT, where, text, size=size)
    else:
        mend = "Say which is meant: under data, add `blank_use: zero` or `blank_use: inferred`."
        yield Doubt("use", Kind.GUESS, where, text, mend, size)


def _entrance(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    if not len(rows := _lacking(file, "entrance_year")):
        return
    where, gap = _gap(file, "entrance_year", rows, "entrance years")
    rules = {"grade": "after twelfth grade", "birth_date": "at age 18"}
    rule = ", or else ".join(text for name, text in rules.items() if name in file.table)
    size = evidence.size_of_rows(
        "If entrance is a year later", rows, entrance_year=file.census.entrance_year[rows] + 1
    )
    text = f"{gap}, so entrance is taken to be in the first fall {rule}."
    yield Doubt("entrance_year", Kind.DEFAULT, where, text, size=size)


def _purchase_dates(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    if all(len(set(rates)) == 1 for rates in evidence.case.assumptions.cancellation_rates.values()):
        return
    unknown = (file.census.years_since_purchase == UNKNOWN) & ~evidence.entered
    if not len(rows := _lacking(file, "purchase_date", unknown)):
        return
    where, gap = _gap(file, "purchase_date", rows, "purchase dates")
    reading = "If they were all bought this year"
    if _moves(size := evidence.size_of_rows(reading, rows, years_since_purchase=0)):
        text = f"{gap}, so the contracts cancel at the rate for the oldest."
        yield Doubt("purchase_date", Kind.DEFAULT, where, text, size=size)


def _installments(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    financed = [bool(each.payments) for each in evidence.case.plan.payment_plans.values()]
    if evidence.inputs.contract_payments is not None or not any(financed):
        return
    # An unknown payment plan has the code -1. It may be financed if no row gives one.
    may_owe = np.array([*financed, "payment_plan" not in file.table])[file.census.payment_plan]
    if len(rows := _lacking(file, "installment", may_owe & ~evidence.entered)):
        where, gap = _gap(file, "installment", rows, "installments")
        text = f"{gap}, so the contracts are taken to be paid in full."
        yield Doubt("installment", Kind.DEFAULT, where, text)


def _frequency(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    """Only a payment plan says how often an installment is due."""
    inputs, census = evidence.inputs, file.census
    if inputs.contract_payments is not None or inputs.payment_options is not None:
        return
    plans = enumerate(evidence.case.plan.payment_plans.values())
    others = {plan.per_year: code for code, plan in plans if plan.payments and plan.per_year != 12}
    owing = census.in_force & (census.installment * census.payments_remaining * census.count > 0)
    if not (others and len(rows := np.flatnonzero(owing & (census.payment_plan == UNKNOWN)))):
        return
    where, gap = _gap(file, "payment_plan", rows, "payment plans")
    reading = f"If they are {_INTERVALS[min(others)]}"
    size = evidence.size_of_rows(reading, rows, payment_plan=others[min(others)])
    text = f"{gap}, so installments are taken to be monthly."
    yield Doubt("payment_plan", Kind.DEFAULT, where, text, "Give each its `payment_plan`.", size)


def _account_balances(evidence: Evidence, file: CensusFile) -> Iterator[Doubt]:
    """The amount paid in is the balance, unless accounts earn interest or others state theirs."""
    earns = evidence.case.assumptions.crediting_rate.at(evidence.case.year + 1) != 0
    if not (earns or "account_balance" in file.table):
        return
    if not len(rows := _lacking(file, "account_balance", file.census.paid_in > 0)):
        return
    reading = "If those balances are a tenth higher"
    size = evidence.size_of_rows(reading, rows, paid_in=file.census.paid_in[rows] * 1.1)
    if _moves(size):
        where, gap = _gap(file, "account_balance", rows, "account balances")
        text = f"{gap}, so the unused share of what was paid in stands in, with no past interest."
        yield Doubt("account_balance", Kind.DEFAULT, where, text, size=size)
