"""Makes JupyterLab behave as a build does, once a notebook has loaded its valuation."""

import sys
import warnings
from pathlib import Path

from valuation_core.api.side_files import is_searching, search_beside_notebooks
from valuation_core.inputs.settings import Settings


def prepare_notebook(settings: Settings) -> None:
    """Does nothing outside a notebook."""
    ipython, workspace = sys.modules.get("IPython"), settings.workspace
    if not (shell := ipython and ipython.get_ipython()):
        return
    from valuation_core.api.showing import show_as_the_report

    show_as_the_report(shell.display_formatter, workspace, settings.plan.firm.color)
    # Both of pandas' readers are installed, so its notice of a change between them is only noise.
    warnings.filterwarnings("ignore", "The default engine for reading")
    # The first valuation is the report's. A later one, such as last year's, is for comparison.
    if not is_searching() and Path.cwd().is_relative_to(workspace.root):
        search_beside_notebooks(workspace, settings.plan_id, settings.year)
        shell.user_ns.pop("open", None)  # IPython's own, which would not search
