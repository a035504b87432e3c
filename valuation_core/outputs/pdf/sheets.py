"""The laid-out pages as plain data. Lengths are CSS pixels from a page's top left corner."""

from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

TEMPLATES = "templates/"
"""The source of whatever no cell made."""


class Item(NamedTuple):
    """A text, table or image, with its cell and the right edge that it must keep within."""

    source: str
    left: float
    right: float
    bottom: float
    limit: float


@dataclass
class Sheet:
    """What one page holds, apart from its running heads."""

    number: int
    name: str
    """Of its @page rule."""
    top: float
    height: float
    margin_below: float
    anchors: list[str]
    items: list[Item] = field(default_factory=list)
    chapters: set[Element] = field(default_factory=set)
    after_links: list[tuple[Element, str]] = field(default_factory=list)
    """The text that the stylesheet adds after each link, such as its page number."""


class UsedFont(NamedTuple):
    family: str
    characters: str
    missing: str
