"""Keeps a report up to date as its files are saved, and prints it on request."""

import gc
import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from valuation_core.editor.preview_server import PreviewServer, serving
from valuation_core.editor.preview_views import Page
from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory
from valuation_core.files.stamps import Stamp, files_under, stamps
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.issued import Standing, standing
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.sections import read_sections
from valuation_core.outputs.html.front_matter import file_date
from valuation_core.outputs.pdf.libraries import loading_pango
from valuation_core.outputs.type.fonts import with_fonts
from valuation_core.progress import finished
from valuation_core.publish.adopting import adopt
from valuation_core.publish.interrupts import remembering_interrupts
from valuation_core.publish.setting import Manuscript, Setter
from valuation_core.run.execute import KernelLost
from valuation_core.run.kernel import Kernel, started_kernel
from valuation_core.run.startup import NoAssistant, collector_paused, preload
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
    valuation: tuple[Setter, Standing] | None = None
    latest: tuple[Settings, Manuscript] | None = None
    elsewhere: set[Path] = field(default_factory=set)

    def watched(self) -> set[Path]:
        """The plan's files, the notebooks, the templates, and what they name elsewhere."""
        workspace = self.workspace
        folders = (workspace.params / self.plan, workspace.notebooks, workspace.templates)
        return self.elsewhere.union(*map(files_under, folders))

    def forget(self, changed: set[Path]) -> None:
        """Drop what a change could make stale. The runner itself notices changed notebooks."""
        self.latest = None
        for path in changed:
            if path.suffix == ".py":  # a module that a notebook may have imported
                self.stop_kernel()
            elif path.suffix != ".ipynb" and self.workspace.templates not in path.parents:
                self.valuation = None

    def stop_kernel(self) -> None:
        self.stack.close()
        self.kernel = self.valuation = None

    def page(self) -> Page:
        return self._attempt(self._render)

    def printed(self) -> Page:
        """The very PDF that a build would write."""
        return self._attempt(self._print)

    def _attempt(self, work: Callable[[], Page]) -> Page:
        try:
            return work()
        except UserError as error:
            if isinstance(error, KernelLost):
                self.stop_kernel()
            return Page(error=str(error))
        except Exception as error:  # a fault of ours must not end the author's work either
            self.stop_kernel()
            return Page(error=OUT_OF_MEMORY if is_out_of_memory(error) else traceback.format_exc())

    def _render(self) -> Page:
        _, manuscript = self._set()
        html = with_fonts(manuscript.documents["report"].html)
        return Page(html, warnings=tuple(map(str, manuscript.warnings)))

    def _print(self) -> Page:
        settings, manuscript = self.latest or self._set()
        self.announce("Printing the report")
        with collector_paused():
            with loading_pango():
                preload("weasyprint")
            from valuation_core.outputs.pdf.printing import print_pdf

            html, results = manuscript.documents["report"].html, manuscript.valued.results
            printed = print_pdf(html, results, file_date(settings))
        warnings = (*manuscript.warnings, *printed.warnings)
        return Page(pdf=printed.content, warnings=tuple(map(str, warnings)))

    def _set(self) -> tuple[Settings, Manuscript]:
        self.latest = None
        if self.valuation is None:
            adopt(self.workspace, self.plan, self.year)
            settings = read_settings(self.workspace, self.plan, self.year)
            self.elsewhere |= {*settings.own_files(), *settings.input_files()}
            self.kernel = self.kernel or self.stack.enter_context(started_kernel(self.workspace))
            setter = Setter(self.kernel, settings, NoAssistant(), self.announce)
            self.valuation = setter, standing(settings)
        setter, now = self.valuation
        manuscript = setter.settle({"report": read_sections(setter.settings, "sections")}, now)
        self.elsewhere |= manuscript.files
        self.latest = setter.settings, manuscript
        return self.latest


def preview(
    workspace: Workspace,
    plan: str,
    year: int,
    port: int,
    opened: Callable[[str], None],
    announce: Callable[[str], None],
) -> None:
    """Serve the report until interrupted."""
    with remembering_interrupts() as check, serving(port) as server, ExitStack() as stack:
        opened(server.url)
        _follow(LiveReport(workspace, plan, year, stack, announce), server, check)


def _follow(
    report: LiveReport, server: PreviewServer, stop_if_interrupted: Callable[[], None]
) -> None:
    """Whatever is made is shown only if nothing was saved meanwhile."""
    seen: set[Stamp] = set()
    page = printed = None
    while True:
        stop_if_interrupted()
        # Polling, unlike the system's notices, also follows links and network drives.
        if (now := stamps(report.watched())) != seen:
            server.show(None)
            report.forget({path for path, _, _ in now ^ seen})
            seen, page, printed = now, report.page(), None
        elif page:
            server.show(page)
            finished(page.error or "Up to date")
            page = None
        elif printed:
            server.show_printed(printed)
            finished(printed.error or "Printed")
            printed = None
            time.sleep(_POLL_SECONDS)  # for the PDF to be sent, since collecting stops every thread
            gc.collect()  # the layout, which is as large as all else together
        elif server.wants_pdf(_POLL_SECONDS):
            printed = report.printed()
