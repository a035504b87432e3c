"""Builds one report: read, run, set, print, check, record and publish.

The heavy libraries are imported stage by stage, for the reasons that startup.py gives.
"""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from valuation_core.errors import Problem, UserError
from valuation_core.files.stamps import Stamp, stamps
from valuation_core.inputs.records.issued import Standing, standing
from valuation_core.inputs.settings import ISSUED_FILE, Settings
from valuation_core.narrative.sections import Section, read_sections
from valuation_core.outputs.html.front_matter import document_title, file_date
from valuation_core.outputs.pdf.libraries import loading_pango
from valuation_core.outputs.type.fonts import with_fonts
from valuation_core.publish import manifest
from valuation_core.publish.adopting import adopt
from valuation_core.publish.folder import publish, staging
from valuation_core.publish.interrupts import remembering_interrupts
from valuation_core.publish.kept import FOR_ADMINISTRATOR, kept_manifest
from valuation_core.run.startup import collector_paused, preload, preload_drawing

if TYPE_CHECKING:
    from valuation_core.publish.setting import Listed, Manuscript, Setter
    from valuation_core.run.kernel import Kernel

Announce = Callable[[str], None]
Decide = Callable[["Setter", "Listed", Standing], "Manuscript"]
"""Sets the report under whichever standing it should have."""


@dataclass(frozen=True)
class Extras:
    """The outputs that are built only on request."""

    docx: bool = False
    briefing: bool = False

    @classmethod
    def among(cls, names: list[str]) -> "Extras":
        """Those that a list of outputs has."""
        return cls(*(any(n.endswith(end) for n in names) for end in (".docx", "-briefing.pdf")))


@dataclass(frozen=True)
class Built:
    """What a finished build has to say. The report's PDF is first in `files`."""

    files: list[Path]
    pages: int
    headlines: list[list[str]]
    warnings: list[Problem]
    standing: Standing
    doubts: list[str]


@dataclass(frozen=True)
class Staged:
    """A finished report that is not yet in its folder."""

    folder: Path
    manuscript: "Manuscript"
    manifest: manifest.Manifest
    sources: set[Path]
    """Every file that went into it."""
    publish: Callable[[], Built]


def build(
    settings: Settings, extras: Extras, target: Path, assistant: Executor, announce: Announce
) -> Built:
    """Write a report into the target folder, or raise and leave that folder as it was."""
    with staged(settings, extras, target, assistant, announce, _as_earned) as report:
        return report.publish()


def _as_earned(setter: "Setter", listed: "Listed", now: Standing) -> "Manuscript":
    return setter.settle(listed, now)


@contextmanager
def staged(
    settings: Settings,
    extras: Extras,
    target: Path,
    assistant: Executor,
    announce: Announce,
    decide: Decide,
) -> Iterator[Staged]:
    """Build a report beside the target folder. No other build of it starts until this ends."""
    workspace = settings.workspace
    try:
        with (
            remembering_interrupts() as stop_if_interrupted,
            collector_paused(),
            staging(target, announce) as stage,
        ):

            def step(name: str) -> None:
                stop_if_interrupted()
                announce(name)

            adopt(workspace, settings.plan_id, settings.year)
            work = _Build(settings, stage, target, assistant, step, stop_if_interrupted)
            yield work.write(extras, decide)
    except OSError as error:
        where = workspace.shown(Path(error.filename2 or error.filename or target))
        mend = "Close any program that has it open, and check permissions and disk space."
        raise UserError.at(where, f"{error.strerror or error}. {mend}") from None


