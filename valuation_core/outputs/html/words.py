"""Reads back what a report says, from its HTML."""

import re
from html.parser import HTMLParser

_UNPRINTED = {"phone-chart", "head", "style", "script", "title", "desc", "metadata"}
_WITHIN_A_LINE = {"a", "b", "code", "del", "em", "i", "s", "span", "strong", "sub", "sup", "tspan"}
_CELLS = {"td", "th"}
_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_STYLE = re.compile(r"<style[^>]*>(.*?)</style>", re.DOTALL)
_RULE = re.compile(r"([^{};]*)\{([^{}]*)\}")
_SAYS = re.compile(
    r"""(?<![\w-])(?:(?:content|string-set)\s*:(?:"[^"]*"|'[^']*'|[^;"'])*"""
    r"|display\s*:\s*none|visibility\s*:\s*hidden)"
)


def printed_words(html: str) -> list[str]:
    """The blocks of text in order: each heading, paragraph, row of a table, and chart.

    A row's cells are joined by " | ", and an image is its description in brackets.
    """
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return [block for pieces in reader.blocks if (block := " ".join("".join(pieces).split()))]


def speaking_styles(css: str) -> list[str]:
    """The declarations that add words to a page or hide them, each with its selector."""
    return [
        " ".join(f"{selector} {declaration}".split())
        for selector, block in _RULE.findall(_COMMENT.sub("", css))
        for declaration in _SAYS.findall(block)
    ]


def styled_words(html: str) -> list[str]:
    """A page's speaking styles, and the attributes that they print, such as running heads."""
    styles = speaking_styles("".join(_STYLE.findall(html)))
    names = dict.fromkeys(re.findall(r"attr\((data-[\w-]+)", " ".join(styles)))
    return [*styles, *(text for name in names for text in re.findall(rf'{name}="[^"]*"', html))]


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[list[str]] = [[]]
        self._unprinted = self._drawings = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _CELLS:
            self.handle_data(" | " * bool("".join(self.blocks[-1]).strip()))
        elif tag == "img":
            self.handle_data(f" [{dict(attrs).get('alt') or ''}] ")
        elif tag == "span" and ("class", "footnote") in attrs:
            self.handle_data(" ")
        self._cross(tag, 1)

    def handle_endtag(self, tag: str) -> None:
        self._cross(tag, -1)

    def handle_data(self, data: str) -> None:
        if not self._unprinted:
            self.blocks[-1].append(data)

    def _cross(self, tag: str, inward: int) -> None:
        self._unprinted += inward * (tag in _UNPRINTED)
        self._drawings += inward * (tag == "svg")
        if tag in _WITHIN_A_LINE or tag in _CELLS:
            return
        if self._drawings or tag in ("br", "img", "svg"):
            self.handle_data(" ")
        else:
            self.blocks.append([])
