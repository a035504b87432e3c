"""Sets a report as HTML, under the standing that its words and figures earn it."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from valuation_core.errors import Problem
from valuation_core.inputs.records.figures import changed_figures
from valuation_core.inputs.records.issued import STANDING_JSON, Printed, Standing
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.evaluated import Evaluation, Evaluations, Valued
from valuation_core.narrative.sections import Section
from valuation_core.outputs.html.compose import compose
from valuation_core.outputs.html.export import export_html
from valuation_core.outputs.html.front_matter import front_matter, front_warnings
from valuation_core.outputs.html.images import Images
from valuation_core.outputs.html.numbering import Numbered, draw, number_exhibits, sketch
from valuation_core.outputs.html.words import printed_words
from valuation_core.outputs.type.setting import Medium
from valuation_core.publish import judging
from valuation_core.publish.wording import reworded
from valuation_core.run.execute import Runner
from valuation_core.run.kernel import Kernel

Listed = Mapping[str, Sequence[Section]]
"""The sections of the report, and perhaps of the briefing, by those names."""


@dataclass(frozen=True)
class Document:
    """The report or the briefing."""

    html: str
    exhibits: list[Numbered]
    drawings: list[tuple[Numbered, str]]

    @property
    def printed(self) -> Printed:
        return judging.printed(self.html, self.drawings)


@dataclass(frozen=True)
class Manuscript:
    """All that is known of a report before it is printed."""

    standing: Standing
    valued: Valued
    evaluations: Evaluations
    documents: dict[str, Document]
    files: set[Path]
    """What was read, besides the params, notebooks and templates."""
    warnings: list[Problem]


@dataclass
class Setter:
    """Works in one kernel, and remembers what has run there."""

    kernel: Kernel
    settings: Settings
    assistant: Executor
    announce: Callable[[str], None]
    _runners: dict[str, Runner] = field(default_factory=dict)
    _told: str = ""

    def settle(self, listed: Listed, standing: Standing) -> Manuscript:
        """As issued if that gives just what was issued, and otherwise as a draft.

        The letter's words depend on the standing, so the only fair test is to set it as issued.
        """
        if not standing.revisions:
            return self.set(listed, standing)
        last, as_issued = standing.revisions[-1], standing.differing([])
        names = [section.name for sections in listed.values() for section in sections]
        causes = list(standing.differences)
        if files := reworded(self.settings, last, names):
            causes.append(f"The wording has changed: {', '.join(files)}.")
        valued, _ = self._runner(as_issued).run([])
        found = changed_figures(last.results, json.loads(valued.results))
        # Format 1 does not record the words, so any change in what makes them must count.
        if not found and (last.printed or not causes):
            trial = self.set(listed, as_issued)
            if not (found := list(self._differences(trial))):
                return trial
        causes = causes or [
            "The params and wording are as issued, but they now give other results."
        ]
        return self.set(listed, standing.differing([*causes, *found]))

    def set(self, listed: Listed, standing: Standing) -> Manuscript:
        """Under the given standing, unquestioned."""
        settings = self.settings
        images = Images(settings.workspace)
        context = front_matter(settings, standing, images)
        everything = [section for sections in listed.values() for section in sections]
        valued, evaluations = self._runner(standing).run(everything)
        documents, warnings = {}, [*front_warnings(settings, standing), *valued.behind]
        for name, sections in listed.items():
            self.announce(f"Setting the {name}")
            exhibits = number_exhibits(sections, evaluations)
            printed = [each for each in exhibits if each.is_printed]
            medium: Medium = "briefing" if name == "briefing" else "report"
            look = partial(draw, accent=settings.plan.firm.color, medium=medium)
            drawn = self.assistant.map(look, printed)
            drawings = list(zip(printed, drawn, strict=True))
            composition = compose(sections, evaluations, drawings, images)
            warnings += composition.warnings
            html = export_html(settings, f"{name}.html.j2", composition, context)
            documents[name] = Document(html, exhibits, drawings)
        if "report" in documents:
            warnings += _unprinted_opinion(settings, listed["report"], documents["report"].html)
        return Manuscript(standing, valued, evaluations, documents, images.used, warnings)

    def _runner(self, standing: Standing) -> Runner:
        """Each standing has its own, since a cell may print differently under another."""
        arguments = (self.settings.plan_id, self.settings.year, STANDING_JSON.dump_json(standing))
        code = f"import valuation_core.run.runtime as _build; _build.settle{arguments!r}"
        if code != self._told:
            self.kernel.prepare(code)
            self._told = code
        runner = Runner(self.kernel, self.settings, self.announce, self._draw_ahead)
        return self._runners.setdefault(code, runner)

    def _draw_ahead(self, evaluation: Evaluation) -> None:
        for chart in (each for each in evaluation.exhibits if each.kind == "chart"):
            self.assistant.submit(sketch, chart, self.settings.plan.firm.color)

    def _differences(self, trial: Manuscript) -> Iterator[str]:
        settings, standing = self.settings, trial.standing
        kept = settings.workspace.kept(settings.plan_id, settings.year, standing.revision)
        page = kept / f"{settings.plan_id}-{settings.year}.html"
        for name, document in trial.documents.items():
            if recorded := standing.revisions[-1].printed.get(name):
                is_kept = name == "report" and page.is_file()
                htmls = (page.read_text("utf-8", "replace"), document.html) if is_kept else None
                yield from judging.differences(name, recorded, document.printed, htmls)


def _unprinted_opinion(
    settings: Settings, sections: Sequence[Section], html: str
) -> Iterator[Problem]:
    """The letter of release 1.0 has no place for one, and a signer might not notice."""
    if settings.valuation.illustrates or not settings.valuation.opinion:
        return
    has_letter = any(section.name == "letter" for section in sections)
    if has_letter and not re.search(r"\bopinion\b", " ".join(printed_words(html)), re.IGNORECASE):
        message = (
            "opinion: The letter does not print it. If the letter is from release 1.0, run "
            "`prepaid upgrade`, or for a year already issued, type your opinion into its letter."
        )
        yield Problem(settings.locate("opinion"), message)
