"""Works out an upgrade, and changes nothing."""

import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from valuation_core.cycle.start.origin import (
    ORIGIN_FILE,
    Origin,
    read_origin,
    schema_files,
    standard_templates,
    text_hash,
    tool_files,
)
from valuation_core.cycle.upgrade import notebooks
from valuation_core.errors import UserError
from valuation_core.files.stamps import files_under
from valuation_core.inputs.settings import ISSUED_FILE, parse_settings
from valuation_core.publish.adopting import to_adopt
from valuation_core.publish.first_release import first_release, is_standard
from valuation_core.publish.wording import notebooks as reachable
from valuation_core.standard import STANDARD, release
from valuation_core.workspace import Workspace


@dataclass(frozen=True)
class Change:
    """A file's new content, or None to remove it. `holds_edits` if its owner wrote any of it."""

    name: str
    content: bytes | None
    why: str
    holds_edits: bool = False


@dataclass
class Upgrade:
    adoptions: list[tuple[str, int]] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    looks: dict[str, list[str]] = field(default_factory=dict)
    """By file, what needs a look."""


def why_due(workspace: Workspace) -> str:
    """A sentence if the workspace is behind this release, or ahead of it."""
    if workspace.root == STANDARD:
        return ""
    origin = read_origin(workspace)
    if newer := _newer(origin):
        return newer
    is_behind = (workspace.root / ORIGIN_FILE).exists() and origin.release != release()
    is_behind |= any((workspace.root / each.name).exists() for each in _schemas(workspace))
    paths = notebooks.open_notebooks(workspace, _issued(workspace))
    is_behind = is_behind or any(notebooks.is_of_first_release(workspace, path) for path in paths)
    due = "This workspace holds files of an earlier release. See: prepaid upgrade --dry-run"
    return due if is_behind else ""


def _newer(origin: Origin) -> str:
    theirs, ours = ([*map(int, re.findall(r"\d+", v)[:3])] for v in (origin.release, release()))
    message = f"This workspace has release {origin.release}, and prepaid is {release()}."
    return f"{message} Install the newer one." if theirs > ours else ""


def plan_upgrade(workspace: Workspace) -> Upgrade:
    if workspace.root == STANDARD:
        raise UserError.at("", "This folder holds the standard wording itself. Update it with git.")
    origin, issued = read_origin(workspace), _issued(workspace)
    if newer := _newer(origin):
        raise UserError.at(ORIGIN_FILE, newer)
    upgrade = Upgrade([each for each in sorted(issued) if to_adopt(workspace, *each)])
    with tempfile.TemporaryDirectory(prefix="prepaid-") as name:
        _plan_notebooks(workspace, Workspace(Path(name).resolve()), issued, upgrade)
    origin = _plan_given_files(workspace, origin, upgrade)
    upgrade.changes += _schemas(workspace)
    if upgrade.changes or origin.release != release():
        origin = origin.model_copy(update={"upgraded_to": release()})
    if _read(workspace, ORIGIN_FILE) is None or origin != read_origin(workspace):
        upgrade.changes.append(Change(ORIGIN_FILE, origin.content(), "records the release"))
    return upgrade


def _issued(workspace: Workspace) -> set[tuple[str, int]]:
    years = ((plan, year) for plan in workspace.plans() for year in workspace.years(plan))
    return {each for each in years if (workspace.year_folder(*each) / ISSUED_FILE).is_file()}


def _read(workspace: Workspace, name: str) -> bytes | None:
    path = workspace.root / name
    return path.read_bytes() if path.is_file() else None


def _schemas(workspace: Workspace) -> Iterator[Change]:
    for name, content in schema_files().items():
        if text_hash(_read(workspace, name) or b"") != text_hash(content):
            yield Change(name, content, "refreshed")


