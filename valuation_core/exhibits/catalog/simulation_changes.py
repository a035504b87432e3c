"""How one year's simulation differs from another's, in words."""

from valuation_core.exhibits.catalog.descriptions import rates_in_words
from valuation_core.exhibits.words import rate
from valuation_core.inputs.params.simulation import Simulation


def simulation_differences(
    before: Simulation | None, after: Simulation | None, year: int
) -> tuple[str, str]:
    """What was, and what is. None stands for a liability that no simulation sets."""
    if before is None or after is None:
        median, assumed = "The liability is the simulated median", "It rests on the assumed rates"
        return (median, assumed) if before else ("The liability rests on the assumed rates", median)
    old, new = _facts(before, year), _facts(after, year)
    changed = [key for key in old | new if old.get(key) != new.get(key)]
    was, now = ("; ".join(x[key] for key in changed if key in x) or "None" for x in (old, new))
    return was, now


def _facts(simulation: Simulation, year: int) -> dict[object, str]:
    facts: dict[object, str] = {
        "paths": f"{simulation.paths:,} paths",
        "seed": f"Random seed {simulation.seed}",
    }
    variables, matrix = list(simulation.variables.items()), simulation.correlation_matrix()
    for n, (name, x) in enumerate(variables):
        mean = "centered on the assumed rate" if x.mean is None else f"mean {rate(x.mean)}"
        facts[name, "mean"] = f"{x.label}: {mean}"
        deviation = rates_in_words(x.deviation.since(year + 1))
        facts[name, "deviation"] = f"{x.label}: standard deviation {deviation}"
        if x.weight != 1:
            facts[name, "weight"] = f"{x.label}: {rate(x.weight)} of the fund"
        for (other, y), correlation in zip(variables[:n], matrix[n], strict=False):
            if correlation:
                pair = " and ".join(sorted((x.label, y.label)))
                facts[frozenset((name, other))] = f"{pair}: correlation {correlation:g}"
    return facts
