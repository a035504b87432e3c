"""Faults that WeasyPrint passes over in silence, found in the laid-out pages."""

import base64
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise
from xml.etree.ElementTree import Element

from valuation_core.errors import Problem
from valuation_core.outputs.pdf.sheets import TEMPLATES, Sheet, UsedFont
from valuation_core.outputs.type import fonts

_SLACK = 1.5  # CSS pixels
_SPARSE = 0.1  # of the page's height


def clipped_content(sheets: list[Sheet]) -> Iterable[Problem]:
    """Anything that runs off its page, or out of its table cell."""
    found: dict[str, Problem] = {}
    for sheet in sheets:
        bottom = sheet.top + sheet.height + sheet.margin_below / 2
        for item in sheet.items:
            if item.left < 0 or item.right > item.limit + _SLACK:
                fault, mend = "wide", "Shorten it, or give a table fewer columns."
            elif item.bottom > bottom:
                fault, mend = "tall", "Shorten it, or split it."
            else:
                continue
            message = f"is too {fault} for page {sheet.number}, and would be cut off. {mend}"
            found.setdefault(item.source, Problem(item.source, message))
    return found.values()


def overfull(sheets: list[Sheet]) -> set[Element]:
    """The sections that run on to another page, or off their own."""
    spilled = (before.chapters & sheet.chapters for before, sheet in pairwise(sheets))
    clipped = (sheet.chapters for sheet in sheets if clipped_content([sheet]))
    return set().union(*spilled, *clipped)


def wrong_page_numbers(sheets: list[Sheet]) -> dict[Element, int]:
    """Links that print a page on which their target is not, each with the right page."""
    pages = {f"#{anchor}": sheet.number for sheet in sheets[::-1] for anchor in sheet.anchors}
    printed: defaultdict[Element, str] = defaultdict(str)
    for link, text in (each for sheet in sheets for each in sheet.after_links):
        printed[link] += "".join(filter(str.isdigit, text))
    right = {link: pages.get(link.get("href", ""), 0) for link in printed}
    return {link: page for link, page in right.items() if page and printed[link] != str(page)}


def sparse_pages(sheets: list[Sheet]) -> Iterator[Problem]:
    """Pages that hold only what spilled from the page before."""
    for before, sheet in pairwise(sheets):
        if not (sheet.items and sheet.chapters & before.chapters):
            continue
        source = sheet.items[0].source
        depth = max(item.bottom for item in sheet.items)
        if before.number == 1:
            yield Problem(source, "the cover runs onto a second page. Shorten the notice.")
        elif sheet.name == "slide":
            yield Problem(source, f"overflows onto briefing page {sheet.number}. Shorten it.")
        elif depth - sheet.top < _SPARSE * sheet.height:
            yield Problem(
                source, f"leaves page {sheet.number} nearly empty. Cut or add a few lines."
            )


def fallback_fonts(used: list[UsedFont], root: Element) -> Iterator[Problem]:
    """Characters set in a font of this machine, or in none."""
    for font in used:
        is_ours = font.family in fonts.FAMILIES or font.family.startswith(fonts.ADDED)
        characters = font.missing if is_ours else font.characters
        if unset := characters.strip()[:1]:
            yield Problem(
                source_of(root, partial(_has_text, unset)),
                f"the report's fonts cannot set {unset!r} (U+{ord(unset):04X}). Put a font that"
                " has it in templates/fonts/, or use another character. A stylesheet may name"
                f" only {' and '.join(fonts.FAMILIES)}.",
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
    """What first has the fault, else the templates. A name on the cover is the params' own."""

    def sources(element: Element, source: str) -> Iterator[str]:
        source = element.get("data-source", source)
        if source and holds(element):
            yield source
        for child in element:
            yield from sources(child, source)

    return next(sources(root, ""), TEMPLATES)
