import base64
import datetime
import io
import zipfile
from html import escape

import docx
import pytest
from docx.enum.section import WD_ORIENT
from PIL import Image
from pypdf import PdfReader

from tests.exhibits import samples
from tests.support.libreoffice import converted, needs_libreoffice
from valuation_core.outputs.html.exhibits import exhibit_html
from valuation_core.outputs.word.writer import write_word

EXHIBITS = [
    ("", samples.HEADLINES),
    ("Table 1", samples.statement()),
    ("Table 2", samples.provisions()),
    ("Figure 1", samples.CHARTS[0]),
    ("Table 3", samples.wide(13, 40)),
]


def report():
    shown = [exhibit_html(each, label=label, accent=samples.ACCENT) for label, each in EXHIBITS]
    Image.new("RGB", (2000, 500)).save(image := io.BytesIO(), "PNG")
    picture = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
    return f"""<!doctype html><title>Not printed</title><body>
    <header class="cover" data-plan="Synthetic Plan" data-state="Draft"><h1>Valuation</h1></header>
    <nav><h1>Contents</h1><p class="level-1"><a href="#at-2">Projections</a></p></nav>
    <main><section><div class="upright">
    <h1><span class="label">Section 1</span> <span class="title">Summary</span></h1>
    <p>A <strong>deficit</strong> remains.<span class="footnote">See <a href="https://example.org">the
    law</a>.</span> {escape(samples.MARKUP)} <a class="reference" href="#at-2">Section 2</a></p>
    <h2>Steps</h2>
    <ol><li>First<ul><li>Inner</li></ul></li><li><p>Second</p><p>More</p></li></ol>
    <ol><li>Again</li></ol>
    <table><tr><th>Term</th></tr><tr><td style="text-align:right"><em>Unit</em></td></tr></table>
    <p><img src="{picture}" alt="A campus"><img src="data:image/svg+xml;base64," alt="A seal"></p>
    {"".join(shown[:4])}</div></section>
    <section><div class="sideways"><h1 id="at-2">Projections</h1>{shown[4]}</div></section>
    <section><div class="upright"><h1>Methods</h1></div></section></main>"""


def written(path):
    day = datetime.date(2030, 6, 30)
    write_word(
        path, html=report(), exhibits=EXHIBITS, title="Valuation", accent=samples.ACCENT, date=day
    )
    return path


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return written(tmp_path_factory.mktemp("word") / "copy.docx")


@pytest.fixture(scope="module")
def document(path):
    return docx.Document(path)


def test_headings_and_lists_have_words_own_styles(document):
    styles = {paragraph.text: paragraph.style.name for paragraph in document.paragraphs}
    expected = {
        "Valuation": "Title",
        "Section 1: Summary": "Heading 1",
        "Steps": "Heading 2",
        "First": "List Number",
        "Inner": "List Bullet 2",
        "More": "List Continue",
        "Table 1. Funded status": "Caption",
    }
    assert {text: styles.get(text) for text in expected} == expected
    assert "Not printed" not in styles


def test_tables_are_real_and_hold_the_reports_figures(document):
    prose, headlines, statement, _, wide = document.tables
    assert prose.cell(1, 0).paragraphs[0].runs[0].italic
    assert headlines.cell(1, 3).text == "52.6%"
    assert [cell.text for cell in statement.rows[6].cells] == [
        "Surplus (deficit)",
        "$(29,874,944)",
        "$(29,500,000)",
    ]
    assert len(wide._tbl.xpath(".//w:tblHeader")) == 2


def test_markup_stays_text(document):
    assert document.tables[3].cell(2, 1).text == samples.MARKUP
    assert f"A deficit remains. {samples.MARKUP} Section 2" in [
        each.text for each in document.paragraphs
    ]


def test_pictures_fit_the_page_and_have_alt_text(document):
    assert {shape._inline.get("distL") for shape in document.inline_shapes} == {"0"}
    assert [shape._inline.docPr.get("descr") for shape in document.inline_shapes] == [
        "A campus",
        "A seal",
        "The fund runs out in fiscal 2034. Assets fall each year.",
    ]
    assert [round(shape.width.inches, 2) for shape in document.inline_shapes][::2] == [6.5, 6.5]


def test_a_wide_table_has_a_landscape_section(document):
    turned = [section.orientation == WD_ORIENT.LANDSCAPE for section in document.sections]
    assert turned == [False, True, False]


def test_every_link_has_its_bookmark(document):
    body = document.element.body
    assert (
        set(body.xpath(".//w:hyperlink/@w:anchor"))
        == set(body.xpath(".//w:bookmarkStart/@w:name"))
        == {"_Ref1"}
    )


def test_the_same_report_gives_the_same_bytes(path, tmp_path):
    assert written(tmp_path / "again.docx").read_bytes() == path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b"2030-06-30T00:00:00Z") == 2


@needs_libreoffice
def test_a_word_processor_sets_the_footnote_the_lists_and_the_page_numbers(path, tmp_path):
    (pdf,) = converted([path], "pdf", tmp_path)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]
    projections = next(n for n, text in enumerate(pages, 1) if "Table 3." in text)
    assert pages[1].split("Draft")[0].rstrip().endswith(f".{projections}")
    assert f"Page 3 of {len(pages)}" in pages[2]
    assert pages[2].index("See the law.") > pages[2].index("Again")
    assert "2. Second" in pages[2] and "1. Again" in pages[2]
    assert "$(12,345,678)" in pages[projections - 1]
