"""A text file's column, taken a stretch of rows at a time, so that few repeats are ever held."""

from array import array
from typing import Any

import numpy as np
import pyarrow as pa

from valuation_core.files.tables.cells import (
    Cells,
    Positions,
    Strings,
    bounds,
    distinct,
    has_repeats,
    holds_any,
)
from valuation_core.files.tables.schema import Kind

_FEW_AMOUNTS = 0.02


class _Unread:
    """As Arrow parsed it."""

    def __init__(self) -> None:
        self.chunks: list[Strings] = []

    def add(self, stretch: Any) -> None:
        self.chunks += stretch.chunks

    def finish(self) -> Any:
        return pa.chunked_array(self.chunks, pa.string())


class _Distinct:
    """Each stretch numbers its own texts. At the end they are numbered for the whole column."""

    def __init__(self) -> None:
        self.stretches: list[tuple[Strings, Positions]] = []

    def add(self, stretch: Any) -> None:
        self.stretches.append(distinct(stretch))

    def finish(self) -> Cells:
        texts, renumbered = distinct(pa.chunked_array([texts for texts, _ in self.stretches]))
        pieces, start = [], 0
        for its_texts, index in self.stretches:
            pieces.append(renumbered[start:].take(index))
            start += len(its_texts)
        return Cells.trimmed(texts, np.concatenate(pieces))


class _EndToEnd:
    """Every text, in one growing array. To join the stretches at the end would hold each twice."""

    def __init__(self) -> None:
        self.data, self.ends = bytearray(), array("q", [0])

    def add(self, stretch: Any) -> None:
        for chunk in filter(len, stretch.chunks):
            at = bounds(chunk).astype(np.int64)
            self.ends.frombytes((at[1:] - at[0] + len(self.data)).tobytes())
            self.data += memoryview(chunk.buffers()[2] or b"")[at[0] : at[-1]]

    def finish(self) -> Cells:
        buffers = [None, pa.py_buffer(self.ends), pa.py_buffer(self.data)]
        return Cells.trimmed(pa.Array.from_buffers(pa.large_string(), len(self.ends) - 1, buffers))


class Collector:
    """`kind` is None for a column that is not read. The first stretch settles how all are held."""

    def __init__(self, kind: Kind | None) -> None:
        self._kind = kind
        self._held: _Unread | _Distinct | _EndToEnd | None = None

    def add(self, stretch: Any) -> None:
        if len(stretch):
            self._held = self._held or self._holder_for(stretch)
            self._held.add(stretch)

    def finish(self) -> Any:
        """Hands over the cells or, if the column is not read, a chunked Arrow array."""
        held, self._held = self._held or _Unread(), None
        return held.finish()

    def _holder_for(self, stretch: Any) -> _Unread | _Distinct | _EndToEnd:
        if self._kind is None:
            return _Unread()
        if self._kind == "number" and not holds_any(stretch.chunks[0], "$,"):
            # A bare number is quicker to read again than to find among thousands of others.
            return _Distinct() if has_repeats(stretch, _FEW_AMOUNTS) else _EndToEnd()
        return _Distinct() if has_repeats(stretch) else _EndToEnd()
