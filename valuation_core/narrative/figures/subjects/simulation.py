"""The simulation: how likely the fund is to be enough."""

import numpy as np

from valuation_core.exhibits.catalog.simulation import (
    assets_in_view,
    may_be_depleted,
    share_of_futures,
)
from valuation_core.exhibits.words import number
from valuation_core.inputs.params.simulation import Simulation
from valuation_core.narrative.figures.naming import Amount, existing, fact, figure, money, share
from valuation_core.narrative.figures.subjects.position import close_call, year_before
from valuation_core.studies.simulation import Simulated
from valuation_core.studies.valuation import Valuation

_ABSENT = "the simulation", "valuation.yaml has no `simulation`"


def _settings(v: Valuation) -> Simulation:
    return existing(v.params.simulation, *_ABSENT)


def _simulated(v: Valuation) -> Simulated:
    return existing(v.simulation, *_ABSENT)


def _chance_by(v: Valuation, year: int) -> float:
    return float(_simulated(v).probability_depleted[year - v.year - 1])


@fact
def has_simulation(v: Valuation) -> bool:
    """The params call for a simulation."""
    return v.params.simulation is not None


@fact
def liability_is_median(v: Valuation) -> bool:
    """The liability is the median of the funds that the simulated futures require."""
    return v.equivalent_return is not None


@figure
def futures(v: Valuation) -> str:
    """The number of futures drawn."""
    return number(len(_simulated(v).required_fund))


@figure
def chance_enough(v: Valuation) -> str:
    """The share of futures in which the fund pays every benefit: "73%", "all" or "none"."""
    return share_of_futures(_simulated(v).probability_sufficient())


@fact
def may_run_out(v: Valuation) -> bool:
    """The fund runs out in at least one simulated future in twenty."""
    return may_be_depleted(_simulated(v))


@figure
def chance_of_depletion(v: Valuation) -> str:
    """The share of futures in which the fund runs out at some point."""
    return share_of_futures(_simulated(v).probability_depleted[-1])


@fact
def may_run_out_sooner(v: Valuation) -> bool:
    """The fund runs out before the projected year in at least one future in ten."""
    return _chance_by(v, year_before(v)) >= 0.1


@fact
def may_run_out_much_sooner(v: Valuation) -> bool:
    """One simulated future in ten runs out two or more years before the projected year."""
    return _chance_by(v, year_before(v) - 1) >= 0.1


@figure
def early_depletion_year(v: Valuation) -> int:
    """The fiscal year by which the fund has run out in one simulated future in ten."""
    years = np.flatnonzero(_simulated(v).probability_depleted >= 0.1).tolist()
    first = existing(next(iter(years), None), "an early depletion", "it is rarer than one in ten")
    return v.year + 1 + int(first)


@fact
def could_be_early(v: Valuation) -> bool:
    """A small loss, or one simulated future in ten, would empty the fund before its year."""
    return close_call(v) or may_run_out_sooner(v)


@figure
def chance_sooner(v: Valuation) -> str:
    """The share of futures in which the fund runs out before the projected year."""
    return share_of_futures(_chance_by(v, year_before(v)))


@fact
def depletion_is_spread(v: Valuation) -> bool:
    """The simulated year of depletion varies widely enough to be worth a table."""
    in_year = np.diff(_simulated(v).probability_depleted, prepend=0)
    return may_run_out(v) and int((in_year >= 0.005).sum()) > 3


@figure
def median_fund(v: Valuation) -> Amount:
    """The total assets that would be enough in half of the simulated futures."""
    return money(_simulated(v).median)


@figure
def standard_error(v: Valuation) -> Amount:
    """How far another set of draws would typically move the median."""
    return money(_simulated(v).standard_error)


@figure
def equivalent_return(v: Valuation) -> Amount:
    """The level return at which the assumed tuition would give the median liability."""
    level = existing(v.equivalent_return, "an equivalent return", "no median sets the liability")
    return share(level, 2)


@fact
def assets_in_range(v: Valuation) -> bool:
    """Today's assets lie within the range of the funds that the simulated futures require."""
    return assets_in_view(_simulated(v))


@fact
def levels_tell_apart(v: Valuation) -> bool:
    """Most of the `funding_levels` have a probability of sufficiency other than 0% or 100%."""
    simulated, levels = _simulated(v), _settings(v).funding_levels
    chances = [simulated.probability_sufficient(x * simulated.median) for x in levels]
    return 2 * sum(0.001 <= chance <= 0.999 for chance in chances) > len(chances)


@fact
def links_bad_years(v: Valuation) -> bool:
    """In the simulation, poor returns tend to come with steep rises in the principal tuition."""
    settings = _settings(v)
    variables, principal = list(settings.variables.values()), next(iter(v.plan.tuition_indexes))
    fund = [x.weight * x.deviation.ultimate * (x.drives == "investment_return") for x in variables]
    tuition = [float(x.index == principal) for x in variables]
    return bool(np.array(fund) @ np.array(settings.correlation_matrix()) @ np.array(tuition) < 0)


@fact
def assumes_volatility(v: Valuation) -> bool:
    """An input to the simulation is among the estimated ones."""
    return any("simulation" in each.label for each in v.params.estimated_inputs)
