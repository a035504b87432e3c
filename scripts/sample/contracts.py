"""Synthetic contracts, as one array for each fact."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Days = NDArray[np.datetime64]

TYPES = ("U1", "U2", "U4", "C2", "C2U2")
UNITS = np.array([100.0, 200, 400, 200, 400])
COLLEGE_UNITS = np.array([0.0, 0, 0, 200, 200])
OPTIONS = ("LS", "M60", "EXT")
STATUSES = ("A", "L", "D", "X")
ACTIVE, LATE, DEPLETED, CANCELLED = range(4)
TUITION_2024 = {"university": 11_800.0, "college": 4_600.0}
CREDITING_RATE = 0.02
_FIRST_SALE = np.datetime64("2006-09-01")


@dataclass(frozen=True)
class Contracts:
    """A row with a `count` below 1 is one of the ways in which a contract's year may go."""

    id: Integers
    count: Floats
    type: Integers
    status: Integers
    bought: Days
    born: Days
    entrance: Integers
    used: Floats
    option: Integers
    paid_in: Floats
    balance: Floats
    installment: Floats
    payments_left: Integers

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, rows: NDArray[Any]) -> Self:
        return replace(self, **{name: column[rows] for name, column in vars(self).items()})

    def __add__(self, other: Self) -> Self:
        joined = {name: np.append(mine, getattr(other, name)) for name, mine in vars(self).items()}
        return replace(self, **joined)

    @property
    def units(self) -> Floats:
        return UNITS[self.type]

    @property
    def in_force(self) -> Self:
        return self[self.status < DEPLETED]


def in_force_at(year: int, number: int, rng: np.random.Generator) -> Contracts:
    """A mature plan on June 30: contracts of every age, some part paid and some part used."""
    today = np.datetime64(f"{year}-06-30")
    entrance = year + np.floor(rng.triangular(-4, 1, 18, number)).astype(np.int64)
    born = _birth_dates(entrance, rng)
    earliest = np.maximum(born, _FIRST_SALE)
    latest = np.minimum(_day(entrance - 2, 6), today)
    bought = earliest + ((latest - earliest).astype(int) * rng.random(number) ** 1.5).astype(int)
    sold = _sold(np.arange(number) + 1, entrance, born, bought, today, rng)

    # Most start on time. One that would by now be used up is taken to be in its last year.
    years_drawn = np.maximum(year - entrance - rng.choice(4, number, p=[0.75, 0.15, 0.07, 0.03]), 0)
    used = np.minimum(100.0 * years_drawn, sold.units - 100)
    late = (sold.payments_left > 0) & (rng.random(number) < 0.03)
    return replace(
        sold,
        used=used,
        balance=(sold.balance * (1 - used / sold.units)).round(2),
        status=np.where(late, LATE, ACTIVE),
    )


def sold_during(year: int, number: int, first_id: int, rng: np.random.Generator) -> Contracts:
    """The contracts of the enrollment period that ends in April of `year`."""
    entrance = year + np.floor(rng.triangular(3, 17, 18, number)).astype(np.int64)
    bought = np.datetime64(f"{year - 1}-09-01") + rng.integers(0, 240, number)
    born, today = _birth_dates(entrance, rng), np.datetime64(f"{year}-06-30")
    return _sold(np.arange(number) + first_id, entrance, born, bought, today, rng)


def _day(year: Integers, month: int) -> Days:
    return ((year - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]")


def _birth_dates(entrance: Integers, rng: np.random.Generator) -> Days:
    """Each is 18 on September 1 of the entrance year."""
    return _day(entrance - 18, 9) - rng.integers(0, 365, len(entrance))


def _months(start: Days, end: Days | np.datetime64) -> Integers:
    return np.asarray(end.astype("datetime64[M]") - start.astype("datetime64[M]"), np.int64)


def _sold(
    ids: Integers,
    entrance: Integers,
    born: Days,
    bought: Days,
    today: np.datetime64,
    rng: np.random.Generator,
) -> Contracts:
    """Priced at the tuition of the day, with every installment paid since."""
    number = len(ids)
    kind = rng.choice(len(TYPES), number, p=[0.12, 0.2, 0.48, 0.07, 0.13])
    college = COLLEGE_UNITS[kind]
    cost = college * TUITION_2024["college"] + (UNITS[kind] - college) * TUITION_2024["university"]
    price = cost / 100 * 1.04 ** ((bought - np.datetime64("2024-06-30")).astype(int) / 365.25)

    to_entrance = _months(bought, _day(entrance, 6))
    option = rng.choice(len(OPTIONS), number, p=[0.35, 0.35, 0.3])
    option[(option == 1) & (to_entrance < 60)] = 2
    payments = np.choose(option, [1, 60, to_entrance])
    installment = (price * 0.005 / (1 - 1.005**-payments) / 1.005).round(2)  # 6% a year
    made = np.minimum(_months(bought, today) + 1, payments)
    years_held = (_months(bought, today) - made / 2).clip(0) / 12
    paid_in = (installment * made).round(2)
    return Contracts(
        id=ids,
        count=np.ones(number),
        type=kind,
        status=np.full(number, ACTIVE),
        bought=bought,
        born=born,
        entrance=entrance,
        used=np.zeros(number),
        option=option,
        paid_in=paid_in,
        balance=(paid_in * (1 + CREDITING_RATE) ** years_held).round(2),
        installment=np.where(option == 0, 0, installment),
        payments_left=payments - made,
    )
