"""Sets the sections against this year's facts, so that a false claim never prints."""

from collections.abc import Iterator, Sequence

from valuation_core.errors import Problem
from valuation_core.narrative.drafting.conditions import facts_in, holds
from valuation_core.narrative.drafting.merge import DISPUTE
from valuation_core.narrative.sections import Section


def facts_needed(sections: Sequence[Section]) -> dict[str, str]:
    """Each fact on which a paragraph depends, with the first place that names it."""
    needed: dict[str, str] = {}
    for each in (each for section in sections for each in section.paragraphs):
        for name in facts_in(f"{each.condition} {each.premise}"):
            needed.setdefault(name, each.place)
    return needed


def false_premises(
    sections: Sequence[Section], facts: dict[str, bool], command: str
) -> Iterator[Problem]:
    """Edited paragraphs whose case no longer holds. Only the actuary can settle them."""
    for each in (each for section in sections for each in section.paragraphs):
        if holds(each.premise, facts) or not holds(each.condition, facts):
            continue
        fault = f"was edited when `{each.premise}` was true, and it no longer is."
        if each.cell.origin.disputed:
            mend = f'Delete the cell, or make it true and delete its "{DISPUTE}" line.'
        else:
            mend = f"Run `{command}` to set the standard paragraph beside it, and settle it there."
        yield Problem(each.place, f"{fault} {mend}")


def drafts_behind(
    sections: Sequence[Section], facts: dict[str, bool], command: str
) -> Iterator[Problem]:
    """A draft whose file does not hold the standard paragraphs that are printed."""
    behind = [each.name for each in sections if _is_behind(each, facts)]
    if behind:
        yield Problem(
            "",
            f"The draft on disk is behind for {', '.join(behind)}. The report has the paragraphs "
            f"that now apply. To see them in the notebooks, run: {command}",
        )


def _is_behind(section: Section, facts: dict[str, bool]) -> bool:
    first, *standard = section.sources
    if not (standard and first.notebook.is_draft):
        return False
    printed = [
        each.cell.source if each.is_own else each.text
        for each in section.paragraphs
        if each.is_own or holds(each.condition, facts)
    ]
    written = [cell.source for cell in first.notebook.cells if not cell.sets_parameters]
    return " ".join(printed).split() != " ".join(written).split()
