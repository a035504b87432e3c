"""Every use of WeasyPrint's internals: its boxes, fonts, content streams and log wording.

pyproject.toml bounds its version for their sake, and test_internals.py tries each one.
"""

import logging
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cache, cached_property, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import pydyf
from weasyprint import HTML
from weasyprint.formatting_structure import boxes
from weasyprint.text.ffi import harfbuzz_subset, pango
from weasyprint.text.fonts import FontConfiguration

from valuation_core.outputs.pdf.sheets import TEMPLATES, Item, Sheet, UsedFont

# The first is harmless, and the checks report the second with its cell.
EXPECTED_COMPLAINTS = ("Using fontTools instead of HarfBuzz", ".notdef glyph")
_MEASURED = (boxes.TableBox, boxes.TextBox, boxes.ReplacedBox)
_OF_TABLES = ("col", "tr", "th", "td")
_PRINTED = 4  # an annotation's flag


class Source(HTML):  # type: ignore[misc]
    """A page that is parsed already."""

    def __init__(self, root: Element, **options: Any) -> None:
        super().__init__(string="", **options)
        self.etree_element = root
        self.wrapper_element: Any = self.wrapper_element.from_html_root(root)

    def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
        """WeasyPrint would style six markers, for lists and notes, on every cell and shape."""
        sheets = [copy(sheet) for sheet in super()._ua_stylesheets(forms)]
        for sheet in sheets:
            sheet.matcher = matcher = copy(sheet.matcher)
            matcher.other_selectors = [
                (_in_prose(test) if pseudo_element else test, *order, pseudo_element, style)
                for test, *order, pseudo_element, style in matcher.other_selectors
            ]
        return sheets


def _in_prose(test: Any) -> Any:
    return lambda each: not each.namespace_url and each.local_name not in _OF_TABLES and test(each)


@contextmanager
def telling_pages(tell: Callable[[str], None]) -> Iterator[None]:
    """Name each page as it is first laid out."""
    logger, furthest = logging.getLogger("weasyprint.progress"), 0

    def overhear(record: logging.LogRecord) -> bool:
        nonlocal furthest
        if (page := re.search(r"Page (\d+)$", record.getMessage())) and int(page[1]) > furthest:
            furthest = int(page[1])
            tell(f"page {furthest}")
        return False

    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addFilter(overhear)
    try:
        yield
    finally:
        logger.removeFilter(overhear)
        logger.setLevel(level)


def text_libraries() -> dict[str, str]:
    return {
        "pango": str(pango.pango_version()),
        "font subsetter": "HarfBuzz" if harfbuzz_subset else "fontTools",
    }


def remove_temporary_fonts(configuration: FontConfiguration) -> None:
    """Now, since a build pauses the garbage collector that would."""
    configuration.__del__()


def used_fonts(document: Any) -> list[UsedFont]:
    """Known only once the PDF has been written."""
    return [
        UsedFont(font.family, "".join(font.to_unicode.values()), "".join(map(chr, font.missing)))
        for font in document.fonts.values()
    ]


def survey(document: Any) -> list[Sheet]:
    sheets = []
    for number, page in enumerate(document.pages, start=1):
        box = page._page_box
        size = box.content_box_y(), box.height, box.margin_bottom
        sheets.append(Sheet(number, box.page_type.name, *size, list(page.anchors)))
        _gather(sheets[-1], box, TEMPLATES, box.content_box_x() + box.width)
    return sheets


def _gather(sheet: Sheet, box: Any, source: str, limit: float) -> None:
    if box.element is not None:
        source = box.element.get("data-source", source)
    if box.element_tag in ("header", "section"):
        sheet.chapters.add(box.element)
    elif isinstance(box, _MEASURED):
        left, bottom = box.border_box_x(), box.border_box_y() + box.border_height()
        sheet.items.append(Item(source, left, left + box.border_width(), bottom, limit))
        if box.element_tag == "a::after":
            sheet.after_links.append((box.element, box.text))
    elif isinstance(box, boxes.TableCellBox):
        limit = min(limit, box.border_box_x() + box.border_width())
    for child in getattr(box, "children", ()):
        if not isinstance(child, boxes.MarginBox):
            _gather(sheet, child, source, limit)


