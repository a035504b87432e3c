"""Faults that WeasyPrint passes over in silence, found in the laid-out pages."""

import base64
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from weasyprint.formatting_structure import boxes

from valuation_core.errors import Problem
from valuation_core.outputs.type import fonts

_SLACK = 1.5  # CSS pixels
_SPARSE = 0.1  # of the page's height
_MEASURED = (boxes.TableBox, boxes.TextBox, boxes.ReplacedBox)
_TEMPLATES = "templates/"


class Item(NamedTuple):
    """A text, table or image, with its cell and the right edge that it must keep within."""

    box: Any
    source: str
    limit: float


@dataclass
class Sheet:
    """What one page holds, apart from its running heads."""

    number: int
    page: Any
    anchors: list[str]
    items: list[Item] = field(default_factory=list)
    chapters: set[Element] = field(default_factory=set)

    def gather(self, box: Any, source: str, limit: float) -> None:
        if box.element is not None:
            source = box.element.get("data-source", source)
        if box.element_tag in ("header", "section"):
            self.chapters.add(box.element)
        elif isinstance(box, _MEASURED):
            self.items.append(Item(box, source, limit))
        elif isinstance(box, boxes.TableCellBox):
            limit = min(limit, box.border_box_x() + box.border_width())
        for child in getattr(box, "children", ()):
            if not isinstance(child, boxes.MarginBox):
                self.gather(child, source, limit)


def survey(document: Any) -> list[Sheet]:
    sheets = []
    for number, page in enumerate(document.pages, start=1):
        box = page._page_box
        sheets.append(Sheet(number, box, list(page.anchors)))
        sheets[-1].gather(box, _TEMPLATES, box.content_box_x() + box.width)
    return sheets


def clipped_content(sheets: list[Sheet]) -> Iterable[Problem]:
    """Anything that runs off its page, or out of its table cell."""
    found: dict[str, Problem] = {}
    for sheet in sheets:
        bottom = sheet.page.content_box_y() + sheet.page.height + sheet.page.margin_bottom / 2
        for box, source, limit in sheet.items:
            if box.border_box_x() < 0 or box.border_box_x() + box.border_width() > limit + _SLACK:
                fault, mend = "wide", "Shorten it, or give a table fewer columns."
            elif box.border_box_y() + box.border_height() > bottom:
                fault, mend = "tall", "Shorten it, or split it."
            else:
                continue
            message = f"is too {fault} for page {sheet.number}, and would be cut off. {mend}"
            found.setdefault(source, Problem(source, message))
    return found.values()


def wrong_page_numbers(sheets: list[Sheet]) -> dict[Element, int]:
    """Links that print a page on which their target is not, each with the right page."""
    pages = {f"#{anchor}": sheet.number for sheet in sheets[::-1] for anchor in sheet.anchors}
    printed: defaultdict[Element, str] = defaultdict(str)
    for box in (item.box for sheet in sheets for item in sheet.items):
        if box.element_tag == "a::after":
            printed[box.element] += "".join(filter(str.isdigit, box.text))
    right = {link: pages.get(link.get("href", ""), 0) for link in printed}
    return {link: page for link, page in right.items() if page and printed[link] != str(page)}


def sparse_pages(sheets: list[Sheet]) -> Iterator[Problem]:
    """Pages that hold only what spilled from the page before."""
    for before, sheet in pairwise(sheets):
        if not (sheet.items and sheet.chapters & before.chapters):
            continue
        source, page = sheet.items[0].source, sheet.page
        depth = max(item.box.position_y + item.box.height for item in sheet.items)
        if before.number == 1:
            yield Problem(source, "the cover runs onto a second page. Shorten the notice.")
        elif page.page_type.name == "slide":
            yield Problem(source, f"overflows onto briefing page {sheet.number}. Shorten it.")
        elif depth - page.content_box_y() < _SPARSE * page.height:
            yield Problem(
                source, f"leaves page {sheet.number} nearly empty. Cut or add a few lines."
            )


def fallback_fonts(document: Any, root: Element) -> Iterator[Problem]:
    """Characters set in a font of this machine, or in none."""
    for font in document.fonts.values():
        packaged = font.family in fonts.FAMILIES
        characters = "".join(map(chr, font.missing) if packaged else font.to_unicode.values())
        if unset := characters.strip()[:1]:
            yield Problem(
                source_of(root, partial(_has_text, unset)),
                f"the report's fonts cannot set {unset!r} (U+{ord(unset):04X}). Use another"
                f" character or, in a stylesheet, one of {', '.join(fonts.FAMILIES)}.",
            )


def refused_addresses(addresses: list[str], root: Element) -> Iterator[Problem]:
    for address in dict.fromkeys(address.removeprefix("file:///") for address in addresses):
        yield Problem(
            source_of(root, partial(_is_svg_with, address)),
            f"refers to {address[:80]}, but a report fetches nothing. Embed it, or remove it.",
        )


def _has_text(text: str, element: Element) -> bool:
    return text in (element.text or "") or any(text in (child.tail or "") for child in element)


def _is_svg_with(text: str, element: Element) -> bool:
    kind, _, data = element.get("src", "").partition(",")
    return kind == "data:image/svg+xml;base64" and text.encode() in base64.b64decode(data)


def source_of(root: Element, holds: Callable[[Element], bool]) -> str:
    """The first cell with an element that holds the fault, else the params or the templates."""
    sources = (element for element in root.iter() if element.get("data-source"))
    found = [each.attrib["data-source"] for each in sources if any(map(holds, each.iter()))]
    return next(
        (source for source in found if ", cell " in source), found[0] if found else _TEMPLATES
    )
