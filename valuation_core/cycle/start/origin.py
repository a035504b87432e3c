"""prepaid.json: the release that a workspace started from, and what it was given to edit."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from valuation_core.errors import UserError, suggest
from valuation_core.files.fields import Params
from valuation_core.files.folders import write_whole
from valuation_core.files.hashing import sha256
from valuation_core.files.stamps import files_under
from valuation_core.inputs.records.issued import read_record
from valuation_core.standard import STANDARD
from valuation_core.workspace import Workspace

ORIGIN_FILE = "prepaid.json"
_FILES = {"Makefile": "Makefile", ".gitignore": "gitignore", ".gitattributes": "gitattributes"}


class Origin(Params):
    """Release 1.0 wrote no such file."""

    format: Literal[1] = 1
    started_with: str = "1.0.0"
    upgraded_to: str | None = None
    given: dict[str, str] = Field(default_factory=dict)
    """The hash of each file as it was copied, by which an edit is known."""

    @property
    def release(self) -> str:
        return self.upgraded_to or self.started_with

    def with_given(self, files: dict[str, bytes]) -> "Origin":
        hashes = {name: text_hash(content) for name, content in files.items()}
        return self.model_copy(update={"given": dict(sorted((self.given | hashes).items()))})

    def content(self) -> bytes:
        return f"{self.model_dump_json(indent=2)}\n".encode()


def read_origin(workspace: Workspace) -> Origin:
    path = workspace.root / ORIGIN_FILE
    return read_record(path, workspace, Origin) if path.is_file() else Origin()


def text_hash(content: bytes) -> str:
    """Line ends do not count, since git and editors change them unasked."""
    return sha256(content.replace(b"\r", b""))


def tool_files() -> dict[str, bytes]:
    """The files for make and git, by their names in a workspace."""
    folder = Path(__file__).with_name("files")
    return {name: (folder / source).read_bytes() for name, source in _FILES.items()}


def schema_files() -> dict[str, bytes]:
    """The JSON Schemas, from which editors complete and check params, by their names."""
    paths = sorted((STANDARD / "params").glob("*.schema.json"))
    return {f"params/{path.name}": path.read_bytes() for path in paths}


def standard_templates() -> dict[str, bytes]:
    paths = sorted(files_under(STANDARD / "templates"))
    return {path.relative_to(STANDARD).as_posix(): path.read_bytes() for path in paths}


def copy_template(workspace: Workspace, name: str) -> Path:
    """Copy a standard template into the workspace, where it then takes that one's place."""
    templates, name = standard_templates(), Path(name).name
    names = [each.removeprefix("templates/") for each in templates]
    if name not in names:
        raise UserError.at("", f"There is no template named {name!r}. {suggest(name, names)}")
    shown, path = f"templates/{name}", workspace.templates / name
    if path.exists():
        raise UserError.at(shown, "exists already. Edit it, or delete it first.")
    origin = read_origin(workspace).with_given({shown: templates[shown]})
    write_whole(workspace.root / ORIGIN_FILE, origin.content(), workspace)
    write_whole(path, templates[shown], workspace)
    return path
