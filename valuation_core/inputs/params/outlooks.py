"""The `outlooks` block of valuation.yaml."""

from valuation_core.files.fields import Amount, Params, Year
from valuation_core.inputs.params.rates import Rates


class OutlookParams(Params):
    """A future that differs from the assumptions, which the actuary goes on using."""

    label: str
    """A few words, as printed."""
    investment_return: Rates | None = None
    """Actual returns by fiscal year; as assumed if left out."""
    tuition_growth: dict[str, Rates] = {}
    """Actual increases by tuition index; as assumed if left out."""
    outside_contributions: dict[Year, Amount] = {}
    """Paid in at the start of each fiscal year given."""
