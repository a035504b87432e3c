"""How many of the examples' inner pages are at least 40% blank.

`python -m benchmarks.layout FILE.pdf ...` measures reports that are built already.
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pypdfium2

from benchmarks.measure import at_most
from benchmarks.workspaces import cold_reports, kept

RUNS = 1
BLANK = 0.4
_MARGIN = {False: 63, True: 54}  # points above and below the text, by whether the page is turned


def blank_shares(pdf: Path) -> dict[int, float]:
    """By page number, the share of the text's height that is empty below the last ink.

    The cover, the letter, the contents and the last page end where they must, and are left out.
    """
    pages = list(pypdfium2.PdfDocument(pdf))
    texts = [page.get_textpage().get_text_bounded() for page in pages]
    first = next((n for n, text in enumerate(texts) if text.startswith("Contents")), 0) + 1
    shares = {}
    for number, page in enumerate(pages[first:-1], start=first + 1):
        margin = _MARGIN[page.get_width() > page.get_height()]
        body = np.asarray(page.render(grayscale=True).to_pil())[margin:-margin]
        inked = np.flatnonzero((body < 250).reshape(len(body), -1).any(axis=1))
        shares[number] = 1 - inked.max(initial=0) / len(body)
    return shares


def measure(pdfs: Iterable[Path]) -> Iterator[str]:
    blank = inner = 0
    for pdf in pdfs:
        shares = blank_shares(pdf)
        found = [f"page {n} ({share:.0%})" for n, share in shares.items() if share >= BLANK]
        blank, inner = blank + len(found), inner + len(shares)
        yield f"{pdf.name}: {len(shares)} inner pages; {', '.join(found) or 'none blank'}"
    yield at_most(f"{blank} of {inner} pages", 100 * blank / max(inner, 1), 5, "percent")


def compare(folder: Path, runs: int) -> Iterator[object]:
    if not kept("examples").exists():  # `batch` leaves them
        cold_reports()
    yield from measure(sorted(kept("examples").glob("reports/*/*/*[0-9].pdf")))


if __name__ == "__main__":
    print(*measure(map(Path, sys.argv[1:])), sep="\n")
