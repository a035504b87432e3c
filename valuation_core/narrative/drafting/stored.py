"""A notebook as it is stored, with what it remembers of the standard wording.

Format 2 adds, under `prepaid`: in the notebook's metadata, `copy_of` and `offered`; in a cell's,
`from`, `when`, `digest` and `disputed`. docs/api.md says what each means.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from valuation_core.errors import UserError, newer_format
from valuation_core.files.hashing import sha256
from valuation_core.narrative.drafting.conditions import is_condition

FORMAT = 2
"""Without one in its metadata, a notebook has format 1."""
KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}


@dataclass(frozen=True)
class Origin:
    """The standard paragraph that a cell came from."""

    id: str = ""
    when: str = ""
    """The condition under which the cell was true, if that is not in its text."""
    digest: str = ""
    """Of the standard text, by which an edit is known."""
    disputed: bool = False
    """The condition was found to have failed, and the actuary has been asked to settle it."""


@dataclass(frozen=True)
class StoredCell:
    id: str
    kind: str
    source: str
    place: str
    origin: Origin = Origin()
    metadata: Mapping[str, Any] = field(default_factory=dict)
    attachments: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    @property
    def is_untouched(self) -> bool:
        return self.origin.digest == digest(self.kind, self.source)

    @property
    def sets_parameters(self) -> bool:
        return bool({"parameters", "injected-parameters"} & set(self.metadata.get("tags", ())))


@dataclass(frozen=True)
class Stored:
    cells: tuple[StoredCell, ...]
    copy_of: str = ""
    """The section from whose standard wording it was made. Without one, it stands alone."""
    offered: tuple[str, ...] = ()
    """The standard paragraphs that it was given, in order. One that is missing was deleted."""
    is_draft: bool = False
    """It holds only what applies. A copy by `customize` holds every paragraph and condition."""
    metadata: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_disputed(self) -> bool:
        return any(cell.origin.disputed for cell in self.cells)


def digest(kind: str, source: str) -> str:
    return sha256(f"{kind} {' '.join(source.split())}".encode())[:12]


@lru_cache(maxsize=256)
def read_stored(content: bytes, shown: str) -> Stored:
    try:
        notebook = json.loads(content)
        ours = notebook["metadata"].get("prepaid", {})
        if (version := ours.get("format", 1)) > FORMAT:
            raise newer_format(shown, version)
        cells = [_cell(cell, f"{shown}, cell {n}") for n, cell in enumerate(notebook["cells"], 1)]
        return Stored(
            tuple(cells),
            ours.get("copy_of", ""),
            tuple(ours.get("offered", "").split()),
            ours.get("draft", False),
            notebook["metadata"],
        )
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        mend = "Restore it from version control, or finish merging it."
        raise UserError.at(shown, f"is not a readable notebook ({error}). {mend}") from None


def _cell(cell: dict[str, Any], place: str) -> StoredCell:
    kind, source, metadata = cell["cell_type"], "".join(cell["source"]), dict(cell["metadata"])
    ours = metadata.pop("prepaid", {})
    source_id, when, hashed = (ours.get(key, "") for key in ("from", "when", "digest"))
    origin = Origin(source_id, when, hashed, ours.get("disputed", False))
    if not is_condition(origin.when):
        raise ValueError(f"{origin.when!r} is not a condition")
    metadata.pop("user_expressions", None)  # values that JupyterLab saved, which may be stale
    id = cell.get("id") or digest(kind, source)
    return StoredCell(id, kind, source, place, origin, metadata, cell.get("attachments", {}))


def stored_bytes(notebook: Stored) -> bytes:
    """As JupyterLab writes it, without outputs."""
    ours = {
        "format": FORMAT,
        "copy_of": notebook.copy_of,
        "offered": " ".join(notebook.offered),
        "draft": notebook.is_draft,
    }
    metadata = {
        **notebook.metadata,
        "kernelspec": KERNELSPEC,
        "language_info": {"name": "python"},
        "prepaid": {key: value for key, value in ours.items() if value},
    }
    cells, taken = [], set[str]()
    for cell in notebook.cells:
        id = cell.id
        while id in taken:
            id = digest(id, cell.source)
        taken.add(id)
        cells.append(_plain(cell, id))
    return notebook_bytes(
        {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    )


def notebook_bytes(notebook: Mapping[str, Any]) -> bytes:
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def _plain(cell: StoredCell, id: str) -> dict[str, Any]:
    origin = dict(
        zip(("from", "when", "digest", "disputed"), vars(cell.origin).values(), strict=True)
    )
    ours = {key: value for key, value in origin.items() if value}
    return {
        "cell_type": cell.kind,
        "id": id,
        "metadata": {**cell.metadata, **({"prepaid": ours} if ours else {})},
        "source": cell.source.splitlines(keepends=True),
        **({"execution_count": None, "outputs": []} if cell.kind == "code" else {}),
        **({"attachments": cell.attachments} if cell.attachments else {}),
    }
