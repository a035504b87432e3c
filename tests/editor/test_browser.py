"""JupyterLab, the preview and the HTML report, in a real headless browser."""

import json
import re
import shutil
import socket
from contextlib import contextmanager

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.desk import ASSETS, VALUATION, Code, eventually, has_ended, page_texts

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1200, "height": 1400}) as context:
        context.set_default_timeout(120_000)
        yield context.new_page()


@contextmanager
def running(process):
    """Stop a server afterward, and see that it takes its kernels with it."""
    try:
        yield process
    finally:
        children = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        process.communicate()
        eventually(lambda: all(map(has_ended, children)))


def test_the_html_is_one_file_that_fits_a_phone(finished, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_viewport_size({"width": 375, "height": 667})
    address = finished[0].output(".html").as_uri()
    page.goto(address)
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    expect(page.locator("main p").first).to_have_css("font-size", "17px")
    loaded = "document.fonts.ready.then(all => [...all].filter(f => f.status == 'loaded').length)"
    assert page.evaluate(loaded) >= 2


def test_the_preview_refreshes_on_each_save_and_survives_an_error(desk, page, tmp_path):
    census = (desk.root / "params/tiny/2030/census.csv").rename(tmp_path / "census.csv")
    desk.edit(VALUATION, "census.csv", str(census))
    with running(desk.start("preview", "tiny", "2030", "--no-browser")) as preview:
        page.goto(re.search(r"http://\S+", preview.stdout.readline())[0])
        body = page.locator("body")
        expect(body).to_contain_text("Assets are $700,000.")
        desk.write("summary", "# Summary", f"The fund holds {ASSETS}.")
        expect(body).to_contain_text("The fund holds $700,000.")
        desk.edit(VALUATION, "700,000", "many")
        expect(body).to_contain_text("'many' is not a number")
        expect(body).not_to_contain_text("700,000")
        desk.edit(VALUATION, "many", "710,000")
        expect(body).to_contain_text("The fund holds $710,000.")
        desk.write("letter", Code("1 / 0"))
        expect(body).to_contain_text("notebooks/letter.ipynb, cell 3  ZeroDivisionError")
        desk.write("letter", "It costs $5.")
        expect(page.locator("#warnings")).to_contain_text("$5 is typed in")
        desk.edit("templates/letter.html.j2", "Respectfully submitted", "Sincerely")
        expect(body).to_contain_text("Sincerely")
        good = census.read_text()
        census.write_text(good + "one_year,2031,some\n")
        expect(body).to_contain_text("census.csv, row 5")
        census.write_text(good)
        expect(body).to_contain_text("The fund holds")
    expect(body).to_contain_text("The preview has stopped.")
    expect(page.get_by_text("The fund holds")).to_be_hidden()


def test_the_preview_shows_the_pages_and_keeps_the_readers_place_through_an_error(desk, page):
    paragraphs = [f"Paragraph {n}. {'Tuition rises. ' * 40}" for n in range(30)]

    def break_and_mend(*cells):
        desk.write("summary", Code("1 / 0"))
        expect(page.locator("body")).to_contain_text("ZeroDivisionError")
        desk.write("summary", "# Summary", *cells)

    def returns_to_top(block):
        expect(block).to_be_in_viewport()
        assert block.bounding_box()["y"] == pytest.approx(0, abs=1)

    desk.write("summary", "# Summary", *paragraphs)
    with running(desk.start("preview", "tiny", "2030", "--no-browser")) as preview:
        page.goto(re.search(r"http://\S+", preview.stdout.readline())[0])
        reading = page.get_by_text("Paragraph 15.")
        reading.evaluate("block => block.scrollIntoView()")
        break_and_mend("Far more is now said above. " * 200, *paragraphs[1:])
        returns_to_top(reading)

        page.get_by_role("link", name="Pages").click()
        sheet = page.get_by_alt_text("Page 5", exact=True)
        sheet.evaluate("block => block.scrollIntoView()")
        expect(sheet).to_have_js_property("naturalWidth", 1224)  # 8.5 inches at 144 to the inch
        break_and_mend(*paragraphs)
        returns_to_top(sheet)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def lab(desk, page, folder, *command):
    private = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    private["IPYTHONDIR"] = str(folder / "ipython")
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--ServerApp.log_level=ERROR"]
    with running(desk.start(*command, *options, **private)):
        records = eventually(
            lambda: [p for p in folder.glob("RUNTIME/jpserver*.json") if p.stat().st_size]
        )
        server = json.loads(records[0].read_text())
        eventually(lambda: is_listening(server["port"]))
        page.goto(f"{server['url']}?token={server['token']}")
        yield


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def save(page, path):
    before = path.stat().st_mtime_ns
    choose(page, "File", "Save Notebook")
    eventually(lambda: path.stat().st_mtime_ns != before and path.read_bytes().endswith(b"}\n"))


def test_a_sentence_rewritten_and_a_table_added_in_lab_reach_the_pdf(desk, page, tmp_path):
    """On the standard summary, which a workspace with none of its own is given as a draft."""
    (desk.root / "notebooks/summary.ipynb").unlink()
    draft = desk.root / "notebooks/tiny/2030/summary.ipynb"
    with lab(desk, page, tmp_path, "lab", "tiny", "2030"):
        links = page.locator(".jp-MarkdownCell ul a")
        expect(links).to_have_text(["Letter", "Summary"])
        drafted = draft.read_bytes()
        links.last.click()
        notebook = page.get_by_role("tabpanel", name="summary.ipynb")
        expect(notebook).to_contain_text("exhibits.headlines")
        expect(notebook.locator(".jp-Toolbar-kernelName")).to_contain_text("Python 3")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
        choose(page, "Run", "Run All Cells")
        sentence = notebook.locator(".jp-MarkdownCell", has_text="had assets of $700,000")
        expect(sentence).to_be_visible()
        tile = notebook.locator(".tile-value").first
        expect(tile).to_have_css("font-family", re.compile("Source"))
        expect(notebook.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
        assert not re.search("Error|Not printed", notebook.inner_text())
        save(page, draft)
        assert draft.read_bytes() == drafted

        sentence.dblclick()
        editor = notebook.locator(".jp-Cell.jp-mod-active .cm-content")
        editor.fill("We hold {eval}`f.total_assets` for our families.")
        page.keyboard.press("Shift+Enter")
        expect(notebook).to_contain_text("We hold $700,000 for our families.")
        notebook.locator('[data-command="notebook:insert-cell-below"]').first.click()
        expect(editor).to_have_text("")
        editor.fill('table(v.liability_by("type"), title="Our own table", id="ours")')
        page.keyboard.press("Shift+Enter")
        expect(notebook.locator(".exhibit", has_text="Our own table")).to_be_visible()
        save(page, draft)
    desk.build()
    text = " ".join(page_texts(desk.output(".pdf")))
    assert "We hold $700,000 for our families." in text and "had assets of" not in text
    assert "Table 1 Our own table" in text
