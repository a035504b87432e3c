"""What the model expects in the coming year of each contract that is past canceling."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation_core.arrays import Flags, Floats, Integers
from valuation_core.inputs.data.census import Census
from valuation_core.model.case import Case
from valuation_core.model.projection.cohorts import Cohorts, Use, form_cohorts
from valuation_core.model.projection.courses import Course, courses, refund_rates, years_to_end


@dataclass(frozen=True, eq=False)
class FirstYear:
    """For contracts with the same terms. Each figure comes from the model's own courses."""

    case: Case
    census: Census

    @cached_property
    def _cohorts(self) -> Cohorts:
        return form_cohorts(self.case, self.census)

    @cached_property
    def _courses(self) -> list[Course]:
        return courses(self.case, self._cohorts)

    @property
    def _next_fall(self) -> int:
        return -self.case.calendar.first_term % self.case.calendar.terms

    @cached_property
    def _stop(self) -> Integers:
        """The first payment that a user may no longer draw."""
        assumed = self.case.assumptions
        all_use = self.case.assuming(
            utilization=assumed.utilization.model_copy(update={"share_using": 1}),
            refunds=assumed.refunds.model_copy(update={"dormant": None}),
        )
        return self._by_row(courses(all_use, self._cohorts)[-1].stop)

    @cached_property
    def years_from_entrance(self) -> Integers:
        """0 if the coming fall is that of entrance."""
        calendar = self.case.calendar
        fall = calendar.academic_year + bool(calendar.first_term)
        return fall - self.census.entrance_year

    @property
    def may_start(self) -> Flags:
        unused = np.equal(self._by_row(self._cohorts.use), Use.UNUSED)
        return unused & (self.years_from_entrance >= 0) & (self._stop > self._next_fall)

    @property
    def has_begun(self) -> Flags:
        begun = np.equal(self._by_row(self._cohorts.use), Use.BEGUN)
        return begun & (self.census.units_remaining > 0)

    @property
    def has_all_year(self) -> Flags:
        """Neither expiry nor closure cuts the year short."""
        return self._stop >= self.case.calendar.terms

    @property
    def is_last(self) -> Flags:
        """It expires, or the plan closes, by the end of the year."""
        return years_to_end(self.case, self.census.entrance_year) <= 1

    @cached_property
    def awake(self) -> Floats:
        """The chance that it is not dormant."""
        using = self._total(course.chance * (course.stop > 0) for course in self._courses)
        share = self.case.assumptions.utilization.share_using
        return using / share if share else np.ones(len(using))

    @cached_property
    def _staying(self) -> Floats:
        """The chance that the yearly refunds do not take it."""
        return 1 - refund_rates(self.case, self._cohorts, 1)[:, 0][self._cohorts.groups.of_row]

    @property
    def chance_of_starting(self) -> Floats:
        starts = (
            x.chance * (x.start == self._next_fall) * (x.start < x.stop) for x in self._courses
        )
        return self._total(starts) * self._staying

    @property
    def chance_of_refund(self) -> Floats:
        return 1 - self._staying * (1 - self.chance_that_refund_falls_due)

    @cached_property
    def chance_that_refund_falls_due(self) -> Floats:
        """At its end, or under any rule but the yearly rates."""
        terms = self._cohorts.total_terms
        refunds = (
            x.chance * (x.refund_year == 0) * (np.maximum(x.stop - x.start, 0) < terms)
            for x in self._courses
        )
        return self._total(refunds)

    @property
    def share_of_year(self) -> Floats:
        """Of the year's terms, those in which it draws once it has started."""
        return 1 - self.may_start * self._next_fall / self.case.calendar.terms

    @cached_property
    def units_if_drawing(self) -> Floats:
        terms, legs = self.case.calendar.terms, self._cohorts.legs
        whole, from_fall = (
            sum(leg.units_from(0) - leg.units_from(n) for leg in legs)
            for n in (terms, terms - self._next_fall)
        )
        return np.where(self.may_start, from_fall, whole)

    @cached_property
    def units_drawn(self) -> Floats:
        """Of a contract in use or, given that it starts, of an unused one."""
        drawing = self.awake * self._staying * self.case.assumptions.utilization.share_using
        return self.units_if_drawing * np.where(self.may_start, 1, drawing)

    def _by_row(self, by_cohort: Integers) -> Integers:
        return by_cohort[self._cohorts.groups.of_row]

    def _total(self, chances: Iterable[Floats]) -> Floats:
        by_cohort: Floats = np.sum(list(chances), axis=0)
        return by_cohort[self._cohorts.groups.of_row]
