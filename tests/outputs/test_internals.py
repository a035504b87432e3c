"""Each private name of WeasyPrint and python-docx that we use still does what we need of it."""

import datetime
import io
import logging
import os
import tomllib
from contextlib import nullcontext
from pathlib import Path

import docx
import pytest
from packaging.requirements import Requirement
from pypdf import PdfReader

from tests.support.desk import ROOT, png
from valuation_core.outputs.pdf import internals
from valuation_core.outputs.pdf.printing import print_pdf
from valuation_core.outputs.type import fonts
from valuation_core.outputs.word import internals as word

PAGE = """<html lang="en"><title>t</title><style>
@page { size: 400px 300px; margin: 50px; @top-left { content: "Head" } }
@page slide { size: 400px 300px }
html { font-family: "FAMILY" } body { margin: 0; page: slide } a::after { content: " p. 7" }
</style><section id="here" data-source="cell 3"><table style="width: 200px">
<tr><th scope="col">Across</th></tr><tr><th scope="row">Down</th></tr></table>
<p><a href="#here">A <b>link</b></a></p></section></html>""".replace("FAMILY", fonts.FAMILIES[0])


def printed():
    page = PAGE.replace(" p. 7", " p. 1")
    return PdfReader(io.BytesIO(print_pdf(page, "{}", datetime.date(2030, 6, 30)).content))


def laid_out(html):
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    configuration = FontConfiguration()
    faces = CSS(string=fonts.font_faces(embedded=False), font_config=configuration)
    return HTML(string=html).render(configuration, stylesheets=[faces]), configuration


def test_each_page_is_named_once_as_it_is_laid_out():
    told = []
    with internals.telling_pages(told.append):
        laid_out(PAGE + '<p style="break-before: page">More')
        laid_out(PAGE)
    assert told == ["page 1", "page 2"]


def test_the_survey_gives_each_page_its_measures_and_its_contents():
    (sheet,) = internals.survey(laid_out(PAGE)[0])
    assert (sheet.name, sheet.top, sheet.height, sheet.margin_below) == ("slide", 50, 200, 50)
    table, across, *_ = sheet.items
    assert (table.source, table.left, table.right, table.limit) == ("cell 3", 50, 250, 350)
    assert across.limit < 250
    assert [text for _, text in sheet.after_links] == [" p. 7"]
    assert {item.source for item in sheet.items} == {"cell 3"}  # and not the running head
    assert (sheet.anchors, len(sheet.chapters)) == (["here"], 1)


def test_fonts_tell_their_characters_and_a_missing_one_is_an_expected_complaint(caplog):
    with caplog.at_level(logging.WARNING, "weasyprint"):
        document, _ = laid_out(PAGE.replace("Down", "Down \U0010fffd"))
        document.write_pdf()
    used = internals.used_fonts(document)
    assert "D" in "".join(font.characters for font in used if font.family in fonts.FAMILIES)
    assert "\U0010fffd" in "".join(font.missing for font in used)
    assert any(".notdef glyph" in message for message in caplog.messages)
    assert all(message.startswith(internals.EXPECTED_COMPLAINTS) for message in caplog.messages)


def test_the_complaint_about_the_subsetter_is_worded_as_we_expect():
    import weasyprint.pdf.fonts

    source = Path(weasyprint.pdf.fonts.__file__).read_text("utf-8")
    assert internals.EXPECTED_COMPLAINTS[0] in source
    assert int(internals.text_libraries()["pango"]) > 14_400


def test_temporary_fonts_are_removed():
    _, configuration = laid_out(PAGE)
    folder = configuration._folder
    assert folder.is_dir()
    internals.remove_temporary_fonts(configuration)
    assert not folder.exists()


def test_headers_get_scopes_links_get_words_and_running_heads_become_artifacts():
    def tags(node):
        if isinstance(node := node.get_object(), dict) and "/K" in node:
            yield node
            for child in node["/K"]:
                yield from tags(child)

    pdf = printed()
    found = list(tags(pdf.root_object["/StructTreeRoot"]))
    assert [tag["/A"]["/Scope"] for tag in found if tag.get("/S") == "/TH"] == ["/Column", "/Row"]
    assert any(tag.get("/S") == "/Link" for tag in found)
    assert pdf.pages[0]["/Annots"][0].get_object()["/Contents"] == "A link"
    assert b"/Pagination" in pdf.pages[0].get_contents().get_data()


@pytest.mark.parametrize("before", [None, "12345"])
def test_printing_leaves_the_source_date_as_it_was(before, monkeypatch):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    if before:
        monkeypatch.setenv("SOURCE_DATE_EPOCH", before)
    printed()
    assert os.environ.get("SOURCE_DATE_EPOCH") == before


def test_word_elements_are_reached():
    document = docx.Document()
    paragraph = document.add_paragraph("Words")
    assert word.paragraph_xml(paragraph).tag.endswith("}p")
    assert word.run_xml(paragraph.runs[0]).text == "Words"
    assert word.first_row_properties(document.add_table(1, 1)).tag.endswith("}trPr")
    word.describe(document.add_picture(io.BytesIO(png("navy"))), "A navy bar")
    assert 'descr="A navy bar"' in document.element.xml
    style = document.styles["Heading 1"]
    assert style.font.bold
    word.clear_font(style)
    assert style.font.bold is None


def test_libraries_whose_insides_we_use_have_an_upper_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = map(Requirement, project["dependencies"])
    bounded = {each.name for each in needs if any(x.operator == "<" for x in each.specifier)}
    assert {"weasyprint", "pydyf", "python-docx"} <= bounded


def test_the_shortcuts_change_no_byte_of_the_pdf(monkeypatch):
    from weasyprint import HTML

    page = PAGE.replace(" p. 7", " p. 1").replace(
        "</section>",
        '<ol><li>One<span style="float: footnote">A note</span></li></ol>'
        '<svg width="9" height="9"><rect width="5" height="5"/></svg></section>',
    )
    date = datetime.date(2030, 6, 30)
    quick = print_pdf(page, "{}", date).content
    monkeypatch.setattr(internals, "Source", lambda _, **options: HTML(string=page, **options))
    monkeypatch.setattr(internals, "write_each_object_once", lambda _: None)
    monkeypatch.setattr(internals, "pages_listed_once", nullcontext)
    assert print_pdf(page, "{}", date).content == quick


def test_quick_compression_changes_no_stream(monkeypatch):
    def streams(pdf):
        objects = map(pdf.get_object, range(1, pdf.trailer["/Size"]))
        found = (each for each in objects if hasattr(each, "get_data"))
        # The table of where each object starts depends on the lengths of the others.
        return [(x.get("/Filter"), x.get_data()) for x in found if x.get("/Type") != "/XRef"]

    quick = streams(printed())
    monkeypatch.setattr(internals, "compress_quickly", lambda _: None)
    assert streams(printed()) == quick
    assert any(kind == "/FlateDecode" and b"/Pagination" in data for kind, data in quick)
