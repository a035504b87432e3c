"""What the templates print besides the sections: the cover, letterhead and signatures."""

import datetime
from collections.abc import Iterator
from typing import Any

from valuation_core.errors import Problem
from valuation_core.exhibits.words import long_date
from valuation_core.inputs.records.issued import Standing
from valuation_core.inputs.settings import Settings
from valuation_core.outputs.html.images import Images

FINGERPRINT_DIGITS = 12
_LEAST_CONTRAST = 4.5


def document_title(settings: Settings) -> str:
    title = settings.valuation.report.title
    return f"{settings.plan.name}: {title} as of {long_date(settings.date)}"


def file_date(settings: Settings) -> datetime.date:
    """Files carry the report's date, never the clock's."""
    return settings.valuation.report.date or settings.date


def front_warnings(settings: Settings, standing: Standing) -> Iterator[Problem]:
    if standing.warning:
        yield Problem("", standing.warning)
    if _contrast_with_white(settings.plan.firm.color) < _LEAST_CONTRAST:
        where = settings.plan_document.locate("firm", "color")
        yield Problem(where, "firm.color is too pale for headings to be read. Choose a darker one.")


def _contrast_with_white(color: str) -> float:
    """The contrast ratio of WCAG 2.1."""
    channels = (channel / 255 for channel in bytes.fromhex(color[1:]))
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return float(1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05))


def front_matter(settings: Settings, standing: Standing, images: Images) -> dict[str, Any]:
    """The names that a template may use."""
    plan, report, draft = settings.plan, settings.valuation.report, standing.state != "issued"

    def image(name: str | None, place: str) -> str | None:
        return name and images.file(name, [settings.plan_folder], place)

    # Signatures are read for a draft too, so that a missing one is found before the day of issue.
    signatures = [
        image(signatory.signature, settings.locate("report", "signatories", n, "signature"))
        for n, signatory in enumerate(report.signatories)
    ]
    return {
        "plan": plan,
        "report": report,
        "firm": plan.firm,
        "logo": image(plan.firm.logo, settings.plan_document.locate("firm", "logo")),
        "letterhead": image(
            plan.firm.letterhead, settings.plan_document.locate("firm", "letterhead")
        ),
        "signatures": [None if draft else signature for signature in signatures],
        "document_title": document_title(settings),
        "valuation_date": long_date(settings.date),
        "letter_date": report.date and long_date(report.date),
        "created": file_date(settings).isoformat(),
        "draft": draft,
        "state": standing.label,
        "fingerprint": standing.fingerprint[:FINGERPRINT_DIGITS],
        "params_folder": settings.workspace.shown(settings.plan_folder),
    }
