"""`prepaid issue`: add this year's results to its record, which only ever grows."""

import json
import os
from pathlib import Path
from typing import Any

from valuation_core.cycle.check import checked
from valuation_core.cycle.diff import restated
from valuation_core.errors import Problems, UserError
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.issued import FORMAT, Issued, Revision, Standing, standing
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.workspace import Workspace


def issue(workspace: Workspace, plan: str, year: int, reason: str | None) -> list[str]:
    """Record the results, and say what was done."""
    settings = read_settings(workspace, plan, year)
    before, report = standing(settings), settings.valuation.report
    _require_ready(settings, before, reason)
    valuation = checked(workspace, plan, year)
    revision = Revision.model_validate(
        {
            "date": report.date,
            "signatories": [signatory.name for signatory in report.signatories],
            "reason": " ".join((reason or "").split()),
            "fingerprint": before.fingerprint,
            "year_end": valuation.year_end if valuation.params.has_benefits else None,
            "results": valuation.results(),
        }
    )
    path = settings.year_folder / ISSUED_FILE
    shown, last = workspace.shown(path), before.revisions[-1:]
    if before.state == "issued" and not restated(last[0].results, revision.results):
        raise UserError.at(
            shown,
            "Neither the inputs nor the results have changed since the last issue. "
            "For a change of wording alone, give `report.date` the new date first.",
        )
    if standing(read_settings(workspace, plan, year)) != before:
        raise UserError.at(shown, "The inputs changed while they were being valued. Try again.")
    _append(path, revision, shown)

    name = f"revision {before.revision + 1} of " * bool(last)
    said = [f"Issued {name}{plan} {year}. Commit {shown} with the params, and rebuild the report."]
    if not (valuation.params.opinion or valuation.params.illustrates):
        said.append(
            "Warning: the letter gives no opinion on the assumptions. To give one, add "
            "`opinion: {assumptions: reasonable}` (or reasonable_with_exceptions, or not_assessed) "
            "to valuation.yaml, and issue a revision."
        )
    if valuation.last_year_is_draft:
        said.append(
            f"{year - 1} has not been issued, so this report compares with its draft. "
            "Changing or issuing that year will call for a revision of this one."
        )
    if last and year + 1 in workspace.years(plan):
        said.append(f"{year + 1} now compares with this revision.")
    return said


def _require_ready(settings: Settings, now: Standing, reason: str | None) -> None:
    report, problems = settings.valuation.report, Problems()
    at_date = settings.locate("report", "date")
    earliest = max([settings.date, *(revision.date for revision in now.revisions)])
    if not report.signatories:
        example = "signatories: [{name: Your Name, title: Your title}]"
        where = settings.locate("report", "signatories")
        problems.add(where, f"report.signatories: To issue, say who signs, as in `{example}`.")
    if report.date is None:
        example = f"date: {settings.date}"
        problems.add(at_date, f"report.date: To issue, give the letter's date, as in `{example}`.")
    elif report.date < earliest:
        event = "valuation date" if earliest == settings.date else "last issue"
        problems.add(at_date, f"report.date: This is before the {event}, {earliest}. Correct it.")
    if not now.revisions and reason is not None:
        problems.add("", f"There is no issued report to revise. Run: {now.command}")
    elif now.revisions and not (reason or "").strip():
        unchanged = (
            f"This year was issued on {now.revisions[-1].date}, and its inputs have not changed."
        )
        problems.add("", now.warning or unchanged)
    problems.raise_any()


def _append(path: Path, revision: Revision, shown: str) -> None:
    """Earlier revisions are copied as they were written, not as this release would write them."""
    record: dict[str, Any] = {"format": FORMAT, "revisions": []}
    if path.exists():
        record = json.loads(path.read_bytes())
    record["revisions"].append(revision.model_dump(mode="json"))
    text = json.dumps(record, indent=1, allow_nan=False, ensure_ascii=False) + "\n"
    Issued.model_validate(json.loads(text))  # never write a record that could not be read back
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with partial.open("wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise UserError.at(shown, f"cannot be written ({error.strerror}).") from None
    finally:
        partial.unlink(missing_ok=True)
