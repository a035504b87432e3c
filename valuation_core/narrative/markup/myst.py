"""Formulas, callouts and roles, read as JupyterLab's MyST extension reads them."""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

CALLOUTS = {
    **{name: name.capitalize() for name in ("note", "tip", "hint", "important", "warning")},
    **{name: name.capitalize() for name in ("caution", "attention", "danger", "error")},
    "seealso": "See also",
    "admonition": "Note",
}
DIRECTIVE = re.compile(r"\s*\{([\w:-]+)\}\s*(.*)")
_OPTIONS = re.compile(r"(?:\s*:[\w-]+:.*\n?)*")
_DISPLAYED = re.compile(r"\$\$((?:\\.|[^$\\])+)\$\$", re.DOTALL)
# Pandoc's rule, which tells $v^n$ from "$5 and $7", less what would be a heading such as "($)".
_INLINE = re.compile(r"\$(?![\s),.;/])((?:\\.|[^$\\`])+)(?<![\s(])\$(?!\d)")
_ANOTHER_DOLLAR = re.compile(r"(?<!\\)\$")
_SCRIPTS = {"sub": "sub", "subscript": "sub", "sup": "sup", "superscript": "sup"}


def myst_plugin(parser: MarkdownIt) -> None:
    """Every formula becomes a `formula` token if it stands alone, and otherwise `math`."""
    parser.use(colon_fence_plugin).use(amsmath_plugin).use(dollarmath_plugin)
    parser.inline.ruler.at("math_inline", _dollar)
    parser.core.ruler.after("block", "directives", _read_directives)
    parser.core.ruler.after("inline", "roles", _read_roles)


def _dollar(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] != "$":
        return False
    span = state.src, state.pos, state.posMax
    if match := _DISPLAYED.match(*span) or _INLINE.match(*span):
        if not silent:
            token = state.push("math", "", 0)
            token.content, token.block = match[1].strip(), match.re is _DISPLAYED
        state.pos = match.end()
        return True
    if not silent and _ANOTHER_DOLLAR.search(state.src, state.pos + 1):
        state.env.setdefault("dollars", []).append(state.src[state.pos :].split()[0].rstrip(",."))
    return False


def _read_directives(state: StateCore) -> None:
    state.tokens[:] = _expanded(state.tokens, state)


def _expanded(tokens: list[Token], state: StateCore) -> Iterator[Token]:
    for token in tokens:
        fenced = token.type in ("fence", "colon_fence")
        directive = DIRECTIVE.fullmatch(token.info) if fenced else None
        name, argument = directive.groups() if directive else ("", "")
        head = _OPTIONS.match(token.content) if directive else None
        options, body = (head[0], token.content[head.end() :]) if head else ("", token.content)
        label = next(iter(re.findall(r":(?:label|name): *(\S+)", options)), "")
        if name in CALLOUTS:
            if label:
                yield Token("myst_target", "", 0, content=label)
            if not body.strip() and name != "admonition":
                argument, body = "", argument
            yield from _callout(name, argument or CALLOUTS[name], body, state)
        elif name == "math" or (fenced and token.info.strip() == "math"):
            yield Token("formula", "", 0, content=f"{argument}\n{body}".strip(), info=label)
        elif token.type in ("math_block", "math_block_label", "amsmath"):
            yield Token("formula", "", 0, content=token.content.strip(), info=token.info)
        else:
            yield token


def _callout(name: str, title: str, body: str, state: StateCore) -> Iterator[Token]:
    yield Token("callout_open", "div", 1, {"class": f"callout {name}"}, block=True)
    yield Token("paragraph_open", "p", 1, {"class": "callout-title"}, block=True)
    yield Token("inline", "", 0, content=title, children=[])
    yield Token("paragraph_close", "p", -1, block=True)
    state.md.block.parse(body, state.md, state.env, inner := list[Token]())
    yield from _expanded(inner, state)
    yield Token("callout_close", "div", -1, block=True)


def _read_roles(state: StateCore) -> None:
    for line in (token for token in state.tokens if token.children):
        line.children = [each for child in line.children or () for each in _role(child)]


def _role(token: Token) -> list[Token]:
    name = token.meta.get("name") if token.type == "myst_role" else None
    if name == "math":
        return [Token("math", "", 0, content=token.content)]
    if name == "eq":
        return [
            Token("link_open", "a", 1, {"href": f"#{token.content}"}),
            Token("link_close", "a", -1),
        ]
    if tag := _SCRIPTS.get(name or ""):
        text = Token("text", "", 0, content=token.content)
        return [Token(f"{tag}_open", tag, 1), text, Token(f"{tag}_close", tag, -1)]
    return [token]
