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


def cropped_bitmap(pdf: bytes, dpi: float) -> bytes:
    """A PNG of just what is drawn on the first page."""
    import pypdfium2

    with closing(pypdfium2.PdfDocument(pdf)) as document:
        image = document[0].render(scale=dpi / 72, fill_color=(255, 255, 255, 0)).to_pil()
        drawn = image.crop(image.getbbox() or (0, 0, 1, 1))
        drawn.save(content := io.BytesIO(), "PNG", dpi=(dpi, dpi))
    return content.getvalue()
