"""Actuarial valuation of prepaid college tuition plans.

These names are the public API. They are imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from valuation_core import exhibits
    from valuation_core.api.content import figure, page_break, pdf_pages, table
    from valuation_core.api.loading import load
    from valuation_core.api.valuation import Valuation
    from valuation_core.errors import UserError
    from valuation_core.exhibits.words import (
        academic_year,
        counted,
        dollars,
        either,
        gain_or_loss,
        listed,
        long_date,
        millions,
        moved,
        number,
        only_if,
        percent,
        rate,
        surplus_or_deficit,
    )

__all__ = [
    "UserError",
    "Valuation",
    "academic_year",
    "counted",
    "dollars",
    "either",
    "exhibits",
    "figure",
    "gain_or_loss",
    "listed",
    "load",
    "long_date",
    "millions",
    "moved",
    "number",
    "only_if",
    "page_break",
    "pdf_pages",
    "percent",
    "rate",
    "surplus_or_deficit",
    "table",
]
_HOMES = {"UserError": "errors", "Valuation": "api.valuation", "load": "api.loading"}
_HOMES |= dict.fromkeys(("figure", "page_break", "pdf_pages", "table"), "api.content")


def __getattr__(name: str) -> Any:
    if name == "exhibits":
        return import_module(f"{__name__}.exhibits")
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'exhibits.words')}"), name)
