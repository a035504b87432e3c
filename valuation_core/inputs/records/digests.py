"""Hashes of a valuation's inputs: of their bytes, and of what they say."""

import hashlib
import json
from pathlib import Path

from valuation_core.errors import Problems, reading
from valuation_core.files.hashing import sha256
from valuation_core.files.yaml.placeholders import read_text
from valuation_core.files.yaml.tree import parse
from valuation_core.inputs.settings import Settings
from valuation_core.workspace import Workspace

_TEXT = {".yaml", ".json", ".csv", ".tsv", ".txt"}


def digest(value: object) -> str:
    """The SHA-256 of anything that JSON can hold."""
    return sha256(json.dumps(value, default=str).encode())


def fingerprint(settings: Settings) -> str:
    """One hash of every input's name and contents."""
    # Two tiers' files have the same names, so each is named with its plan.
    lines, folder = [], settings.workspace.params if settings.tiers else settings.plan_folder
    for path in settings.input_files():
        inside = path.is_relative_to(folder)
        name = path.relative_to(folder).as_posix() if inside else path.name
        lines.append(f"{_of_contents(path, settings.workspace)} {name}\n")
    return sha256("".join(sorted(lines)).encode())


def input_digests(settings: Settings) -> dict[str, str]:
    workspace = settings.workspace
    return {workspace.shown(path): input_digest(path, workspace) for path in settings.input_files()}


def input_digest(path: Path, workspace: Workspace) -> str:
    """In YAML, neither comments nor layout count."""
    if path.suffix != ".yaml":
        return _of_contents(path, workspace)
    shown = workspace.shown(path)
    return digest(repr(parse(read_text(path, shown), shown, Problems()).value))


def _of_contents(path: Path, workspace: Workspace) -> str:
    """Git changes a text file's line ends from one system to another, so those do not count."""
    hashed, is_text = hashlib.sha256(), path.suffix.lower() in _TEXT
    with reading(workspace.shown(path)), path.open("rb") as file:
        while piece := file.read(1 << 20):
            hashed.update(piece.replace(b"\r", b"") if is_text else piece)
    return hashed.hexdigest()
