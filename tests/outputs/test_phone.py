import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.exhibits import samples
from valuation_core.outputs.html.exhibits import exhibit_html, stylesheet
from valuation_core.outputs.html.phone import with_phone_charts
from valuation_core.outputs.type.fonts import font_faces

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]


@pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
def test_on_a_phone_nothing_scrolls_and_no_figure_is_cut():
    shown = [samples.HEADLINES, *samples.TABLES[:3], samples.CHARTS[0]]
    body = "".join(exhibit_html(each, label="", accent=samples.ACCENT) for each in shown)
    body = with_phone_charts(body, shown, samples.ACCENT)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        page = browser.new_page(viewport={"width": 360, "height": 800})
        page.set_content(f"<!doctype html><style>{font_faces()}{stylesheet()}</style>{body}")
        page.evaluate("document.fonts.ready")

        def overflowing(selector):
            cut = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1)"
            return page.eval_on_selector_all(selector, f"{cut}.map(e => e.closest('[id]')?.id)")

        assert overflowing("html, td, th, .tile") == []
        assert overflowing(".exhibit-body") == []
        (drawing,) = (each for each in page.query_selector_all(".drawing") if each.is_visible())
        assert drawing.evaluate("svg => 9 * svg.getScreenCTM().a") > 10  # pixels of type
