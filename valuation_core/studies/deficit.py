"""What it would take to close a deficit."""

from dataclasses import dataclass, replace

import numpy as np

from valuation_core.errors import UserError
from valuation_core.model.fund import Fund
from valuation_core.model.result import Result


@dataclass(frozen=True)
class LevelAmount:
    """Paid at the start of each of the next `years` fiscal years."""

    years: int
    amount: float
    depletion_year: int | None
    """Given if the fund would run out even so, as when the money comes too slowly."""


def lump_sum(result: Result) -> float:
    """The deficit that is left after the contributions already provided for."""
    return max(-result.surplus_with_contributions, 0)


def level_amount(result: Result, years: int) -> LevelAmount | None:
    """The yearly amount that is worth the lump sum. None if there is no deficit."""
    if years < 1:
        raise UserError.at("level_amount", f"needs a period of 1 year or more, not {years}.")
    if not lump_sum(result):
        return None
    case, returns = result.case, result.fund.returns
    lasting = np.pad(returns, (0, max(years - len(returns), 0)), "edge")
    amount = lump_sum(result) / float(Fund(lasting, case.assumptions).net_discount[:years].sum())
    paid = dict.fromkeys(range(case.year + 1, case.year + 1 + years), amount)
    return LevelAmount(years, amount, replace(result, case=case.contributing(paid)).depletion_year)
