"""Every use of python-docx's private names. It has no public way to reach these elements."""

from typing import Any

from docx.shape import InlineShape
from docx.styles.style import BaseStyle
from docx.table import Table
from docx.text.paragraph import Paragraph
from docx.text.run import Run


def paragraph_xml(paragraph: Paragraph) -> Any:
    return paragraph._p


def run_xml(run: Run) -> Any:
    return run._r


def first_row_properties(table: Table) -> Any:
    return table.rows[0]._tr.get_or_add_trPr()


def describe(picture: InlineShape, description: str) -> None:
    picture._inline.docPr.set("descr", description)


def remove_margins(picture: InlineShape) -> None:
    """Or LibreOffice sets a formula apart from the words beside it."""
    picture._inline.attrib.update({"distL": "0", "distR": "0"})


def clear_font(style: BaseStyle) -> None:
    element: Any = style.element
    element._remove_rPr()
