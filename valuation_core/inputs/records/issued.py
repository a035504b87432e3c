"""issued.json: a year's report as it went to the board, revision by revision."""

import datetime
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import Field, TypeAdapter, ValidationError

from valuation_core.brief import brief
from valuation_core.errors import UserError, newer_format, reading
from valuation_core.files.fields import Params
from valuation_core.inputs.params.history import YearEnd
from valuation_core.inputs.records.digests import fingerprint, input_digests
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.workspace import Workspace

FORMAT = 2
ADOPTED_FILE = "adopted.json"

R = TypeVar("R", bound=Params)


class Printed(Params):
    """Hashes of all that one document says."""

    words: str
    pictures: str
    styles: str
    """Of those that add words or hide them."""


class Revision(Params):
    """One issue of the report. Format 1 ends at `results`."""

    date: datetime.date
    signatories: tuple[str, ...]
    reason: str = ""
    fingerprint: str
    year_end: YearEnd | None
    results: dict[str, Any]
    release: str = "1.0.0"
    printed: dict[str, Printed] = {}
    """Of the report and, if it was issued too, the briefing."""
    inputs: dict[str, str] = {}
    wording: dict[str, str] = {}
    """Like `inputs`, a hash of what each notebook and template says, less its comments."""
    outputs: dict[str, str] = {}
    """The SHA-256 of each file."""


class Issued(Params):
    """Every revision, oldest first. A revision is added and never changed."""

    format: Literal[1, 2]
    revisions: tuple[Revision, ...] = Field(min_length=1)


class Adopted(Params):
    """What a revision in format 1 lacks, as far as it could be found later. It is kept apart."""

    format: Literal[1]
    inputs: dict[str, str]
    wording: dict[str, str]
    outputs: dict[str, str]


def read_record(path: Path, workspace: Workspace, model: type[R], newest: int = 1) -> R:
    """A JSON file that prepaid wrote, in any format up to `newest`."""
    where, mend = workspace.shown(path), "Restore it from version control; it is never edited."
    try:
        with reading(where):
            record = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise UserError.at(where, f"is not JSON ({error}). {mend}") from None
    stated = record.get("format") if isinstance(record, dict) else None
    if isinstance(stated, int) and stated > newest:
        raise newer_format(where, stated)
    try:
        return model.model_validate(record)
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"]))
        raise UserError.at(where, f"is damaged at {key or 'the top'}. {mend}") from None


def read_issued(path: Path, workspace: Workspace) -> Issued:
    return read_record(path, workspace, Issued, FORMAT)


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


def revisions_of(workspace: Workspace, plan: str, year: int) -> tuple[Revision, ...]:
    """A year's revisions, if any, with what has since been found out about those in format 1."""
    path = workspace.year_folder(plan, year) / ISSUED_FILE
    revisions = list(read_revisions(path, workspace, year)) if path.is_file() else []
    for index, revision in enumerate(revisions):
        if (found := workspace.kept(plan, year, index + 1) / ADOPTED_FILE).is_file():
            adopted = read_record(found, workspace, Adopted)
            revisions[index] = revision.model_copy(update=adopted.model_dump(exclude={"format"}))
    return tuple(revisions)


def find_revision(
    workspace: Workspace, plan: str, year: int, number: int | None = None
) -> tuple[int, Revision]:
    """One that the user has named, with its number. Without a number, the latest."""
    issued = dict(enumerate(revisions_of(workspace, plan, year), start=1))
    number = max(issued, default=1) if number is None else number
    if number not in issued:
        known = ", ".join(map(str, issued)) or "none"
        raise UserError.at(f"{plan}/{year}", f"has no revision {number}. Issued: {known}.")
    return number, issued[number]


@brief("state", "revision")
@dataclass(frozen=True)
class Standing:
    """Whether today's report is the one that was last issued."""

    todays_fingerprint: str
    revisions: tuple[Revision, ...]
    command: str
    differences: tuple[str, ...] = ()

    @property
    def revision(self) -> int:
        return len(self.revisions)

    @property
    def state(self) -> Literal["draft", "issued", "changed"]:
        if not self.revisions:
            return "draft"
        return "changed" if self.differences else "issued"

    @property
    def fingerprint(self) -> str:
        """As the cover gives it. An issued report keeps its own, whatever comments are added."""
        return self.revisions[-1].fingerprint if self.state == "issued" else self.todays_fingerprint

    @property
    def label(self) -> str:
        if self.state != "issued":
            return "Draft"
        return "Issued" if self.revision == 1 else f"Revision {self.revision}"

    @property
    def warning(self) -> str:
        if self.state != "changed":
            return ""
        return "\n".join(
            [
                f"This differs from the report issued on {self.revisions[-1].date}, "
                "so it is a draft.",
                *(f"  {line}" for line in self.differences),
                "That report stands, and needs nothing if the change is meant for a later year.",
                self.how_to_revise,
            ]
        )

    @property
    def how_to_revise(self) -> str:
        return f'To revise it, set report.date and run: {self.command} --revise "REASON"'

    def differing(self, differences: Iterable[str]) -> "Standing":
        """The standing with these differences alone. With none, the report is as issued."""
        return replace(self, differences=tuple(differences))


STANDING_JSON = TypeAdapter(Standing)
SETTLED: dict[Path, Standing] = {}
"""By the year's folder, what a build has told its kernel."""


def standing(settings: Settings) -> Standing:
    """Judged by the inputs. Only a build can judge by the words, and it has the last say."""
    if settled := SETTLED.get(settings.year_folder):
        return settled
    revisions = revisions_of(settings.workspace, settings.plan_id, settings.year)
    command = f"prepaid issue {settings.plan_id} {settings.year}"
    now = Standing(fingerprint(settings), revisions, command)
    if not revisions or revisions[-1].fingerprint == now.todays_fingerprint:
        return now
    if not revisions[-1].inputs:
        return now.differing(["The inputs have changed."])
    names = changed_inputs(settings, revisions[-1])
    return now.differing([f"The inputs have changed: {', '.join(names)}."]) if names else now


def changed_inputs(settings: Settings, revision: Revision) -> list[str]:
    """The files that no longer say what they said for a revision."""
    was, now = revision.inputs, input_digests(settings)
    return [name for name in was | now if was.get(name) != now.get(name)]
