"""Markup from other tools, which would print raw, and how to write each thing here."""

import re

from markdown_it.token import Token

from valuation_core.errors import suggest
from valuation_core.narrative.markup.myst import CALLOUTS, DIRECTIVE

_BREAK = "For a new page, put page_break() in a code cell."
_LANDSCAPE = "Put page_break(landscape=True) in a code cell before, and page_break() after."
_PAGES = 'Put pdf_pages("file.pdf") in a code cell.'
_VALUE = "Write a figure as {eval}`f.liability`."
_CONDITION = "To print a cell on a condition, start it with {eval}`only_if(...)`."
_REFERENCE = "Refer to a section or an exhibit as [](#its-id)."
_LABEL = "Label a heading with (its-id)= on the line above it. It takes no other options."
_CALLOUT = "Write a callout as :::{note} on one line, then its text, then ::: on another."
_FORMULA = "Write a formula between $ signs, or between $$ to give it a line of its own."
_FOOTNOTE = "Write a footnote as [^1], with '[^1]: Its text' in the same cell."
_IMAGE = "Write an image as ![What it shows](file.png)."
_TABLE = 'Put table(df, title="...") in a code cell, or write a Markdown table.'
_CODE = "Put code in a code cell."
_PARAMS = "The title, date and signers come from valuation.yaml, and the contents are automatic."

# The first that matches gives the advice, so the general patterns are last.
_IN_TEXT = [
    (re.compile(pattern, re.MULTILINE), advice)
    for pattern, advice in (
        (r"\\(newpage|pagebreak|clearpage|cleardoublepage)\b|\{\{< *pagebreak *>\}\}", _BREAK),
        (r"\\[be]landscape\b|\\(begin|end)\{landscape\}|\{ *\.landscape *\}", _LANDSCAPE),
        (r"\\includepdf\b", _PAGES),
        (r"\\includegraphics\b|!\[[^\]]*\]\(.*?\)\{.*?\}", _IMAGE),
        (r"\\(tableofcontents|maketitle)\b|^\[TOC\]", _PARAMS),
        (r"\\(begin|end)\{(table|tabular|longtable)\}", _TABLE),
        (r"\\footnote\b|\\cite\w*|\[-?@\w[^\]]*\](?!\()", _FOOTNOTE),
        (
            r"\\@ref\([^)]*\)|\\(auto|page|eq|c)?ref\{.*?\}|(?<!\w)@(fig|tbl|sec|eq)-[\w-]+",
            _REFERENCE,
        ),
        (r"^:::.*|^(!!!|\?\?\?) +\w+|^\[![A-Za-z]+\]|^\.\. +[\w-]+::|\{ *\.callout.*?\}", _CALLOUT),
        (r"\\label\{.*?\}|\{ *(#[\w:-]+|\.[a-z][\w-]*|-)( [^{}#]*)?\}", _LABEL),
        (r"\{\{<.*?>\}\}", "Quarto's shortcodes are not read. " + _VALUE),
        (r"\{%.*?%\}", _CONDITION),
        (r"\{#.*?#\}", "Write a comment as <!-- this -->."),
        (r"\{\{.*?\}\}|<%.*?%>|\\Sexpr\b|\{(\w+\()*[vf]\.\w[^{}]*\}|\{\w+\(.*?\)\}", _VALUE),
        (r"\$\$(?!\$)|\\\[.*?[\\^_=].*?\\\]|\\\(.*?\\\)|:math:|^\\\[$", _FORMULA),
        (r"\\(textbf|textit|emph|(sub)*section)\b", "Write **bold**, *italic* and ## Heading."),
        (r"(?<![\w:\\.])\\[A-Za-z]{2,}\b|\\[A-Za-z]{2,}\{", _FORMULA + r" A backslash is \\."),
        (r"(?<!\\)<!--", "End the comment with -->."),
    )
]
_DIRECTIVES = {
    **dict.fromkeys(("pagebreak", "page-break", "newpage", "raw", "=latex", "=tex"), _BREAK),
    **dict.fromkeys(("figure", "image"), _IMAGE),
    **dict.fromkeys(("table", "list-table", "csv-table"), _TABLE),
    **dict.fromkeys(("r", "python", "code-cell", "julia", "sql"), _CODE),
    **dict.fromkeys(("toc", "toctree", "contents", "tableofcontents"), _PARAMS),
    "landscape": _LANDSCAPE,
    "include": _PAGES,
    "mermaid": _IMAGE,
}
_FRONT_MATTER = re.compile(r"---\n(?:[\w-]+:.*\n(?:[ -].*\n)*)+---(?:\n|$)")
_CODE_FOR_A_VALUE = re.compile(r"r +[\w.(]|\{(r|python|eval)\}|python +\w+[.(]")


def cell_fault(source: str) -> str:
    return f"front matter is not read. {_PARAMS}" if _FRONT_MATTER.match(source) else ""


def text_fault(text: str) -> str:
    """`text` is as it was typed, less its code and its formulas."""
    for pattern, advice in _IN_TEXT:
        if found := pattern.search(text):
            return _refusal(found[0], advice)
    return ""


def token_fault(token: Token) -> str:
    info = token.info.strip()
    match token.type:
        case "myst_role":
            refers = token.meta["name"] in ("ref", "numref", "doc")
            return f"{{{token.meta['name']}}} is not supported. {_REFERENCE if refers else _VALUE}"
        case "code_inline" if _CODE_FOR_A_VALUE.match(token.content):
            return _refusal(f"`{token.content}`", _VALUE)
        case "text" if found := re.search(r"!\[[^\]]*\]\(.*?\)", token.content):
            return _refusal(found[0], _IMAGE)
        case "fence" | "colon_fence" if token.type != "fence" or info.startswith(("{", "mermaid")):
            name = next(iter(re.findall(r"[=\w-]+", info)), "")
            near = suggest(name, ["math", *CALLOUTS]) if DIRECTIVE.fullmatch(info) else _CALLOUT
            return f"the {info or ':::'} directive is not supported. {_DIRECTIVES.get(name, near)}"
    return ""


def html_advice(html: str) -> str:
    if re.search(r"(page-)?break-(before|after)|pagebreak", html):
        return _BREAK
    return _IMAGE if html.startswith("<img") else "Use Markdown."


def _refusal(typed: str, advice: str) -> str:
    return f"{typed[:40]} is not understood here, and would print as typed. {advice}"
