"""The Word copy's styles. They use fonts that every reviewer has, in place of the report's."""

from dataclasses import dataclass
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Inches, Pt, RGBColor

from valuation_core.outputs.word import internals

SERIF, SANS = "Times New Roman", "Arial"
INK, MUTED = "1C2329", "59636C"
TABLE_STYLE = "Exhibit"
_ACCENT = "accent"


@dataclass(frozen=True)
class _Look:
    """Sizes and the space above and below are in points."""

    font: str
    size: float
    above: float = 0
    below: float = 0
    color: str = INK
    bold: bool = False
    keep_with_next: bool = False


_LOOKS = {
    "Normal": _Look(SERIF, 11, 0, 7),
    "Cover Plan": _Look(SANS, 16, 130, 14, _ACCENT),
    "Title": _Look(SERIF, 32, 0, 14, _ACCENT, bold=True),
    "Subtitle": _Look(SANS, 14, 0, 30, MUTED),
    "Heading 1": _Look(SANS, 19, 0, 14, _ACCENT, True, True),
    "Heading 2": _Look(SANS, 12.5, 16, 5, _ACCENT, True, True),
    **{f"Heading {n}": _Look(SANS, 10.5, 12, 3, INK, True, True) for n in range(3, 7)},
    "TOC Heading": _Look(SANS, 19, 0, 14, _ACCENT, True, True),
    "toc 1": _Look(SANS, 10, 6, 1, bold=True),
    "toc 2": _Look(SANS, 9),
    "Label": _Look(SANS, 11, 8, 8, _ACCENT, True),
    "Signature Line": _Look(SANS, 10, 20, 0, keep_with_next=True),
    "Quote": _Look(SERIF, 11, 0, 7),
    "Term": _Look(SERIF, 11, 0, 1, bold=True, keep_with_next=True),
    "Formula": _Look(SERIF, 11, 4, 9),
    "Callout Title": _Look(SANS, 10, 8, 3, _ACCENT, True, True),
    "Callout": _Look(SERIF, 11, 0, 7),
    "Caption": _Look(SANS, 9.5, 12, 3, INK, True, True),
    "Unit": _Look(SANS, 8.5, 0, 3, MUTED, keep_with_next=True),
    "Note": _Look(SANS, 8, 3, 7, MUTED),
    "Table Text": _Look(SANS, 8.5, 2, 2),
    "Table Heading": _Look(SANS, 8.5, 2, 2, _ACCENT, True, True),
    "footnote text": _Look(SERIF, 9, 0, 2),
    "Header": _Look(SANS, 8, color=MUTED),
    "Footer": _Look(SANS, 8, color=MUTED),
}


def define_styles(document: Document, accent: str) -> None:
    styles: Any = document.styles
    accent = accent.removeprefix("#").upper()
    for name, look in _LOOKS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.islower())
        style = styles[name]
        internals.clear_font(style)  # with the theme's fonts and colors, which would win
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold = look.font, Pt(look.size), look.bold
        font.color.rgb = RGBColor.from_string(accent if look.color == _ACCENT else look.color)
        spacing.space_before, spacing.space_after = Pt(look.above), Pt(look.below)
        spacing.line_spacing = 1.1 if look.font == SERIF else 1.0
        spacing.keep_with_next, spacing.widow_control = look.keep_with_next, True
    styles["Title"].element.pPr.remove(styles["Title"].element.pPr.find(qn("w:pBdr")))
    styles["Footer"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Formula"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for name in ("Callout Title", "Callout"):
        bar = f'<w:left w:val="single" w:sz="18" w:space="8" w:color="{accent}"/>'
        shade = f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="F1F3F5"/>'
        for xml in (f"<w:pBdr {nsdecls('w')}>{bar}</w:pBdr>", shade):
            styles[name].element.pPr.find(qn("w:spacing")).addprevious(parse_xml(xml))
    for name in ("Quote", "toc 2"):
        styles[name].paragraph_format.left_indent = Inches(0.3)
    for name in ("toc 1", "toc 2"):
        tabs = styles[name].paragraph_format.tab_stops
        tabs.add_tab_stop(Inches(6.5), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    styles.add_style("footnote reference", WD_STYLE_TYPE.CHARACTER, True).font.superscript = True
    link = styles.add_style("Hyperlink", WD_STYLE_TYPE.CHARACTER, True).font
    link.underline, link.color.rgb = True, RGBColor.from_string(accent)
    styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE).element.append(_table_rules(accent))


def rule(side: str, color: str, eighths: int = 6) -> str:
    """A border, whose width is in eighths of a point."""
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="{color}"/>'


def _table_rules(accent: str) -> Any:
    rules = rule("top", accent) + rule("bottom", accent) + rule("insideH", "DDE1E5", 2)
    margins = "".join(f'<w:{side} w:w="30" w:type="dxa"/>' for side in ("left", "right"))
    return parse_xml(
        f"<w:tblPr {nsdecls('w')}><w:tblBorders>{rules}</w:tblBorders>"
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
    )
