"""What the preview reruns, and what it serves. test_browser.py watches it refresh."""

import http.client
import io
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from pypdf import PdfReader

from tests.support.desk import ASSETS, VALUATION, Code
from valuation_core.editor.preview import LiveReport
from valuation_core.editor.preview_server import serving
from valuation_core.editor.preview_views import Page
from valuation_core.workspace import Workspace


def test_a_change_reruns_only_what_it_affects_and_in_the_same_kernel(author):
    desk, log = author.desk, author.desk.root / "runs"

    def logged(name):
        return Code(
            f"import os; print({name!r}, os.getpid(), file=open({str(log)!r}, 'a'), flush=True)"
        )

    def runs():
        return [line.split() for line in log.read_text().splitlines()]

    desk.write("letter", logged("letter"))
    author.html("# Summary", logged("summary"), f"First {ASSETS}.")
    assert "Second $700,000." in author.html("# Summary", logged("summary"), f"Second {ASSETS}.")
    assert [name for name, _ in runs()] == ["letter", "summary"]
    author.html("# Summary", logged("summary"), f"{ASSETS} in {{eval}}`year`.")
    assert [name for name, _ in runs()[2:]] == ["summary"]
    desk.edit(VALUATION, "700,000", "710,000")
    author.live.forget({desk.root / VALUATION})
    assert "$710,000 in 2030." in author.live.page().html
    assert [name for name, _ in runs()[3:]] == ["letter", "summary"]
    assert len({kernel for _, kernel in runs()}) == 1


def test_a_notebook_imports_a_module_beside_it_and_sees_it_change(author):
    for word in ("first", "second"):
        author.desk.put("notebooks/wording.py", f"WORD = {word!r}")
        author.live.forget({author.desk.root / "notebooks/wording.py"})
        assert f"The {word}." in author.html(
            "# Summary", Code("import wording"), "The {eval}`wording.WORD`."
        )


def test_the_pdf_is_the_one_that_the_build_wrote(finished):
    desk, _ = finished
    with ExitStack() as stack:
        live = LiveReport(Workspace(desk.root), "tiny", 2030, stack, lambda _: None)
        assert live.printed().pdf == desk.output(".pdf").read_bytes()


def test_the_pdf_follows_an_edit_and_says_what_cannot_be_printed(author):
    author.html("# Summary", "First words.")
    author.html("# Summary", f"Second {ASSETS}.")
    pages = PdfReader(io.BytesIO(author.live.printed().pdf)).pages
    assert "Second $700,000." in pages[-1].extract_text()
    author.html("# Summary", "W" * 200)
    assert "summary.ipynb, cell 4  is too wide" in author.live.printed().error


def get(server, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.server_port)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode("latin-1")


def test_the_server_gives_only_the_report_and_only_to_this_machine():
    with serving(0) as server:
        server.show(Page("<body>figures</body>"))
        assert server.server_address[0] == "127.0.0.1"
        assert "figures" in get(server, "/")[1]
        for path in ("/params/tiny/2030/census.csv", "/../pyproject.toml", "/pyproject.toml"):
            assert get(server, path)[0] == 404
        assert get(server, "/", Host="example.org")[0] == 403


def test_a_request_during_a_rebuild_waits_for_the_new_page():
    with serving(0) as server:
        server.show(Page("<body>stale</body>"))
        server.show(None)
        threading.Timer(0.2, server.show, [Page("<body>fresh</body>")]).start()
        assert get(server, "/")[1].startswith("<body>fresh")


def test_the_pdf_is_printed_only_on_request_and_once_for_each_save():
    with serving(0) as server, ThreadPoolExecutor() as browser:
        for content in ("%PDF first", "%PDF second"):
            server.show(Page("<body>figures</body>"))
            get(server, "/")
            assert not server.wants_pdf(within=0)
            request = browser.submit(get, server, "/report.pdf")
            assert server.wants_pdf(within=60)
            server.show_printed(Page(pdf=content.encode()))
            assert request.result() == get(server, "/report.pdf") == (200, content)


def test_an_error_is_shown_in_place_of_the_pdf_and_its_pages():
    with serving(0) as server:
        server.show(Page(error="cell 3 fails"))
        status, text = get(server, "/report.pdf")
        assert status == 409 and "cell 3 fails" in text
        assert "cell 3 fails" in get(server, "/pages")[1]
        assert get(server, "/pages/1.png")[0] == 404


def test_paragraphs_that_run_together_keep_their_own_figures_errors_and_printing(author):
    one, hidden, three = "One {eval}`1`.", "{eval}`only_if(1 > 2)`Hidden.", "Three {eval}`3`."
    page = author.page("# Summary", one, hidden, "Two {eval}`print('aside') or 2`.", three)
    assert re.findall(r"(?:One|Two|Three) \d\.|Hidden", page.html) == [
        "One 1.",
        "Two 2.",
        "Three 3.",
    ]
    assert page.warnings[-1].startswith("notebooks/summary.ipynb, cell 6  printed this")
    error = author.page("# Summary", one, hidden, "{eval}`1 / 0`", three).error
    assert error.startswith("notebooks/summary.ipynb, cell 6  ")
