"""Builds one report: read, run, draw, compose, export, print, check, record and publish.

The heavy libraries are imported stage by stage, for the reasons that startup.py gives.
"""

import datetime
import json
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from valuation_core.errors import Problem, UserError
from valuation_core.files.stamps import Stamp, files_under, stamps
from valuation_core.inputs.records.issued import standing
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.evaluated import Evaluation, Evaluations, Valued
from valuation_core.narrative.sections import Section, read_sections
from valuation_core.outputs.html.compose import compose
from valuation_core.outputs.html.front_matter import document_title, front_matter, front_warnings
from valuation_core.outputs.html.images import Images
from valuation_core.outputs.html.numbering import Numbered, draw, number_exhibits, sketch
from valuation_core.publish import manifest
from valuation_core.publish.folder import publish, staging
from valuation_core.run.startup import collector_paused, preload

Announce = Callable[[str], None]


@dataclass(frozen=True)
class Extras:
    """The outputs that are built only on request."""

    docx: bool = False
    briefing: bool = False


@dataclass(frozen=True)
class Built:
    """What a finished build has to say. The report's PDF is first in `files`."""

    files: list[Path]
    pages: int
    headlines: Sequence[Sequence[str]]
    warnings: list[Problem]


def build(
    settings: Settings, extras: Extras, target: Path, assistant: Executor, announce: Announce
) -> Built:
    """Write a report into the target folder, or raise and leave that folder as it was."""
    workspace = settings.workspace
    try:
        with collector_paused(), staging(target, announce) as stage:
            built = _Build(settings, assistant, announce, Images(workspace)).write(stage, extras)
            publish(stage, target, stale=manifest.unchanged_outputs(target, workspace))
    except OSError as error:
        where = workspace.shown(Path(error.filename2 or error.filename or target))
        mend = "Close any program that has it open, and check permissions and disk space."
        raise UserError.at(where, f"{error.strerror or error}. {mend}") from None
    return replace(built, files=[target / path.name for path in built.files])


@dataclass
class _Build:
    settings: Settings
    assistant: Executor
    announce: Announce
    images: Images
    warnings: list[Problem] = field(default_factory=list)

    @property
    def accent(self) -> str:
        return self.settings.plan.firm.color

    @property
    def date(self) -> datetime.date:
        """Files carry the report's date, never the clock's."""
        return self.settings.valuation.report.date or self.settings.date

    def write(self, stage: Path, extras: Extras) -> Built:
        settings = self.settings
        stem = f"{settings.plan_id}-{settings.year}"
        before = _stamps(settings)
        sections = read_sections(settings, "sections")
        briefing = read_sections(settings, "briefing") if extras.briefing else ()
        state = standing(settings)
        context = front_matter(settings, state, self.images)
        valued, evaluations = self._run([*sections, *briefing])
        results = json.loads(valued.results)
        state.require_issued_figures(results)
        from valuation_core.outputs.html.export import with_fonts
        from valuation_core.outputs.notebook import executed_notebook

        exhibits = number_exhibits(sections, evaluations)
        html, drawings = self._export("report", sections, evaluations, exhibits, context)
        office = {
            "title": document_title(settings),
            "accent": self.accent,
            "date": self.date,
            "exhibits": [(each.label, each.exhibit) for each in exhibits],
        }
        submit = self.assistant.submit
        jobs = [submit(_workbook, stage / f"{stem}.xlsx", results=results, **office)]
        if extras.docx:
            jobs.append(submit(_word, stage / f"{stem}.docx", html=html, **office))
        pages = self._print("report", html, valued, stage / f"{stem}.pdf")
        if briefing:
            exhibits = number_exhibits(briefing, evaluations)
            slides, _ = self._export("briefing", briefing, evaluations, exhibits, context)
            self._print("briefing", slides, valued, stage / f"{stem}-briefing.pdf")
        for name, text in {
            f"{stem}.html": with_fonts(html),
            f"{stem}.ipynb": executed_notebook(settings, sections, evaluations, drawings),
            "results.json": valued.results,
        }.items():
            (stage / name).write_bytes(text.encode())
        for job in jobs:
            job.result()

        used = [*sections, *briefing], self.images.used
        manifest.write_manifest(stage, manifest.describe(settings, state.fingerprint, *used))
        if changed := sorted(before ^ _stamps(settings)):
            where = settings.workspace.shown(changed[0][0])
            raise UserError.at(where, "changed during the build. Build again.")
        files = dict.fromkeys([stage / f"{stem}.pdf", *sorted(stage.iterdir())])
        warnings = [*front_warnings(settings, state), *valued.behind, *self.warnings]
        return Built(list(files), pages, valued.headlines, list(dict.fromkeys(warnings)))

    def _run(self, sections: list[Section]) -> tuple[Valued, Evaluations]:
        self.announce("Starting Python")
        preload("jupyter_client")
        from valuation_core.run.kernel import started_kernel

        def draw_ahead(evaluation: Evaluation) -> None:
            for chart in (each for each in evaluation.exhibits if each.kind == "chart"):
                self.assistant.submit(sketch, chart, self.accent)

        settings = self.settings
        with started_kernel(settings.workspace) as kernel:
            load = f"valuation_core.load({settings.plan_id!r}, {settings.year})"
            kernel.prepare(f"import valuation_core; {load}.results()")
            self.announce("Reading the data")
            preload("papermill", "nbconvert", "weasyprint")
            from valuation_core.run.execute import Runner

            return Runner(kernel, settings, self.announce, draw_ahead).run(sections)

    def _export(
        self,
        document: str,
        sections: Sequence[Section],
        evaluations: Evaluations,
        exhibits: list[Numbered],
        context: dict[str, Any],
    ) -> tuple[str, list[tuple[Numbered, str]]]:
        from valuation_core.outputs.html.export import export_html

        self.announce(f"Setting the {document}")
        printed = [each for each in exhibits if each.is_printed]
        drawn = self.assistant.map(partial(draw, accent=self.accent), printed)
        drawings = list(zip(printed, drawn, strict=True))
        composition = compose(sections, evaluations, drawings, self.images)
        self.warnings += composition.warnings
        html = export_html(self.settings, f"{document}.html.j2", composition, context)
        return html, drawings

    def _print(self, document: str, html: str, valued: Valued, path: Path) -> int:
        from valuation_core.outputs.pdf.printing import print_pdf

        self.announce(f"Printing the {document}")
        printed = print_pdf(html, valued.results, self.date)
        path.write_bytes(printed.content)
        self.warnings += printed.warnings
        return printed.pages


def _stamps(settings: Settings) -> set[Stamp]:
    return stamps({*manifest.params_files(settings), *files_under(settings.workspace.templates)})


def _workbook(path: Path, **contents: Any) -> None:
    from valuation_core.outputs.workbook.writer import write_workbook

    write_workbook(path, **contents)


def _word(path: Path, **contents: Any) -> None:
    from valuation_core.outputs.word.writer import write_word

    write_word(path, **contents)
