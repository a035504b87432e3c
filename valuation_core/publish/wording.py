"""The notebooks and templates that word a report, and hashes of them that ignore comments."""

import ast
import re
from collections.abc import Iterable, Iterator, Set
from contextlib import suppress
from pathlib import Path

from valuation_core.errors import UserError
from valuation_core.files.hashing import sha256
from valuation_core.files.stamps import files_under
from valuation_core.inputs.params.report import current_name
from valuation_core.inputs.records.digests import digest
from valuation_core.inputs.records.issued import Revision
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.library import find_sources, merged, search_path
from valuation_core.narrative.drafting.merge import Paragraph, alone
from valuation_core.narrative.drafting.stored import read_stored
from valuation_core.narrative.markdown import COMMENT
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


def wording_files(workspace: Workspace, plan: str, year: int) -> list[Path]:
    """The templates in force, and the most particular notebook of each section."""
    sections = {section_of(path): path for path in reversed([*notebooks(workspace, plan, year)])}
    return [*templates(workspace, plan, year).values(), *sections.values()]


def wording_digests(
    settings: Settings, sections: Iterable[str], files: Set[Path]
) -> dict[str, str]:
    """For the record: of the templates, the named sections, and the other files that were read."""
    found = _in_force(settings, sections, map(settings.workspace.shown, sorted(files)))
    return {key: digests[0] for key, _, digests in found}


def reworded(settings: Settings, revision: Revision, sections: Iterable[str]) -> list[str]:
    """The notebooks, templates and images that differ from a revision's by more than comments."""
    recorded = revision.wording
    files = (key.removeprefix("file ") for key in recorded if key.startswith("file "))
    return [
        name
        for key, name, digests in _in_force(settings, sections, files)
        if key in recorded and recorded[key] not in digests
    ]


def _in_force(
    settings: Settings, sections: Iterable[str], files: Iterable[str]
) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each one's key, name and hashes. The plain hash is for one lost before it was kept."""
    workspace, valuation = settings.workspace, (settings.plan_id, settings.year)
    for name in sections:
        sources = find_sources(workspace, search_path(workspace, *valuation), name, "")
        own = [each.name for each in sources if not each.name.startswith("standard/")]
        digests = _of_paragraphs(merged(sources)), sources[0].sha256
        yield f"section {current_name(name)}", " or ".join(own) or sources[0].name, digests
    paths = {f"template {name}": path for name, path in templates(workspace, *valuation).items()}
    paths |= {f"file {name}": workspace.root / name for name in files}
    for key, path in paths.items():
        content = path.read_bytes() if path.is_file() else b""
        digests = wording_digest(path.name, content), sha256(content)
        yield key, workspace.shown(path), digests


def wording_digest(name: str, content: bytes) -> str:
    """Comments, spacing, a notebook's outputs and a style sheet's looks do not count."""
    if name.endswith(".ipynb"):
        with suppress(UserError):
            return _of_paragraphs(alone(read_stored(content, name)))
    elif name.endswith(".css"):
        return digest(speaking_styles(content.decode(errors="replace")))
    elif name.endswith(".j2"):
        text = COMMENT.sub("", content.decode(errors="replace"))
        return digest(_TEMPLATE_COMMENT.sub("", text).split())
    return sha256(content)


def _of_paragraphs(paragraphs: Iterable[Paragraph]) -> str:
    printed = (each for each in paragraphs if not each.cell.sets_parameters)
    return digest([(each.condition, said) for each in printed if (said := _said(each))])


def _said(paragraph: Paragraph) -> object:
    if paragraph.cell.kind == "code":
        with suppress(SyntaxError):
            # Unlike the text of a syntax tree, its leaves are the same in every Python.
            return [_leaf(node) for node in ast.walk(ast.parse(paragraph.text))][1:]
    words = COMMENT.sub("", paragraph.text).split()
    return words and [words, paragraph.cell.attachments]


def _leaf(node: ast.AST) -> list[str]:
    plain = (value for _, value in ast.iter_fields(node) if isinstance(value, str | int | float))
    return [type(node).__name__, *map(str, plain)]
