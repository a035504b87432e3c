"""What the templates print besides the sections: the cover, letterhead and signatures."""

from typing import Any

from valuation_core.exhibits.prose import long_date
from valuation_core.inputs.issued import Standing
from valuation_core.inputs.settings import Settings
from valuation_core.publish.images import Images

FINGERPRINT_DIGITS = 12


def document_title(settings: Settings) -> str:
    title = settings.valuation.report.title
    return f"{settings.plan.name}: {title} as of {long_date(settings.date)}"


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
        "created": (report.date or settings.date).isoformat(),
        "draft": draft,
        "state": standing.label,
        "fingerprint": standing.fingerprint[:FINGERPRINT_DIGITS],
        "params_folder": settings.workspace.shown(settings.plan_folder),
    }
