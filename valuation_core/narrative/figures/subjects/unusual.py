"""What stands out in this plan. The standard wording is silent wherever nothing does."""

from valuation_core.exhibits.catalog.projections import funded_ratios
from valuation_core.exhibits.words import listed, millions
from valuation_core.model.result import HALF_A_DOLLAR
from valuation_core.narrative.figures.naming import Amount, claim, fact, figure, money, share
from valuation_core.narrative.figures.subjects.gain_loss import analysis
from valuation_core.studies.valuation import Valuation

_FAR = 0.25
"""Two amounts are far apart if one is this much above the other."""
_SLIGHT = 1e-3
"""A difference below this share of the liability draws no comment."""
_Pairs = dict[str, tuple[float, float]]


def _far_apart(v: Valuation, pairs: _Pairs) -> _Pairs:
    return {
        label: (a, b)
        for label, (a, b) in pairs.items()
        if abs(a - b) > max(_FAR * min(a, b), _SLIGHT * v.liability)
    }


def _against(pairs: _Pairs) -> str:
    amounts = ((label.lower(), millions(a), millions(b)) for label, (a, b) in pairs.items())
    return listed(f"{label} ({a} against {b})" for label, a, b in amounts)


def _this_year(v: Valuation) -> _Pairs:
    """A payment that was not projected at all, as on new sales, tests no assumption."""
    return _far_apart(v, {label: pair for label, pair in analysis(v).payments.items() if pair[1]})


def _next_year(v: Valuation) -> _Pairs:
    """Only the kinds that the asset statement gives, since silence there is not a zero."""
    statement, result = v.params.assets, v.result
    pairs = {}
    if statement.flow("tuition"):
        paid = -statement.flow("tuition") - statement.flow("refunds")
        pairs["Benefits"] = float(result.paid("tuition", "refunds")[0]), paid
    if statement.flow("expenses"):
        pairs["Expenses"] = float(result.paid("expenses")[0]), -statement.flow("expenses")
    return _far_apart(v, pairs)


@fact
def payments_surprised(v: Valuation) -> bool:
    """Some kind of payment in the year was far from what last year's valuation projected."""
    return bool(_this_year(v))


@figure
def surprising_payments(v: Valuation) -> str:
    """Each kind of payment that was far from the projection, with both amounts."""
    claim(payments_surprised(v), "payments far from those expected", "none now is")
    return _against(_this_year(v))


@fact
def payments_jump(v: Valuation) -> bool:
    """Next year's projected benefits or expenses are far from this year's actual ones."""
    return bool(_next_year(v))


@figure
def jumping_payments(v: Valuation) -> str:
    """Each kind of payment that is projected to be far from this year's, with both amounts."""
    claim(payments_jump(v), "payments far from this year's", "none now is")
    return _against(_next_year(v))


@fact
def pays_out(v: Valuation) -> bool:
    """Next year's benefits and expenses exceed its contract payments."""
    return v.net_cash_flow <= -HALF_A_DOLLAR


@fact
def takes_in(v: Valuation) -> bool:
    """Next year's contract payments exceed its benefits and expenses."""
    return v.net_cash_flow >= HALF_A_DOLLAR


@figure
def net_outflow(v: Valuation) -> Amount:
    """Next year's benefits and expenses, less its contract payments."""
    claim(pays_out(v), "a net outflow", "the plan now expects none")
    return money(-v.net_cash_flow)


@figure
def net_inflow(v: Valuation) -> Amount:
    """Next year's contract payments, less its benefits and expenses."""
    claim(takes_in(v), "a net inflow", "the plan now expects none")
    return money(v.net_cash_flow)


@fact
def heavy_outflow(v: Valuation) -> bool:
    """Next year's net outflow is more than a tenth of invested assets, of which there are some."""
    return 0 < v.assets < -10 * v.net_cash_flow


@figure
def outflow_share(v: Valuation) -> Amount:
    """Next year's net outflow, as a share of invested assets."""
    claim(v.assets > 0, "a share of invested assets", "there are none")
    return share(net_outflow(v).value / v.assets, 0)


@fact
def much_is_unpaid(v: Valuation) -> bool:
    """Installments still to be paid are more than a quarter of total assets."""
    return v.assets >= 0 and v.pv_contract_payments > v.total_assets / 4


@figure
def unpaid_share(v: Valuation) -> Amount:
    """The present value of future contract payments, as a share of total assets."""
    claim(v.total_assets > 0, "a share of total assets", "there are none")
    return share(v.pv_contract_payments / v.total_assets, 0)


@fact
def assumes_all_pay(v: Valuation) -> bool:
    """Installments are over 1% of the liability, and no purchaser is assumed to stop paying."""
    lapses = v.assumptions.forfeiture_rate or any(
        map(any, v.assumptions.cancellation_rates.values())
    )
    return v.pv_contract_payments > v.liability / 100 and not lapses


def _years_below_target(v: Valuation) -> list[int]:
    if not (v.policy and v.policy.target_met):
        return []
    ratios = enumerate(funded_ratios(v, v.expected_outlook), start=v.year)
    return [year for year, ratio in ratios if year > v.year and ratio < v.policy.policy.target]


@fact
def dips_below_target(v: Valuation) -> bool:
    """The plan meets its target today, but is projected to fall below it with no new sales."""
    return bool(_years_below_target(v))


@figure
def dip_year(v: Valuation) -> int:
    """The first year in which a plan that meets its target is projected to be below it."""
    claim(dips_below_target(v), "a fall below the target", "none is projected")
    return _years_below_target(v)[0]
