"""Rows that share an id. In a plan that sells units, they are the purchases of one account."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.files.tables import TableData
from valuation_core.files.tables.cells import to_numpy
from valuation_core.inputs.data.census import Census


@dataclass(frozen=True, eq=False)
class Accounts:
    """Which rows of a census belong together. A group of rows is named by the first of them."""

    table: TableData
    sells_units: bool

    @cached_property
    def is_in_order(self) -> bool:
        """Each id is above the last, which is far quicker to see than that none is repeated."""
        ids = self.table.columns.get("id")
        return ids is not None and bool(
            pc.all(pc.less(ids[:-1], ids[1:]), skip_nulls=False).as_py()
        )

    @cached_property
    def first_with_id(self) -> Integers:
        """For each row, the first that has its id. A row with no id stands alone."""
        own, ids = np.arange(len(self.table)), self.table.columns.get("id")
        if ids is None or self.is_in_order:
            return own
        code = positions(_in_one_piece(pc.dictionary_encode(ids)).indices)
        return np.where(code < 0, own, _firsts(code + 1))

    @cached_property
    def first_alike(self) -> Integers:
        """For each row, the first that is the same in its id and every other column read."""
        columns = [x for x in self.table.columns.values() if isinstance(x, np.ndarray)]
        return _subdivided(self.first_with_id, columns)

    @cached_property
    def first_in_account(self) -> Integers:
        """For each row, its account's first.

        Rows that differ in their count, or have a fraction of one, divide a group of contracts
        among them, and are no purchases of one account.
        """
        own = np.arange(len(self.table))
        if not self.sells_units:
            return own
        first = np.where(self.is_copy, own, self.first_with_id)
        if "count" not in self.table:
            return first
        count = self.table["count"]
        return _subdivided(first, [count, np.where(count % 1 == 0, -1, own)])

    @cached_property
    def is_copy(self) -> Flags:
        """Without a purchase date, two like rows cannot be told from two like purchases."""
        if "purchase_date" not in self.table or self.is_in_order:
            return np.zeros(len(self.table), bool)
        return np.not_equal(self.first_alike, np.arange(len(self.table)))

    def rows_in(self, other: "Accounts") -> Integers:
        """For each row, the first of another census that has its id, or -1."""
        ids, theirs = self.table.columns["id"], other.table.columns["id"]
        if self.is_in_order and other.is_in_order and (width := _one_width(ids, theirs)):
            # Bisection in two ordered lists is several times quicker than hashing one.
            return _bisected(_as_bytes(ids, width), _as_bytes(theirs, width))
        return positions(pc.index_in(ids, value_set=theirs, skip_nulls=True))

    @property
    def unnamed(self) -> Flags:
        """The rows with no id."""
        return to_numpy(_in_one_piece(pc.is_null(self.table.columns["id"])))

    @property
    def is_alike(self) -> Flags:
        """The rows that have a double."""
        return _in_company(self.first_alike)

    @property
    def repeated(self) -> Flags:
        """The rows whose shared id is a fault."""
        if self.is_in_order:
            return np.zeros(len(self.table), bool)
        if not self.sells_units:
            return _in_company(self.first_with_id)
        return self.is_alike & ("purchase_date" in self.table)

    @cached_property
    def leads(self) -> Flags:
        """One row of each account: its first."""
        if self._one_row_each:
            return np.ones(len(self.table), bool)
        return np.equal(self.first_in_account, np.arange(len(self.table)))

    @cached_property
    def has_several(self) -> Flags:
        """The rows of the accounts that have more than one."""
        if self._one_row_each:
            return np.zeros(len(self.table), bool)
        return _in_company(self.first_in_account)

    @property
    def _one_row_each(self) -> bool:
        """True only where that is plain without a search."""
        return not self.sells_units or self.is_in_order

    def total(self, amounts: Floats) -> Floats:
        """Each account's sum, on its first row, and zero on its others."""
        if self.leads.all():
            return np.asarray(amounts, float)
        return np.asarray(np.bincount(self.first_in_account, amounts, len(self.table)), float)

    def total_by_id(self, amounts: Floats) -> Floats:
        """Each id's sum, on its first row. A row that is there twice counts once."""
        if self.is_in_order:
            return np.asarray(amounts, float)
        return np.asarray(
            np.bincount(self.first_with_id, amounts * ~self.is_copy, len(amounts)), float
        )

    def combined(self, census: Census) -> Census:
        """The file's rows with each account's purchases joined, so that it draws at one pace.

        Purchases stay apart if they differ in kind, or in the installments still to be paid.
        """
        if self.leads.all():
            return census
        paying = census.payments_remaining > 0
        kinds = (
            census.contract_type, census.entrance_year, census.status, census.count,
            census.payments_remaining, census.payment_plan * paying, np.isnan(census.units_used),
        )  # fmt: skip
        return joined(census, _subdivided(self.first_in_account, kinds))

    def whole(self, census: Census) -> Census:
        """The file's rows, with the first of each account standing for all of it."""
        if self.leads.all():
            return census
        status = census.status.copy()
        np.minimum.at(status, self.first_in_account, census.status)
        return replace(
            census,
            status=status,
            units_bought=np.where(self.leads, self.total(census.units_bought), census.units_bought),
            units_used=self.total(census.units_used),
            years_since_purchase=_oldest(census, self.first_in_account),
        )


