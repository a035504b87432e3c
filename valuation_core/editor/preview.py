"""Keeps a report's page up to date as its files are saved."""

import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from valuation_core.editor.preview_server import Page, serving
from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory
from valuation_core.files.stamps import Stamp, files_under, stamps
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.issued import Standing, standing
from valuation_core.narrative.sections import read_sections
from valuation_core.outputs.html.compose import compose
from valuation_core.outputs.html.export import export_html, with_fonts
from valuation_core.outputs.html.front_matter import front_matter, front_warnings
from valuation_core.outputs.html.images import Images
from valuation_core.outputs.html.numbering import draw, number_exhibits
from valuation_core.run.execute import KernelLost, Runner
from valuation_core.run.kernel import Kernel, started_kernel
from valuation_core.workspace import Workspace

_POLL_SECONDS = 0.1


@dataclass
class LiveReport:
    """What survives from one save to the next: the kernel, and whatever it has run."""

    workspace: Workspace
    plan: str
    year: int
    stack: ExitStack
    announce: Callable[[str], None]
    kernel: Kernel | None = None
    valuation: tuple[Runner, Standing] | None = None
    elsewhere: set[Path] = field(default_factory=set)

    def watched(self) -> set[Path]:
        """The plan's files, the notebooks, the templates, and what they name elsewhere."""
        workspace = self.workspace
        folders = (workspace.params / self.plan, workspace.notebooks, workspace.templates)
        return self.elsewhere.union(*map(files_under, folders))

    def forget(self, changed: set[Path]) -> None:
        """Drop what a change could make stale. The runner itself notices changed notebooks."""
        for path in changed:
            if path.suffix == ".py":  # a module that a notebook may have imported
                self.stop_kernel()
            elif path.suffix != ".ipynb" and self.workspace.templates not in path.parents:
                self.valuation = None

    def stop_kernel(self) -> None:
        self.stack.close()
        self.kernel = self.valuation = None

    def page(self) -> Page:
        try:
            return self._render()
        except UserError as error:
            if isinstance(error, KernelLost):
                self.stop_kernel()
            return Page(error=str(error))
        except Exception as error:  # a fault of ours must not end the author's work either
            self.stop_kernel()
            return Page(error=OUT_OF_MEMORY if is_out_of_memory(error) else traceback.format_exc())

    def _render(self) -> Page:
        if self.valuation is None:
            settings = read_settings(self.workspace, self.plan, self.year)
            self.elsewhere |= {*settings.own_files(), *settings.input_files()}
            self.kernel = self.kernel or self.stack.enter_context(started_kernel(self.workspace))
            self.valuation = Runner(self.kernel, settings, self.announce), standing(settings)
        runner, state = self.valuation
        settings, images = runner.settings, Images(self.workspace)
        sections = read_sections(settings, "sections")
        valued, evaluations = runner.run(sections)
        printed = [each for each in number_exhibits(sections, evaluations) if each.is_printed]
        drawn = map(partial(draw, accent=settings.plan.firm.color), printed)
        composition = compose(sections, evaluations, list(zip(printed, drawn, strict=True)), images)
        context = front_matter(settings, state, images)
        html = export_html(settings, "report.html.j2", composition, context)
        warnings = [*front_warnings(settings, state), *valued.behind, *composition.warnings]
        self.elsewhere |= images.used
        return Page(with_fonts(html), warnings=tuple(map(str, warnings)))


def preview(
    workspace: Workspace,
    plan: str,
    year: int,
    port: int,
    opened: Callable[[str], None],
    announce: Callable[[str], None],
) -> None:
    """Serve the report until interrupted."""
    with serving(port) as server, ExitStack() as stack:
        report = LiveReport(workspace, plan, year, stack, announce)
        opened(server.url)
        seen: set[Stamp] = set()
        page: Page | None = None
        while True:
            now = stamps(report.watched())
            if now != seen:
                server.show(None)
                report.forget({path for path, _, _ in now ^ seen})
                seen, page = now, report.page()
                continue
            if page:  # nothing was saved while it was being made
                server.show(page)
                announce(page.error or "Up to date")
                page = None
            # Polling, unlike the system's notices, also follows links and network drives.
            time.sleep(_POLL_SECONDS)
