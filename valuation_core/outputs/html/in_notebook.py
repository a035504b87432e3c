"""Exhibits as a notebook shows them: with the report's styles, fonts and accent color."""

from valuation_core.exhibits.kinds import Exhibit, Several
from valuation_core.outputs.html.exhibits import exhibit_html, stylesheet
from valuation_core.outputs.type.fonts import small_font_faces

# An id in :is() outranks JupyterLab's own rules for tables, which the first rule then undoes.
_SCOPE = ":is(.prepaid-output, #prepaid-output)"
_RESET = ":where(p, table, thead, tbody, tr, th, td, div) { all: revert; }"
_PAPER = "max-width: 54em; padding: 1px 1em; background: white"


def notebook_html(output: Exhibit | Several, accent: str) -> str:
    exhibits = output if isinstance(output, Several) else [output]
    shown = "".join(exhibit_html(exhibit, label="", accent=accent) for exhibit in exhibits)
    styles = f"{small_font_faces()}{_SCOPE} {{ {_RESET}\n{stylesheet()} }}"
    # The two "ignore" classes keep MathJax from reading dollar signs as mathematics.
    return (
        f'<style>{styles}</style><div class="prepaid-output tex2jax_ignore mathjax_ignore" '
        f'style="--accent: {accent}; {_PAPER}">{shown}</div>'
    )
