"""Text stays text, and a report reads nothing from outside its workspace."""

import json
import socket

import docx
import openpyxl
import pytest

from tests.support.author import HOSTILE
from tests.support.desk import PLAN, page_texts, png, soup
from valuation_core.errors import UserError
from valuation_core.narrative.markdown import markdown


@pytest.fixture
def listener():
    """A server of the test's own, to which nothing may connect."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/a.png"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_markup_in_params_is_text_in_the_html(finished):
    page = soup(finished[0].output(".html").read_text())
    assert page.select_one(".cover .firm-name").text == HOSTILE
    assert f"Prepared by {HOSTILE}." in page.main.text
    assert page.select_one("#fees tbody th").text == HOSTILE
    assert not page.select("b, script, em")


def test_markup_in_params_is_text_in_the_pdf_and_its_running_foot(finished):
    pages = [page.replace(" ", "") for page in page_texts(finished[0].output(".pdf"))]
    counts = [page.count(HOSTILE.replace(" ", "")) for page in pages]
    assert counts == [1, 2, 1, 2, 2, 1, 1]


def test_markup_in_params_is_text_in_word_excel_and_the_executed_notebook(finished):
    desk = finished[0]
    paragraphs = docx.Document(desk.output(".docx")).paragraphs
    assert any(f"Prepared by {HOSTILE}." in paragraph.text for paragraph in paragraphs)
    cells = (
        c for sheet in openpyxl.load_workbook(desk.output(".xlsx")) for row in sheet for c in row
    )
    assert {cell.data_type for cell in cells if cell.value == HOSTILE} == {"s"}
    sources = (cell["source"] for cell in json.loads(desk.output(".ipynb").read_text())["cells"])
    (source,) = (source for source in sources if "Prepared by" in source)
    assert not soup(markdown().render(source)).select("b, em, a, code")


def test_a_color_cannot_carry_css(desk):
    desk.edit(PLAN, "tuition_indexes:", "firm: {color: 'red; display: none'}\ntuition_indexes:")
    done = desk.run("report", "tiny", "2030")
    assert done.returncode == 1
    assert "params/tiny/plan.yaml:4  firm.color" in done.stderr


def test_an_image_on_the_network_is_never_fetched(author, listener):
    assert "is never fetched" in author.page("# Summary", f"![A]({listener})").error


def test_an_image_outside_the_workspace_is_refused_even_through_a_link(author, tmp_path):
    (tmp_path / "a.png").write_bytes(png("red"))
    (author.desk.root / "notebooks/link.png").symlink_to(tmp_path / "a.png")
    for name in (tmp_path / "a.png", "../../a.png", "link.png"):
        assert "is outside the workspace" in author.page("# Summary", f"![A]({name})").error


def test_a_logo_outside_the_workspace_is_refused_with_its_line(author):
    author.desk.edit(PLAN, "tuition_indexes:", "firm: {logo: ../../../a.png}\ntuition_indexes:")
    author.live.forget({author.desk.root / PLAN})
    assert author.page("# Summary").error.startswith("params/tiny/plan.yaml:4  the image")


def test_an_svg_image_cannot_reach_the_network_or_another_file(author, listener, tmp_path):
    (tmp_path / "a.png").write_bytes(png("red"))
    for address in (listener, (tmp_path / "a.png").as_uri()):
        image = f'<image href="{address}" width="9" height="9"/>'
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{image}</svg>'
        author.desk.put("notebooks/a.svg", svg)
        error = author.page("# Summary", "![A](a.svg)").error
        assert f"cell 4  notebooks/a.svg refers to {address[:80]}, but a report fetches" in error


def test_a_template_cannot_reach_the_network(author, listener):
    author.desk.edit(
        "templates/report.css", "/* Letter */", f"h1 {{ background: url({listener}) }}"
    )
    with pytest.raises(UserError, match="templates/  refers to http"):
        author.pdf("# Summary")


@pytest.mark.parametrize(
    "arguments",
    [
        ("report", "../params/tiny", "2030"),
        ("verify", "../params/tiny", "2030"),
        ("preview", "../params/tiny", "2030"),
        ("lab", "../params/tiny", "2030"),
        ("customize", "../params/tiny", "summary"),
    ],
)
def test_a_plan_name_cannot_leave_params(desk, arguments):
    done = desk.run(*arguments)
    assert (done.returncode, done.stderr) == (
        1,
        "There is no plan named '../params/tiny'. Plans: tiny. "
        "A name has only a-z, 0-9, - and _.\n",
    )
