"""Average tuition and its growth."""

import numpy as np
from pytest import approx

from valuation_core.inputs.data.schools import Schools
from valuation_core.studies.tuition import compound_increase, weighted_average, whole_dollars


def test_tuition_is_weighted_by_enrollment_averaged_over_the_years_given():
    schools = Schools(("A", "B"), np.array([4_000.0, 8_000]), np.array([[400.0, 50], [200, 150]]))
    assert weighted_average(schools) == (300 * 4_000 + 100 * 8_000) / 400
    assert weighted_average(schools, np.array([1.0, 3])) == 7_000


def test_half_a_dollar_rounds_up():
    assert [whole_dollars(amount) for amount in (2_110.49, 2_110.5, 2_111.5)] == [2110, 2111, 2112]


def test_a_compound_increase_needs_the_year_that_it_starts_from():
    history = {2028: 1_000, 2029: 1_150, 2030: 1_210}
    assert compound_increase(history, 2) == approx(0.1)
    assert compound_increase(history, 3) is None
