"""Keeps a report's page up to date as its files are saved."""

import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from watchfiles import watch

from valuation_core.errors import Problem, UserError
from valuation_core.inputs.issued import Standing, standing
from valuation_core.inputs.settings import read_settings
from valuation_core.publish.compose import compose
from valuation_core.publish.execute import KernelLost, Runner
from valuation_core.publish.export import export_html, with_fonts
from valuation_core.publish.front_matter import front_matter
from valuation_core.publish.images import Images
from valuation_core.publish.kernel import Kernel, started_kernel
from valuation_core.publish.numbering import draw, number_exhibits
from valuation_core.publish.preview_server import Page, serving
from valuation_core.publish.sections import read_sections
from valuation_core.workspace import Workspace

_IMAGES = (".png", ".jpg", ".jpeg", ".svg")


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

    def forget(self, changed: set[Path]) -> None:
        """Drop what a change could make stale. The runner itself notices changed notebooks."""
        for path in changed:
            if path.suffix == ".py":  # a module that a notebook may have imported
                self.stop_kernel()
            elif (
                path.suffix not in (".ipynb", *_IMAGES)
                and self.workspace.templates not in path.parents
            ):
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
        except Exception:  # a fault of ours must not end the author's session either
            self.stop_kernel()
            return Page(error=traceback.format_exc())

    def _render(self) -> Page:
        if self.valuation is None:
            settings = read_settings(self.workspace, self.plan, self.year)
            self.kernel = self.kernel or self.stack.enter_context(started_kernel(self.workspace))
            self.valuation = Runner(self.kernel, settings, self.announce), standing(settings)
        runner, state = self.valuation
        settings, images = runner.settings, Images(self.workspace)
        sections = read_sections(settings, "sections")
        _, outcomes = runner.run(sections)
        printed = [each for each in number_exhibits(sections, outcomes) if each.is_printed]
        drawn = map(partial(draw, accent=settings.plan.firm.color), printed)
        composition = compose(sections, outcomes, list(zip(printed, drawn, strict=True)), images)
        context = front_matter(settings, state, images)
        html = export_html(self.workspace, "report.html.j2", composition, context)
        warnings = ([Problem("", state.warning)] if state.warning else []) + composition.warnings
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
        session = LiveReport(workspace, plan, year, stack, announce)
        opened(server.url)
        # The first timeout comes once the watch has begun, so no save can slip in unseen before it.
        saves = watch(
            workspace.root,
            watch_filter=lambda _, path: _matters(Path(path), workspace, plan),
            step=15,
            rust_timeout=20,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
        page: Page | None = None
        due = True
        for changes in saves:
            if changes:
                server.show(None)
                session.forget({Path(path) for _, path in changes})
            if changes or due:
                page, due = session.page(), False
            elif page:  # nothing was saved while it was being made
                server.show(page)
                announce(page.error or "Up to date")
                page = None


def _matters(path: Path, workspace: Workspace, plan: str) -> bool:
    parts = path.relative_to(workspace.root).parts
    if not parts or any(part.startswith((".", "~$")) or part == "__pycache__" for part in parts):
        return False
    other_plan = (
        parts[0] in ("params", "notebooks")
        and parts[2:]
        and parts[1] in workspace.plans()
        and parts[1] != plan
    )
    return not (parts[0] == "reports" or other_plan or path.is_dir() or path.name.endswith("~"))
