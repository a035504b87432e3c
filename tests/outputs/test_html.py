import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter

from tests.exhibits import samples
from valuation_core import load
from valuation_core.exhibits.formats import COUNT, DASH
from valuation_core.outputs.html.exhibits import exhibit_html, stylesheet
from valuation_core.outputs.type.setting import set_table
from valuation_core.run.startup import preload


def html(exhibit):
    return exhibit_html(exhibit, label="Table 1", accent=samples.ACCENT)


def parsed(exhibit):
    return BeautifulSoup(html(exhibit), "html.parser")


def laid_out(*exhibits):
    """WeasyPrint's pages, on which any complaint about our styles fails the test."""
    preload("weasyprint")
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    from valuation_core.outputs.type.fonts import font_faces

    pages = (
        "@page { size: letter; margin: 1in } @page turned { size: letter landscape; margin: .75in }"
    )
    rules = "body { margin: 0; --accent: navy } .landscape { page: turned }"
    styles = f"<style>{font_faces(embedded=False)}{stylesheet()}{pages}{rules}</style>"
    return HTML(string=styles + "".join(map(html, exhibits))).render(FontConfiguration())


def texts(page):
    return [box for box in page._page_box.descendants() if hasattr(box, "text")]


def test_the_dollar_sign_is_on_the_first_row_and_on_totals():
    assert [row[1] for row in set_table(samples.statement()).texts] == [
        "",
        "$33,100,000",
        "52,000",
        "33,152,000",
        "63,026,944",
        "$(29,874,944)",
        "52.6%",
        "2034",
    ]
    assert set_table(samples.statement()).texts[2][2] == DASH


def test_every_header_cell_has_a_scope_and_groups_span_their_columns():
    table = parsed(samples.wide())
    assert all(cell.get("scope") for cell in table.select("th"))
    groups = [(cell.text, cell["colspan"]) for cell in table.select("[scope=colgroup]")]
    assert groups == [("Paid during the year", "3"), ("Received", "2")]
    assert table.select_one("tbody th[scope=row]").text == "2030"


@pytest.mark.parametrize("sample", [samples.wide, samples.statement, samples.provisions])
def test_rounded_columns_are_never_wider_than_their_table(sample):
    styles = [column["style"] for column in parsed(sample()).select("col")]
    assert 99.5 < sum(float(x.removeprefix("width:").removesuffix("%")) for x in styles) < 100


def test_markup_in_a_table_stays_text():
    table = parsed(samples.provisions())
    assert not table.select("b")
    assert table.text.count(samples.MARKUP) == 5
    assert table.table["aria-label"] == samples.MARKUP


def test_the_page_turns_only_when_no_type_size_fits():
    assert "landscape" not in parsed(samples.wide(9)).div["class"]
    assert "landscape" in parsed(samples.wide(13)).div["class"]
    assert set_table(samples.statement()).size == 9.5


def test_only_a_short_table_is_kept_on_one_page():
    assert "whole" in parsed(samples.wide(3, 12)).div["class"]
    assert "whole" not in parsed(samples.wide(3, 50)).div["class"]


def test_prose_gets_most_of_a_table_of_provisions():
    label, prose = set_table(samples.provisions()).widths
    assert prose > 2 * label


def test_nothing_is_clipped_and_weasyprint_has_no_complaint(caplog):
    from valuation_core.outputs.pdf.checks import clipped_content
    from valuation_core.outputs.pdf.internals import survey

    wide = [samples.wide(9, 2), samples.wide(13, 2), samples.wide(15, 2, 1234, COUNT)]
    document = laid_out(samples.HEADLINES, samples.provisions(), *wide, samples.CHARTS[0])
    assert list(clipped_content(survey(document))) == []
    assert caplog.messages == []


def test_a_table_too_wide_for_any_page_is_caught():
    from valuation_core.outputs.pdf.checks import clipped_content
    from valuation_core.outputs.pdf.internals import survey

    (problem,) = clipped_content(survey(laid_out(samples.wide(20, 1))))
    assert "too wide" in problem.message


def test_digits_line_up_whether_or_not_they_are_in_parentheses():
    (page,) = laid_out(samples.wide(2, 3)).pages
    starts = {box.text: box.position_x for box in texts(page)}
    parenthesis = 0.303 * 9.5 * 96 / 72
    assert starts["(12,345,678)"] + parenthesis == pytest.approx(starts["12,345,678"], abs=0.1)


def test_headings_repeat_on_each_page_of_a_long_table():
    pages = laid_out(samples.wide(2, 60)).pages
    assert len(pages) == 2
    assert all("Fiscal year" in [box.text for box in texts(page)] for page in pages)


def test_a_notebook_shows_the_plans_color_and_the_reports_font(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "fixtures/tiny/params", tmp_path / "params")
    plan = tmp_path / "params/tiny/plan.yaml"
    plan.write_text(plan.read_text() + '\nfirm: {color: "#7a1f2b"}\n')
    formatter = DisplayFormatter()
    monkeypatch.setattr("IPython.get_ipython", lambda: SimpleNamespace(display_formatter=formatter))
    load("tiny", 2030, tmp_path)
    shown = formatter.format(samples.CHARTS[0])[0]["text/html"]
    assert "--accent: #7a1f2b" in shown
    assert 'stroke="#7a1f2b"' in shown
    assert "data:font/woff;base64," in shown
