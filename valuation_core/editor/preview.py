"""Keeps a report's page up to date as its files are saved."""

import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from valuation_core.editor.preview_server import Page, serving
from valuation_core.errors import OUT_OF_MEMORY, UserError, is_out_of_memory
from valuation_core.files.stamps import Stamp, files_under, stamps
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.records.issued import Standing, standing
from valuation_core.narrative.sections import read_sections
from valuation_core.outputs.type.fonts import with_fonts
from valuation_core.publish.adopting import adopt
from valuation_core.publish.setting import Setter
from valuation_core.run.execute import KernelLost
from valuation_core.run.kernel import Kernel, started_kernel
from valuation_core.run.startup import NoAssistant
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
            adopt(self.workspace, self.plan, self.year)
            settings = read_settings(self.workspace, self.plan, self.year)
            self.elsewhere |= {*settings.own_files(), *settings.input_files()}
            self.kernel = self.kernel or self.stack.enter_context(started_kernel(self.workspace))
            setter = Setter(self.kernel, settings, NoAssistant(), self.announce)
            self.valuation = setter, standing(settings)
        setter, now = self.valuation
        manuscript = setter.settle({"report": read_sections(setter.settings, "sections")}, now)
        self.elsewhere |= manuscript.files
        html = with_fonts(manuscript.documents["report"].html)
        return Page(html, warnings=tuple(map(str, manuscript.warnings)))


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
