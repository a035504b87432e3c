"""Doubts about the fund: its smoothing, its simulated return and the money promised to it."""

from collections.abc import Iterator

from valuation_core.model.result import value
from valuation_core.studies.base_case import smoothed_assets
from valuation_core.studies.doubts.doubt import Doubt, Kind, Size
from valuation_core.studies.doubts.evidence import Evidence
from valuation_core.studies.simulation import Simulator

_NOTICEABLE_RETURN = 0.0005


def assets(evidence: Evidence) -> Iterator[Doubt]:
    for doubt in (_smoothing, _classes_without_means, _late_contributions):
        yield from doubt(evidence)


def _smoothing(evidence: Evidence) -> Iterator[Doubt]:
    x = smoothed_assets(evidence.settings)
    if x is None or not x.disagreement:
        return
    text = (
        f"Last year’s smoothed value, ${x.opening_value:,.0f}, disagrees by "
        f"${abs(x.disagreement):,.0f} with the ${x.opening_value + x.disagreement:,.0f} that its "
        "market value and the earlier gains give, and it was not at a limit. "
        "This year’s smoothed value follows the gains."
    )
    mend = (
        "Check `opening_value`, and that `bases` holds each year's whole gain, not the part left. "
        "If the method expects its return on market value, add `expected_on: market_value`."
    )
    where = evidence.settings.locate("assets", "smoothing")
    yield Doubt("smoothing", Kind.FINDING, where, text, mend)


def _classes_without_means(evidence: Evidence) -> Iterator[Doubt]:
    """A rebalanced mix compounds faster than the classes in it."""
    settings, case, result = evidence.settings.valuation.simulation, evidence.case, evidence.result
    variables = settings.variables.values() if settings else ()
    classes = [x for x in variables if x.drives == "investment_return"]
    if not settings or len(classes) < 2 or all(x.mean is not None for x in classes):
        return
    implied = Simulator(settings, case.assumptions).compound_return(case)
    assumed = case.assumptions.investment_return.ultimate
    if abs(implied - assumed) < _NOTICEABLE_RETURN:
        return
    text = (
        f"In the simulation, each asset class with no mean takes the assumed {assumed * 100:g}% as "
        f"its own median return. The whole fund then earns about {implied:.2%} a year, compounded."
    )
    mend = "Give each class its `mean`, or describe the whole fund as one variable."
    size = None
    if result and settings.sets_liability:
        size = Size(
            "If the fund earned the assumed return", value(case).liability - result.liability
        )
    where = evidence.settings.locate("simulation", "variables")
    yield Doubt("classes_without_means", Kind.DEFAULT, where, text, mend, size)


def _late_contributions(evidence: Evidence) -> Iterator[Doubt]:
    if evidence.result is None:
        return
    params, final = evidence.settings.valuation, evidence.result.fiscal_years[-1]
    given: dict[tuple[str, ...], dict[int, float]] = {
        ("assets", "scheduled_contributions"): params.assets.scheduled_contributions,
        **{("scenarios", k, "contributions"): x.contributions for k, x in params.scenarios.items()},
    }
    for keys, amounts in given.items():
        if late := sum(amount for year, amount in amounts.items() if year > final):
            text = (
                f"{'.'.join(keys)}: ${late:,.0f} comes after the last payment, in fiscal {final}, "
                "and is not counted."
            )
            yield Doubt("late_contributions", Kind.NO_EFFECT, evidence.settings.locate(*keys), text)
