"""Pictures of a PDF's pages, for outputs that cannot hold a PDF or an SVG."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

_ONE_AT_A_TIME = threading.Lock()  # PDFium allows no more, and the preview's server has threads


@contextmanager
def _opened(pdf: bytes) -> Iterator[Any]:
    import pypdfium2

    with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(pdf)) as document:
        yield document


def _png(image: Any, dpi: float) -> bytes:
    """It records its size on paper."""
    image.save(content := io.BytesIO(), "PNG", dpi=(dpi, dpi))
    return content.getvalue()


def page_sizes(pdf: bytes) -> list[tuple[float, float]]:
    """Each page's width and height, in points."""
    with _opened(pdf) as document:
        return [document.get_page_size(n) for n in range(len(document))]


def page_bitmaps(pdf: bytes, dpi: float) -> list[bytes]:
    """A PNG of each page."""
    with _opened(pdf) as document:
        return [_png(page.render(scale=dpi / 72).to_pil(), dpi) for page in document]


def page_bitmap(pdf: bytes, number: int, dpi: float) -> bytes | None:
    """A PNG of one page, counting from 1. None if the PDF is shorter."""
    with _opened(pdf) as document:
        if number > len(document):
            return None
        return _png(document[number - 1].render(scale=dpi / 72).to_pil(), dpi)


def cropped_bitmap(pdf: bytes, dpi: float) -> bytes:
    """A PNG of just what is drawn on the first page."""
    with _opened(pdf) as document:
        image = document[0].render(scale=dpi / 72, fill_color=(255, 255, 255, 0)).to_pil()
        return _png(image.crop(image.getbbox() or (0, 0, 1, 1)), dpi)
