"""From saving a prose edit to having the refreshed page, or its PDF, against the cold build."""

import json
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from secrets import token_hex
from urllib.request import ProxyHandler, build_opener

from benchmarks.measure import BenchmarkError, Run, at_most, interleave, program
from benchmarks.workspaces import cold_report, workspace

RUNS = 3
_open = partial(build_opener(ProxyHandler({})).open, timeout=120)


def compare(folder: Path, runs: int) -> Iterator[object]:
    edited, built = (workspace(folder / name, "kapt") for name in ("edited", "built"))
    with _previewing(edited) as url:
        _open(f"{url}report.pdf").read()  # waits for the first page, and its printing
        summary = edited / "notebooks/summary.ipynb"
        sides = {
            "save to refreshed page": partial(_edit, summary, url, ""),
            "save to rebuilt PDF": partial(_edit, summary, url, "report.pdf"),
            "prepaid report kapt 2021": partial(cold_report, built, "kapt", 2021),
        }
        page, pdf, cold = interleave(sides, runs)
    yield from (page, pdf, cold)
    yield at_most("the page against the cold build", page.seconds / cold.seconds, 0.12)
    yield at_most("the PDF against the cold build", pdf.seconds / cold.seconds, 0.5)


@contextmanager
def _previewing(folder: Path) -> Iterator[str]:
    command = [str(program("prepaid")), "preview", "kapt", "2021", "--no-browser"]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            if not (server.stdout and (url := re.search(r"http\S+", server.stdout.readline()))):
                raise BenchmarkError("The preview did not start.")
            yield url[0]
        finally:
            server.terminate()


def _edit(path: Path, url: str, view: str) -> Run:
    """Add a sentence, and do as the page's script does: wait for news, then load the page."""
    notebook, sentence = json.loads(path.read_text("utf-8")), f"Edit {token_hex(4).upper()}."
    prose = next(cell for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    prose["source"] = f"{''.join(prose['source'])}\n\n{sentence}"
    with _open(f"{url}events") as events:
        shown = events.readline()
        start = time.perf_counter()
        path.write_text(json.dumps(notebook), "utf-8")
        next(line for line in events if line not in (shown, b"data: busy\n", b"\n"))
        page = _open(url + view).read()
        seconds = time.perf_counter() - start
    if sentence not in (_text(page) if view else page.decode()):
        raise BenchmarkError("The refreshed report does not show the edit.")
    return Run(seconds)


def _text(pdf: bytes) -> str:
    from pypdfium2 import PdfDocument

    return " ".join(page.get_textpage().get_text_bounded() for page in PdfDocument(pdf))
