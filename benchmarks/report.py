"""A cold build of one report, against nbconvert with Chromium and against WeasyPrint alone."""

import gc
import multiprocessing
import re
import shutil
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.measure import BenchmarkError, Run, at_most, interleave, program, run
from benchmarks.workspaces import cold_report, workspace

RUNS = 5

# nbconvert has no setting for the browser's path. Its page fetches nothing: the report needs
# none of these scripts, and waiting for them would count against it.
_NBCONVERT_SETTINGS = """
from functools import partialmethod
from playwright.async_api import BrowserType

BrowserType.launch = partialmethod(BrowserType.launch, executable_path={chromium!r})
c.WebPDFExporter.browser_args = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
for script in ("require_js", "mathjax", "mermaid_js", "mermaid_layout_elk_js", "jquery"):
    c.WebPDFExporter[script + "_url"] = "data:text/javascript,"
"""


def compare(folder: Path, runs: int) -> Iterator[object]:
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        raise BenchmarkError("This needs Chromium. On Debian, run: sudo apt-get install chromium")
    settings = folder / "offline.py"
    settings.write_text(_NBCONVERT_SETTINGS.format(chromium=chromium))
    build = partial(cold_report, workspace(folder, "kapt"), "kapt", 2021)
    pages = int(re.findall(r"\((\d+) pages\)", build().printed)[0])
    notebook, html = (
        shutil.copy(folder / f"reports/kapt/2021/kapt-2021.{kind}", folder)
        for kind in ("ipynb", "html")
    )
    to_pdf = ("--execute", "--to", "webpdf", "--no-input", "--config", settings, notebook)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as warm:

        def print_alone() -> Run:
            return warm.submit(_print_alone, str(html), pages).result()

        print_alone()
        sides: dict[str, Callable[[], Run]] = {
            "prepaid report kapt 2021": build,
            "jupyter nbconvert --execute --to webpdf": partial(
                run, program("jupyter"), "nbconvert", *to_pdf, cwd=folder
            ),
            "WeasyPrint alone, warm, collector off": print_alone,
        }
        ours, nbconvert, floor = interleave(sides, runs)
    yield from (ours, nbconvert, floor)
    yield at_most("against nbconvert", ours.seconds / nbconvert.seconds, 0.6)
    yield f"{'':<8}against WeasyPrint alone: {ours.seconds / floor.seconds:.3g} times"


def _print_alone(path: str, pages: int) -> Run:
    """Stock WeasyPrint, on the page that the build prints: fonts as files, and no phone charts."""
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    from valuation_core.outputs.type.fonts import font_faces

    html = Path(path).read_text("utf-8").replace(font_faces(), "")
    html = re.sub("<phone-chart>.*?</phone-chart>", "", html, flags=re.DOTALL)
    gc.collect()
    gc.disable()
    start, fonts = time.perf_counter(), FontConfiguration()
    faces = CSS(string=font_faces(embedded=False), font_config=fonts)
    document = HTML(string=html).render(fonts, stylesheets=[faces], pdf_variant="pdf/ua-1")
    document.write_pdf(pdf_variant="pdf/ua-1")
    seconds = time.perf_counter() - start
    if len(document.pages) != pages:
        raise BenchmarkError(f"WeasyPrint alone gave {len(document.pages)} pages, not {pages}.")
    return Run(seconds)
