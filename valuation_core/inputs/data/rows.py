"""A table's rows, and refusing those at fault."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from valuation_core.arrays import Flags
from valuation_core.errors import Problems
from valuation_core.files.tables import TableData

Reader = Callable[..., TableData]
"""`read_table`, or one that also keeps what it reads."""

_EXAMPLES = 3


@dataclass(frozen=True)
class Rows:
    """A table, and the problems found in it so far."""

    table: TableData
    problems: Problems

    def get(self, name: str, default: Any) -> NDArray[Any]:
        return np.asarray(self.table.columns.get(name, default))

    def refuse(self, faulty: Flags, name: str, message: str) -> None:
        """Name the first few faulty rows, and count the rest. {} stands for the value."""
        rows = np.flatnonzero(np.broadcast_to(faulty, len(self.table)))
        if len(rows) and name not in self.table:
            lacks = f"The file has no {name} column.{likely_heading(self.table, name)}"
            self.problems.add(
                self.table.locate(int(rows[0])), f"{message.replace('{}', 'This')} {lacks}"
            )
            return
        for i in rows[:_EXAMPLES]:
            shown = _shown(self.table[name][i])
            more = len(rows) - _EXAMPLES if i == rows[:_EXAMPLES][-1] else 0
            rest = f" {more:,} more rows have the same fault." if more > 0 else ""
            self.problems.add(self.table.locate(int(i), name), message.replace("{}", shown) + rest)


def likely_heading(table: TableData, *names: str) -> str:
    """A sentence on the unread heading that may be one of these columns, if there is one."""
    for column in table.ignored_columns:
        if column.resembles in names:
            line = mapping_line({column.resembles: column.heading})
            return f" If '{column.heading}' is that column, add `{line}`."
    return ""


def mapping_line(headings: dict[str, str]) -> str:
    """The line of YAML that reads our columns from under the file's own headings."""
    pairs = (f"{name}: {quoted(heading)}" for name, heading in headings.items())
    return f"columns: {{{', '.join(pairs)}}}"


def quoted(heading: str) -> str:
    """As YAML takes it between braces or brackets."""
    is_plain = heading.replace(" ", "").replace("_", "").isalnum() and heading[0].isalpha()
    return heading if is_plain else "'" + heading.replace("'", "''") + "'"


def _shown(value: object) -> str:
    """Only a number is repeated, since a date may be a birth date."""
    if not isinstance(value, float):
        return "This"
    return f"{value:,.15g}" if abs(value) >= 10_000 else f"{value:.15g}"
