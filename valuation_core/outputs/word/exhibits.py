"""Exhibits in Word: tables as real tables, and charts as pictures with their alt text."""

import base64
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

from docx.shared import Inches

from valuation_core.exhibits.chart import Chart, Headlines
from valuation_core.exhibits.inserts import PageBreak, Pages, Plot
from valuation_core.exhibits.kinds import Exhibit
from valuation_core.exhibits.table import Look, Table
from valuation_core.outputs.charts import alt_text, chart_png
from valuation_core.outputs.html.exhibits import continued
from valuation_core.outputs.type.panels import panels
from valuation_core.outputs.type.setting import (
    PAGE_WIDTH,
    column_groups,
    follows_figures,
    set_table,
)
from valuation_core.outputs.word.document import WordFile, element
from valuation_core.outputs.word.styles import INK, MUTED, TABLE_STYLE, rule

_TWIPS = 20  # in a point
# Arial is wider than the font that the columns were measured in, and what stands in for it on a
# machine without it is wider still. A figure must not wrap in either.
_NARROWING, _MOST_NARROWING = 0.92, 0.76
_INDENT = 'w:left="180" '
_PLAIN = Look()
_NO_RULE = '<w:bottom w:val="nil"/>'
_RULES = {"subtotal": rule("top", MUTED, 4), "total": rule("top", INK)}


@dataclass(frozen=True)
class _Cell:
    text: str
    align: str
    size: float
    is_heading: bool = False
    bold: bool = False
    span: int = 1
    indent: str = ""
    rules: str = ""
    look: Look = _PLAIN

    def xml(self, keep_with_next: bool) -> str:
        style = "TableHeading" if self.is_heading else "TableText"
        size = f'<w:sz w:val="{math.floor(self.size * 2)}"/>'
        fill, ink = self.look.fill[1:], self.look.color[1:]
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' * bool(fill)
        font = "<w:b/>" * (self.bold or self.look.bold) + f'<w:color w:val="{ink}"/>' * bool(ink)
        return (
            f'<w:tc><w:tcPr><w:gridSpan w:val="{self.span}"/>'
            f"<w:tcBorders>{self.rules}</w:tcBorders>{shading}"
            f'<w:vAlign w:val="{"bottom" if self.is_heading else "top"}"/></w:tcPr>'
            f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep_with_next}'
            f'<w:ind {self.indent}/><w:jc w:val="{self.align}"/><w:rPr>{size}</w:rPr></w:pPr>'
            f"<w:r><w:rPr>{font}{size}</w:rPr>"
            f'<w:t xml:space="preserve">{escape(self.text)}</w:t></w:r></w:p></w:tc>'
        )


def add_exhibit(file: WordFile, label: str, exhibit: Exhibit) -> None:
    assert not isinstance(exhibit, Pages | PageBreak)  # the HTML holds these as plain elements
    if caption := ". ".join(filter(None, (label, exhibit.title))):
        file.paragraph("Caption").add_run(caption)
    if not isinstance(exhibit, Headlines) and exhibit.unit:
        file.paragraph("Unit").add_run(exhibit.unit)
    if isinstance(exhibit, Headlines):
        _add_headlines(file, exhibit)
    elif isinstance(exhibit, Table):
        for n, panel in enumerate(panels(exhibit)):
            if n:
                file.paragraph("Caption").add_run(continued(label, exhibit.title))
            _add_table(file, panel)
    else:
        _add_drawing(file, exhibit)
    # A paragraph must follow a table, or Word would join it to the next.
    for note in exhibit.notes or [""] * isinstance(exhibit, Table | Headlines):
        file.paragraph("Note").add_run(note)


def _add_drawing(file: WordFile, drawing: Chart | Plot) -> None:
    paragraph = file.paragraph("Normal")
    paragraph.paragraph_format.keep_with_next = bool(drawing.notes)
    if isinstance(drawing, Chart):
        image, alt, width = chart_png(drawing, file.accent), alt_text(drawing), 6.5
    else:
        image, alt, width = base64.b64decode(drawing.png), drawing.alt_text, drawing.width / 72
    file.add_picture(paragraph, image, alt, Inches(width), Inches(8))


def _add_headlines(file: WordFile, headlines: Headlines) -> None:
    items = headlines.items
    rows = [
        _row((_Cell(item.label, "center", 9, is_heading=True) for item in items), True, True),
        _row((_Cell(item.value, "center", 11, bold=True) for item in items), True),
        _row((_Cell(item.note, "center", 7.5) for item in items), False),
    ]
    _add_rows(file, "Headline figures", [PAGE_WIDTH[False] / len(items) for _ in items], rows)


def _add_table(file: WordFile, table: Table) -> None:
    setting = set_table(table)
    spans = zip(setting.widths, setting.least_widths, setting.is_text, strict=True)
    slack = min((width / least for width, least, is_text in spans if not is_text), default=2)
    size = setting.size * min(_NARROWING, _MOST_NARROWING * max(slack, 1))
    accent = file.accent.removeprefix("#")
    aligns = ["left" if is_text else "right" for is_text in setting.is_text]
    hang = f'w:right="{round(size * _TWIPS / 3)}"'  # the width of a parenthesis
    apart = [_INDENT * follows_figures(setting.is_text, c) for c in range(len(aligns))]
    looks = {(r, c): look for r, c, look in table.looks}

    def body(r: int) -> Iterator[_Cell]:
        style, texts = table.rows[r].style, setting.texts[r]
        if style == "heading" and not any(texts[1:]):
            yield _Cell(texts[0], "left", size, is_heading=True, span=len(texts))
            return
        for c, text in enumerate(texts):
            indent = _INDENT if c == 0 and style == "detail" else apart[c]
            indent += hang * (aligns[c] == "right" and not text.endswith(")"))
            bold, rules = style in (*_RULES, "heading"), _RULES.get(style, "")
            look = looks.get((r, c), _PLAIN)
            yield _Cell(text, aligns[c], size, bold=bold, indent=indent, rules=rules, look=look)

    groups = [
        _Cell(group, "center", size, True, span=len(columns), rules="" if group else _NO_RULE)
        for group, columns in column_groups(table)
    ]
    headings = [
        _Cell(column.heading, aligns[c], size, True, indent=apart[c], rules=rule("bottom", accent))
        for c, column in enumerate(table.columns)
    ]
    rows = [_row(row, True, True) for row in (groups, headings) if any(x.text for x in row)]
    for r in range(len(table.rows)):
        held = setting.is_short or r >= len(table.rows) - 3
        rows.append(_row(body(r), held and (r < len(table.rows) - 1 or bool(table.notes))))
    _add_rows(file, table.title, [width * setting.size for width in setting.widths], rows)


def _row(cells: Iterable[_Cell], keep_with_next: bool, repeats: bool = False) -> str:
    content = "".join(cell.xml(keep_with_next) for cell in cells)
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * repeats}</w:trPr>{content}</w:tr>"


def _add_rows(file: WordFile, title: str, points: Iterable[float], rows: Iterable[str]) -> None:
    """Written as XML, since python-docx takes far longer to fill a table cell by cell."""
    widths = [round(width * _TWIPS) for width in points]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    content = (
        f'<w:tblPr><w:tblStyle w:val="{TABLE_STYLE}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCaption w:val="{escape(title)}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}"
    )
    file.add_element(element("tbl", content=content))
