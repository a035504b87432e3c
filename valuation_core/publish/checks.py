"""Faults that WeasyPrint passes over in silence, found in the laid-out pages."""

import base64
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from weasyprint.formatting_structure import boxes

from valuation_core.errors import Problem
from valuation_core.exhibits.render import fonts

_SLACK = 1.5  # CSS pixels
_SPARSE = 0.1  # of the page's height
_MEASURED = (boxes.TableBox, boxes.TextBox, boxes.ReplacedBox)
_TEMPLATES = "templates/"


def _contents(box: Any, source: str, limit: float) -> Iterator[tuple[Any, str, float]]:
    """Each text, table and image, with its cell and the right edge that it must keep within."""
    if box.element is not None:
        source = box.element.get("data-source", source)
    if isinstance(box, _MEASURED):
        yield box, source, limit
    if isinstance(box, boxes.TableCellBox) or box.is_floated():
        limit = min(limit, box.border_box_x() + box.border_width())
    for child in getattr(box, "children", ()):
        yield from _contents(child, source, limit)


def _page_contents(page: Any) -> Iterator[tuple[Any, str, float]]:
    for child in page.children:
        if not isinstance(child, boxes.MarginBox):
            yield from _contents(child, _TEMPLATES, page.content_box_x() + page.width)


def clipped_content(document: Any) -> Iterator[Problem]:
    """Anything that runs off its page, or out of its table cell."""
    reported = set()
    for number, page in enumerate((page._page_box for page in document.pages), start=1):
        bottom = page.content_box_y() + page.height + page.margin_bottom / 2
        for box, source, limit in _page_contents(page):
            if source in reported:
                continue
            wide = box.border_box_x() + box.border_width() > limit + _SLACK
            if wide or box.border_box_x() < 0:
                fault, mend = (
                    "wide",
                    "Shorten it, or give a table fewer columns or a landscape page.",
                )
            elif box.border_box_y() + box.border_height() > bottom:
                fault, mend = "tall", "Shorten it, or split it."
            else:
                continue
            reported.add(source)
            yield Problem(source, f"is too {fault} for page {number}, and would be cut off. {mend}")


def wrong_page_numbers(document: Any) -> dict[Element, int]:
    """Links that print a page on which their target is not, each with the right page."""
    numbered = list(enumerate(document.pages, start=1))
    pages = {f"#{anchor}": number for number, page in numbered[::-1] for anchor in page.anchors}
    printed: defaultdict[Element, str] = defaultdict(str)
    for box in (box for page in document.pages for box in page._page_box.descendants()):
        if isinstance(box, boxes.TextBox) and box.element_tag == "a::after":
            printed[box.element] += "".join(filter(str.isdigit, box.text))
    right = {link: pages.get(link.get("href", ""), 0) for link in printed}
    return {link: page for link, page in right.items() if page and printed[link] != str(page)}


def sparse_pages(document: Any) -> Iterator[Problem]:
    """Pages that hold only a few lines spilled from the page before."""
    earlier: set[str] = set()
    for number, page in enumerate((page._page_box for page in document.pages), start=1):
        chapters = {box.element for box in page.descendants() if box.element_tag == "section"}
        contents = list(_page_contents(page))
        depth = max((box.position_y + box.height for box, _, _ in contents), default=0)
        if contents and chapters & earlier:
            if page.page_type.name == "slide":
                yield Problem(contents[0][1], f"overflows onto briefing page {number}. Shorten it.")
            elif depth - page.content_box_y() < _SPARSE * page.height:
                mend = "Cut or add a few lines."
                yield Problem(contents[0][1], f"leaves page {number} nearly empty. {mend}")
        earlier = chapters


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
