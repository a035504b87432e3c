"""Has a notebook show exhibits, frames and plots as the report will."""

import sys
from dataclasses import replace
from functools import partial
from typing import Any

from valuation_core.api.content import MOST_PRINTED_ROWS, figure, table
from valuation_core.exhibits.display import Displayed
from valuation_core.outputs.html.in_notebook import notebook_html
from valuation_core.outputs.plots.style import use_report_style
from valuation_core.outputs.type.fonts import added_fonts
from valuation_core.workspace import Workspace

# By name, so that neither library is imported for a notebook that does not use it.
_FRAMES = (("pandas", "DataFrame"), ("pandas", "Series"), ("pandas.io.formats.style", "Styler"))


def show_as_the_report(formatter: Any, workspace: Workspace, accent: str) -> None:
    """Teach IPython's display formatter."""
    use_report_style(accent, added_fonts(workspace))
    formatter.formatters["text/html"].for_type(Displayed, partial(notebook_html, accent=accent))
    display = formatter.ipython_display_formatter
    for module, name in _FRAMES:
        display.for_type_by_name(module, name, partial(_show_frame, formatter=formatter))
    display.for_type_by_name("matplotlib.artist", "Artist", _show_plot)


def _show_frame(frame: Any, formatter: Any) -> None:
    if len(frame.index) > MOST_PRINTED_ROWS and formatter.formatters["text/html"].enabled:
        raise NotImplementedError  # someone is exploring in JupyterLab, so pandas abridges it
    _show(replace(table(frame), id=""))


def _show_plot(artist: Any) -> None:
    _show(figure(artist))


def _show(exhibit: Displayed) -> None:
    sys.modules["IPython.display"].display(exhibit)
