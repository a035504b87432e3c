"""issued.json: the results of a year as they went to the board, revision by revision."""

import datetime
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from valuation_core.errors import UserError
from valuation_core.inputs.fields import Params
from valuation_core.inputs.history import YearEnd
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.workspace import Workspace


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
    except ValueError as error:
        raise UserError.at(where, f"is not JSON ({error}). {mend}") from None
    if isinstance(record, dict) and isinstance(record.get("format"), int) and record["format"] > 1:
        raise UserError.at(where, f"has format {record['format']}. Upgrade prepaid to read it.")
    try:
        return Issued.model_validate(record)
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"]))
        raise UserError.at(where, f"is damaged at {key or 'the top'}. {mend}") from None


def fingerprint(settings: Settings) -> str:
    """One hash of every input's name and contents."""
    whole = hashlib.sha256()
    for path in settings.input_files():
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        name = (
            path.relative_to(settings.plan_folder)
            if path.is_relative_to(settings.plan_folder)
            else Path(path.name)
        )
        whole.update(f"{digest} {name.as_posix()}\n".encode())
    return whole.hexdigest()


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


def standing(settings: Settings) -> Standing:
    path = settings.year_folder / ISSUED_FILE
    revisions = read_issued(path, settings.workspace).revisions if path.is_file() else ()
    command = f"prepaid issue {settings.plan_id} {settings.year}"
    return Standing(fingerprint(settings), revisions, command)
