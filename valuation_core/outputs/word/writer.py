"""The Word copy, for review with tracked changes: the report's HTML as Word's own structures."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Inches, Length
from docx.text.paragraph import Paragraph

from valuation_core.exhibits.display import printable
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.outputs.tree import parse_html
from valuation_core.outputs.word.document import WordFile
from valuation_core.outputs.word.exhibits import add_exhibit
from valuation_core.outputs.word.pictures import bitmap

_CONTAINERS = {"body", "header", "main", "section", "nav", "div", "blockquote", "dl", "footer"}
_STYLES = {f"h{n}": f"Heading {n}" for n in range(1, 7)} | {
    "pre": "Quote",
    "dt": "Term",
    "dd": "Quote",
}
_CLASS_STYLES = {
    "plan": "Cover Plan",
    "as-of": "Subtitle",
    "state": "Subtitle",
    "firm-name": "Label",
    "subject": "Label",
    "fingerprint": "Note",
    "firm-address": "Note",
    "callout-title": "Callout Title",
    "formula": "Formula",
    "level-1": "toc 1",
    "level-2": "toc 2",
}
_MARKS = {"strong": "bold", "em": "italic", "s": "strike", "sub": "subscript", "sup": "superscript"}
_ALIGNMENTS = {"right": WD_ALIGN_PARAGRAPH.RIGHT, "center": WD_ALIGN_PARAGRAPH.CENTER}
_PICTURE_BOUNDS = Inches(6.5), Inches(6)
_EMBLEM_BOUNDS = Inches(6.5), Inches(0.8)  # a logo, letterhead or signature
_PAGE_BOUNDS = {False: (Inches(6.5), Inches(8.6)), True: (Inches(9.5), Inches(6.5))}
_LIST_LEVELS = 3
_TEXT_SIZE = 11


def write_word(
    path: Path,
    *,
    html: str,
    exhibits: Sequence[tuple[str, Exhibit]],
    title: str,
    accent: str,
    date: datetime.date,
) -> None:
    """The same arguments give the same bytes."""
    root = parse_html(printable(html))
    cover = next((each for each in root.iter() if "data-plan" in each.attrib), root)
    file = WordFile(title, accent, date)
    file.set_margins_text(cover.get("data-plan", printable(title)), cover.get("data-state", ""))
    writer = _Writer(file, {exhibit.id: (label, exhibit) for label, exhibit in exhibits})
    for body in root.iter("body"):
        writer.block(body, _Context())
    file.save(path)


@dataclass(frozen=True)
class _Context:
    """What the enclosing elements ask of a paragraph."""

    style: str = "Normal"
    title_style: str = "Heading 1"
    list_depth: int = 0
    keep_together: bool = False
    sideways: bool = False


@dataclass
class _Writer:
    file: WordFile
    exhibits: dict[str, tuple[str, Exhibit]]

    def block(self, element: Element, context: _Context) -> None:
        tag, classes = element.tag, element.get("class", "").split()
        if "exhibit" in classes:
            add_exhibit(self.file, *self.exhibits[element.attrib["id"]])
            return
        if "new-page" in classes:
            self.file.start_page()
        if anchor := element.get("id"):
            self.file.mark_next(anchor)
        if tag == "dd" and any(map(_is_block, element)):
            self._container(element, classes, replace(context, style="Quote"))
        elif tag in _CONTAINERS:
            self._container(element, classes, context)
        elif tag in ("ul", "ol"):
            self._list(element, context)
        elif tag == "table":
            self._table(element)
        elif tag == "img":
            bounds = (
                _PAGE_BOUNDS[context.sideways] if "appended-page" in classes else _EMBLEM_BOUNDS
            )
            self._image(self.file.paragraph(context.style), element, bounds)
        elif tag == "p" or tag in _STYLES:
            styles = _STYLES | {"h1": context.title_style}
            named = (_CLASS_STYLES[name] for name in classes if name in _CLASS_STYLES)
            paragraph = self.file.paragraph(next(named, styles.get(tag, context.style)))
            if context.keep_together or "lead-in" in classes:
                paragraph.paragraph_format.keep_with_next = True
            self._inline(paragraph, element)
            if {"level-1", "level-2"} & set(classes):
                self.file.add_page_of(paragraph, element[0].attrib["href"][1:])

    def _container(self, element: Element, classes: list[str], context: _Context) -> None:
        if "cover" in classes:
            context = replace(context, title_style="Title")
        elif element.tag == "nav":
            context = replace(context, title_style="TOC Heading")
        elif element.tag == "blockquote":
            context = replace(context, style="Quote")
        elif "callout" in classes:
            context = replace(context, style="Callout")
        elif "closing" in classes:
            context = replace(context, keep_together=True)
        if element.tag in ("section", "nav"):
            self.file.start_page()
        if {"sideways", "upright"} & set(classes):
            context = replace(context, sideways="sideways" in classes)
            self.file.turn(landscape=context.sideways)
        if "line" in classes and not len(element):
            self.file.paragraph("Signature Line").add_run("_" * 36)
        for child in element:
            self.block(child, context)

    def _list(self, element: Element, context: _Context) -> None:
        depth = min(context.list_depth + 1, _LIST_LEVELS)
        level = f" {depth}" if depth > 1 else ""
        style = ("List Number" if element.tag == "ol" else "List Bullet") + level
        numbering = self.file.new_numbering(style, int(element.get("start", 1)))
        inner = replace(context, style=f"List Continue{level}", list_depth=depth)
        for item in element:
            paragraph, blocks = self.file.paragraph(style, numbering), list(item)
            loose = blocks and blocks[0].tag == "p"
            self._inline(paragraph, blocks.pop(0) if loose else item)
            for child in blocks:
                if _is_block(child):
                    self.block(child, inner)

    def _table(self, element: Element) -> None:
        rows = list(element.iter("tr"))
        table = self.file.table(len(rows), max(map(len, rows)))
        for source, row in zip(rows, table.rows, strict=True):
            for content, cell in zip(source, row.cells, strict=False):
                paragraph = cell.paragraphs[0]
                paragraph.style = "Table Heading" if content.tag == "th" else "Table Text"
                paragraph.alignment = _ALIGNMENTS.get(content.get("style", "").split(":")[-1])
                self._inline(paragraph, content)
        self.file.paragraph("Note")

    def _inline(
        self, paragraph: Paragraph, element: Element, marks: tuple[str, ...] = (), link: str = ""
    ) -> None:
        def add(text: str | None) -> None:
            if text and (paragraph.text or text.strip()):
                text = text if element.tag == "code" else re.sub(r"[ \t\n]+", " ", text)
                self.file.add_text(paragraph, text, marks, link)

        add(element.text)
        for child in element:
            if child.tag == "br":
                paragraph.add_run().add_break()
            elif child.tag == "img":
                self._image(paragraph, child, _PICTURE_BOUNDS)
            elif child.get("class") == "footnote":
                self._inline(self.file.add_footnote(paragraph), child)
            elif isinstance(child.tag, str) and not _is_block(child):
                mark = (_MARKS[child.tag],) if child.tag in _MARKS else ()
                self._inline(paragraph, child, marks + mark, child.get("href", link))
                if child.get("class") == "label":  # "Section 2", before a heading's words
                    self.file.add_text(paragraph, ":", marks, link)
            add(child.tail.lstrip() if child.tag == "br" and child.tail else child.tail)

    def _image(self, paragraph: Paragraph, element: Element, bounds: tuple[Length, Length]) -> None:
        address, style = element.get("src", ""), element.get("style", "")
        description = element.get("alt", "")
        if ";base64," not in address:  # written out in a template
            self.file.add_text(paragraph, f"[Image, shown in the PDF: {description}]", ("italic",))
            return
        self.file.add_picture(paragraph, bitmap(address, style), description, *bounds)
        if lift := re.search(r"vertical-align:(-?[\d.]+)em", style):
            self.file.lift_last_run(paragraph, float(lift[1]) * _TEXT_SIZE)


def _is_block(element: Element) -> bool:
    return element.tag in (*_CONTAINERS, *_STYLES, "p", "ul", "ol", "table")
