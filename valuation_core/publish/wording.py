"""The notebooks and templates that word a report, and hashes of them that ignore comments."""

import ast
import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from valuation_core.files.stamps import files_under
from valuation_core.inputs.params.report import current_name
from valuation_core.inputs.records.digests import digest
from valuation_core.inputs.records.issued import Revision
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.markdown import COMMENT
from valuation_core.narrative.sections import search_path
from valuation_core.outputs.html.words import speaking_styles
from valuation_core.workspace import Workspace

_TEMPLATE_COMMENT = re.compile(r"\{#.*?#\}", re.DOTALL)


def templates(workspace: Workspace, plan: str, year: int) -> dict[str, Path]:
    """The template in force under each name."""
    folders = reversed(workspace.template_folders(plan, year))
    return {
        path.relative_to(folder).as_posix(): path
        for folder in folders
        for path in sorted(files_under(folder))
    }


def notebooks(workspace: Workspace, plan: str, year: int) -> Iterator[Path]:
    """Every notebook that a year can reach, the most particular first."""
    for folder in search_path(workspace, plan, year):
        yield from sorted(folder.glob("*.ipynb"), key=lambda path: section_of(path) != path.stem)


def section_of(notebook: Path) -> str:
    return current_name(notebook.stem)


def wording_files(workspace: Workspace, plan: str, year: int) -> dict[str, Path]:
    """The files in force, by names that stay the same when a file moves to another folder."""
    found = {f"template {name}": path for name, path in templates(workspace, plan, year).items()}
    for path in notebooks(workspace, plan, year):
        found.setdefault(f"section {section_of(path)}", path)
    return found


def listed_wording(settings: Settings, sections: Iterable[str]) -> dict[str, Path]:
    """Of those files, the templates and the named sections."""
    listed = {f"section {current_name(name)}" for name in sections}
    files = wording_files(settings.workspace, settings.plan_id, settings.year)
    return {key: path for key, path in files.items() if key in listed or key.startswith("template")}


def reworded(settings: Settings, revision: Revision, sections: Iterable[str]) -> list[str]:
    """The notebooks, templates and images that differ from a revision's by more than comments."""
    workspace, recorded = settings.workspace, revision.wording
    images = (key for key in recorded if key.startswith("image "))
    files = listed_wording(settings, sections)
    files |= {key: workspace.root / key.removeprefix("image ") for key in images}
    return [
        workspace.shown(path)
        for key, path in files.items()
        if key in recorded and recorded[key] not in _digests(path)
    ]


def _digests(path: Path) -> tuple[str, ...]:
    """Of a file that was lost before it could be kept, only the plain hash is known."""
    if not path.is_file():
        return ()
    content = path.read_bytes()
    return wording_digest(path.name, content), hashlib.sha256(content).hexdigest()


def wording_digest(name: str, content: bytes) -> str:
    """Comments, spacing, a notebook's outputs and a style sheet's looks do not count."""
    text = content.decode(errors="replace")
    if name.endswith(".ipynb"):
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            cells = json.loads(content)["cells"]
            printed = (
                each for each in cells if "parameters" not in each["metadata"].get("tags", ())
            )
            return digest([said for cell in printed if (said := _said(cell))])
    elif name.endswith(".css"):
        return digest(speaking_styles(text))
    elif name.endswith(".j2"):
        return digest(_TEMPLATE_COMMENT.sub("", COMMENT.sub("", text)).split())
    return hashlib.sha256(content).hexdigest()


def _said(cell: dict[str, str]) -> object:
    source = "".join(cell["source"])
    if cell["cell_type"] == "code":
        with suppress(SyntaxError):
            # Unlike the text of a syntax tree, its leaves are the same in every Python.
            return [_leaf(node) for node in ast.walk(ast.parse(source))][1:]
    words = COMMENT.sub("", source).split()
    return words and [words, cell.get("attachments") or None]


def _leaf(node: ast.AST) -> list[str]:
    plain = (value for _, value in ast.iter_fields(node) if isinstance(value, str | int | float))
    return [type(node).__name__, *map(str, plain)]
