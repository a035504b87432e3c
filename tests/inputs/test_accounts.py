"""Finding one census's ids in another."""

import numpy as np
import pytest

from valuation_core.files.tables import TableData
from valuation_core.files.tables.cells import strings
from valuation_core.inputs.data.accounts import Accounts


def accounts(ids):
    table = TableData("c.csv", {"id": strings(ids)}, {}, np.arange(len(ids)), (), {})
    return Accounts(table, sells_units=False)


@pytest.mark.parametrize(
    ("known", "sought", "rows"),
    [
        ("02 04 06", "01 02 05 06 07", [-1, 0, -1, 2, -1]),
        ("00000002 00000004", "00000004 00000005", [1, -1]),
        # Ids that end alike are still different ids.
        ("B-00000002 B-00000004", "A-00000004 B-00000004 C-00000002", [-1, 1, -1]),
        ("A-00000009 B-00000001 C-00000001", "A-00000001 A-00000009 C-00000001", [-1, 0, 2]),
        ("9 10 11", "11 8 9", [2, -1, 0]),
        ("7 7 3", "3 7", [2, 0]),
    ],
)
def test_each_id_is_found_at_its_first_row_or_not_at_all(known, sought, rows):
    assert accounts(sought.split()).rows_in(accounts(known.split())).tolist() == rows
