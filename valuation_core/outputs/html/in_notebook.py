"""Exhibits as a notebook shows them: with the report's styles, fonts and accent color."""

from collections.abc import Sequence

from IPython.core.getipython import get_ipython

from valuation_core.errors import UserError
from valuation_core.exhibits.display import Exhibit
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.params.report import Firm
from valuation_core.outputs.html.exhibits import exhibit_html, stylesheet
from valuation_core.outputs.type.fonts import small_font_faces
from valuation_core.workspace import Workspace

# An id in :is() outranks JupyterLab's own rules for tables, which the first rule then undoes.
_SCOPE = ":is(.prepaid-output, #prepaid-output)"
_RESET = ":where(p, table, thead, tbody, tr, th, td, div) { all: revert; }"
_PAPER = "max-width: 54em; padding: 1px 1em; background: white"


def notebook_html(exhibits: Sequence[Exhibit]) -> str:
    accent = _accent()
    shown = "".join(exhibit_html(exhibit, label="", accent=accent) for exhibit in exhibits)
    styles = f"{small_font_faces()}{_SCOPE} {{ {_RESET}\n{stylesheet()} }}"
    # The two "ignore" classes keep MathJax from reading dollar signs as mathematics.
    return (
        f'<style>{styles}</style><div class="prepaid-output tex2jax_ignore mathjax_ignore" '
        f'style="--accent: {accent}; {_PAPER}">{shown}</div>'
    )


def _accent() -> str:
    """The color of the plan that the notebook's parameters cell names."""
    shell = get_ipython()
    names = shell.user_ns if shell else {}
    try:
        return read_settings(Workspace.find(), names["plan"], names["year"]).plan.firm.color
    except (KeyError, UserError):
        return Firm().color
