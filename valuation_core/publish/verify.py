"""Rebuilds a report in a scratch folder, and says how it compares with the one on file."""

import json
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from valuation_core.errors import UserError
from valuation_core.files.hashing import file_sha256
from valuation_core.files.stamps import is_litter
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.figures import changed_figures
from valuation_core.inputs.records.issued import revisions_of
from valuation_core.outputs.html.front_matter import FINGERPRINT_DIGITS
from valuation_core.publish import judging
from valuation_core.publish.adopting import adopt
from valuation_core.publish.build import Announce, Extras, build
from valuation_core.publish.kept import FOR_ADMINISTRATOR, kept_manifest, place_of
from valuation_core.publish.manifest import MANIFEST_FILE, Manifest, read_manifest
from valuation_core.publish.restoring import restore
from valuation_core.publish.sent import pdf_differences
from valuation_core.workspace import Workspace


@dataclass(frozen=True)
class Verdict:
    """`differences` fail a report. `notes` may explain them, or may be harmless."""

    subject: str
    differences: list[str]
    other_bytes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    compared: str = "figures and words"
    covers: str = "every output"

    @property
    def kind(self) -> Literal["same bytes", "same contents", "different"]:
        if self.differences:
            return "different"
        return "same contents" if self.other_bytes else "same bytes"


@dataclass(frozen=True)
class Verifier:
    workspace: Workspace
    plan: str
    year: int
    assistant: Executor
    announce: Announce

    def latest_build(self) -> Verdict:
        """The report in reports/, against a build of the workspace as it is now."""
        workspace, folder = self.workspace, self.workspace.reports(self.plan, self.year)
        settings = read_settings(workspace, self.plan, self.year)
        filed = read_manifest(folder, workspace)
        subject = f"The report for {self._name(filed.fingerprint)}"
        found = list(_altered(filed.outputs, folder, "Output"))
        with tempfile.TemporaryDirectory(prefix="prepaid-") as name:
            scratch = Path(name) / "report"
            try:
                build(settings, Extras.among([*filed.outputs]), scratch, *self._helpers)
            except UserError as error:
                return Verdict(subject, [*found, f"The rebuild failed: {error}"])
            rebuilt = read_manifest(scratch, workspace)
            changes = list(_changed_sources(filed, rebuilt))
            if unlike := _unlike(filed.outputs, rebuilt.outputs):
                found += self._contents(folder, filed, scratch, rebuilt, bool(changes))
        return Verdict(subject, found, unlike, [*changes, *_versions(filed, rebuilt)])

    def revision(self, number: int, census: Sequence[Path] = ()) -> Verdict:
        """An issued revision, against a build of the sources that were kept with it."""
        workspace, valuation = self.workspace, (self.plan, self.year)
        adopt(workspace, *valuation)
        revision = revisions_of(workspace, *valuation)[number - 1]
        folder = workspace.kept(*valuation, number)
        filed = kept_manifest(workspace, *valuation, number)
        subject = f"Revision {number} of {self._name(revision.fingerprint)}"
        if not folder.is_dir():
            why = (
                "Restore it from version control." if revision.printed else "Release 1.0 kept none."
            )
            raise UserError.at(workspace.shown(folder), f"is missing. {why}")
        outputs = {n: h for n, h in revision.outputs.items() if not n.endswith(FOR_ADMINISTRATOR)}
        found = [*_altered(outputs, folder, "Output"), *_altered_sources(filed, folder)]
        on_file, notes = self._on_file(number, revision.outputs)
        found += on_file
        with tempfile.TemporaryDirectory(prefix="prepaid-") as name:
            try:
                then = restore(workspace, *valuation, number, Path(name).resolve(), census)
                target, extras = then.reports(*valuation), Extras.among([*revision.outputs])
                built = build(read_settings(then, *valuation), extras, target, *self._helpers)
            except UserError as error:
                notes += ["Its kept files are intact."] * (bool(outputs) and not found)
                return Verdict(subject, [*found, f"The rebuild failed: {error}"], [], notes)
            rebuilt = read_manifest(target, then)
        found += built.standing.differences
        notes += _versions(filed, rebuilt) if filed else ()
        if found and (now := rebuilt.versions["prepaid"]) != revision.release:
            notes.append(f"It was issued with release {revision.release}, and this is {now}.")
        outputs = {n: h for n, h in revision.outputs.items() if n != MANIFEST_FILE}
        unlike = _unlike(outputs, rebuilt.outputs)
        if revision.printed:
            return Verdict(subject, found, unlike, notes)
        notes.append("Release 1.0 did not record its words, and some exhibits' may differ.")
        if not outputs:
            notes.append("Its signed report was not on file, so only its record could be checked.")
        return Verdict(subject, found, unlike, notes, "figures and notebooks")

    @property
    def _helpers(self) -> tuple[Executor, Announce]:
        return self.assistant, self.announce

    def _name(self, fingerprint: str) -> str:
        return f"{self.plan} {self.year} (fingerprint {fingerprint[:FINGERPRINT_DIGITS]})"

    def _on_file(self, number: int, issued: Mapping[str, str]) -> tuple[list[str], list[str]]:
        """Differences and notes about reports/, from which files are likeliest to be sent."""
        folder = self.workspace.reports(self.plan, self.year)
        if not (folder / MANIFEST_FILE).is_file():
            return [], []
        outputs = read_manifest(folder, self.workspace).outputs
        there = {name: each for name, each in outputs.items() if (folder / name).exists()}
        shown, pdf = self.workspace.shown, f"{self.plan}-{self.year}.pdf"
        altered = list(_altered(there, folder, f"In {shown(folder)}, output"))
        if pdf not in issued or outputs.get(pdf) == issued[pdf]:
            return altered, []
        kept = shown(self.workspace.kept(self.plan, self.year, number))
        return altered, [f"{shown(folder)} holds another build. The one issued is in {kept}."]

    def _contents(
        self, folder: Path, filed: Manifest, scratch: Path, rebuilt: Manifest, is_edited: bool
    ) -> Iterator[str]:
        """Drawings and pages may differ between machines, so they count only after an edit."""
        stem = f"{self.plan}-{self.year}"
        try:
            results = [json.loads((at / "results.json").read_bytes()) for at in (folder, scratch)]
            was, now = ((at / f"{stem}.html").read_text("utf-8") for at in (folder, scratch))
        except (OSError, ValueError):
            return  # reported already, as a missing or changed output
        yield from changed_figures(*results)
        # A draft's fingerprint follows even the comments in its params.
        old, new = (each.fingerprint[:FINGERPRINT_DIGITS] for each in (filed, rebuilt))
        was = was.replace(old, new)
        then, today = judging.printed(was), judging.printed(now)
        then = then if is_edited else then.model_copy(update={"pictures": today.pictures})
        yield from judging.differences("report", then, today, (was, now))
        slides = f"{stem}-briefing.pdf"
        if is_edited and filed.fingerprint == rebuilt.fingerprint and (folder / slides).is_file():
            yield from pdf_differences(folder / slides, scratch / slides)


