"""`prepaid issue`: build the report, keep it, and add it to a record that only ever grows."""

import json
import shutil
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from valuation_core.cycle.check import checked
from valuation_core.cycle.standing import NO_OPINION, lacks_opinion
from valuation_core.errors import Problems, UserError
from valuation_core.files.folders import write_whole
from valuation_core.inputs.records.digests import input_digests
from valuation_core.inputs.records.issued import FORMAT, Issued, Revision, Standing, standing
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.publish.build import Announce, Built, Extras, Staged, staged
from valuation_core.publish.kept import FOR_ADMINISTRATOR, keep, without_census
from valuation_core.publish.manifest import unchanged_outputs
from valuation_core.publish.wording import wording_digests
from valuation_core.standard import release

if TYPE_CHECKING:
    from valuation_core.api.valuation import Valuation
    from valuation_core.publish.setting import Listed, Manuscript, Setter


def issue(
    settings: Settings, reason: str | None, extras: Extras, assistant: Executor, announce: Announce
) -> tuple[Built, list[str]]:
    """All of it is done or none. Gives the report, and what to tell the actuary."""
    workspace, plan, year = settings.workspace, settings.plan_id, settings.year
    before = standing(settings)
    _require_ready(settings, before, reason)
    valuation = checked(workspace, plan, year)
    revision = revision_of(valuation, reason)
    changes: list[str] = []

    def as_next_revision(setter: "Setter", listed: "Listed", now: Standing) -> "Manuscript":
        if (now.todays_fingerprint, now.revision) != (before.todays_fingerprint, before.revision):
            raise UserError.at("", "The inputs changed while they were being valued. Try again.")
        changes.extend(setter.settle(listed, now).standing.differences if now.revisions else ())
        if now.revisions and not changes:
            message = "Neither the words nor the figures have changed since the last issue."
            raise UserError.at("", f"{message} There is nothing to revise.")
        return setter.set(listed, replace(now.differing([]), revisions=(*now.revisions, revision)))

    # What was last built and reviewed is issued, with its Word copy or briefing if it has one.
    # A revision also replaces all that was issued before, or a wrong briefing would stand.
    target = workspace.reports(plan, year)
    issued = before.revisions[-1].outputs if before.revisions else {}
    last = Extras.among([*unchanged_outputs(target, workspace), *issued])
    extras = Extras(extras.docx or last.docx, extras.briefing or last.briefing)
    with (
        staged(settings, extras, target, assistant, announce, as_next_revision) as report,
        _recording(settings, report),
    ):
        built = report.publish()
    return built, [
        *_changes(built.standing, changes),
        *_in_words(valuation, built.standing.revision),
    ]


def revision_of(valuation: "Valuation", reason: str | None) -> Revision:
    """All of a revision that is known before its report is built."""
    report = valuation.params.report
    return Revision.model_validate(
        {
            "date": report.date,
            "signatories": [signatory.name for signatory in report.signatories],
            "reason": " ".join((reason or "").split()),
            "fingerprint": valuation.standing.todays_fingerprint,
            "year_end": valuation.year_end if valuation.params.has_benefits else None,
            "results": valuation.results(),
            "release": release(),
            "inputs": input_digests(valuation.settings),
        }
    )


@contextmanager
def _recording(settings: Settings, report: Staged) -> Iterator[None]:
    """Keep the revision and record it, and undo both if the block fails."""
    workspace, now = settings.workspace, report.manuscript.standing
    documents, listings = report.manuscript.documents, settings.valuation.report
    sections = [*listings.sections, *(listings.briefing if "briefing" in documents else ())]
    read = {path for path in report.manuscript.files if path.is_relative_to(workspace.root)}
    read -= {*settings.input_files()}
    revision = now.revisions[-1].model_copy(
        update={
            "printed": {name: document.printed for name, document in documents.items()},
            "wording": wording_digests(settings, sections, read),
            "outputs": report.manifest.outputs,
        }
    )
    outputs = (path for path in report.folder.iterdir() if not path.match(f"*{FOR_ADMINISTRATOR}"))
    sources = without_census(workspace, report.sources)
    record = settings.year_folder / ISSUED_FILE
    earlier = record.read_bytes() if record.exists() else None
    folder = workspace.kept(settings.plan_id, settings.year, now.revision)
    keep(
        workspace,
        folder,
        {path.name: path.read_bytes() for path in outputs},
        {workspace.shown(path): path.read_bytes() for path in sources},
    )
    try:
        append(settings, revision)
        yield
    except BaseException:
        if earlier is None:
            record.unlink(missing_ok=True)
        elif record.read_bytes() != earlier:
            write_whole(record, earlier, workspace)
        shutil.rmtree(folder, ignore_errors=True)
        raise


def append(settings: Settings, revision: Revision) -> None:
    """Earlier revisions are copied as they were written, not as this release would write them."""
    path = settings.year_folder / ISSUED_FILE
    earlier: list[Any] = json.loads(path.read_bytes())["revisions"] if path.exists() else []
    record = {"format": FORMAT, "revisions": [*earlier, revision.model_dump(mode="json")]}
    text = json.dumps(record, indent=1, allow_nan=False, ensure_ascii=False) + "\n"
    Issued.model_validate(json.loads(text))  # never write a record that could not be read back
    write_whole(path, text.encode(), settings.workspace)


def _changes(now: Standing, changes: list[str]) -> Iterator[str]:
    """A revision takes in every edit since the last, and its reason may name only one."""
    if changes:
        yield f"Against revision {now.revision - 1}:"
        yield from (f"  {line}" for line in changes)
        if now.revisions[-1].date == now.revisions[-2].date:
            yield f"Both are dated {now.revisions[-1].date}, since report.date is unchanged."


def _in_words(valuation: "Valuation", number: int) -> Iterator[str]:
    settings, year = valuation.settings, valuation.year
    workspace, plan = settings.workspace, settings.plan_id
    kept, record = workspace.kept(plan, year, number), settings.year_folder / ISSUED_FILE
    yield f"Issued {f'revision {number} of ' * (number > 1)}{plan} {year}."
    yield f"It is kept in {workspace.shown(kept)}. Commit that with {workspace.shown(record)}."
    if any(each.params.data.census for each in (valuation, *valuation.tiers.values())):
        yield "The census is not copied there. Keep it as it is, or the report cannot be rebuilt."
    if lacks_opinion(settings):
        yield f"{NO_OPINION}, and issue a revision."
    if valuation.last_year_is_draft:
        yield (
            f"{year - 1} has not been issued, so this report compares with its draft. "
            "Changing or issuing that year may call for a revision of this one."
        )
    for tier in valuation.combined.in_state("draft") if valuation.combined else ():
        yield f"{tier} {year} is still a draft. Issuing it will call for a revision of this report."
    if number > 1 and year + 1 in workspace.years(plan):
        yield f"{year + 1} now compares with this revision."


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
        problems.add("", f"This year was issued on {now.revisions[-1].date}. {now.how_to_revise}")
    problems.raise_any()
