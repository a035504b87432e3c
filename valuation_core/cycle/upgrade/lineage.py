"""The standard notebooks of release 1.0, and what each of their cells has become."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import yaml

from valuation_core.narrative.drafting.merge import Paragraph
from valuation_core.narrative.drafting.stored import StoredCell, read_stored
from valuation_core.publish.first_release import first_release, is_standard
from valuation_core.publish.wording import section_of

_EXHIBIT = re.compile(r"\bexhibits\.(?!require\b)(\w+)\(")
_REFERENCE = re.compile(r"\]\(#([\w-]+)\)")


@cache
def first_cells() -> dict[str, tuple[StoredCell, ...]]:
    """By today's name for each section."""
    return {
        section_of(Path(name)): read_stored(content, name).cells
        for name, content in first_release().items()
        if is_standard(name) and name.endswith(".ipynb")
    }


@cache
def lineage() -> dict[str, Any]:
    return dict(yaml.safe_load((files(__package__) / "lineage.yaml").read_bytes()))


def heirs_of(section: str, old: StoredCell, standard: Sequence[Paragraph]) -> list[int]:
    """The positions of what an old cell has become. The id "6.0" means cell 6's first paragraph."""
    part = old.id.partition(".")[2]
    entries = _entries(section, old)
    patterns = (entries[int(part)] if part else " ".join(entries)).split()
    return [
        position
        for position, each in enumerate(standard)
        if any(fnmatchcase(each.id, pattern) for pattern in patterns)
        or shown_by(old) & shown_by(each.cell)
        or (old.sets_parameters and each.cell.sets_parameters)
    ]


def is_divisible(section: str, old: StoredCell) -> bool:
    return len(_entries(section, old)) > 1


def _entries(section: str, old: StoredCell) -> list[str]:
    number = int(old.id.partition(".")[0])
    return str(lineage()["sections"].get(section, {}).get(number, "")).split("|")


def shown_by(cell: StoredCell) -> set[str]:
    """The ids of the standard exhibits that a cell shows."""
    names = _EXHIBIT.findall(cell.source) if cell.kind == "code" else ()
    return {lineage()["ids"].get(name, name.replace("_", "-")) for name in names}


def referred_to_by(cell: StoredCell) -> set[str]:
    return set(_REFERENCE.findall(cell.source))