def _plan_given_files(workspace: Workspace, origin: Origin, upgrade: Upgrade) -> Origin:
    """The templates, and the files for make and git. Gives the record as it will be."""
    given = dict(origin.given)
    for name, standard in (standard_templates() | tool_files()).items():
        if (content := _read(workspace, name)) is None:
            given.pop(name, None)
            continue
        was = origin.given.get(name) or text_hash(first_release().get(name, standard))
        is_current, is_template = was == text_hash(standard), name.startswith("templates/")
        given[name] = text_hash(standard)
        if text_hash(content) not in (was, given[name]):
            if not is_current:
                new = STANDARD / name if is_template else "that of a new workspace"
                upgrade.looks[name] = [
                    f"is yours, and is kept. The standard one has changed: compare it with {new}"
                ]
        elif is_template and not (is_current and name in origin.given):
            upgrade.changes.append(Change(name, None, "never edited"))
            del given[name]
        elif text_hash(content) != given[name]:
            upgrade.changes.append(Change(name, standard, "never edited, so replaced"))
    return origin.model_copy(update={"given": dict(sorted(given.items()))})


def _plan_notebooks(
    workspace: Workspace, trial: Workspace, issued: set[tuple[str, int]], upgrade: Upgrade
) -> None:
    """A copy depends on the notebooks beneath it, so the whole is done in a scratch folder."""
    before = _notebooks(workspace)
    _lay_out(workspace, trial, before, issued)
    signed = {
        (plan, year): dict(notebooks.wording_of(trial, plan, year, _listed(workspace, plan, year)))
        for plan, year in sorted(issued)
    }
    paths, why = notebooks.open_notebooks(trial, issued), {}
    old = {path for path in paths if notebooks.is_of_first_release(trial, path)}
    for path in paths:
        name = trial.shown(path)
        try:
            notes = (notebooks.modernize if path in old else notebooks.refresh)(trial, path)
        except UserError as error:
            notes = [f"is left as it was: {error}"]
        upgrade.looks |= {name: notes} if notes else {}
    for (plan, year), sections in signed.items():
        now = dict(notebooks.wording_of(trial, plan, year, [*sections]))
        for section, sources in sections.items():
            if notebooks.could_print(sources) != notebooks.could_print(now[section]):
                path = trial.drafts(plan, year) / sources[0].path.name
                content = before.get(sources[0].name) or sources[0].path.read_bytes()
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(notebooks.pinned(sources, content, path == sources[0].path))
                why[trial.shown(path)] = f"holds the words that {year} was issued with"
    after = _notebooks(trial)
    for name in sorted(name for name in before | after if before.get(name) != after.get(name)):
        reason = why.get(name, "merged") if name in after else "never edited"
        holds_edits = name in before and name in after
        upgrade.changes.append(Change(name, after.get(name), reason, holds_edits))


def _notebooks(workspace: Workspace) -> dict[str, bytes]:
    paths = (path for path in files_under(workspace.notebooks) if path.suffix == ".ipynb")
    return {workspace.shown(path): path.read_bytes() for path in paths}


def _lay_out(
    workspace: Workspace, trial: Workspace, own: dict[str, bytes], issued: set[tuple[str, int]]
) -> None:
    """The notebooks, with the standard ones that each issued year has or is about to be given."""
    files = {trial.root / name: content for name, content in own.items()}
    for plan, year in issued:
        standard = trial.kept(plan, year, 1) / "sources" / "standard"
        if to_adopt(workspace, plan, year):
            files |= {standard / n: each for n, each in first_release().items() if is_standard(n)}
        else:
            for kept in workspace.standard_folders(plan, year)[:-1]:
                shutil.copytree(kept, standard)
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _listed(workspace: Workspace, plan: str, year: int) -> list[str]:
    """A year's sections or, if its params cannot be read, every section that it might have."""
    try:
        report = parse_settings(workspace, plan, year).valuation.report
    except UserError:
        return sorted({path.stem for path in reachable(workspace, plan, year)})
    return [*report.sections, *report.briefing]
