"""Headings and codes are matched whatever their case, padding or word separators."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Generic, TypeVar

from valuation_core.errors import UserError, suggest
from valuation_core.files.table_source import TableSource
from valuation_core.files.tables.cells import FAULT
from valuation_core.files.tables.schema import Field

T = TypeVar("T")

_WHOLE = re.compile(r"(-?)0*([0-9]+)(?:[.,]0+)?")
_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015\u200b\ufeff]+")
_NOT_BETWEEN_DIGITS = re.compile(r"(?<!\d) | (?!\d)")


def key(text: str) -> str:
    """What is left of a name once differences of typing are removed."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("\u2019", "'").strip()
    text = text.removeprefix(FAULT)  # so that `codes` can say what an error means
    if whole := _WHOLE.fullmatch(text):  # a spreadsheet turns code 01 into 1, or 1.0
        return whole[1] + whole[2]
    # A break between digits stays, so that university_1_5 is not university_15.
    return _NOT_BETWEEN_DIGITS.sub("", _SEPARATORS.sub(" ", text))


@lru_cache(maxsize=4096)
def heading_key(text: str) -> str:
    """A heading's key, without a footnote mark or a dollar sign for its unit."""
    return key(text.rstrip("*†‡¹²³: ").removesuffix("($)"))


class Lookup(Generic[T]):
    """Finds a spelling exactly or, where only one meaning fits, by its key."""

    def __init__(self, spellings: Iterable[tuple[str, T]]) -> None:
        self.exact = dict(spellings)
        self.loose: dict[str, T | None] = {}
        for spelling, meaning in self.exact.items():
            if self.loose.setdefault(key(spelling), meaning) != meaning:
                self.loose[key(spelling)] = None

    def get(self, text: str) -> T | None:
        return self.exact[text] if text in self.exact else self.loose.get(key(text))


def code_positions(field: Field, source: TableSource, shown_as: str) -> Lookup[int]:
    """The position in the field's choices of each spelling, ours or the file's own."""
    choices = field.choices or {}
    ours = {
        spelling: position
        for position, others in enumerate(choices.values())
        for spelling in ([others] if isinstance(others, str) else others)
    } | {code: position for position, code in enumerate(choices)}
    known, theirs = Lookup(ours.items()), {}
    for their_code, our_code in source.codes.get(field.name, {}).items():
        if (position := known.get(our_code)) is None:
            raise UserError.at(
                shown_as,
                f"codes.{field.name} turns {their_code} into {our_code}, which is not one of our "
                f"codes. {suggest(our_code, choices)}",
            )
        theirs[their_code] = position
    taken = {key(code) for code in theirs}
    return Lookup(({s: at for s, at in ours.items() if key(s) not in taken} | theirs).items())
