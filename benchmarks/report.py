"""A cold build of one report, against nbconvert with Chromium and against WeasyPrint alone."""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import BenchmarkError, at_most, interleave, program, run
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
    build()
    notebook, html = (
        shutil.copy(folder / f"reports/kapt/2021/kapt-2021.{kind}", folder)
        for kind in ("ipynb", "html")
    )
    to_pdf = ("--execute", "--to", "webpdf", "--no-input", "--config", settings, notebook)
    sides = {
        "prepaid report kapt 2021": build,
        "jupyter nbconvert --execute --to webpdf": partial(
            run, program("jupyter"), "nbconvert", *to_pdf, cwd=folder
        ),
        "weasyprint on the finished HTML": partial(
            run, program("weasyprint"), html, folder / "floor.pdf"
        ),
    }
    ours, nbconvert, floor = interleave(sides, runs)
    yield from (ours, nbconvert, floor)
    yield at_most("against nbconvert", ours.seconds / nbconvert.seconds, 0.7)
    yield at_most("against WeasyPrint alone", ours.seconds / floor.seconds, 2)
