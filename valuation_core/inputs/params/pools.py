"""Tiers that are paid from one fund."""

from pydantic import Field

from valuation_core.files.fields import Amount, Params


class AssetPool(Params):
    """One fund, any of whose assets may pay the benefits of any of its tiers."""

    name: str = Field(min_length=1)
    """As it reads in a sentence, such as "the Trust Fund"."""
    tiers: tuple[str, ...] = Field(min_length=2)
    """Those that it pays."""
    market_value: Amount
    """Of the whole fund. Each tier's own is its share, and the shares must add up to this."""