def _sources(manifest: Manifest) -> dict[str, dict[str, str]]:
    kinds = {"Input": manifest.inputs, "Notebook": manifest.notebooks}
    styled = {n: h for n, h in manifest.templates.items() if not is_litter(Path(n).name)}
    return kinds | {"Template": styled}


def _changed_sources(filed: Manifest, rebuilt: Manifest) -> Iterator[str]:
    for noun, was in _sources(filed).items():
        now = _sources(rebuilt)[noun]
        for name in _unlike(was, now):
            change = "has changed since the build" if name in now else "is no longer used"
            yield f"{noun} {name} {change if name in was else 'is new'}."


def _altered_sources(filed: Manifest | None, folder: Path) -> Iterator[str]:
    for noun, recorded in _sources(filed).items() if filed else ():
        places = {place_of(name): digest for name, digest in recorded.items()}
        there = {place: digest for place, digest in places.items() if (folder / place).exists()}
        yield from _altered(there, folder, noun)


def _altered(recorded: Mapping[str, str], folder: Path, noun: str) -> Iterator[str]:
    for name, digest in recorded.items():
        if not (folder / name).is_file():
            yield f"{noun} {name} is missing."
        elif file_sha256(folder / name) != digest:
            yield f"{noun} {name} has changed since the build."


def _unlike(was: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    return sorted(name for name in {*was, *now} if was.get(name) != now.get(name))


def _versions(filed: Manifest, rebuilt: Manifest) -> list[str]:
    return [
        f"Version of {name}: was {was[:12]}, is now {now[:12]}."
        for name, was in filed.versions.items()
        if (now := rebuilt.versions.get(name, "absent")) != was
    ]


def verify_pdf(workspace: Workspace, plan: str, year: int, sent: Path, only: int | None) -> Verdict:
    """A PDF against each issued report and briefing. If none matches, against the last report."""
    adopt(workspace, plan, year)
    revisions = revisions_of(workspace, plan, year)
    if not sent.is_file():
        raise UserError.at(str(sent), "is not a file. Name the PDF to check.")
    issued = [
        (number, workspace.kept(plan, year, number) / name, digest)
        for number in ([only] if only else range(len(revisions), 0, -1))
        for name, digest in sorted(revisions[number - 1].outputs.items(), reverse=True)
        if name.endswith(".pdf")
    ]

    def verdict(number: int, path: Path, found: list[str], is_same: bool) -> Verdict:
        last = len(revisions)
        notes = [f"Revision {last}, of {revisions[-1].date}, has replaced it."] * (number < last)
        if found and not revisions[number - 1].printed:
            notes.append("Release 1.0 issued it, and a later build may word exhibits differently.")
        subject = f"{sent.name}, compared with revision {number} ({workspace.shown(path)}),"
        return Verdict(subject, found, [] if is_same else [sent.name], notes, covers="it")

    digest, unlike = file_sha256(sent), []
    for number, path, _ in (each for each in issued if each[2] == digest):
        return verdict(number, path, [], is_same=True)
    for number, path, recorded in issued:
        if path.is_file() and file_sha256(path) == recorded:
            unlike.append(verdict(number, path, list(pdf_differences(path, sent)), is_same=False))
    if not unlike:
        message = "has no issued PDF to compare with. Restore it from version control."
        raise UserError.at(workspace.shown(workspace.issued / plan / str(year)), message)
    return next((each for each in unlike if not each.differences), unlike[0])
