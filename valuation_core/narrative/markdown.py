"""Reads a Markdown cell: MyST's expressions, labels, formulas and callouts, and footnotes."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from valuation_core.errors import UserError
from valuation_core.narrative.markup import foreign
from valuation_core.narrative.markup.myst import myst_plugin
from valuation_core.narrative.markup.source import CODE, EXPRESSION, published

COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_ALLOWED_HTML = re.compile(r"<br\s*/?>|</?su[bp]>")
_DIGITS = r"\d(?:[\d,.]*\d)?"
_TYPED_FIGURE = re.compile(rf"\$\s?\(?{_DIGITS}|{_DIGITS}\s?(?:%|percent\b|[mb]illion\b|dollars\b)")


@dataclass(frozen=True)
class Prose:
    """A parsed Markdown cell."""

    tokens: tuple[Token, ...]
    paired_dollars: tuple[str, ...] = ()
    """Amounts at which JupyterLab would start a formula, since another dollar sign follows."""

    @property
    def expressions(self) -> list[str]:
        return [token.meta["code"] for token in walk(self.tokens) if token.type == "expression"]

    @property
    def typed_figures(self) -> list[str]:
        """Dollar amounts and percentages that were typed, and so will not follow the inputs."""
        texts = (token.content for token in walk(self.tokens) if token.type == "text")
        return [figure for text in texts for figure in _TYPED_FIGURE.findall(text)]


@cache
def markdown() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"typographer": True, "xhtmlOut": False})
    parser.enable(["table", "strikethrough", "smartquotes"])
    parser.use(myst_role_plugin).use(myst_block_plugin).use(footnote_plugin, always_match_refs=True)
    parser.use(myst_plugin).use(deflist_plugin)
    parser.core.ruler.before("smartquotes", "expressions", _mark_expressions)
    return parser


def _mark_expressions(state: StateCore) -> None:
    """Stand a letter in for each expression, so that the quotes around it curl as for a word."""
    for token in walk(state.tokens):
        if token.type == "myst_role" and token.meta["name"] == "eval":
            token.type, token.meta["code"], token.content = "expression", token.content.strip(), "x"


def walk(tokens: Iterable[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from walk(token.children or ())


def read_prose(source: str, place: str) -> Prose:
    """Parse a cell, refusing what would not print as its author meant."""
    source, found = published(source), dict[str, Any]()
    if fault := foreign.cell_fault(source):
        raise UserError.at(place, fault)
    tokens = markdown().parse(source, found)
    notes = {
        token.meta.get("label")
        for token, following in pairwise(tokens)
        if token.type == "footnote_open" and following.type != "footnote_anchor"
    }
    for token in walk(tokens):
        if fault := _fault(token, notes) or foreign.token_fault(token):
            raise UserError.at(place, fault)
    return Prose(tuple(tokens), tuple(found.get("dollars", ())))


def _fault(token: Token, notes: set[str | None]) -> str:
    match token.type:
        case "inline":
            return foreign.text_fault(_as_typed(token))
        case "text" if "{eval}" in token.content:
            return "{eval} must be followed at once by an expression in backticks: {eval}`...`."
        case "code_inline" if re.fullmatch(r"f\.[a-z][\w.]{4,}|f\.plan", token.content):
            return f"`{token.content}` would print as typed. Write {{eval}}`{token.content}`."
        case "fence" | "code_block" if "{eval}" in token.content and "{" not in token.info:
            return "an expression is indented or fenced as code. Move it to the left margin."
        case "html_block" | "html_inline":
            html = _ALLOWED_HTML.sub("", token.content).strip()
            if html.startswith("<!--"):
                return foreign.text_fault("<!--")
            return (
                html and f"HTML such as {html[:30]!r} is not printed. {foreign.html_advice(html)}"
            )
        case "footnote_ref" if token.meta.get("label") not in notes:
            label = token.meta["label"]
            return f"footnote [^{label}] has no text. Add '[^{label}]: ...' to the same cell."
    return ""


def _as_typed(line: Token) -> str:
    """A paragraph's source, less its code, its formulas and what is escaped to print as it is."""
    text = re.sub(CODE, "x", line.content, flags=re.DOTALL)
    for formula in (each for each in walk([line]) if each.type == "math"):
        text = re.sub(rf"\$+\s*{re.escape(formula.content)}\s*\$+", "x", text)
    return re.sub(r"\\[\\{}$]", "x", text)


def with_values(source: str, values: Mapping[str, str]) -> str:
    """The cell's Markdown with no comments, and with each value escaped to stay text."""

    def value(match: re.Match[str]) -> str:
        text = values.get(match["code"].replace("\n", " ").strip())
        return match[0] if text is None else re.sub(r"[\\`*_{}\[\]<>&$|#~]", r"\\\g<0>", text)

    return EXPRESSION.sub(value, published(source))
