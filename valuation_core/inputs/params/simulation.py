"""Settings of the stochastic valuation."""

from typing import Literal, Self

from pydantic import Field, model_validator

from valuation_core.files.fields import Params, Rate, Ratio, Share
from valuation_core.inputs.params.assumptions import require_whole
from valuation_core.inputs.params.rates import Rates


class Variable(Params):
    """A rate that varies at random from year to year."""

    label: str
    """As printed."""
    drives: Literal["investment_return", "tuition_growth", "crediting_rate", "inflation"]
    """The assumption that it replaces. Several asset classes may drive the return."""
    index: str | None = None
    """For tuition growth, which tuition index."""
    weight: Share = 1
    """For an asset class, its share of the fund, restored each year."""
    mean: Rate | None = None
    """The arithmetic mean in ultimate years. Without it, the assumed rate is the median."""
    deviation: Rates
    """The standard deviation, by the same years as the assumption."""
    correlations: dict[str, float] = {}
    """With other variables; give each pair once. A pair left out is uncorrelated."""

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        if min(self.deviation.root.values()) < 0:
            raise ValueError("has a negative deviation. Give zero or more.")
        if (self.index is None) == (self.drives == "tuition_growth"):
            raise ValueError("needs an `index` if, and only if, it drives tuition_growth.")
        if self.weight != 1 and self.drives != "investment_return":
            raise ValueError("has a weight, which only an asset class takes. Remove it.")
        for name, correlation in self.correlations.items():
            if abs(correlation) > 1:
                raise ValueError(f"has a correlation of {correlation} with {name}. Give -1 to 1.")
        return self


class Simulation(Params):
    """The stochastic valuation."""

    seed: int = Field(ge=0)
    """Any whole number, such as 1. It fixes the draws, so that the results repeat."""
    paths: int = Field(10_000, ge=100, le=2_000_000)
    """The number of futures drawn."""
    sets_liability: bool = False
    """The liability is the median required fund, not the value on the assumed rates."""
    funding_levels: tuple[Ratio, ...] = (0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5)
    """Shares of the median at which to give the probability of sufficiency."""
    variables: dict[str, Variable] = Field(min_length=1)
    """What varies. Everything else stays as assumed."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        classes = [v for v in self.variables.values() if v.drives == "investment_return"]
        if classes:
            require_whole([v.weight for v in classes], "The asset classes' weights")
        others = [(v.drives, v.index) for v in self.variables.values() if v not in classes]
        if len(set(others)) < len(others):
            raise ValueError("has two variables that drive one assumption. Keep one of them.")
        for name, variable in self.variables.items():
            for other in variable.correlations:
                if other == name or other not in self.variables:
                    raise ValueError(f"{name} is correlated with {other}: name another variable.")
                if name in self.variables[other].correlations:
                    raise ValueError(f"{name} and {other} each give their correlation. Keep one.")
        self._require_possible_correlations()
        return self

    def correlation_matrix(self) -> list[list[float]]:
        pairs = self.variables.items()
        return [
            [float(a == b) + x.correlations.get(b, 0) + y.correlations.get(a, 0) for b, y in pairs]
            for a, x in pairs
        ]

    def _require_possible_correlations(self) -> None:
        if not any(variable.correlations for variable in self.variables.values()):
            return
        import numpy as np

        matrix = np.array(self.correlation_matrix())
        for size, name in enumerate(self.variables, start=1):
            if (smallest := np.linalg.eigvalsh(matrix[:size, :size])[0]) < -1e-10:
                raise ValueError(
                    "The correlations cannot all hold at once: the matrix is not positive "
                    f"semi-definite (eigenvalue {smallest:.3f}). Check those between {name} "
                    "and the variables above it."
                )
