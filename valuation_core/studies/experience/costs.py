"""The bias load and expenses. Each year gives one figure, so the interval comes from the years."""

from dataclasses import replace
from math import isclose

from valuation_core.model.case import Case
from valuation_core.studies.experience.cells import Sums
from valuation_core.studies.experience.credibility import Observed, of_amounts
from valuation_core.studies.experience.dollars import loaded_payouts
from valuation_core.studies.experience.finding import Finding, Line, percent

_ONE_YEAR = "One year cannot tell a lasting difference from a passing one."
_LARGEST_LOAD = 0.5
# How near a total must come to a proposal's to be the same, since a proposal is rounded.
_SAME_TUITION, _SAME_EXPENSES = 0.0001, 0.001


def bias_load(years: dict[int, Sums], today: Case) -> Finding:
    found, wanted = _by_year("bias_load", "Tuition paid for each unit", years)
    whole = found.total.sums
    if not found.cells:
        return found.withheld("No year has both its tuition paid and every contract's use.")
    if len(found.cells) < 2:
        return found.withheld(_ONE_YEAR)
    if whole["a_load"] <= 0:
        return found.withheld("No benefit of this plan carries a bias load.")
    if _is_adopted(found.total, _SAME_TUITION):
        return found.in_force()
    shift = (wanted - whole["current"]) / whole["a_load"]
    if abs(shift) > _LARGEST_LOAD:
        return found.withheld("The gap is too wide for a load. Check the tuition and the units.")
    loads = {name: percent(load + shift) for name, load in loaded_payouts(today).items()}
    return replace(found, changes={"bias_load": loads})


def expenses(years: dict[int, Sums], today: Case) -> Finding:
    """The costs that follow the contracts are scaled alike. A budget is the plan's own."""
    found, wanted = _by_year("expenses", "Expenses", years)
    whole, assumed = found.total.sums, today.assumptions.expenses
    if not found.cells:
        return found.withheld("No year's asset statement gives its expenses.")
    if len(found.cells) < 2:
        return found.withheld(_ONE_YEAR)
    variable, wanted = whole["current"] - whole["budget"], max(wanted - whole["budget"], 0)
    if variable <= 0:
        if assumed.administrative:
            return found.withheld("Expenses are assumed from a budget, which the plan sets.")
        return replace(
            found, changes={"expenses": {"per_contract": round(wanted / whole["a_dollar"], 2)}}
        )
    if _is_adopted(found.total, _SAME_EXPENSES):
        return found.in_force()
    scale = wanted / variable
    costs = {name: getattr(assumed, name) for name in ("per_contract", "per_paying_contract")}
    changes = {name: round(cost * scale, 2) for name, cost in costs.items() if cost}
    load = {"tuition_load": percent(assumed.tuition_load * scale)} if assumed.tuition_load else {}
    return replace(found, changes={"expenses": changes | load})


def _is_adopted(total: Line, within: float) -> bool:
    """Whether today's assumption is what would be proposed, from itself or from last year's."""
    proposals = (total.observed.blended(total.sums[basis]) for basis in ("current", "unrevised"))
    return any(isclose(each, total.sums["current"], rel_tol=within) for each in proposals)


def _by_year(key: str, label: str, years: dict[int, Sums]) -> tuple[Finding, float]:
    """With the credible total."""
    cells = [
        Line(sums, Observed(sums["actual"], None, 0), years=year, pool=str(year))
        for year, sums in years.items()
        if sums
    ]
    whole = Sums.of(cell.sums for cell in cells)
    # Today's basis is the same in every year, which those then in force need not be.
    by = "current" if whole["current"] else "exposure"
    errors = [x.actual - whole["actual"] * x.sums[by] / whole[by] for x in cells]
    observed = of_amounts(whole["actual"], sum(error**2 for error in errors), len(cells))
    wanted = observed.blended(whole["current"])
    total = Line(whole, observed, pool="All", proposed_rate=wanted / (whole["exposure"] or 1))
    return Finding(key, label, (None, "fiscal_year"), total, cells, cells), wanted
