"""The KAPT report, built as a user builds it and read as a trustee reads it."""

import json
import re

import pytest
from pypdf import PdfReader

from tests.support.desk import page_texts, soup, words


@pytest.fixture(scope="module")
def example(built_example):
    return built_example("kapt", 2021)


@pytest.fixture(scope="module")
def pages(example):
    return page_texts(example.pdf)


def test_the_letter_and_the_summary_state_the_computed_results(example, pages):
    results = json.loads((example.folder / "results.json").read_text())
    assert results["liability"] == pytest.approx(63_026_944, rel=0.0025)
    for page in (pages[1], pages[3]):
        assert f"deficit of ${-results['surplus'] / 1e6:.1f} million" in page
        assert f"{results['funded_ratio']:.1%}" in page
        assert "fiscal 2025" in page
    assert f"{results['liability']:,.0f}" in " ".join(pages)


def test_no_code_markup_or_warning_gets_through(example, pages):
    leak = r"\{eval\}|[{}`]|\*\*|\]\(|\bnan\b|\b[a-z]+_[a-z]+\b|Traceback|In \["
    assert re.findall(leak, " ".join(pages)) == []
    assert "Warning" not in example.stderr


def test_the_contents_give_the_page_on_which_each_heading_is_printed(example, pages):
    lines = PdfReader(example.pdf).pages[2].extract_text().replace("\n", " ")
    entries = re.findall(r"([^.]+?) ?(?:\. ?){3,} ?(\d+)", lines.partition("Contents")[2])
    headings = soup(example.pdf.with_suffix(".html").read_text()).select("main h1, main h2")
    assert len(entries) >= len([heading for heading in headings if heading.name == "h1"]) > 10
    for entry, page in entries:
        # The small capitals above a title set it apart from the running head.
        title = re.sub(r"^(Section|Appendix) \w+", lambda label: label[0].upper(), words(entry))
        assert title.replace(" ", "") in pages[int(page) - 1].replace(" ", ""), entry


def test_only_the_packaged_fonts_are_used_and_each_is_embedded(example):
    fonts = [
        font.get_object()["/DescendantFonts"][0].get_object()
        for page in PdfReader(example.pdf).pages
        for font in page["/Resources"]["/Font"].values()
    ]
    families = {re.sub(r"^/\w+\+|(?<=Pro).*", "", font["/BaseFont"]) for font in fonts}
    assert families == {"Source-Sans-Pro", "Source-Serif-Pro"}
    assert all(font["/FontDescriptor"]["/FontFile2"].get_data() for font in fonts)


def test_the_summary_fits_one_page_and_the_briefing_about_six(example, pages):
    assert "Section 1: Summary" in pages[3]
    assert "For the Board’s decision" in pages[3]
    assert "Over ten years it would take" in pages[3]
    assert "Section 1" not in pages[4]
    assert 5 <= len(PdfReader(example.folder / "kapt-2021-briefing.pdf").pages) <= 8


def test_the_body_is_about_fifteen_pages_and_the_reference_tables_follow_it(pages):
    first = next(n for n, page in enumerate(pages) if n > 2 and "Program Description" in page)
    assert 10 <= first - 3 <= 17
    assert not any("Projection: Return" in page for page in pages[:first])
