"""The printed pages, and the checks on them."""

import io
import re
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from benchmarks.layout import blank_shares
from tests.support.desk import PLAN, VALUATION, chart, page_texts, png, soup, table
from valuation_core.errors import UserError

FILLER = "The fund pays tuition as each student enrolls, and earns a return meanwhile. " * 6


def structure(node):
    node = node.get_object()
    if isinstance(node, dict) and "/K" in node:
        yield node
        for child in node["/K"]:
            yield from structure(child)


def test_the_cover_gives_the_plan_title_date_notice_and_the_last_page_the_fingerprint(finished):
    cover, *inner, last = page_texts(finished[0].output(".pdf"))
    for text in (
        "Tiny Synthetic Tuition Plan",
        "Actuarial Valuation Report",
        "As of June 30, 2030",
    ):
        assert text in cover
    assert "Synthetic data, for tests." in cover
    assert re.search("Fingerprint of inputs: [0-9a-f]{12}", last)
    assert "Fingerprint" not in " ".join([cover, *inner])


def test_every_page_is_marked_as_a_draft_and_numbered(finished):
    pages = page_texts(finished[0].output(".pdf"))
    assert all("DRAFT" in page.replace(" ", "") for page in pages)
    for number, page in enumerate(pages[1:], start=2):
        assert f"Page {number} of {len(pages)}" in page


def test_cross_references_give_a_label_and_the_right_page(finished):
    pages = page_texts(finished[0].output(".pdf"))
    assert (
        "See Table 1 on page 5, Figure 1 on page 4, Appendix A on page 7 and Appendix A on page 7."
        in pages[3]
    )
    assert "The fund doubles" in pages[3]
    assert "Fees by item" in pages[4]
    assert "Payments fall midyear." in pages[6]


def test_a_miscounted_page_number_is_put_right_or_stops_the_build(author):
    author.desk.edit("templates/report.css", "target-counter(attr(href), page)", '"99"')
    cells = "# Summary", "See [](#later).", "(later)=\n# Later"
    pages = page_texts(author.pdf(*cells).content)
    assert re.search(r"Later[. ]+5", pages[2])
    assert "See Section 2 on page 5." in pages[3]
    author.desk.edit("templates/report.css", "attr(data-page)", '"99"')
    with pytest.raises(UserError, match="cell 4  a page number will not settle"):
        author.pdf(*cells)


def test_a_footnote_a_markdown_table_and_an_image_are_printed(finished):
    pdf = finished[0].output(".pdf")
    page = page_texts(pdf)[3]
    assert "Term Meaning Unit A year" in page
    assert page.index("1. At market value.") > page.index("The fund doubles")
    assert (0, 128, 0) in {each.image.getpixel((0, 0)) for each in PdfReader(pdf).pages[3].images}


def test_bookmarks_follow_the_headings(finished):
    outline = PdfReader(finished[0].output(".pdf")).outline
    assert [item.title for item in outline if not isinstance(item, list)] == [
        *("Actuarial Valuation Report", "Letter", "Contents"),
        *("Section 1: Summary", "Section 2: Detail", "Appendix A: Method"),
    ]


def test_a_heading_and_its_lead_in_go_sideways_with_their_table(finished):
    pdf = finished[0].output(".pdf")
    turned = [page.mediabox.width > page.mediabox.height for page in PdfReader(pdf).pages]
    assert turned == [False] * 5 + [True, False]
    assert "Projection It runs on. Table 2" in page_texts(pdf)[5].replace("TABLE", "Table")


def test_a_few_lines_around_landscape_tables_get_no_page_of_their_own(author):
    first, second = (table(id, landscape=True) for id in "ab")
    printed = author.pdf("# Summary", FILLER, first, "Between.", second, "After.")
    assert (printed.pages, printed.warnings) == (4, [])


def test_a_tall_landscape_table_makes_room_for_its_heading(author):
    lead = ["These tables are for reference, and each follows the contracts to the end. " * 2] * 2
    tall = table(columns=8, rows=25, landscape=True)
    printed = author.pdf("# Summary", FILLER, "# Appendix: Projections", *lead, tall)
    last = PdfReader(BytesIO(printed.content)).pages[-1].extract_text()
    assert "These tables are for reference" in last
    assert last.count("Fee ") == 25


