"""A text file's column, taken a stretch of rows at a time, so that few repeats are ever held."""

from typing import Any

import numpy as np
import pyarrow as pa

from valuation_core.files.tables.cells import (
    Cells,
    Positions,
    Strings,
    distinct,
    has_repeats,
    holds_any,
    one_each,
)
from valuation_core.files.tables.schema import Kind

_FEW_AMOUNTS = 0.02


class Collector:
    """`kind` is None for a column that is not read, which is left as it comes."""

    def __init__(self, kind: Kind | None) -> None:
        self._kind = kind
        self._chunks: list[Strings] = []
        self._stretches: list[tuple[Strings, Positions]] = []

    def add(self, stretch: Any) -> None:
        """The first stretch settles how they are all held."""
        if not len(stretch):
            return
        if self._stretches or (not self._chunks and self._is_worth_shrinking(stretch)):
            self._stretches.append(distinct(stretch))
        else:
            self._chunks += stretch.chunks

    def finish(self) -> Any:
        """Hands over the cells or, if the column is not read, a chunked Arrow array."""
        stretches, self._stretches = self._stretches, []
        if stretches:
            return Cells.trimmed(*_joined(stretches))
        column, self._chunks = pa.chunked_array(self._chunks, pa.string()), []
        return Cells.trimmed(*one_each(column)) if self._kind and len(column) else column

    def _is_worth_shrinking(self, stretch: Any) -> bool:
        if self._kind == "number" and not holds_any(stretch.chunks[0], "$,"):
            # A bare number is quicker to read again than to find among thousands of others.
            return has_repeats(stretch, _FEW_AMOUNTS)
        return self._kind is not None and has_repeats(stretch)


def _joined(stretches: list[tuple[Strings, Positions]]) -> tuple[Strings, Positions]:
    """Each stretch has numbered its own texts. They are numbered again, for the whole column."""
    texts, renumbered = distinct(pa.chunked_array([texts for texts, _ in stretches]))
    pieces, start = [], 0
    for its_texts, index in stretches:
        pieces.append(renumbered[start:].take(index))
        start += len(its_texts)
    return texts, np.concatenate(pieces)
