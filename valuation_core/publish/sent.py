"""Compares a PDF that someone was sent with the one that was issued."""

import json
import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from valuation_core.errors import UserError
from valuation_core.files.hashing import sha256
from valuation_core.inputs.records.figures import changed_figures
from valuation_core.publish.judging import passages

_NO_MARK = {"/Link", "/Popup"}


@dataclass(frozen=True)
class _Read:
    lines: list[str]
    results: dict[str, Any] | None
    pictures: list[str]
    marked_pages: list[int]


def pdf_differences(issued: Path, sent: Path) -> Iterator[str]:
    """None if it was only saved again, as a mail system or a PDF reader may do."""
    was, now = _read(issued), _read(sent)
    if was.results and now.results and (year := now.results.get("year")) != was.results["year"]:
        yield f"It holds the results of another year, {year}."
        return
    if "".join("".join(was.lines).split()) != "".join("".join(now.lines).split()):
        yield from passages(was.lines, now.lines)
    if was.results and now.results:
        yield from changed_figures(was.results, now.results)
    if was.pictures != now.pictures:
        yield "A picture differs, such as a signature or a logo."
    if now.marked_pages:
        yield f"It has comments or marks, on page {', '.join(map(str, now.marked_pages))}."


def _read(path: Path) -> _Read:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        reader = PdfReader(path)
        attached = reader.attachments.get("results.json")
        lines = (line for page in reader.pages for line in page.extract_text().splitlines())
        images = (each.image for page in reader.pages for each in page.images)
        return _Read(
            [" ".join(line.split()) for line in lines],
            json.loads(attached[0]) if attached else None,
            [sha256(image.tobytes()) for image in images if image],
            [number for number, page in enumerate(reader.pages, 1) if _is_marked(page)],
        )
    except Exception as error:  # pypdf raises many kinds for a damaged file
        raise UserError.at(str(path), f"cannot be read as a PDF ({error}).") from None


def _is_marked(page: Any) -> bool:
    return any(each.get_object().get("/Subtype") not in _NO_MARK for each in page.annotations or ())