@dataclass
class _Build:
    settings: Settings
    stage: Path
    target: Path
    assistant: Executor
    announce: Announce
    stop_if_interrupted: Callable[[], None]

    def path(self, ending: str) -> Path:
        return self.stage / f"{self.settings.plan_id}-{self.settings.year}{ending}"

    def write(self, extras: Extras, decide: Decide) -> Staged:
        settings, workspace = self.settings, self.settings.workspace
        before, now = _stamps(settings), standing(settings)
        with self._valuing() as kernel:
            listed = {"report": read_sections(settings, "sections")}
            if extras.briefing:
                listed["briefing"] = read_sections(settings, "briefing")
            manuscript = decide(self._setter(kernel), listed, now)
        jobs = list(self._office_files(manuscript, extras))
        report = manuscript.documents["report"]
        shown = [each.exhibit for each in report.exhibits]
        page = self.assistant.submit(_for_screens, report.html, shown, settings.plan.firm.color)
        pages, warnings = self._print(manuscript)
        self.path(".html").write_bytes(page.result().encode())
        self._write_texts(manuscript, listed["report"])
        for job in jobs:
            job.result()

        now, sections = manuscript.standing, [s for each in listed.values() for s in each]
        described = manifest.describe(
            settings, now.fingerprint, sections, manuscript.files, self.stage
        )
        # If nothing else has changed since the issue, nor does the manifest, whatever git says.
        kept = kept_manifest(workspace, settings.plan_id, settings.year, now.revision)
        if kept and kept == described.model_copy(update={"git": kept.git}):
            described = kept
        manifest.write_manifest(self.stage, described)
        if changed := sorted(before ^ _stamps(settings)):
            where = workspace.shown(changed[0][0])
            raise UserError.at(where, "changed during the build. Build again.")
        self.stop_if_interrupted()
        files = dict.fromkeys([self.path(".pdf"), *sorted(self.stage.iterdir())])

        def put_in_place() -> Built:
            self.stop_if_interrupted()
            unedited = manifest.unchanged_outputs(self.target, workspace)
            for name, aside in publish(self.stage, self.target, unedited).items():
                where = workspace.shown(self.target / name)
                warnings.append(Problem(where, f"was not as built, so it is now {aside}."))
            for extra in map(self.path, (".docx", "-briefing.pdf")):
                if extra not in files and (left := self.target / extra.name).exists():
                    message = "is from an earlier build. It was edited, so it is left as it is."
                    warnings.append(Problem(workspace.shown(left), message))
            return Built(
                [self.target / path.name for path in files],
                pages,
                [list(headline) for headline in manuscript.valued.headlines],
                list(dict.fromkeys([*manuscript.warnings, *warnings])),
                now,
                list(manuscript.valued.doubts),
            )

        sources = manifest.sources(settings, sections, manuscript.files)
        return Staged(self.stage, manuscript, described, sources, put_in_place)

    @contextmanager
    def _valuing(self) -> Iterator["Kernel"]:
        """A kernel that is at work on the valuation, which is what the build waits for first."""
        self.announce("Starting Python")
        preload("jupyter_client")
        from valuation_core.run.kernel import started_kernel

        with started_kernel(self.settings.workspace) as kernel:
            load = f"valuation_core.load({self.settings.plan_id!r}, {self.settings.year})"
            kernel.prepare(f"import valuation_core; {load}.results()")
            yield kernel

    def _setter(self, kernel: "Kernel") -> "Setter":
        self.announce("Reading the data")
        preload("papermill", "nbconvert")
        with loading_pango():
            preload("weasyprint")
        from valuation_core.publish.setting import Setter

        # Only now, since on two cores a third process would slow the kernel.
        drawing = ("valuation_core.outputs.charts", "valuation_core.outputs.html.numbering")
        self.assistant.submit(preload_drawing, *drawing)
        return Setter(kernel, self.settings, self.assistant, self.announce)

    def _office_files(self, manuscript: "Manuscript", extras: Extras) -> Iterator[Future[None]]:
        """Lists of records name contracts, so they stay out of the board's workbook."""
        report, submit = manuscript.documents["report"], self.assistant.submit
        look = {
            "title": document_title(self.settings),
            "accent": self.settings.plan.firm.color,
            "date": file_date(self.settings),
        }
        shown = [(each.label, each.exhibit) for each in report.exhibits if each.is_printed]
        lists = [(each.label, each.exhibit) for each in report.exhibits if not each.is_printed]
        results = json.loads(manuscript.valued.results)
        yield submit(_workbook, self.path(".xlsx"), results=results, exhibits=shown, **look)
        if lists:
            yield submit(
                _workbook, self.path(FOR_ADMINISTRATOR), results={}, exhibits=lists, **look
            )
        if extras.docx:
            yield submit(_word, self.path(".docx"), html=report.html, exhibits=shown, **look)

    def _print(self, manuscript: "Manuscript") -> tuple[int, list[Problem]]:
        """The number of the report's pages, and any warnings."""
        from valuation_core.outputs.pdf.printing import print_pdf

        pages, warnings, now = {}, [], manuscript.standing
        for name, document in manuscript.documents.items():
            self.announce(f"Printing the {name}")
            printed = print_pdf(document.html, manuscript.valued.results, file_date(self.settings))
            self.path(".pdf" if name == "report" else f"-{name}.pdf").write_bytes(printed.content)
            pages[name] = printed.pages
            warnings += printed.warnings
        if now.state == "issued":
            warnings += self._not_on_record(now, [*pages])
        return pages["report"], warnings

    def _not_on_record(self, now: Standing, documents: list[str]) -> Iterator[Problem]:
        settings, last = self.settings, now.revisions[-1]
        if self.path(".pdf").name in last.outputs and not last.printed:
            kept = settings.workspace.kept(settings.plan_id, settings.year, now.revision)
            message = (
                "has the PDF that release 1.0 issued. Send that: exhibits may read differently."
            )
            yield Problem(settings.workspace.shown(kept), message)
        elif last.printed and {*documents} - {*last.printed}:
            message = "The briefing was not issued with the report, so its words are not on record."
            yield Problem("", message)

    def _write_texts(self, manuscript: "Manuscript", sections: tuple[Section, ...]) -> None:
        from valuation_core.outputs.notebook import executed_notebook

        report, evaluations = manuscript.documents["report"], manuscript.evaluations
        notebook = executed_notebook(self.settings, sections, evaluations, report.drawings)
        self.path(".ipynb").write_bytes(notebook.encode())
        (self.stage / "results.json").write_bytes(manuscript.valued.results.encode())


def _stamps(settings: Settings) -> set[Stamp]:
    record = settings.year_folder / ISSUED_FILE
    return stamps({*manifest.params_files(settings), *manifest.template_files(settings), record})


def _for_screens(html: str, exhibits: list[Any], accent: str) -> str:
    from valuation_core.outputs.html.phone import with_phone_charts

    return with_fonts(with_phone_charts(html, exhibits, accent))


def _workbook(path: Path, **contents: Any) -> None:
    from valuation_core.outputs.workbook.writer import write_workbook

    write_workbook(path, **contents)


def _word(path: Path, **contents: Any) -> None:
    from valuation_core.outputs.word.writer import write_word

    write_word(path, **contents)
