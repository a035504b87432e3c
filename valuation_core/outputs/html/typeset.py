"""Sets a Markdown cell, with its values, as blocks of HTML."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from valuation_core.errors import UserError
from valuation_core.narrative.markdown import markdown, walk
from valuation_core.narrative.markup.source import NON_BREAKING_HYPHEN
from valuation_core.narrative.sections import Cell
from valuation_core.outputs.html.formulas import formula_html

_LEFT_OUT = ("myst_line_comment", "myst_block_break", "footnote_block")
_HYPHENATED = re.compile(rf"\S*{NON_BREAKING_HYPHEN}\S*")
_UNBROKEN = r'<span class="unbroken">\g<0></span>'
_PAGE_BREAK = re.compile(r'"(page-break|new-page)" *: *true')
_EMPTY = re.compile(r"<(p|li)\b[^>]*>\s*</\1>")


@dataclass
class Block:
    """A heading, paragraph, list, table or exhibit. `kind` is h1 to h6, prose or an exhibit's."""

    place: str
    kind: str
    html: str
    text: str = ""
    names: list[str] = field(default_factory=list)
    """What cross-references call it."""
    anchor: str = ""
    sideways: bool = False
    spare_lines: float = math.inf
    """How much prose could share a landscape page with this table."""
    spare_if_squeezed: float = math.inf
    classes: list[str] = field(default_factory=list)
    """For the stylesheet: `new-page`, `squeezed`, or `lead-in` to stay with the next block."""

    @property
    def is_heading(self) -> bool:
        return self.kind[1:].isdigit()

    @property
    def is_exhibit(self) -> bool:
        return self.kind in ("table", "chart", "plot", "headlines", "pages")

    @property
    def is_numbered(self) -> bool:
        return (self.is_exhibit or self.kind == "formula") and bool(self.text)

    @property
    def is_prose(self) -> bool:
        return self.is_heading or self.kind in ("prose", "formula")


def typeset(cell: Cell, texts: Sequence[str], embed: Callable[[str], str]) -> Iterator[Block]:
    """A heading's HTML is only its contents, since it is yet to be numbered."""
    assert cell.prose is not None
    tokens = _filled(cell.prose.tokens, iter(texts))
    nodes = SyntaxTreeNode(tokens).children
    notes: dict[int, str] = {}
    for note in (note for node in nodes if node.type == "footnote_block" for note in node.children):
        lines = [part.to_tokens()[0] for part in note.walk() if part.type == "inline"]
        _prepare(lines, cell.place, embed, {})
        notes[note.meta["id"]] = " ".join(_html([line]) for line in lines)
    names: list[str] = []
    for node in nodes:
        if node.type == "myst_target":
            names.append(node.content)
        elif node.type == "myst_block_break" and _PAGE_BREAK.search(node.content):
            yield Block(cell.place, "break", "")
        elif node.type not in _LEFT_OUT:
            names += [node.info] if node.type == "formula" and node.info else []
            block = _block(node, cell.place, embed, notes)
            if block.html.strip():
                block.names, names = names, []
                yield block
    if names:
        raise UserError.at(cell.place, f"({names[0]})= labels nothing. Put it above its heading.")


def _filled(tokens: Sequence[Token], texts: Iterator[str]) -> list[Token]:
    """A copy in which each value is a text token, and so is never read as markup."""
    return [
        Token("text", "", 0, content=next(texts))
        if token.type == "expression"
        else token.copy(
            attrs=dict(token.attrs), children=token.children and _filled(token.children, texts)
        )
        for token in tokens
    ]


def _block(
    node: SyntaxTreeNode, place: str, embed: Callable[[str], str], notes: dict[int, str]
) -> Block:
    tokens = node.to_tokens()
    text = "".join(token.content for token in walk(tokens) if token.type == "text").strip()
    is_formula = node.type == "formula"
    _prepare(tokens, place, embed, notes)
    if is_formula:
        return Block(place, "formula", _html(tokens))
    if node.type == "heading":
        return Block(place, node.tag, _html(tokens[1:-1]).strip(), text)
    kind = "prose"
    if node.type == "table":
        kind = "prose-table"
    elif any(token.type == "image" for token in walk(tokens)) and node.type == "paragraph":
        kind = "picture"
    if kind != "prose":
        tokens[0].attrSet("class", kind)
    return Block(place, kind, _EMPTY.sub("", _html(tokens)), text)


def _prepare(
    tokens: list[Token], place: str, embed: Callable[[str], str], notes: dict[int, str]
) -> None:
    """Embed images, put each footnote where it is called, and check links."""
    for token in walk(tokens):
        if token.type == "image":
            if not token.content.strip():
                raise UserError.at(place, "an image needs a description: ![What it shows](file).")
            token.attrSet("src", embed(str(token.attrs["src"])))
        elif token.type == "footnote_ref":
            if token.meta["id"] not in notes:
                raise UserError.at(place, "a footnote cannot have a footnote of its own.")
            token.type = "html_inline"
            token.content = f'<span class="footnote">{notes[token.meta["id"]]}</span>'
        elif token.type == "link_open":
            address = str(token.attrs["href"])
            if address.startswith("#"):
                token.attrs = {"href": address}
            elif not address.startswith(("https://", "http://", "mailto:")):
                mend = "Link to a web address, or to #id for a place in the report."
                raise UserError.at(place, f"a reader cannot follow the link to {address}. {mend}")
        elif token.type == "th_open":
            token.attrSet("scope", "col")
        elif token.type in ("math", "formula"):
            alone = token.type == "formula"
            html = formula_html(token.content, place, displayed=alone or token.block)
            token.type = "html_inline"
            token.content = f'<p class="formula">{html}</p>' if alone else html
        elif token.type == "text" and NON_BREAKING_HYPHEN in token.content:
            # The fonts have no such hyphen, so an ordinary one is printed in an unbroken word.
            token.type = "html_inline"
            token.content = _HYPHENATED.sub(_UNBROKEN, escape(token.content, quote=False))


def _html(tokens: list[Token]) -> str:
    html: str = markdown().renderer.render(tokens, markdown().options, {})
    return html


def with_classes(html: str, classes: Sequence[str]) -> str:
    """Add classes to the first tag."""
    classes = list(dict.fromkeys(classes))
    tag, closing, rest = html.partition(">")
    if classes and ' class="' in tag:
        tag = re.sub(r' class="[^"]*', lambda own: " ".join([own[0], *classes]), tag, count=1)
    elif classes:
        tag += f' class="{" ".join(classes)}"'
    return tag + closing + rest


def with_attributes(html: str, **attributes: str) -> str:
    """Add attributes to the first tag."""
    added = "".join(f' {key.replace("_", "-")}="{escape(v)}"' for key, v in attributes.items())
    return re.sub(r"<\w+", lambda tag: tag[0] + added, html, count=1)
