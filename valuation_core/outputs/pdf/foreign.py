"""Reads pages of another PDF, for a report to hold."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter, Transformation
from pypdf.errors import DependencyError, PyPdfError
from pypdf.generic import ContentStream, DictionaryObject, NameObject, RectangleObject

from valuation_core.errors import UserError
from valuation_core.exhibits.inserts import Page
from valuation_core.outputs.pdf.bitmaps import page_bitmaps

_DPI = 110
_PRINTS, _HIDDEN = 4, 2  # an annotation's flags
_KEPT = ("/Type", "/Parent", "/MediaBox", "/Resources", "/Contents", "/Group")


def read_pages(path: Path, numbers: Sequence[int]) -> tuple[str, tuple[Page, ...]]:
    """A PDF of just these pages, upright and as they print, and an account of each."""
    try:
        reader = PdfReader(io.BytesIO(path.read_bytes()))
        count, writer = len(reader.pages), PdfWriter()
        numbers = numbers or range(1, count + 1)
        for number in numbers:
            if not 1 <= number <= count:
                message = f"{path.name} has no page {number}. Its pages are 1 to {count}."
                raise UserError.at("", message)
            _as_printed(writer.add_page(reader.pages[number - 1]), writer)
        writer.compress_identical_objects()
        writer.write(content := io.BytesIO())
        pictures = page_bitmaps(content.getvalue(), _DPI)
        pages = tuple(
            Page(number, *_size(page), " ".join(page.extract_text().split()), _encoded(picture))
            for number, page, picture in zip(numbers, writer.pages, pictures, strict=True)
        )
    except (FileNotFoundError, IsADirectoryError):
        raise UserError.at("", f"there is no file {path}. Put it beside the notebook.") from None
    except (PyPdfError, DependencyError) as error:
        mend = "Open it, and print it to a new PDF with no password."
        raise UserError.at("", f"{path.name} cannot be read as a PDF ({error}). {mend}") from None
    return _encoded(content.getvalue()), pages


def _size(page: PageObject) -> tuple[float, float]:
    return float(page.mediabox.width), float(page.mediabox.height)


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _as_printed(page: PageObject, writer: PdfWriter) -> None:
    """Draw stamps and filled fields into the page, turn it upright, and drop its own tags."""
    contents = ContentStream(page.get_contents(), writer)
    drawn = b"".join(
        _drawn(page, each.get_object(), n) for n, each in enumerate(page.annotations or ())
    )
    operations = [
        (operands[:1], b"BMC")
        if operator == b"BDC" and operands[0] != "/OC"
        else (operands, operator)
        for operands, operator in contents.operations
    ]
    contents.operations = operations
    whole = ContentStream(None, writer)
    whole.set_data(b"q\n" + contents.get_data() + b"\nQ\n" + drawn)
    page.replace_contents(whole)
    page.mediabox = page.cropbox
    page.transfer_rotation_to_content()
    box = page.mediabox
    page.add_transformation(Transformation().translate(-box.left, -box.bottom))
    page.mediabox = RectangleObject((0, 0, box.width, box.height))
    for key in [key for key in page if key not in _KEPT]:
        del page[key]
    page.compress_content_streams()


def _drawn(page: PageObject, annotation: Any, n: int) -> bytes:
    """The commands that draw an annotation's appearance in its place."""
    if annotation.get("/F", 0) & (_PRINTS | _HIDDEN) != _PRINTS or "/AP" not in annotation:
        return b""
    look = annotation["/AP"]["/N"]
    if "/BBox" not in look:  # a check box has one for each state
        if annotation.get("/AS") not in look:
            return b""
        look = look[annotation["/AS"]]
    source, target = RectangleObject(look["/BBox"]), RectangleObject(annotation["/Rect"])
    turned = Transformation(tuple(look.get("/Matrix", (1, 0, 0, 1, 0, 0))))
    xs, ys = zip(*map(turned.apply_on, (source.lower_left, source.upper_right)), strict=True)
    if xs[0] == xs[1] or ys[0] == ys[1]:
        return b""
    wide, tall = target.width / abs(xs[1] - xs[0]), target.height / abs(ys[1] - ys[0])
    resources: Any = page.setdefault(NameObject("/Resources"), DictionaryObject()).get_object()
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()
    name = f"/Annotation{look.indirect_reference.idnum}-{n}"
    forms[NameObject(name)] = look.indirect_reference
    left, bottom = target.left - wide * min(xs), target.bottom - tall * min(ys)
    return f"q {wide:f} 0 0 {tall:f} {left:f} {bottom:f} cm {name} Do Q\n".encode()
