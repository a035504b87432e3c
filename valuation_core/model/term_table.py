"""The terms that each cohort has left, summed over its contracts."""

from dataclasses import dataclass

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.model.cohorts import Cohorts, Leg


@dataclass(frozen=True, eq=False)
class Holdings:
    """For each row of the census, what reaches entrance."""

    count: Floats
    unit_balance: Floats
    """The account balance behind one remaining unit."""
    unit_frozen_value: Floats


@dataclass(frozen=True, eq=False)
class TermTable:
    """One entry for each term that a cohort has left."""

    cohort: Integers
    position: Integers
    """The term's place in the order of use, from 0."""
    payout: Integers
    tuition_terms: Floats
    """What it costs, in full terms of tuition."""
    units: Floats
    balance: Floats
    frozen_value: Floats


def term_table(cohorts: Cohorts, leg: Leg, held: Holdings) -> TermTable:
    """The terms of one leg. Only the last can be a part term."""
    terms = cohorts.terms(leg)
    cohort, term = np.nonzero(np.arange(terms.max(initial=0)) < terms[:, None])
    is_last = term == terms[cohort] - 1

    def summed(weight: Floats, full: Floats | float, last: Floats) -> Floats:
        in_full, in_last = (cohorts.groups.sum(weight * amount)[cohort] for amount in (full, last))
        return np.where(is_last, in_last, in_full)

    example = cohorts.groups.example[cohort]
    return TermTable(
        cohort,
        position=leg.terms_before[example] + term,
        payout=leg.payout[example],
        tuition_terms=summed(held.count, 1.0, leg.last_cost),
        units=summed(held.count, leg.term_units, leg.last_units),
        balance=summed(held.count * held.unit_balance, leg.term_units, leg.last_units),
        frozen_value=summed(held.count * held.unit_frozen_value, leg.term_units, leg.last_units),
    )