def test_much_prose_before_a_landscape_table_stays_upright(author):
    page = soup(author.html("# Summary", *[FILLER] * 5, "Lead-in.", table(landscape=True)))
    assert len(page.select(".upright > p")) == 5
    assert [p.text for p in page.select(".sideways > p")] == ["Lead-in."]


def test_a_section_starts_a_new_page_only_after_the_summary_or_a_page_nearly_full(author):
    cells = "# Summary", "Short.", "# Full", *[FILLER] * 6, "# Brief", "Short.", "# Last", "End."
    pages = page_texts(author.pdf(*cells).content)[3:]
    assert [re.findall("SECTION([0-9])", page.replace(" ", "")) for page in pages] == [
        ["1"],
        ["2"],
        ["3", "4"],
    ]


def test_the_running_head_names_the_section_at_the_top_of_the_page(author):
    cells = "# Summary", "Short.", "# Long", *[FILLER] * 10, "# Next", "Short."
    *_, last = page_texts(author.pdf(*cells).content)
    assert "SECTION3" in last.replace(" ", "")
    assert "Section 2: Long" in last and "Section 3: Next" not in last


def test_a_section_follows_a_summary_that_spills(author):
    pages = page_texts(author.pdf("# Summary", *[FILLER] * 10, "# Next", "Short.").content)
    assert len(pages) == 5


def test_a_sentence_stays_with_the_exhibit_that_it_introduces(author):
    cells = "# Summary", *[FILLER] * 6, "[Figure %s](#growth) follows the fund.", chart()
    *_, last = page_texts(author.pdf(*cells).content)
    assert last.startswith("Figure 1 follows the fund.") and "The fund doubles" in last


def test_a_briefing_page_grows_to_fill_its_paper(finished):
    assert blank_shares(finished[0].output("-briefing.pdf"))[2] < 0.2


def test_running_heads_are_artifacts_and_every_link_is_tagged(finished):
    reader = PdfReader(finished[0].output(".pdf"))
    assert b"/Pagination" in reader.pages[3].get_contents().get_data()
    links = [e for e in structure(reader.root_object["/StructTreeRoot"]) if e.get("/S") == "/Link"]
    tagged = {kid["/Obj"].indirect_reference.idnum for link in links for kid in _objects(link)}
    assert tagged == {each.idnum for page in reader.pages for each in page.get("/Annots", ())}


def _objects(element):
    kids = (kid.get_object() for kid in element["/K"])
    return [kid for kid in kids if isinstance(kid, dict) and "/Obj" in kid]


def test_a_briefing_page_that_overflows_draws_a_warning(desk):
    desk.write("briefing", "# Crowded", *[FILLER] * 8)
    assert "overflows onto briefing page 3" in desk.build("--briefing").stderr


def test_a_nearly_empty_page_draws_a_warning(author):
    author.desk.edit("templates/report.css", "/* Prose */", "blockquote { break-before: page }")
    (warning,) = author.pdf("# Summary", FILLER, "> Alone.").warnings
    assert str(warning).startswith("notebooks/summary.ipynb, cell 5  leaves page 5 nearly empty")


