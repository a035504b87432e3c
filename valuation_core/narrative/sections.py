"""The sections of a report as a build reads them: merged in memory, and never rewritten."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from valuation_core.errors import Problems, UserError
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.library import Source, find_sources, merged, search_path
from valuation_core.narrative.drafting.merge import Paragraph
from valuation_core.narrative.markdown import Prose, read_prose

Listing = Literal["sections", "briefing"]
_read_prose = lru_cache(maxsize=2048)(read_prose)


@dataclass(frozen=True)
class Cell:
    """A code cell, or with `prose` a Markdown cell. `place` names it in messages."""

    place: str
    source: str
    prose: Prose | None
    attachments: Mapping[str, Mapping[str, Any]]
    condition: str = ""
    """Of named facts. The cell is left out unless it holds."""


@dataclass(frozen=True)
class Section:
    """Every cell that one section could print, without its parameters cell."""

    name: str
    sources: tuple[Source, ...]
    """Its most particular notebook, and then each that that one is a copy of."""
    paragraphs: tuple[Paragraph, ...]
    cells: tuple[Cell, ...]

    @property
    def path(self) -> Path:
        return self.sources[0].path


def read_sections(settings: Settings, listing: Listing) -> tuple[Section, ...]:
    """The notebooks that one list in valuation.yaml names, in order."""
    workspace, names = settings.workspace, getattr(settings.valuation.report, listing)
    folders = search_path(workspace, settings.plan_id, settings.year)
    sections, problems = [], Problems()
    for position, name in enumerate(names):
        where = settings.locate("report", listing, position)
        with problems.gathering():
            if name in names[:position]:
                raise UserError.at(where, f"{name} is listed twice. Remove one.")
            sources = find_sources(workspace, folders, name, where)
            paragraphs = tuple(each for each in merged(sources) if not each.cell.sets_parameters)
            cells = tuple(_cells(paragraphs, problems))
            sections.append(Section(sources[0].path.stem, tuple(sources), paragraphs, cells))
    problems.raise_any()
    return tuple(sections)


def _cells(paragraphs: tuple[Paragraph, ...], problems: Problems) -> Iterator[Cell]:
    for each in (each for each in paragraphs if each.text.strip()):
        kind, place = each.cell.kind, each.place
        if kind == "raw":
            problems.add(place, "a raw cell is never printed. Make it Markdown, or delete it.")
        with problems.gathering():
            prose = _read_prose(each.text, place) if kind == "markdown" else None
            yield Cell(place, each.text, prose, each.cell.attachments, each.condition)
