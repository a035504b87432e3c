"""How academic terms fall within fiscal years."""

import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from valuation_core.arrays import Integers

# Any year without a February 29, so that payments keep their place from one year to the next.
_COMMON_YEAR = 2001


@dataclass(frozen=True)
class Calendar:
    """Each fiscal year holds one payment for each term, though not always of one academic year.

    Payments are numbered from 0, the first on or after the valuation date. Academic years
    are named by the year in which they begin.
    """

    date: datetime.date
    tuition_months: tuple[float, ...]

    @property
    def year(self) -> int:
        return self.date.year

    @property
    def terms(self) -> int:
        return len(self.tuition_months)

    @property
    def months_since_july(self) -> float:
        """From July 1 of the valuation year to the end of the valuation date."""
        morning = self.date.replace(year=_COMMON_YEAR) + datetime.timedelta(days=1)
        return 12 * (morning.year - _COMMON_YEAR) + morning.month - 7 + (morning.day - 1) / 31

    @property
    def _terms_paid(self) -> int:
        """Terms already paid, counted from the academic year that begins in the valuation year."""
        years, months = divmod(self.months_since_july, 12)
        return int(years) * self.terms + sum(month < months for month in self.tuition_months)

    @property
    def academic_year(self) -> int:
        """The academic year of the next payment, for which tuition is known."""
        return self.year + self._terms_paid // self.terms

    @property
    def first_term(self) -> int:
        """Which of that year's terms is paid next."""
        return self._terms_paid % self.terms

    @property
    def first_increase_year(self) -> int:
        """The year in which the first academic year with assumed tuition ends."""
        return self.academic_year + 2

    @property
    def tuition_times(self) -> tuple[float, ...]:
        """The fraction of the fiscal year at which each of its tuition payments falls."""
        return tuple(sorted((m - self.months_since_july) % 12 / 12 for m in self.tuition_months))

    def fall_payment(self, academic_year: "Integers") -> "Integers":
        """The number of an academic year's first payment; negative if it has passed."""
        return (academic_year - self.academic_year) * self.terms - self.first_term

    def fiscal_years_before(self, academic_year: "Integers") -> "Integers":
        """Whole fiscal years before the one that holds that payment."""
        return (self.fall_payment(academic_year) // self.terms).clip(min=0)

    def academic_years_to(self, payment: "Integers") -> "Integers":
        """From the current academic year to a payment's."""
        return (payment + self.first_term) // self.terms
