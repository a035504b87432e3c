"""Prints HTML as a tagged PDF, fetching nothing and ignoring no complaint."""

import datetime
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from typing import Any

from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from valuation_core.errors import Problem, Problems, UserError
from valuation_core.outputs.pdf import checks, internals
from valuation_core.outputs.pdf.appended import stand_in_for_pages
from valuation_core.outputs.pdf.sheets import Sheet
from valuation_core.outputs.tree import parse_html
from valuation_core.outputs.type import fonts
from valuation_core.progress import advanced, reached

_MOST_LAYOUTS = 4
_EPOCH = "SOURCE_DATE_EPOCH"


@dataclass(frozen=True)
class Printed:
    content: bytes
    pages: int
    warnings: list[Problem]


class _Fetcher(URLFetcher):  # type: ignore[misc]
    """Opens embedded data and the packaged fonts, and nothing else."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols=("data", "file"))
        self.refused: list[str] = []

    def fetch(self, url: str, headers: object = None) -> Any:
        if url.startswith("data:") or url in {face.path.as_uri() for face in fonts.FACES}:
            return super().fetch(url)
        self.refused.append(url)  # WeasyPrint says nothing of a refusal inside an SVG image
        raise PermissionError("refused")


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if not message.startswith(internals.EXPECTED_COMPLAINTS):
            self.messages.append(message)


def print_pdf(html: str, results: str, date: datetime.date) -> Printed:
    """The same arguments give the same bytes."""
    moment = datetime.datetime.combine(date, datetime.time(), datetime.UTC)
    fetcher, problems = _Fetcher(), Problems()
    attachment = Attachment(
        string=results,
        name="results.json",
        description="The valuation results, unrounded",
        relationship="Data",
        created=moment,
        modified=moment,
    )
    with _printing(moment) as (font_config, complaints):
        faces = CSS(
            string=fonts.font_faces(embedded=False), font_config=font_config, url_fetcher=fetcher
        )
        # The base makes relative addresses reach the fetcher, to be refused like any other.
        source = internals.Source(parse_html(html), base_url="file:///", url_fetcher=fetcher)
        put_in_pages = stand_in_for_pages(source.etree_element)

        def finish(document: Any, pdf: Any) -> None:
            internals.finish_tags(document, pdf)
            put_in_pages(pdf)
            internals.compress_quickly(pdf)
            internals.write_each_object_once(pdf)

        options = {"pdf_variant": "pdf/ua-1", "stylesheets": [faces]}
        _fit_slides(source, font_config, options)
        with internals.telling_pages(reached):
            document, sheets = _laid_out(source, font_config, options)
        advanced(2, 3)  # layout takes about twice as long as painting
        problems.found += checks.clipped_content(sheets)
        with internals.pages_listed_once():
            content = document.write_pdf(
                finisher=finish, attachments=[attachment], pdf_identifier=True, **options
            )
        problems.found += checks.fallback_fonts(
            internals.used_fonts(document), source.etree_element
        )
        problems.found += checks.refused_addresses(fetcher.refused, source.etree_element)
        problems.raise_any()
        for message in complaints:
            problems.add("templates/", f"cannot be printed as written: {message[:200]}")
        problems.raise_any()
        return Printed(content, len(sheets), list(checks.sparse_pages(sheets)))


def print_drawing(address: str, style: str) -> bytes:
    """A page that holds only this SVG, as the report draws it."""
    page = "@page { size: 7in 9in; margin: 0 } img { max-width: 6.5in; max-height: 8in }"
    image = f'<img style="font-size:11pt;{escape(style)}" src="{address}">'
    with _printing(datetime.datetime.fromtimestamp(0, datetime.UTC)) as (font_config, _):
        fetcher, rules = _Fetcher(), fonts.font_faces(embedded=False) + page
        styles = CSS(string=rules, font_config=font_config, url_fetcher=fetcher)
        source = HTML(string=image, base_url="file:///", url_fetcher=fetcher)
        return bytes(source.write_pdf(stylesheets=[styles], font_config=font_config))


def _fit_slides(source: HTML, font_config: FontConfiguration, options: dict[str, Any]) -> None:
    """Set each briefing page at the highest step at which it fits, found by halving."""
    slides = (each for each in source.etree_element.iter("section") if each.get("data-fill"))
    possible = {slide: range(int(slide.attrib["data-fill"]) + 1) for slide in slides}
    while True:
        for slide, steps in possible.items():
            slide.attrib.pop("data-fill", None)
            if step := steps[len(steps) // 2]:
                slide.set("data-fill", str(step))
        if all(len(steps) == 1 for steps in possible.values()):
            return
        crowded = checks.overfull(internals.survey(source.render(font_config, **options)))
        for slide, steps in possible.items():
            if middle := len(steps) // 2:
                possible[slide] = steps[:middle] if slide in crowded else steps[middle:]


def _laid_out(
    source: HTML, font_config: FontConfiguration, options: dict[str, Any]
) -> tuple[Any, list[Sheet]]:
    """When a page number's own width moves later pages, WeasyPrint leaves their numbers stale.

    The remedy is to state those numbers outright, and to lay out the pages again.
    """
    for _ in range(_MOST_LAYOUTS):
        document = source.render(font_config, **options)
        sheets = internals.survey(document)
        if not (wrong := checks.wrong_page_numbers(sheets)):
            return document, sheets
        for link, page in wrong.items():
            link.set("data-page", str(page))
    where = checks.source_of(source.etree_element, lambda element: element in wrong)
    raise UserError.at(where, "a page number will not settle. Reword the sentence that gives it.")


@contextmanager
def _printing(moment: datetime.datetime) -> Iterator[tuple[FontConfiguration, list[str]]]:
    logger, complaints = logging.getLogger("weasyprint"), _Complaints()
    font_config = FontConfiguration()
    logger.addHandler(complaints)
    # Without HarfBuzz's subsetter, fontTools stamps each font with this date.
    before = os.environ.get(_EPOCH)
    os.environ[_EPOCH] = str(max(int(moment.timestamp()), 0))
    try:
        yield font_config, complaints.messages
    finally:
        logger.removeHandler(complaints)
        internals.remove_temporary_fonts(font_config)
        if before is None:
            del os.environ[_EPOCH]
        else:
            os.environ[_EPOCH] = before
