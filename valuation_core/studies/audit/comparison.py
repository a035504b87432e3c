"""One actuary's results beside another's."""

from dataclasses import dataclass

from valuation_core.inputs.params.audit import Reported

JUDGED = ("assets", "pv_contract_payments", "liability")


@dataclass(frozen=True)
class SideBySide:
    """The surplus is not judged: as a difference of large figures, it magnifies any gap."""

    retained: Reported
    reviewing: Reported
    tolerance: float

    def difference(self, figure: str) -> float | None:
        """As a share of the retained actuary's figure. None if only that one is zero."""
        theirs, ours = (float(getattr(x, figure)) for x in (self.retained, self.reviewing))
        if not theirs:
            return None if ours else 0.0
        return ours / theirs - 1

    def agrees(self, figure: str) -> bool:
        difference = self.difference(figure)
        return difference is not None and round(abs(difference), 10) <= self.tolerance

    @property
    def replicated(self) -> bool:
        return all(map(self.agrees, JUDGED))
