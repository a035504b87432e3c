import json
import math

import numpy as np
import pytest

from tests.exhibits import samples
from valuation_core.exhibits.display import MIME
from valuation_core.exhibits.formats import DOLLARS, PERCENT, YEAR
from valuation_core.exhibits.kinds import Several, from_json
from valuation_core.exhibits.table import Column, Figure, Row, Table, TableBuilder


def builder():
    return TableBuilder([Column("Item"), Column("Amount", DOLLARS)])


def test_a_total_given_only_its_label_is_summed():
    assert samples.statement().rows[5].cells == (
        "Surplus (deficit)",
        pytest.approx(-29_874_943.6),
        -29_500_000,
    )


def test_a_total_that_does_not_foot_is_refused_beyond_its_tolerance():
    table = builder()
    table.total("Total", 31, adds=[table.line("A", 10), table.line("B", 20)])
    with pytest.raises(
        ValueError, match=r"row 'Total', column 'Amount' does not foot: 31\.00 against 30\.00"
    ):
        table.table("t", "Title")
    assert table.table("t", "Title", tolerance=1).rows[-1].cells[1] == 31


def test_a_total_column_must_foot_across():
    columns = (
        Column(""),
        Column("In", DOLLARS),
        Column("Out", DOLLARS),
        Column("Net", DOLLARS, adds=(1,), less=(2,)),
    )
    assert Table("t", "T", columns, (Row(("A", 5, 3, 2)),)).terms_at(0, 3) == [
        (1, 0, 1),
        (-1, 0, 2),
    ]
    with pytest.raises(ValueError, match="does not foot"):
        Table("t", "T", columns, (Row(("A", 5, 3, 8)),))


@pytest.mark.parametrize("cell", [math.nan, math.inf, Figure(math.nan, PERCENT)])
def test_a_cell_that_is_not_a_number_is_refused(cell):
    table = builder()
    table.line("A", cell)
    with pytest.raises(ValueError, match="row 'A', column 'Amount' is"):
        table.table("t", "Title")


def test_a_row_must_fill_the_columns():
    table = builder()
    table.line("A", 1, 2)
    with pytest.raises(ValueError, match="one cell per column"):
        table.table("t", "Title")


def test_a_figure_outranks_its_row_which_outranks_its_column():
    table = samples.statement()
    assert [table.format_at(r, 1) for r in (5, 6, 7)] == [DOLLARS, PERCENT, YEAR]


def sent(shown):
    return from_json(json.loads(json.dumps(shown._repr_mimebundle_()[MIME])))


def test_every_exhibit_reaches_the_build_unchanged():
    assert sent(Several(samples.EXHIBITS)) == samples.EXHIBITS
    assert sent(samples.HEADLINES) == [samples.HEADLINES]
    assert sent(Several()) == []


def test_numpy_numbers_travel_as_plain_ones():
    table = builder()
    table.line(np.int64(2030), Figure(np.int64(2034), YEAR))
    assert sent(table.table("t", "Title"))[0].rows[0].cells == (2030, Figure(2034, YEAR))
