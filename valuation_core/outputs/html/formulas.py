"""LaTeX formulas as pictures, which need no font and no script."""

import base64
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from xml.etree import ElementTree

from valuation_core.errors import UserError

_EM = 20  # the size that it is drawn at
_INK = "#1c2329"
_COMMAND = re.compile(r"\\[A-Za-z]+")
# What JupyterLab's KaTeX knows and the converter does not, or knows by another name.
_SPELLINGS = (
    (r"\\angl(?:\s*\{([^{}]*)\}|\s*(\w))", r"\\overline{\1\2}|"),
    (r"\\(begin|end)\{equation\*?\}|\\(nonumber|notag)\b|\\label\{[^}]*\}", ""),
    (r"\\(begin|end)\{(?:align|aligned|alignat|split|eqnarray)\*?\}", r"\\\1{align*}"),
    (r"\\(begin|end)\{(?:gather|gathered|multline)\*?\}", r"\\\1{matrix}"),
)


def formula_html(latex: str, place: str, *, displayed: bool) -> str:
    """An image, sized in ems and set on the line's own baseline."""
    try:
        svg, width, depth = _drawn(latex, displayed)
    except ValueError as error:
        shown = " ".join(latex.split())[:50]
        raise UserError.at(place, f"the formula {shown} cannot be set: {error}") from None
    style = f"width:{width:.2f}em" + f";vertical-align:{-depth:.2f}em" * (not displayed)
    return (
        f'<img class="{"formula-alone" if displayed else "formula-inline"}" style="{style}"'
        f' alt="{escape(" ".join(latex.split()))}" src="data:image/svg+xml;base64,{svg}">'
    )


@contextmanager
def _root_logger_kept() -> Iterator[None]:
    """ziafont logs to the root logger, which would gain a handler that repeats our every step."""
    warnings = logging.StreamHandler()
    logging.root.addHandler(warnings)
    try:
        yield
    finally:
        logging.root.removeHandler(warnings)


@lru_cache(maxsize=256)
@_root_logger_kept()
def _drawn(latex: str, displayed: bool) -> tuple[str, float, float]:
    from ziamath.config import config
    from ziamath.zmath import Latex

    bare = re.sub(r"\\[\\{}]", "", latex)
    if "{eval}" in latex:
        raise ValueError("it cannot hold {eval}. Give the figure in the sentence beside it.")
    if bare.count("{") != bare.count("}"):
        raise ValueError("its braces do not match.")
    for pattern, spelling in _SPELLINGS:
        latex = re.sub(pattern, spelling, latex)
    if displayed and "\\\\" in latex and "\\begin" not in latex:
        latex = rf"\begin{{matrix}}{latex}\end{{matrix}}"
    config.svg2, config.precision = False, 2  # plain paths, which all readers draw
    try:
        formula = Latex(latex, size=_EM, inline=not displayed, color=_INK)
        root, mathml = formula.svgxml(), formula.mathmlstr()
    except Exception as error:  # the converter has a class for each slip, with no common base
        slip = " ".join(re.findall(r"[A-Z][a-z]+", type(error).__name__.removesuffix("Error")))
        raise ValueError(f"check its LaTeX ({slip.lower()}).") from None
    if unknown := _COMMAND.search(mathml):
        raise ValueError(f"{unknown[0]} is not a command that the report knows.")
    _, top, width, height = map(float, root.attrib["viewBox"].split())
    svg = base64.b64encode(ElementTree.tostring(root)).decode()
    return svg, width / _EM, (top + height) / _EM