def test_the_checker_finds_no_errors_in_the_tags(finished):
    for pdf in (finished[0].output(".pdf"), finished[0].output("-briefing.pdf")):
        checker = Path(sys.executable).with_name("pdfua")
        done = subprocess.run([checker, "check", pdf], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout


def test_the_pdf_has_a_language_a_title_header_scopes_and_alt_text(finished):
    reader = PdfReader(finished[0].output(".pdf"))
    elements = list(structure(reader.root_object["/StructTreeRoot"]))
    assert reader.root_object["/Lang"] == "en-US"
    assert reader.metadata.title.endswith("Actuarial Valuation Report as of June 30, 2030")
    assert {e["/A"]["/Scope"] for e in elements if e.get("/S") == "/TH"} == {"/Row", "/Column"}
    descriptions = [e["/Alt"] for e in elements if e.get("/S") == "/Figure"]
    assert "A green campus" in descriptions
    assert any("The fund doubles" in each and "One rising line" in each for each in descriptions)


def test_the_briefing_is_one_landscape_page_for_each_heading(finished):
    pdf = finished[0].output("-briefing.pdf")
    cover, first, second = page_texts(pdf)
    assert all(page.mediabox.width > page.mediabox.height for page in PdfReader(pdf).pages)
    assert "Board Briefing" in cover
    assert "It holds $700,000." in first
    assert "The fund doubles" in first
    assert "1,234,567" in second


def test_the_firms_name_color_and_logo_come_from_params(finished):
    page = soup(finished[0].output(".html").read_text())
    assert page.html["style"] == "--accent: #7a1f3d"
    assert page.select_one(".letterhead .firm-address").text == "1 Main Street"
    assert PdfReader(finished[0].output(".pdf")).pages[0].images[0].image.getpixel((0, 0)) == (
        0,
        0,
        128,
    )


@pytest.mark.parametrize(("color", "warnings"), [("#767676", 0), ("#777777", 1)])
def test_a_color_too_pale_to_read_draws_a_warning(author, color, warnings):
    author.desk.edit(PLAN, "tuition_indexes:", f"firm: {{color: '{color}'}}\ntuition_indexes:")
    author.live.forget({author.desk.root / PLAN})
    found = author.page("# Summary").warnings
    assert [each.startswith(f"{PLAN}:4  firm.color is too pale") for each in found] == [
        True
    ] * warnings


def test_a_cover_too_full_for_its_page_draws_a_warning(author):
    author.desk.edit(VALUATION, "Synthetic data, for tests.", FILLER * 12)
    author.live.forget({author.desk.root / VALUATION})
    (warning,) = author.pdf("# Summary").warnings
    assert str(warning).startswith("params/tiny  the cover runs onto a second page")


def test_a_letterhead_is_printed_at_once_and_a_signature_only_when_issued(author):
    desk = author.desk
    desk.put("params/tiny/head.png", png("red"))
    desk.put("params/tiny/sign.png", png("blue"))
    desk.edit(PLAN, "tuition_indexes:", "firm: {letterhead: head.png}\ntuition_indexes:")
    signer = "{name: Signing Actuary, signature: sign.png}"
    desk.edit(VALUATION, "  notice:", f"  date: 2030-09-15\n  signatories: [{signer}]\n  notice:")

    def letter():
        author.live.forget({desk.root / VALUATION})
        pdf = author.pdf("# Summary").content
        images = PdfReader(io.BytesIO(pdf)).pages[1].images
        return page_texts(pdf)[1], {each.image.getpixel((0, 0)) for each in images}

    text, colors = letter()
    assert colors == {(255, 0, 0)}
    assert "September 15, 2030" in text
    assert "Signing Actuary" in text
    issued = desk.run("issue", "tiny", "2030")
    assert issued.returncode == 0, issued.stderr
    text, colors = letter()
    assert colors == {(255, 0, 0), (0, 0, 255)}
    assert "DRAFT" not in text.replace(" ", "")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (table(columns=30), "is too wide for page 4"),
        ("W" * 120, "is too wide for page 4"),
        ("A snowman: \N{SNOWMAN}", "fonts cannot set '\N{SNOWMAN}' (U+2603)"),
        ("Unassigned: \u0378", "(U+0378)"),
    ],
)
def test_clipped_content_and_fallback_fonts_stop_the_build(author, cell, message):
    with pytest.raises(UserError) as error:
        author.pdf("# Summary", cell)
    assert str(error.value).startswith("notebooks/summary.ipynb, cell 4  ")
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ("h2 { font-family: Absent }", "the report's fonts cannot set"),
        ("h2 { padding-top: 12in }", "is too tall for page"),
        ("h2 { colour: red }", "Ignored `colour: red"),
    ],
)
def test_a_fault_in_the_stylesheet_stops_the_build(author, style, message):
    author.desk.edit("templates/report.css", "/* Letter */", style)
    with pytest.raises(UserError, match=message):
        author.pdf("# Summary", "## Heading")


@pytest.mark.parametrize("fault", ["{{ misspelt }}", "{% if %}"])
def test_a_fault_in_a_template_gives_its_file_and_line(author, fault):
    author.desk.put("templates/letter.html.j2", f"<p>\n{fault}</p>")
    assert author.page("# Summary").error.startswith("templates/letter.html.j2:2  ")
