"""manifest.json: everything that went into a report, and what came out."""

import platform
import subprocess
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from valuation_core.errors import UserError, newer_format
from valuation_core.files.fields import Params
from valuation_core.files.hashing import file_sha256, sha256
from valuation_core.inputs.records.issued import ADOPTED_FILE, revisions_of
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.sections import Section
from valuation_core.publish.wording import templates
from valuation_core.standard import release
from valuation_core.workspace import Workspace

MANIFEST_FILE = "manifest.json"
_PACKAGE = Path(__file__).parent.parent


class Commit(Params):
    id: str
    modified: bool
    """Whether the workspace had uncommitted changes."""


class Manifest(Params):
    """Files map to their SHA-256."""

    format: Literal[1]
    plan: str
    year: int
    fingerprint: str
    seed: int | None
    git: Commit | None
    inputs: dict[str, str]
    notebooks: dict[str, str]
    templates: dict[str, str]
    versions: dict[str, str]
    outputs: dict[str, str]


def hashes(workspace: Workspace, paths: Iterable[Path]) -> dict[str, str]:
    return dict(sorted((workspace.shown(path), file_sha256(path)) for path in set(paths)))


def params_files(settings: Settings) -> set[Path]:
    """What the figures depend on, what the report may quote, and what names last year's census."""
    others = [settings.year_folder / "published.yaml"]
    for tier in settings.tiers.values():
        revision = len(revisions_of(tier.workspace, tier.plan_id, tier.year))
        adopted = tier.workspace.kept(tier.plan_id, tier.year, revision) / ADOPTED_FILE
        others += [*params_files(tier), adopted]
    if last := settings.last_year:
        others.append(last.year_folder / "valuation.yaml")
        revisions = revisions_of(last.workspace, last.plan_id, last.year)
        if revisions and not revisions[-1].printed:  # release 1.0's year is valued again
            kept = last.workspace.kept(last.plan_id, last.year, len(revisions))
            others += [*last.input_files(), kept / ADOPTED_FILE]
    return {*settings.input_files(), *(path for path in others if path.is_file())}


def template_files(settings: Settings) -> set[Path]:
    return set(templates(settings.workspace, settings.plan_id, settings.year).values())


def sources(settings: Settings, sections: Iterable[Section], files: Iterable[Path]) -> set[Path]:
    """Every file that a manifest names, besides the outputs."""
    notebooks = (each.path for section in sections for each in section.sources)
    return {*params_files(settings), *files, *notebooks, *template_files(settings)}


def versions() -> dict[str, str]:
    """Python, the text libraries, every installed package, and a hash of this one's source."""
    from valuation_core.outputs.pdf.internals import text_libraries

    source = sorted(path for path in _PACKAGE.rglob("*") if path.suffix in (".py", ".css"))
    # Folder names give names and versions without parsing each package's metadata.
    folders = Path(str(metadata.distribution("weasyprint").locate_file(""))).glob("*.dist-info")
    return {
        "prepaid": release(),
        "python": platform.python_version(),
        **text_libraries(),
        "valuation_core source": sha256(b"".join(map(Path.read_bytes, source))),
        **dict(sorted(path.stem.lower().partition("-")[::2] for path in folders)),
    }


def git_commit(workspace: Workspace) -> Commit | None:
    command = ["git", "--no-optional-locks", "status", "--porcelain=v2", "--branch", "."]
    try:
        status = subprocess.run(command, cwd=workspace.root, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    lines = status.stdout.decode(errors="replace").splitlines()
    commit = lines[0].removeprefix("# branch.oid ")
    modified = any(not line.startswith("#") for line in lines)
    return None if commit == "(initial)" else Commit(id=commit, modified=modified)


def describe(
    settings: Settings,
    fingerprint: str,
    sections: Iterable[Section],
    files: Iterable[Path],
    outputs: Path,
) -> Manifest:
    """The manifest of a report built now, which read `files` and wrote the folder `outputs`."""
    workspace, simulation = settings.workspace, settings.valuation.simulation
    return Manifest(
        format=1,
        plan=settings.plan_id,
        year=settings.year,
        fingerprint=fingerprint,
        seed=simulation.seed if simulation else None,
        git=git_commit(workspace),
        inputs=hashes(workspace, [*params_files(settings), *files]),
        notebooks={each.name: each.sha256 for section in sections for each in section.sources},
        templates=hashes(workspace, template_files(settings)),
        versions=versions(),
        outputs={path.name: file_sha256(path) for path in sorted(outputs.iterdir())},
    )


def write_manifest(folder: Path, manifest: Manifest) -> None:
    (folder / MANIFEST_FILE).write_bytes(f"{manifest.model_dump_json(indent=2)}\n".encode())


def read_manifest(folder: Path, workspace: Workspace) -> Manifest:
    path = folder / MANIFEST_FILE
    where = workspace.shown(path)
    if not path.is_file():
        raise UserError.at(where, "is missing. Build the report, or put its files in that folder.")
    try:
        return Manifest.model_validate_json(path.read_bytes())
    except ValidationError as error:
        for fault in error.errors():
            if fault["loc"] == ("format",) and isinstance(fault["input"], int):
                raise newer_format(where, fault["input"]) from None
        raise UserError.at(where, "is damaged. Restore it, or build the report again.") from None


def unchanged_outputs(folder: Path, workspace: Workspace) -> set[str]:
    """The files in a report's folder that are as the last build left them."""
    try:
        outputs = read_manifest(folder, workspace).outputs
    except UserError:
        return set()
    built = (path for path in folder.iterdir() if path.name in outputs and path.is_file())
    return {
        MANIFEST_FILE,
        *(path.name for path in built if file_sha256(path) == outputs[path.name]),
    }
