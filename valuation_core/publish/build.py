"""Builds one report: read, run, draw, compose, export, print, check, record and publish.

The heavy libraries are imported stage by stage, for the reasons that startup.py gives.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from valuation_core.errors import Problem, UserError
from valuation_core.inputs.issued import standing
from valuation_core.inputs.settings import Settings
from valuation_core.publish import manifest
from valuation_core.publish.compose import compose
from valuation_core.publish.folder import publish, staging
from valuation_core.publish.front_matter import document_title, front_matter
from valuation_core.publish.images import Images
from valuation_core.publish.numbering import draw, number_exhibits
from valuation_core.publish.outcome import Outcomes, Valued
from valuation_core.publish.sections import Section, read_sections
from valuation_core.publish.startup import collector_paused, preload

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


class Inline(Executor):
    """Does the assistant's work in this process, for when every core is busy already."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def build(
    settings: Settings, extras: Extras, target: Path, assistant: Executor, announce: Announce
) -> Built:
    """Write a report into the target folder, or raise and leave that folder as it was."""
    workspace = settings.workspace
    try:
        with collector_paused(), staging(target, announce) as stage:
            built = _stage(settings, extras, stage, assistant, announce)
            publish(stage, target, stale=manifest.unchanged_outputs(target, workspace))
    except OSError as error:
        where = workspace.shown(Path(error.filename2 or error.filename or target))
        mend = "Close any program that has it open, and check permissions and disk space."
        raise UserError.at(where, f"{error.strerror}. {mend}") from None
    return replace(built, files=[target / path.name for path in built.files])


def _stage(
    settings: Settings, extras: Extras, stage: Path, assistant: Executor, announce: Announce
) -> Built:
    workspace, report = settings.workspace, settings.valuation.report
    stem, date = f"{settings.plan_id}-{settings.year}", report.date or settings.date
    watched = [*manifest.params_files(settings), *manifest.template_files(workspace)]
    stamps = _stamps(watched)
    sections = read_sections(settings, "sections")
    briefing = read_sections(settings, "briefing") if extras.briefing else ()
    state, images = standing(settings), Images(workspace)
    context = front_matter(settings, state, images)
    valued, outcomes = _run(settings, [*sections, *briefing], announce)

    announce("Drawing the exhibits")
    accent = settings.plan.firm.color
    exhibits = number_exhibits(sections, outcomes)
    printed = [each for each in exhibits if each.is_printed]
    drawn = assistant.map(partial(draw, accent=accent), printed)
    labeled = [(each.label, each.exhibit) for each in exhibits]
    office = {
        "title": document_title(settings),
        "accent": accent,
        "date": date,
        "exhibits": labeled,
    }
    results = json.loads(valued.results)
    jobs = [assistant.submit(_workbook, stage / f"{stem}.xlsx", results=results, **office)]
    preload("nbconvert", "weasyprint")
    from valuation_core.publish.export import export_html, with_fonts
    from valuation_core.publish.pdf import print_pdf
    from valuation_core.publish.record import executed_notebook

    drawings = list(zip(printed, drawn, strict=True))
    composition = compose(sections, outcomes, drawings, images)
    html = export_html(workspace, "report.html.j2", composition, context)
    if extras.docx:
        jobs.append(assistant.submit(_word, stage / f"{stem}.docx", html=html, **office))

    announce("Printing the report")
    pdf = print_pdf(html, valued.results, date)
    warnings = [Problem("", state.warning)] if state.warning else []
    warnings += composition.warnings + pdf.warnings
    files = {
        f"{stem}.pdf": pdf.content,
        f"{stem}.html": with_fonts(html).encode(),
        f"{stem}.ipynb": executed_notebook(settings, sections, outcomes, drawings).encode(),
        "results.json": valued.results.encode(),
    }
    if briefing:
        announce("Printing the briefing")
        shown = [each for each in number_exhibits(briefing, outcomes) if each.is_printed]
        drawings = list(zip(shown, assistant.map(partial(draw, accent=accent), shown), strict=True))
        composition = compose(briefing, outcomes, drawings, images)
        html = export_html(workspace, "briefing.html.j2", composition, context)
        slides = print_pdf(html, valued.results, date)
        files[f"{stem}-briefing.pdf"] = slides.content
        warnings += composition.warnings + slides.warnings
    for name, content in files.items():
        (stage / name).write_bytes(content)
    for job in jobs:
        job.result()

    record = manifest.describe(settings, state.fingerprint, [*sections, *briefing], images.used)
    manifest.write_manifest(stage, record)
    for path, before, after in zip(watched, stamps, _stamps(watched), strict=True):
        if before != after:
            raise UserError.at(workspace.shown(path), "changed during the build. Build again.")
    names = dict.fromkeys([stage / f"{stem}.pdf", *sorted(stage.iterdir())])
    return Built(list(names), pdf.pages, valued.headlines, list(dict.fromkeys(warnings)))


def _run(
    settings: Settings, sections: list[Section], announce: Announce
) -> tuple[Valued, Outcomes]:
    announce("Starting Python")
    preload("jupyter_client")
    from valuation_core.publish.kernel import started_kernel

    with started_kernel(settings.workspace) as kernel:
        load = f"valuation_core.load({settings.plan_id!r}, {settings.year})"
        kernel.prepare(f"import valuation_core; {load}.results()")
        preload("papermill")
        from valuation_core.publish.execute import Runner

        return Runner(kernel, settings, announce).run(sections)


def _stamps(paths: Iterable[Path]) -> list[tuple[int, int]]:
    return [(status.st_mtime_ns, status.st_size) for status in map(Path.stat, paths)]


def _workbook(path: Path, **contents: Any) -> None:
    from valuation_core.publish.workbook import write_workbook

    write_workbook(path, **contents)


def _word(path: Path, **contents: Any) -> None:
    from valuation_core.publish.word import write_word

    write_word(path, **contents)
