"""Lays out a workspace as it was when a revision was issued."""

import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from valuation_core.errors import Problems, UserError
from valuation_core.files.hashing import file_sha256
from valuation_core.files.stamps import files_under
from valuation_core.inputs.records.digests import input_digest
from valuation_core.inputs.records.issued import revisions_of
from valuation_core.inputs.settings import ISSUED_FILE
from valuation_core.publish.kept import SOURCES, kept_manifest, place_of
from valuation_core.workspace import Workspace


def restore(
    workspace: Workspace, plan: str, year: int, number: int, scratch: Path, offered: Sequence[Path]
) -> Workspace:
    """What was not kept, such as the census, is found by its hash among the plan's files."""
    kept, filed = workspace.kept(plan, year, number), kept_manifest(workspace, plan, year, number)
    revision = revisions_of(workspace, plan, year)[number - 1]
    hashes = filed.inputs if filed else {}
    # As deep as the workspace, so that a table named from outside it stays within the scratch.
    then = Workspace(scratch.joinpath(*"w" * len(workspace.root.parts)))
    shutil.copytree(kept, then.kept(plan, year, number))
    shutil.copytree(kept / SOURCES, then.root, dirs_exist_ok=True)
    record = workspace.year_folder(plan, year) / ISSUED_FILE
    issued = json.loads(record.read_bytes())
    issued["revisions"] = issued["revisions"][:number]
    copy = then.root / workspace.shown(record)
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(json.dumps(issued), "utf-8")

    problems = Problems()
    for name in hashes | revision.inputs:
        path = Path(os.path.normpath(then.root / name))
        if path.is_file() or name.startswith("standard/") or not path.is_relative_to(scratch):
            continue
        wanted = {hashes.get(name), revision.inputs.get(name)}
        candidates = [kept / place_of(name), *offered, workspace.root / name]
        candidates += (p for p in files_under(workspace.params / plan) if p.suffix == path.suffix)
        if found := next((each for each in candidates if wanted & {*_hashes(each, then)}), None):
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(found, path)
        else:
            digest = hashes.get(name) or revision.inputs[name]
            mend = "Name the file as it then was with --census FILE."
            problems.add(name, f"was not kept, and no file has its hash, {digest[:12]}. {mend}")
    problems.raise_any()
    return then


def _hashes(path: Path, workspace: Workspace) -> Iterator[str]:
    with suppress(OSError, UserError):
        yield file_sha256(path)
        yield input_digest(path, workspace)
