"""Opens JupyterLab on a report's notebooks, with its plan and year selected."""

import os
import sys
from collections.abc import Sequence
from typing import NoReturn
from urllib.parse import quote

from valuation_core.inputs.settings import Settings
from valuation_core.narrative.drafting.library import find_sources, search_path
from valuation_core.workspace import WORKSPACE_VARIABLE


def open_lab(settings: Settings, options: Sequence[str]) -> NoReturn:
    """Become JupyterLab. Each notebook's parameters cell reads the two variables set here."""
    workspace = settings.workspace
    folders = search_path(workspace, settings.plan_id, settings.year)
    where = settings.locate("report", "sections", 0)
    first = find_sources(workspace, folders, settings.valuation.report.sections[0], where)[0].path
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
        f"--LabApp.default_url=/lab/tree/{quote(workspace.shown(first))}",
        "--ServerApp.allow_root=True",  # as in a container
        # No calls home for news, updates or extensions.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    os.execve(sys.executable, [*command, *options], environment)
