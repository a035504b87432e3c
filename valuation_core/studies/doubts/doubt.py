"""One thing that the signer should know about the inputs. None stops a valuation."""

from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    """The first four are printed in the report. Commands print them all."""

    NEAR_MATCH = auto()
    """A heading or sheet that was not read, and looks as if it should have been."""
    FINDING = auto()
    """Records or totals that cannot all be right."""
    GUESS = auto()
    """A gap that could be read in more than one way, until the params or the data settle it."""
    DEFAULT = auto()
    """A documented rule that stands in for a fact not given, and moves the results."""
    LOOK = auto()
    """Records that are unusual, and may well be right."""
    SLIP = auto()
    """Something in the params, or left out of them, that is more likely a mistake than meant."""
    NO_EFFECT = auto()
    """An assumption or a column that changes nothing."""
    PASSED_OVER = auto()
    """An ordinary heading, sheet or block of rows that was not read."""


PRINTED = (Kind.NEAR_MATCH, Kind.FINDING, Kind.GUESS, Kind.DEFAULT)


@dataclass(frozen=True)
class Size:
    """What another reading would do to the liability."""

    reading: str
    """It opens a sentence: "If the blanks mean none"."""
    change: float
    is_exact: bool = True
    """Otherwise it comes from a sample of a large census."""
    installments: float = 0
    """The change in the present value of contract payments."""


@dataclass(frozen=True)
class Doubt:
    """`text` never holds a cell's contents. If printed, it is for trustees, and names no file."""

    key: str
    kind: Kind
    where: str
    text: str
    mend: str = ""
    """How to settle it. Only commands print this."""
    size: Size | None = None
    names: tuple[str, ...] = ()
    """Of a near match, the headings or sheets."""

    @property
    def is_label(self) -> bool:
        """The text names a test of the data review, and is no sentence."""
        return self.kind in (Kind.FINDING, Kind.LOOK) and not self.text.endswith(".")
