"""An author's own tables, plots, pages and files, through one build into every output."""

import io
import json

import docx
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

from tests.support.desk import VALUATION, Code, Desk, page_texts, soup

HOLDINGS = """import pandas as pd
import matplotlib.pyplot as plt
import helpers
from valuation_core import *
held = pd.read_excel("holdings.xlsx")
flows = pd.DataFrame({"refunds": [1.2e7, 2.5e7, 1.9e7]}, pd.Index([2031, 2032, 2033], name="Year"))
"""
CELLS = (
    "# Summary",
    Code(HOLDINGS),
    "Prepared with {eval}`helpers.OWNER`. See [](#managers), [](#refunds) and [](#adviser).",
    Code('table(held, title="By manager", id="managers", total=True, formats={"Value": dollars})'),
    Code("flows"),
    Code('held.style.format({"Value": "{:,.2f}"}).highlight_max("Value").set_caption("Styled")'),
    Code("fig, ax = plt.subplots()\nax.bar(flows.index, flows.refunds, label='Refunds')"),
    Code('figure(fig, title="Refunds peak in 2032", id="refunds", alt="Three columns")'),
    Code("flows.plot(title='A bare plot of $5 and $7')"),
    Code("plt.plot([1, 2], [3, 4]); plt.title('Shown'); plt.show()"),
    Code('exhibits.principal_results(v, title="Key results", notes=["Unaudited."])'),
    Code("page_break(landscape=True)"),
    "Turned words.",
    Code("page_break()"),
    Code('table(pd.DataFrame({"Fee": [25] * 70}, range(2000, 2070)), "Long")'),
    Code('table(pd.DataFrame([[1234567] * 30], ["Paid"], range(2031, 2061)), "Wide")'),
    "# Appendix: The adviser's report",
    "It follows.",
    Code('pdf_pages("adviser.pdf", "The adviser\'s report", pages=[2], id="adviser")'),
    "# Appendix: Last",
    "The end.",
)


def adviser_pdf():
    from matplotlib.backends.backend_pdf import PdfPages

    with PdfPages(content := io.BytesIO()) as pdf:
        for words in ("Confidential", "Equities returned well"):
            page = Figure((8.5, 11))
            page.text(0.1, 0.9, words, size=30)
            page.add_subplot().imshow([[1, 2], [3, 4]])
            pdf.savefig(page)
    return content.getvalue()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The section is the year's own, and what it needs is in the plan's and the shared folders."""
    desk = Desk.create(tmp_path_factory.mktemp("own") / "desk")
    desk.edit(VALUATION, "[letter, summary]", "[letter, own]")
    desk.write("tiny/2030/own", *CELLS)
    desk.put("notebooks/helpers.py", "OWNER = 'every plan'")
    desk.put("notebooks/tiny/helpers.py", "OWNER = 'this plan'")
    desk.put("notebooks/tiny/adviser.pdf", adviser_pdf())
    held = {"Manager": ["North", "South"], "Hired": [2009, 2015], "Value": [1200000.4, 800000]}
    pd.DataFrame(held).to_excel(desk.root / "notebooks/holdings.xlsx", index=False)
    assert "printed this" not in desk.build("--docx", cold=True).stderr
    return desk


@pytest.fixture(scope="module")
def pages(built):
    return page_texts(built.output(".pdf"))


def page_with(pages, words):
    (number,) = (n for n, page in enumerate(pages) if words in page)
    return number


def test_tables_and_plots_are_numbered_among_ours_and_bare_ones_are_not(built, pages):
    text = " ".join(pages)
    assert "Table 1 By manager Manager Hired Value North 2009 $1,200,000" in text
    assert "Total $2,000,000" in text
    assert "Year Refunds 2031 12,000,000" in text
    assert "Styled Manager Hired Value North 2009 1,200,000.40" in text
    assert "Figure 1 Refunds peak in 2032" in text
    assert "A bare plot of $5 and $7" in text
    assert "Table 2 Key results" in text and "Unaudited." in text
    assert "Figure 2" not in text and "1e7" not in text and "2031.5" not in text


def test_a_plot_is_printed_once_in_the_reports_font_and_color(built):
    plots = soup(built.output(".html").read_text()).select("svg.plot")
    assert len(plots) == 3
    accent = soup(built.output(".html").read_text()).html["style"].split()[-1]
    assert plots[0].select(f'[fill="{accent}"]')
    assert {each["font-family"] for each in plots[0].select("text")} == {"Source Sans Pro"}


def test_a_break_turns_the_page_until_the_next(built, pages):
    turned = [p.mediabox.width > p.mediabox.height for p in PdfReader(built.output(".pdf")).pages]
    at = page_with(pages, "Turned words.")
    assert turned[at - 1 : at + 2] == [False, True, False]


def test_a_divided_table_says_that_it_is_continued(pages):
    first = page_with(pages, "Table 3 Long")
    assert page_with(pages, "Table 3, continued") == first + 1
    assert all(str(year) in " ".join(pages[first + 1 :]) for year in range(2031, 2061))
    assert "Table 4, continued" in " ".join(pages)


def test_appended_pages_are_numbered_tagged_and_still_text(built, pages):
    at = page_with(pages, "Equities returned well")
    assert "It follows." in pages[at]
    assert f"Page {at + 1} of {len(pages)}" in pages[at]
    assert f"Appendix A on page {at + 1}" in pages[3]
    assert f"Last {page_with(pages, 'The end.') + 1}" in " ".join(pages[2].replace(".", "").split())
    assert "Confidential" not in " ".join(pages)
    (page,) = soup(built.output(".html").read_text()).select(".appended-page")
    assert page["alt"].startswith("The adviser's report, page 2.")
    assert "Equities returned well" in page["alt"]


def test_word_has_the_tables_plots_and_pages(built):
    document = docx.Document(built.output(".docx"))
    cells = {cell.text for table in document.tables for row in table.rows for cell in row.cells}
    assert {"$2,000,000", "12,000,000", "1,200,000.40"} <= cells
    assert len(document.inline_shapes) == 4
    assert "Figure 1. Refunds peak in 2032" in [each.text for each in document.paragraphs]


def test_the_workbook_has_named_sheets_of_numbers(built):
    book = openpyxl.load_workbook(built.output(".xlsx"))
    assert [cell.value for cell in book["Table 1 Managers"]["C"][4:]] == [
        *(1200000.4, 800000, "=SUM(C5:C6)")
    ]
    assert list(book["Figure 1 Refunds"].values)[4][:2] == (2031, 1.2e7)
    assert book["Styled"]["C5"].fill.fgColor.rgb == "FFFFFF00"
    assert {"Unnumbered table", "Unnumbered figure", "Unnumbered figure 2"} < set(book.sheetnames)


def test_the_most_particular_helper_is_used_and_every_file_read_is_recorded(built, pages):
    assert "Prepared with this plan." in pages[3]
    inputs = json.loads((built.folder / "manifest.json").read_text())["inputs"]
    assert [name for name in inputs if name.startswith("notebooks/")] == [
        *("notebooks/holdings.xlsx", "notebooks/tiny/adviser.pdf", "notebooks/tiny/helpers.py")
    ]


def test_it_all_rebuilds_to_the_same_bytes(built):
    before = built.files()
    built.build("--docx")
    assert built.files() == before
