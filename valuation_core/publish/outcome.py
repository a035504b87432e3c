"""What running the notebooks gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from valuation_core.exhibits.display import Exhibit, from_json

VALUES = "application/vnd.prepaid.values+json"
"""The type of output in which the kernel sends results and inline values."""


@dataclass(frozen=True)
class Valued:
    """The text of results.json, and the label, value and note of each headline figure."""

    results: str
    headlines: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Outcome:
    """One cell's inline values (empty if `only_if` left it out), exhibits and stray printing."""

    texts: tuple[str, ...] | None = None
    exhibits: tuple[Exhibit, ...] = ()
    printed: str = ""

    @classmethod
    def of(cls, texts: tuple[str, ...] | None, data: Sequence[Any], printed: str) -> "Outcome":
        return cls(texts, tuple(exhibit for each in data for exhibit in from_json(each)), printed)

    @property
    def omitted(self) -> bool:
        return self.texts == ()


Outcomes = Mapping[str, Outcome]
"""By the cell's place."""
