"""The report's images as bitmaps that python-docx can measure."""

import base64
import io

from PIL import Image

_SCREEN_DPI = 96
_DRAWING_DPI = 300


def bitmap(address: str, style: str) -> bytes:
    """`address` is a data URI, and `style` what the page gives as its size."""
    kind, _, data = address.partition(";base64,")
    if kind == "data:image/svg+xml":
        from valuation_core.outputs.pdf.bitmaps import cropped_bitmap
        from valuation_core.outputs.pdf.printing import print_drawing

        return cropped_bitmap(print_drawing(address, style), _DRAWING_DPI)
    # Saved afresh, since python-docx trips on unusual headers. The PDF ignores their sizes too.
    with Image.open(io.BytesIO(base64.b64decode(data))) as image:
        options = {"quality": "keep"} if image.format == "JPEG" else {}
        image.save(content := io.BytesIO(), image.format, dpi=(_SCREEN_DPI,) * 2, **options)
    return content.getvalue()
