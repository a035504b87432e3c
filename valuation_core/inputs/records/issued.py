"""issued.json: the results of a year as they went to the board, revision by revision."""

import datetime
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from valuation_core.errors import UserError
from valuation_core.files.fields import Params
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.workspace import Workspace

FORMAT = 1
_TEXT = {".yaml", ".json", ".csv", ".tsv", ".txt"}


class Revision(Params):
    """One issue of the report."""

    date: datetime.date
    signatories: tuple[str, ...]
    reason: str = ""
    fingerprint: str
    year_end: YearEnd | None
    results: dict[str, Any]


class Issued(Params):
    """Every revision, oldest first. A revision is added and never changed."""

    format: Literal[1]
    revisions: tuple[Revision, ...] = Field(min_length=1)


def read_issued(path: Path, workspace: Workspace) -> Issued:
    where, mend = workspace.shown(path), "Restore it from version control; it is never edited."
    try:
        record = json.loads(path.read_bytes())
    except OSError as error:
        raise UserError.at(where, f"cannot be read ({error.strerror}).") from None
    except (ValueError, RecursionError) as error:
        raise UserError.at(where, f"is not JSON ({error}). {mend}") from None
    stated = record.get("format") if isinstance(record, dict) else None
    if isinstance(stated, int) and stated > FORMAT:
        raise UserError.at(where, f"has format {stated}. Upgrade prepaid to read it.")
    try:
        return Issued.model_validate(record)
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"]))
        raise UserError.at(where, f"is damaged at {key or 'the top'}. {mend}") from None


def read_revisions(path: Path, workspace: Workspace, year: int) -> tuple[Revision, ...]:
    """A year's own record. Another year's comes along when its folder is copied."""
    revisions = read_issued(path, workspace).revisions
    if (found := revisions[-1].results.get("year")) != year:
        raise UserError.at(
            workspace.shown(path),
            f"is the record of {found}, not {year}. Remove it if it is a copy; "
            "`prepaid roll` starts a year without one.",
        )
    return revisions


def fingerprint(settings: Settings) -> str:
    """One hash of every input's name and contents."""
    lines = []
    for path in settings.input_files():
        inside = path.is_relative_to(settings.plan_folder)
        name = path.relative_to(settings.plan_folder).as_posix() if inside else path.name
        lines.append(f"{_digest(path, settings.workspace)} {name}\n")
    return hashlib.sha256("".join(sorted(lines)).encode()).hexdigest()


def _digest(path: Path, workspace: Workspace) -> str:
    """Git changes a text file's line ends from one system to another, so those do not count."""
    digest, is_text = hashlib.sha256(), path.suffix.lower() in _TEXT
    try:
        with path.open("rb") as file:
            while piece := file.read(1 << 20):
                digest.update(piece.replace(b"\r", b"") if is_text else piece)
    except OSError as error:
        raise UserError.at(workspace.shown(path), f"cannot be read ({error.strerror}).") from None
    return digest.hexdigest()


@dataclass(frozen=True)
class Standing:
    """Whether today's inputs are the ones that were issued."""

    fingerprint: str
    revisions: tuple[Revision, ...]
    command: str

    @property
    def revision(self) -> int:
        return len(self.revisions)

    @property
    def state(self) -> Literal["draft", "issued", "changed"]:
        if not self.revisions:
            return "draft"
        return "issued" if self.revisions[-1].fingerprint == self.fingerprint else "changed"

    @property
    def label(self) -> str:
        if self.state != "issued":
            return "Draft"
        return "Issued" if self.revision == 1 else f"Revision {self.revision}"

    @property
    def warning(self) -> str:
        if self.state != "changed":
            return ""
        return (
            f"The inputs have changed since the report was issued on {self.revisions[-1].date}, "
            f'so this is a draft. To issue it, run: {self.command} --revise "REASON"'
        )

    def require_issued_figures(self, results: dict[str, Any]) -> None:
        """A later release may correct a result, which must not then print over the signatures."""
        issued = self.revisions[-1].results if self.state == "issued" else {}
        for name in ("liability", "assets", "pv_contract_payments"):
            if name in issued and abs(issued[name] - results[name]) >= 0.5:
                raise UserError.at(
                    "",
                    f"The inputs are as issued, but this release gives {name} as "
                    f"{results[name]:,.0f}, not {issued[name]:,.0f}. Build with the release that "
                    f'issued it, or run: {self.command} --revise "REASON"',
                )


def standing(settings: Settings) -> Standing:
    path = settings.year_folder / ISSUED_FILE
    revisions = read_revisions(path, settings.workspace, settings.year) if path.is_file() else ()
    command = f"prepaid issue {settings.plan_id} {settings.year}"
    return Standing(fingerprint(settings), revisions, command)
