"""What running the notebooks gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from valuation_core.errors import Problem
from valuation_core.exhibits.kinds import Exhibit

VALUES = "application/vnd.prepaid.values+json"
"""The type of output in which the kernel sends results and inline values."""


@dataclass(frozen=True)
class Valued:
    """The text of results.json, and the label, value and note of each headline figure."""

    results: str
    headlines: Sequence[Sequence[str]]
    doubts: Sequence[str] = ()
    """What was left unread, assumed or found amiss, as the command prints it."""
    behind: Sequence[Problem] = ()
    """A warning, if the drafts on disk lack paragraphs that are printed."""


@dataclass(frozen=True)
class Evaluation:
    """The values that one cell sent, the exhibits that it showed, and its stray printing."""

    sent: Mapping[str, Any] = field(default_factory=dict)
    exhibits: tuple[Exhibit, ...] = ()
    printed: str = ""

    @property
    def texts(self) -> Sequence[str]:
        """The text of each inline expression."""
        return tuple(self.sent.get("texts", ()))

    @property
    def files(self) -> list[Path]:
        """Those of the workspace that the cell read or imported."""
        return [Path(name) for name in self.sent.get("files", ())]

    @property
    def omitted(self) -> bool:
        """Whether `only_if` left the cell out."""
        return self.sent.get("texts") == []


OMITTED = Evaluation({"texts": []})
Evaluations = Mapping[str, Evaluation]
"""By the cell's place."""
