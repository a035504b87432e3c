"""A Word document, with what python-docx lacks: footnotes, fields, links and fixed file dates."""

import datetime
import io
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import docx
from docx.enum.section import WD_ORIENT, WD_SECTION
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.story import StoryPart
from docx.shared import Emu, Inches, Length
from docx.table import Table
from docx.text.paragraph import Paragraph

from valuation_core.exhibits.display import printable
from valuation_core.outputs.archive import make_portable
from valuation_core.outputs.word import internals
from valuation_core.outputs.word.styles import TABLE_STYLE, define_styles

_SEPARATORS = "".join(
    f'<w:footnote w:type="{kind}" w:id="{n}"><w:p><w:r><w:{kind}/></w:r></w:p></w:footnote>'
    for n, kind in enumerate(("separator", "continuationSeparator"), -1)
)


def element(tag: str, attributes: str = "", content: str = "") -> Any:
    """A WordprocessingML element. Any text in it must be escaped already."""
    return parse_xml(f"<w:{tag} {nsdecls('w', 'r')} {attributes}>{content}</w:{tag}>")


class WordFile:
    def __init__(self, title: str, accent: str, date: datetime.date) -> None:
        self.document, self.accent = docx.Document(), accent
        define_styles(self.document, accent)
        properties = self.document.core_properties
        properties.title, properties.language = printable(title)[:255], "en-US"
        properties.author = properties.comments = properties.last_modified_by = ""
        properties.created = properties.modified = datetime.datetime.combine(date, datetime.time())
        self._footnotes = StoryPart(
            PackURI("/word/footnotes.xml"),
            CONTENT_TYPE.WML_FOOTNOTES,
            element("footnotes", content=_SEPARATORS),
            self.document.part.package,
        )
        self.document.part.relate_to(self._footnotes, RELATIONSHIP_TYPE.FOOTNOTES)
        # Only Word knows its own page numbers, so it is asked to fill in the contents.
        compatibility = self.document.settings.element.find(qn("w:compat"))
        compatibility.addprevious(element("updateFields", 'w:val="true"'))
        # The schema fixes the order of settings, and puts this one before the tab stop.
        tab_stop = self.document.settings.element.find(qn("w:defaultTabStop"))
        tab_stop.addprevious(element("trackRevisions"))
        # Given a name, python-docx searches all the styles twice for each paragraph.
        self._style_id = cache(
            partial(self.document.part.get_style_id, style_type=WD_STYLE_TYPE.PARAGRAPH)
        )
        self._bookmarks: dict[str, int] = {}
        self._unmarked: list[str] = []
        self._new_page = self._landscape = self._just_turned = False
        self._set_page()

    def set_margins_text(self, head: str, state: str) -> None:
        """The running head, and a foot with the page number and any mark of a draft."""
        section = self.document.sections[0]
        section.different_first_page_header_footer = True
        section.header.paragraphs[0].add_run(head)
        foot = section.footer.paragraphs[0]
        foot.add_run(f"{state} \N{MIDDLE DOT} Page " if state else "Page ")
        _add_field(foot, "PAGE")
        foot.add_run(" of ")
        _add_field(foot, "NUMPAGES")

    def start_page(self) -> None:
        """Unless the page has just been turned, which starts one."""
        self._new_page = not self._just_turned

    def turn(self, landscape: bool) -> None:
        """Start a section if the page must turn."""
        if landscape != self._landscape:
            section = self.document.add_section(WD_SECTION.NEW_PAGE)
            section.different_first_page_header_footer = False
            self._landscape, self._new_page, self._just_turned = landscape, False, True
            self._set_page()

    def mark_next(self, anchor: str) -> None:
        """Make the next paragraph the target of links to this anchor."""
        self._unmarked.append(anchor)

    def paragraph(self, style: str, numbering: int | None = None) -> Paragraph:
        paragraph, self._just_turned = self.document.add_paragraph(), False
        internals.paragraph_xml(paragraph).style = self._style_id(style)
        if self._new_page:
            paragraph.paragraph_format.page_break_before, self._new_page = True, False
        if numbering is not None:
            properties: Any = internals.paragraph_xml(paragraph).get_or_add_pPr()
            properties.get_or_add_numPr().get_or_add_numId().val = numbering
        while self._unmarked:
            name, n = self._bookmark(self._unmarked.pop())
            internals.paragraph_xml(paragraph).append(
                element("bookmarkStart", f'w:id="{n}" w:name="{name}"')
            )
            internals.paragraph_xml(paragraph).append(element("bookmarkEnd", f'w:id="{n}"'))
        return paragraph

    def new_numbering(self, style: str, start: int) -> int:
        """A list of this style that counts from its own start."""
        lists = self.document.part.numbering_part.element
        usual = lists.num_having_numId(self.document.styles[style].element.pPr.numPr.numId.val)
        numbering = lists.add_num(usual.abstractNumId.val)
        numbering.add_lvlOverride(0).add_startOverride(start)
        return int(numbering.numId)

    def table(self, rows: int, columns: int) -> Table:
        """An empty table whose first row repeats on each page."""
        table: Table = self.document.add_table(rows, columns, TABLE_STYLE)
        internals.first_row_properties(table).append(element("tblHeader"))
        return table

    def add_element(self, block: Any) -> None:
        if self._new_page or self._unmarked:  # only a paragraph can take these
            self.paragraph("Unit")
        self._just_turned = False
        self.document.element.body.sectPr.addprevious(block)

    def add_text(
        self, paragraph: Paragraph, text: str, marks: Sequence[str], link: str = ""
    ) -> None:
        run = paragraph.add_run(text)
        for mark in marks:
            setattr(run.font, mark, True)
        if link:
            if link.startswith("#"):
                target = f'w:anchor="{self._bookmark(link[1:])[0]}"'
            else:
                relation = paragraph.part.relate_to(link, RELATIONSHIP_TYPE.HYPERLINK, True)
                target, run.style = f'r:id="{relation}"', "Hyperlink"
            internals.paragraph_xml(paragraph).append(hyperlink := element("hyperlink", target))
            hyperlink.append(internals.run_xml(run))

    def add_page_of(self, paragraph: Paragraph, anchor: str) -> None:
        paragraph.add_run().add_tab()
        _add_field(paragraph, f"PAGEREF {self._bookmark(anchor)[0]} \\h")

    def add_footnote(self, paragraph: Paragraph) -> Paragraph:
        """Call a new footnote, and return the paragraph that is to hold its text."""
        n = len(self._footnotes.element) - 1
        call = paragraph.add_run(style="footnote reference")
        internals.run_xml(call).append(element("footnoteReference", f'w:id="{n}"'))
        self._footnotes.element.append(footnote := element("footnote", f'w:id="{n}"', "<w:p/>"))
        note = Paragraph(footnote[0], self._footnotes)
        note.style = "footnote text"
        internals.run_xml(note.add_run(style="footnote reference")).append(element("footnoteRef"))
        note.add_run(" ")
        return note

    def add_picture(
        self, paragraph: Paragraph, image: bytes, description: str, width: Length, height: Length
    ) -> None:
        """At its own size, or smaller to keep within these bounds."""
        picture = paragraph.add_run().add_picture(io.BytesIO(image))
        scale = min(1, width / picture.width, height / picture.height)
        picture.width, picture.height = (
            Emu(int(x * scale)) for x in (picture.width, picture.height)
        )
        internals.describe(picture, description)
        internals.remove_margins(picture)

    def lift_last_run(self, paragraph: Paragraph, points: float) -> None:
        properties = internals.run_xml(paragraph.runs[-1]).get_or_add_rPr()
        properties.append(element("position", f'w:val="{round(2 * points)}"'))

    def save(self, path: Path) -> None:
        self.document.save(str(path))
        make_portable(path)

    def _bookmark(self, anchor: str) -> tuple[str, int]:
        n = self._bookmarks.setdefault(anchor, len(self._bookmarks) + 1)
        return f"_Ref{n}", n

    def _set_page(self) -> None:
        section, turned = self.document.sections[-1], self._landscape
        section.orientation = WD_ORIENT.LANDSCAPE if turned else WD_ORIENT.PORTRAIT
        section.page_width = Inches(11 if turned else 8.5)
        section.page_height = Inches(8.5 if turned else 11)
        section.left_margin = section.right_margin = Inches(0.75 if turned else 1)
        section.top_margin = section.bottom_margin = Inches(0.8 if turned else 1)


def _add_field(paragraph: Paragraph, instruction: str) -> None:
    internals.paragraph_xml(paragraph).append(
        element("fldSimple", f'w:instr="{instruction}"', "<w:r><w:t/></w:r>")
    )