def positions(found: Any) -> Integers:
    """Arrow's positions as NumPy's, with -1 for none."""
    found = _in_one_piece(found)
    if not found.null_count:
        return to_numpy(found).astype(np.int64)
    at = np.full(len(found), -1)
    at[to_numpy(pc.is_valid(found))] = to_numpy(pc.drop_null(found))
    return at


def joined(census: Census, first: Integers) -> Census:
    """One row for each group, holding the amounts of all its rows."""

    def total(amounts: Floats | Flags) -> Floats:
        return np.asarray(np.bincount(first, amounts, len(first)), float)

    # Each purchase has its own price, so what is left of the money is found before adding.
    has_balance = total(~np.isnan(census.account_balance) | (census.units_used > 0)) > 0
    summed = replace(
        census,
        units_bought=total(census.units_bought),
        units_used=total(census.units_used),
        paid_in=total(census.paid_in),
        account_balance=np.where(has_balance, total(census.balance), np.nan),
        frozen_value=total(np.where(census.units_remaining > 0, census.frozen_value, 0)),
        installment=total(census.installment),
        years_since_purchase=_oldest(census, first),
    )
    return summed[np.equal(first, np.arange(len(first)))]


def _one_width(*columns: Any) -> int:
    """The bytes in every id of these columns, or 0 if they differ or one is missing."""
    extremes = (pc.min_max(pc.binary_length(ids), skip_nulls=False).as_py() for ids in columns)
    widths = {width or 0 for each in extremes for width in each.values()}
    return widths.pop() if len(widths) == 1 else 0


def _as_bytes(ids: Any, width: int) -> NDArray[np.bytes_]:
    fixed = _in_one_piece(ids).cast(pa.binary(width))
    return np.frombuffer(fixed.buffers()[1], f"S{width}", len(fixed), fixed.offset * width)


def _bisected(sought: NDArray[np.bytes_], known: NDArray[np.bytes_]) -> Integers:
    """Where each id stands among others that are in order, or -1."""
    endings = _endings(known)
    if (endings[:-1] < endings[1:]).all():  # then they alone can place an id
        at = endings.searchsorted(_endings(sought))
    else:
        at = known.searchsorted(sought)
    at[known.take(at, mode="clip") != sought] = -1
    return at


def _endings(ids: NDArray[np.bytes_]) -> NDArray[np.uint64]:
    """Each id's last eight bytes as one number, which is four times as quick to compare."""
    padded = ids.astype(f"S{max(ids.itemsize, 8)}", copy=False)
    last = padded.view(np.uint8).reshape(len(ids), -1)[:, -8:]
    return last.view(">u8").ravel().astype(np.uint64)


def _in_one_piece(array: Any) -> Any:
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def _oldest(census: Census, first: Integers) -> Integers:
    years = census.years_since_purchase.copy()
    np.maximum.at(years, first, census.years_since_purchase)
    return years


def _in_company(first: Integers) -> Flags:
    return np.asarray((np.bincount(first) > 1)[first])


def _firsts(code: Integers) -> Integers:
    """For each position, the first that has its code."""
    first = np.full(code.max(initial=0) + 1, len(code))
    np.minimum.at(first, code, np.arange(len(code)))
    return first[code]


def _subdivided(first: Integers, columns: Iterable[NDArray[Any]]) -> Integers:
    """Split each group of rows until its rows agree in every column."""
    first = first.copy()
    for column in columns:
        if not len(rows := np.flatnonzero(_in_company(first))):
            break
        if (column[rows] != column[first[rows]]).any():
            kind = np.unique(column[rows], return_inverse=True)[1]
            group = np.unique(first[rows] * (kind.max() + 1) + kind, return_inverse=True)[1]
            first[rows] = rows[_firsts(group)]
    return first
