"""Prints appended pages as the drawings that they are, and not as pictures of them.

Each is laid out as a tiny image, which gives it a place, a page number and a tag. Then the image's
object is exchanged for the page itself.
"""

import base64
import io
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

import pydyf
from PIL import Image

_FIRST_WIDTH = 11  # pixels; the stand-ins are one pixel tall, and told apart by their widths


def stand_in_for_pages(root: Element) -> Callable[[pydyf.PDF], None]:
    """Put in the stand-ins, and return what exchanges them in the finished PDF."""
    pages: list[Any] = []
    images = [each for each in root.iter("img") if each.get("class") == "appended-page"]
    for n, image in enumerate(images):
        if encoded := image.get("data-pdf"):
            from pypdf import PdfReader

            pages += PdfReader(io.BytesIO(base64.b64decode(encoded))).pages
        Image.new("L", (_FIRST_WIDTH + n, 1), 255).save(content := io.BytesIO(), "PNG")
        image.set("src", f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}")

    def exchange(pdf: pydyf.PDF) -> None:
        copier = _Copier(pdf)
        for each in list(pdf.objects) if pages else ():
            extra = getattr(each, "extra", {})
            n = extra.get("Width", 0) - _FIRST_WIDTH
            if extra.get("Height") == 1 and 0 <= n < len(pages):
                copier.make_form(each, pages[n])

    return exchange


class _Copier:
    """Copies pypdf's objects into the PDF that WeasyPrint is writing."""

    def __init__(self, pdf: pydyf.PDF) -> None:
        self.pdf = pdf
        self.copied: dict[tuple[int, int], bytes] = {}

    def make_form(self, image: pydyf.Stream, page: Any) -> None:
        """An image fills the unit square, and so must the page."""
        width, height = float(page.mediabox.width), float(page.mediabox.height)
        image.stream, image.compress = [page.get_contents().get_data()], True
        image.extra = {
            "Type": "/XObject",
            "Subtype": "/Form",
            "BBox": pydyf.Array([0, 0, width, height]),
            "Matrix": f"[{1 / width:.10f} 0 0 {1 / height:.10f} 0 0]",
            **{key[1:]: self.copy(page[key]) for key in ("/Resources", "/Group") if key in page},
        }

    def copy(self, value: Any) -> bytes:
        if hasattr(value, "idnum"):
            return self._indirect(value)
        if isinstance(value, dict):
            return b"<<" + self._entries(value) + b">>"
        if isinstance(value, list):
            return b"[" + b" ".join(map(self.copy, value)) + b"]"
        return _written(value)

    def _entries(self, value: dict[Any, Any]) -> bytes:
        # Its own tags and page tree mean nothing here.
        kept = (each for each in value.items() if not each[0].startswith(("/Parent", "/Struct")))
        return b" ".join(_written(key) + b" " + self.copy(each) for key, each in kept)

    def _indirect(self, reference: Any) -> bytes:
        if (key := (id(reference.pdf), reference.idnum)) not in self.copied:
            value = reference.get_object()
            self.pdf.add_object(target := _Object(is_stream=hasattr(value, "get_data")))
            self.copied[key] = target.reference
            if target.is_stream:  # still encoded, so that a photograph is left as it is
                data = _written(value).partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
                entries = self._entries({k: v for k, v in value.items() if k != "/Length"})
                target.content = b"<<%b/Length %d>>\nstream\n%b\nendstream" % (
                    entries,
                    len(data),
                    data,
                )
            elif value is not None:
                target.content = self.copy(value)
        return self.copied[key]


class _Object(pydyf.Object):  # type: ignore[misc]
    def __init__(self, is_stream: bool) -> None:
        super().__init__()
        self.is_stream, self.content = is_stream, b"null"

    @property
    def data(self) -> bytes:
        return self.content

    @property
    def compressible(self) -> bool:
        return not self.is_stream


def _written(value: Any) -> bytes:
    value.write_to_stream(content := io.BytesIO())
    return content.getvalue()
