"""A column of text held as its distinct values, so that each is converted only once.

Arrays pass to and from Arrow as buffers, because `pyarrow.array` and `to_numpy` import pandas,
which takes longer than reading a small table does.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Mask: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.float64]
Strings: TypeAlias = Any
"""An Arrow array of text."""

# Spaces, with the no-break and zero-width ones that come with pasted text.
_PADDING = " \t\n\r\f\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"
_SAMPLE = 50_000
_CACHED_BYTES = 1 << 16

FAULT = "="
"""Begins the text of a workbook's cell that has no value, to tell its #N/A from a typed one."""
UNCALCULATED = "an uncalculated formula"
SPREADSHEET_ERROR = (
    r"#(?:[a-z/0]+!|name\?|getting_data|##+)|=?err:\d+|" + f"{FAULT}(?:#.*|{UNCALCULATED})"
)


def mend_fault(text: str) -> str:
    """What to do about a cell that matches SPREADSHEET_ERROR."""
    mend = "Open the workbook" if text.endswith(UNCALCULATED) else "Mend the cell"
    return f"The spreadsheet has {text.removeprefix(FAULT)} here. {mend} in Excel and save it."


def trim(text: str) -> str:
    return text.strip(_PADDING)


def strings(texts: Sequence[str]) -> Strings:
    encoded = [text.encode() for text in texts]
    offsets = np.zeros(len(encoded) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, encoded), np.int64, len(encoded)), out=offsets[1:])
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(encoded), buffers)


def pick(array: Any, positions: Positions, keep: Mask | None = None) -> Any:
    """The items of an Arrow array at these positions, null where `keep` is false."""
    valid = None if keep is None else pa.py_buffer(np.packbits(keep, bitorder="little"))
    data = pa.py_buffer(np.ascontiguousarray(positions, np.int64))
    return array.take(pa.Array.from_buffers(pa.int64(), len(positions), [valid, data]))


def to_numpy(array: Any) -> NDArray[Any]:
    if pa.types.is_boolean(array.type):
        return to_numpy(array.cast(pa.uint8())).astype(bool)
    return np.from_dlpack(array)


def bounds(texts: Strings) -> Positions:
    """Where each text begins among the array's bytes, and where the last ends."""
    kind = "int64" if pa.types.is_large_string(texts.type) else "int32"
    every: Positions = np.frombuffer(texts.buffers()[1], kind, texts.offset + len(texts) + 1)
    return every[texts.offset :]


def is_empty(texts: Strings) -> Mask:
    at = bounds(texts)
    return np.equal(at[:-1], at[1:])


def matches(texts: Strings, pattern: str) -> Mask:
    """Which texts match the pattern from end to end, in any letter case."""
    return to_numpy(pc.match_substring_regex(texts, f"(?is)^(?:{pattern})$"))


def where(texts: Strings, keep: Mask) -> Strings:
    return texts if keep.all() else pick(texts, np.flatnonzero(keep))


def holds_any(texts: Strings, characters: str) -> bool:
    """Whether any text may hold one of these characters: far quicker than a search of each."""
    data = memoryview(texts.buffers()[2] or b"")
    leads = {character.encode()[0] for character in characters}
    pieces = (bytes(data[at : at + _CACHED_BYTES]) for at in range(0, len(data), _CACHED_BYTES))
    return any(lead in piece for piece in pieces for lead in leads)


@dataclass(frozen=True)
class Cells:
    """Row i holds `texts[index[i]]`, trimmed, and empty where the cell is blank."""

    texts: Strings
    index: Positions

    @classmethod
    def of(cls, column: Any) -> Self:
        """From a chunked Arrow column of any plain type."""
        if pa.types.is_dictionary(column.type):
            column = column.cast(column.type.value_type)
        if column.null_count == len(column):
            return cls(strings([""]), np.zeros(len(column), np.int32))
        try:
            if has_repeats(column):
                return cls.trimmed(*distinct(column))
            return cls.trimmed(column.cast(pa.large_string()).combine_chunks())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            return cls(strings(["(a list or binary value)"]), np.zeros(len(column), np.int32))

    @classmethod
    def trimmed(cls, texts: Strings, index: Positions | None = None) -> Self:
        """From texts as the file has them. With no index, there is one for each row."""
        if index is None:
            index = np.arange(len(texts), dtype=np.int32)
        if texts.null_count:
            texts = pc.coalesce(texts, strings([""])[0])
        if holds_any(texts, "="):  # exports write ="007" so that Excel keeps the zeros
            texts = pc.replace_substring_regex(texts, '^="(.*)"$', r"\1")
        return cls(pc.utf8_trim(texts, _PADDING) if holds_any(texts, _PADDING) else texts, index)

    def __getitem__(self, row: int) -> str:
        return str(self.texts[self.index[row]].as_py())

    def blank(self) -> Mask:
        return self.spread(is_empty(self.texts))

    def matching_words(self, pattern: str) -> Mask:
        """As `matches`, but quick on ids, for a pattern that no text like 0012 or A12 can match."""
        found = self._is_wordy.copy()
        found[found] = matches(where(self.texts, found), pattern)
        return found

    @cached_property
    def _is_wordy(self) -> Mask:
        found: Mask = ~to_numpy(pc.ascii_is_alnum(self.texts))
        found |= to_numpy(pc.ascii_is_alpha(self.texts))
        return found

    @cached_property
    def _is_one_each(self) -> bool:
        """Row i holds text i."""
        return len(self.texts) == len(self.index) and bool((self.index[:-1] < self.index[1:]).all())

    def by_row(self, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each text, that of each row."""
        return values if self._is_one_each else values[self.index]

    def texts_by_row(self, missing: Mask) -> Strings:
        """Each row's text, or null for those that are missing."""
        if self._is_one_each and not missing.any():
            return self.texts
        return pick(self.texts, self.index, ~self.spread(missing))

    def spread(self, chosen: Mask) -> Mask:
        """The rows that hold the chosen texts."""
        return chosen[self.index] if chosen.any() else np.zeros(len(self.index), bool)

    def alike(self, rows: Positions) -> Positions:
        """A number for each of these rows, the same for those that hold the same text."""
        return to_numpy(pick(self.texts, self.index[rows]).dictionary_encode().indices)

    def at(self, rows: Positions) -> "Cells":
        """These rows, given in order, without the texts that only other rows hold."""
        if len(rows) == len(self.index):
            return self
        index = self.index[rows]
        if len(rows) < len(self.texts) // 100:
            held, index = np.unique(index, return_inverse=True)
            return Cells(pick(self.texts, held), index)
        used = np.zeros(len(self.texts), bool)
        used[index] = True
        renumbered = np.cumsum(used, dtype=np.int32) - 1
        return Cells(where(self.texts, used), renumbered[index])


def has_repeats(column: Any, most_distinct: float = 0.8) -> bool:
    """Ids and amounts seldom repeat, so looking for repeats in many of them would be wasted."""
    return len(column) <= _SAMPLE or len(column[:_SAMPLE].unique()) <= most_distinct * _SAMPLE


def distinct(column: Any) -> tuple[Strings, Positions]:
    """The texts of a chunked column in the order that they appear, and which each row holds."""
    chunks = pc.dictionary_encode(column, null_encoding="encode").chunks
    texts = chunks[-1].dictionary.cast(pa.large_string())
    narrowest = np.min_scalar_type(-len(texts))
    return texts, np.concatenate([to_numpy(chunk.indices) for chunk in chunks], dtype=narrowest)