def finish_tags(document: Any, pdf: pydyf.PDF) -> None:
    """Add what PDF/UA-1 asks for and WeasyPrint leaves out."""
    laid_out = [box for page in document.pages for box in page._page_box.descendants()]
    headers = [box for box in laid_out if box.element_tag == "th"]
    tagged = [box for box in headers if getattr(box, "mark", None)]
    if headers and not tagged:
        raise RuntimeError("This version of WeasyPrint does not expose its table headers' tags.")
    for box in tagged:
        is_row = box.element.get("scope", "").startswith("row")
        box.mark["A"]["Scope"] = "/Row" if is_row else "/Column"
    for box in laid_out:
        _describe_link(box)
    reached = _tag_links(pdf)
    _mark_running_heads(pdf, reached)


@contextmanager
def pages_listed_once() -> Iterator[None]:
    """pydyf lists every page anew for each tag, in a time that grows as the square of the pages."""
    listing = pydyf.PDF.page_references
    known = lru_cache(maxsize=1)(lambda pdf, _: listing.fget(pdf))
    pydyf.PDF.page_references = property(lambda pdf: known(pdf, pdf.pages["Count"]))
    try:
        yield
    finally:
        pydyf.PDF.page_references = listing


def compress_quickly(pdf: pydyf.PDF) -> None:
    """At zlib's usual level. pydyf's highest takes four times as long, to save a twenty-fifth."""
    _with_each_object(pdf, _compress)


def _compress(each: pydyf.Object) -> None:
    if isinstance(each, pydyf.Stream) and each.compress:
        plain = pydyf.Stream(each.stream).data.partition(b"stream\n")[2]
        each.stream, each.compress = [zlib.compress(plain.removesuffix(b"\nendstream"))], False
        each.extra = {**each.extra, "Filter": "/FlateDecode"}


def write_each_object_once(pdf: pydyf.PDF) -> None:
    """pydyf would write and compress each twice, once only to digest it. None may change now."""
    _with_each_object(pdf, lambda each: setattr(each, "__class__", _remembering(each.__class__)))


def _with_each_object(pdf: pydyf.PDF, change: Callable[[pydyf.Object], None]) -> None:
    """Including those that are added as the file is written."""
    add = pdf.add_object

    def add_and_change(each: pydyf.Object) -> None:
        add(each)
        change(each)

    for each in pdf.objects:
        change(each)
    pdf.add_object = add_and_change


@cache
def _remembering(kind: Any) -> type:
    return type(kind.__name__, (kind,), {"data": cached_property(kind.data.fget)})


def _describe_link(box: Any) -> None:
    if link := box.link_annotation:
        link["F"] = _PRINTED
        if text := " ".join("".join(box.element.itertext()).split()):
            link["Contents"] = pydyf.String(text)


def _resolved(pdf: pydyf.PDF, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]


def _tag_links(pdf: pydyf.PDF) -> set[bytes]:
    """Tag as a link whatever holds one, such as its bold words. Give every element in the tree."""
    reached: set[bytes] = set()
    pending = [_resolved(pdf, pdf.catalog["StructTreeRoot"])]
    while pending:
        element = pending.pop()
        for reference in (kid for kid in element["K"] if isinstance(kid, bytes)):
            reached.add(reference)
            if (child := _resolved(pdf, reference))["Type"] == "/OBJR":
                element["S"] = "/Link"
            else:
                pending.append(child)
    return reached


def _mark_running_heads(pdf: pydyf.PDF, reached: set[bytes]) -> None:
    """WeasyPrint leaves running heads out of the tree, but marks them as content all the same."""
    parents = _resolved(pdf, _resolved(pdf, pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"]
    for page, elements in zip(pdf.page_references, parents[1::2], strict=False):
        commands = _resolved(pdf, _resolved(pdf, page)["Contents"]).stream
        for position, command in enumerate(commands):
            mark = command.get("MCID") if isinstance(command, pydyf.Dictionary) else None
            if mark is not None and elements[mark] not in reached:
                commands[position - 1] = "/Artifact"
                commands[position] = pydyf.Dictionary({"Type": "/Pagination"})
                elements[mark] = "null"
