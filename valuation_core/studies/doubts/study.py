"""Every doubt of one valuation, and how commands print them."""

from collections.abc import Iterator
from dataclasses import dataclass

from valuation_core.studies.doubts.assets import assets
from valuation_core.studies.doubts.defaults import defaults
from valuation_core.studies.doubts.doubt import PRINTED, Doubt, Kind
from valuation_core.studies.doubts.evidence import Evidence
from valuation_core.studies.doubts.findings import findings
from valuation_core.studies.doubts.growth_caps import growth_caps
from valuation_core.studies.doubts.no_effect import no_effect
from valuation_core.studies.doubts.slips import slips
from valuation_core.studies.doubts.unlisted import unlisted
from valuation_core.studies.doubts.unread import unread

SOURCES = (unread, findings, defaults, growth_caps, no_effect, assets, slips, unlisted)
"""Each is a function of the evidence that yields doubts."""

_HEADINGS = {
    "As the files were read:": (Kind.PASSED_OVER,),
    "Warning: not read, and named in the report's letter until mapped or ignored:": (
        Kind.NEAR_MATCH,
    ),
    "Warning: guessed, and named in the report's letter until settled:": (Kind.GUESS,),
    "The data review found:": (Kind.FINDING, Kind.LOOK),
    "Assumed about the data:": (Kind.DEFAULT,),
    "Given, but without effect:": (Kind.NO_EFFECT,),
    "Possible slips:": (Kind.SLIP,),
}
_UNTROUBLING = (Kind.PASSED_OVER, Kind.DEFAULT, Kind.NO_EFFECT)


@dataclass(frozen=True)
class Doubts:
    """What `Valuation.doubts` holds. Each size is a change from `liability`."""

    found: tuple[Doubt, ...]
    liability: float

    @classmethod
    def drawn_from(cls, evidence: Evidence) -> "Doubts":
        found = dict.fromkeys(doubt for source in SOURCES for doubt in source(evidence))
        return cls(tuple(found), evidence.result.liability if evidence.result else 0)

    def of(self, *kinds: Kind) -> list[Doubt]:
        return [doubt for kind in kinds for doubt in self.found if doubt.kind is kind]

    @property
    def printed(self) -> list[Doubt]:
        """For the report. The review's own tables hold its findings that have no size."""
        return [doubt for doubt in self.of(*PRINTED) if doubt.size or not doubt.is_label]

    @property
    def all_clear(self) -> bool:
        return all(doubt.kind in _UNTROUBLING for doubt in self.found)

    def lines(self) -> list[str]:
        """As `check`, `value` and `report` print them."""
        lines = []
        for heading, kinds in _HEADINGS.items():
            if doubts := self.of(*kinds):
                lines += [heading, *(line for doubt in doubts for line in self._lines(doubt))]
        return lines

    def _lines(self, doubt: Doubt) -> Iterator[str]:
        parts = (doubt.text, doubt.where) if doubt.is_label else (doubt.where, doubt.text)
        yield "  " + (": " if doubt.is_label else "  ").join(filter(None, parts))
        if (size := doubt.size) and abs(size.change) < 0.5:
            yield f"    {size.reading}, the liability would be the same."
        elif size:
            yield (
                f"    {size.reading}, the liability would be {'about ' * (not size.is_exact)}"
                f"${self.liability + size.change:,.0f}, not ${self.liability:,.0f}: "
                f"${abs(size.change):,.0f} {'more' if size.change > 0 else 'less'}."
            )
        if size and abs(size.installments) >= 0.5:
            yield (
                f"    Future contract payments would be worth {'about ' * (not size.is_exact)}"
                f"${abs(size.installments):,.0f} {'more' if size.installments > 0 else 'less'}."
            )
        if doubt.mend:
            yield f"    {doubt.mend}"
