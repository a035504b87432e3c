"""How a report presents itself: who prepared it, for whom, and from which sections."""

import re
from typing import Annotated

from pydantic import Field

from valuation_core.files.fields import Date, Params

SectionName = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]*$")]


class Firm(Params):
    """The firm that prepares the report. Image paths start from the plan's folder."""

    name: str | None = None
    """Printed on the cover, the letter and each page's foot."""
    address: tuple[str, ...] = ()
    """Lines for the head of the letter."""
    color: str = Field("#17456b", pattern=r"^#[0-9a-fA-F]{6}$")
    """The accent color, in quotes, such as "#17456b"."""
    logo: str | None = None
    """A PNG, JPEG or SVG image for the cover."""
    letterhead: str | None = None
    """An image that replaces the name and address at the head of the letter."""


class Signatory(Params):
    """An actuary who signs the letter."""

    name: str = Field(min_length=1)
    """As signed, with designations."""
    title: str | None = None
    """Position, printed under the name."""
    signature: str | None = None
    """An image in the plan's folder, printed only once the report is issued."""


class Report(Params):
    """One year's report."""

    title: str = "Actuarial Valuation Report"
    """The title on the cover."""
    sections: tuple[SectionName, ...] = Field(min_length=1)
    """The notebooks that make up the report, in order."""
    briefing: tuple[SectionName, ...] = ("briefing",)
    """The notebooks that make up the board briefing."""
    date: Date | None = None
    """The date of the letter. Needed to issue the report."""
    signatories: tuple[Signatory, ...] = ()
    """Who signs the letter. Needed to issue the report."""
    notice: str | None = None
    """A statement for the cover, such as that the data are synthetic."""


def current_name(name: str) -> str:
    """Today's name for a section or one of its exhibits: `experience` has become `outlooks`."""
    return re.sub(r"^experience(?=$|-)", "outlooks", name)
