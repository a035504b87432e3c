"""JupyterLab, the preview and the HTML report, in a real headless browser."""

import json
import re
import shutil
from contextlib import contextmanager

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.desk import ASSETS, VALUATION, Code, eventually, has_ended, table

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


def test_lab_opens_on_the_selected_valuation_with_live_figures_and_exhibits(desk, page, tmp_path):
    prose = f"{{eval}}`v.settings.plan.name` holds {ASSETS}, and then {ASSETS} again."
    desk.write("letter", prose, table())
    private = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    private["IPYTHONDIR"] = str(tmp_path / "ipython")
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--ServerApp.log_level=ERROR"]
    with running(desk.start("lab", "tiny", "2030", *options, **private)):
        record = eventually(
            lambda: [
                p.read_text() for p in tmp_path.glob("RUNTIME/jpserver*.json") if p.stat().st_size
            ]
        )
        server = json.loads(record[0])
        page.goto(f"{server['url']}?token={server['token']}")
        expect(page.locator(".jp-StatusBar-Widget, #jp-main-statusbar").first).to_contain_text(
            "Idle"
        )
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        expect(page.locator(".jp-MarkdownCell .myst")).to_have_text(
            "Tiny Synthetic Tuition Plan holds $700,000, and then $700,000 again."
        )
        figure = page.locator(".jp-OutputArea td", has_text="1,234,567")
        expect(figure).to_have_css("text-align", "right")
        expect(figure).to_have_css("font-family", re.compile("Source Sans"))
