"""Pictures of a PDF's pages, for outputs that cannot hold a PDF or an SVG."""

import io
from collections.abc import Iterator
from contextlib import closing


def page_bitmaps(pdf: bytes, dpi: float) -> Iterator[bytes]:
    """A PNG of each page, which records its size on paper."""
    import pypdfium2

    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for page in document:
            page.render(scale=dpi / 72).to_pil().save(
                content := io.BytesIO(), "PNG", dpi=(dpi, dpi)
            )
            yield content.getvalue()
