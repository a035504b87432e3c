"""Opens JupyterLab on a page that lists one report's drafts."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn
from urllib.parse import quote

from valuation_core.files.folders import write_whole
from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.library import find_sources, search_path
from valuation_core.narrative.drafting.stored import Stored, StoredCell, stored_bytes
from valuation_core.workspace import WORKSPACE_VARIABLE

START_PAGE = "_start.ipynb"
_HELP = """\
- Open a section, and choose **Run > Run All Cells** to see its figures and exhibits.
- Double-click a paragraph to edit it. Shift+Enter shows it again, and Ctrl+S saves.
- Quote a figure by its name, as in ``{{eval}}`f.liability` ``. In a code cell, `f.` and then Tab \
lists the names. So does `prepaid figures {valuation}`, with their values.
- A reference shows here as "Table %s" or "#its-id". The report fills in its number and page.
- Add a table with `table(df, title="...")`, or a plot with `figure(fig, title="...", alt="...")`.
- Ask a what-if with `v.what_if(investment_return="4%")`.
- To make the PDF, run `prepaid report {valuation}` in a terminal.

These notebooks belong to this plan and year alone. This page is written afresh each time."""


def open_lab(settings: Settings, options: Sequence[str]) -> NoReturn:
    """Become JupyterLab. A notebook that is no draft reads its plan and year from the variables."""
    workspace, start = settings.workspace, write_start_page(settings)
    environment = {
        **os.environ,
        WORKSPACE_VARIABLE: str(workspace.root),
        "PREPAID_PLAN": settings.plan_id,
        "PREPAID_YEAR": str(settings.year),
        "JUPYTER_PREFER_ENV_PATH": "1",  # this Python's kernel, before one of the user's
    }
    command = [
        *(sys.executable, "-m", "jupyterlab"),
        f"--ServerApp.root_dir={workspace.root}",
        f"--LabApp.default_url=/lab/tree/{quote(workspace.shown(start))}",
        "--ServerApp.allow_root=True",  # as in a container
        "--ServerApp.jpserver_extensions=valuation_core.editor.saving=True",
        # No calls home for news, updates or extensions.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        *options,
    ]
    if sys.platform != "win32":
        os.execve(sys.executable, command, environment)
    # There, exec would hand the console back while Lab still ran in it. Lab answers Ctrl-C.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command, env=environment, check=False).returncode)


def write_start_page(settings: Settings) -> Path:
    workspace, report = settings.workspace, settings.valuation.report
    folders = search_path(workspace, settings.plan_id, settings.year)
    lines = []
    for name in report.sections:
        source = find_sources(workspace, folders, name)[0]
        link = f"[{_title(source.notebook, name)}]({quote(source.path.name)})"
        lines.append(f"- {link}{' **has a paragraph to settle**' * source.notebook.is_disputed}")
    parts = (
        f"# {settings.plan.name}, {settings.year}",
        _HELP.format(valuation=f"{settings.plan_id} {settings.year}"),
        "## Sections, in order",
        "\n".join(lines),
    )
    cell = StoredCell("sections", "markdown", "\n\n".join(parts), "")
    write_whole(path := folders[0] / START_PAGE, stored_bytes(Stored((cell,))), workspace)
    return path


def _title(notebook: Stored, name: str) -> str:
    """The section's opening heading, if that is plain words."""
    opening = next((cell.source for cell in notebook.cells if cell.kind == "markdown"), "")
    heading = opening.strip().partition("\n")[0]
    is_plain = heading.startswith("#") and not set(heading) & set("`[]")
    return heading.lstrip("# ") if is_plain else name.replace("_", " ").capitalize()
