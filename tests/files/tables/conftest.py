"""Small synthetic tables, written to a file and read back as plain lists."""

import numpy as np
import pytest

from valuation_core.errors import UserError
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables import Field, Wide, read_table

TYPES = {"university_4": ("4-Year University",), "university_1_5": (), "college_2": ()}
FIELDS = {
    field.name: field
    for field in (
        Field("id", "id"),
        Field("school", "text"),
        Field("type", "code", choices=TYPES),
        Field("purchase_date", "date"),
        Field("entrance_year", "academic_year"),
        Field("fiscal_year", "year"),
        Field("growth", "rate"),
        Field("tuition", "number"),
        Field("paid_in", "number", additive=True),
        Field("count", "number", additive=True),
    )
}


class Reader:
    def __init__(self, folder):
        self.path = folder / "t.csv"

    def __call__(self, content=None, *, required=(), wide=False, **options):
        """Read this content or, with none, whatever was saved at `path`."""
        if content is not None:
            self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        fields = [
            Field(f.name, f.kind, f.name in required, f.choices, f.additive)
            for f in FIELDS.values()
        ]
        source = TableSource(**{"file": self.path.name} | options)
        layout = Wide(across="type", values="count") if wide else None
        return read_table(source, self.path.parent, fields, source.file_names, wide=layout)

    def values(self, content=None, **options):
        """Each column as a list, with dates as text and None where a value is missing."""
        table = self(content, **options)
        return {name: plain(table[name]) for name in FIELDS if name in table}

    def guesses(self, content=None, **options):
        return "\n".join(map(str, self(content, **options).guesses))

    def refusal(self, content=None, **options):
        with pytest.raises(UserError) as caught:
            self(content, **options)
        return str(caught.value)


def plain(column):
    if column.dtype == np.int16:
        return [None if at < 0 else list(TYPES)[at] for at in column]
    if column.dtype == "datetime64[D]":
        return [day and day.isoformat() for day in column.tolist()]
    return [None if value != value else value for value in column.tolist()]


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
