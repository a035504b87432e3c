"""The stochastic valuation: the same projection, priced on many correlated lognormal paths."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.brief import brief
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.rates import Rates
from valuation_core.inputs.params.simulation import Simulation, Variable
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import Stream, cash_flows
from valuation_core.model.economy import Economy, assumed_economy
from valuation_core.model.fund import Fund
from valuation_core.model.projection.project import project
from valuation_core.model.result import HALF_A_CENT, Result, value
from valuation_core.studies.paths import Draws

T = TypeVar("T")

_MANY_PATHS = 25_000
"""From here on, a run is announced, and later cases are guided by the first."""
YEARS_AHEAD = 100
"""By then, every select rate has run out."""
_log = logging.getLogger(__name__)


@brief("median")
@dataclass(frozen=True, eq=False)
class Simulated:
    """What each path needs, and what the actual assets do along it."""

    required_fund: Floats
    """By path, on the footing of the liability: contract payments count toward it."""
    closing_assets: Floats
    """By path and fiscal year."""
    fiscal_years: Integers
    total_assets: float
    """The money in hand, with the value of contract payments, contributions and stated losses."""
    sufficient_fund: Floats
    """The required fund, or more where that would have to borrow against later receipts."""

    @cached_property
    def median(self) -> float:
        return float(np.median(self.required_fund))

    @property
    def standard_error(self) -> float:
        """Of the median, from the order statistics that bound its 95% interval."""
        reach = 1.96 * 0.5 / np.sqrt(len(self.required_fund))
        low, high = np.quantile(self.required_fund, [0.5 - reach, 0.5 + reach])
        return float((high - low) / (2 * 1.96))

    def probability_sufficient(self, fund: float | None = None) -> float:
        """That the actual fund is never depleted, or the given one with no outside money."""
        if fund is None:
            return float(np.mean(self.closing_assets.min(axis=1) >= -HALF_A_CENT))
        return float(np.mean(self.sufficient_fund <= fund))

    @cached_property
    def probability_depleted(self) -> Floats:
        """That the fund has closed some year below zero, by each fiscal year."""
        depleted = np.logical_or.accumulate(self.closing_assets < -HALF_A_CENT, axis=1)
        return np.asarray(depleted.mean(axis=0))


@dataclass(frozen=True, eq=False)
class _Run:
    """One case on every path. The funds are assets alone, without contract payments."""

    case: Case
    solvent: Floats
    sufficient: Floats
    closing: Floats


class Simulator:
    """Every case meets the same draws, so that a difference between two is not sampling noise."""

    def __init__(self, settings: Simulation, assumed: Assumptions) -> None:
        self.settings = settings
        self.assumed = assumed
        """The assumptions beside which the means were stated."""
        self._draws = Draws(settings)
        self._first: _Run | None = None

    def variant(self, settings: Simulation, assumed: Assumptions) -> "Simulator":
        """Another year's simulator, which shares the draws where they are the same."""
        other = Simulator(settings, assumed)
        if other._draws.key == self._draws.key:
            other._draws = self._draws
        return other

    def simulate(self, result: Result) -> Simulated:
        run, installments = self._run(result.case), result.pv_contract_payments
        losses = float(result.fund.present_values([result.adjustments]).sum())
        return Simulated(
            run.solvent + installments,
            run.closing,
            result.fiscal_years,
            result.case.opening_assets + installments + result.pv_contributions + losses,
            run.sufficient + installments,
        )

    def median_solvent_fund(self, case: Case) -> float:
        """The assets that, with future contract payments, are enough on half the paths."""
        draws, price = self._draws, partial(self._solvent_funds, case)
        if draws.guide is None:
            draws.guide = self._run(case).solvent
            return float(np.median(draws.guide))
        if self.settings.paths >= _MANY_PATHS and draws.are_kept(project(case).years):
            return draws.median(price)
        return float(np.median(price()))

    def compound_return(self, case: Case) -> float:
        """The whole fund's in ultimate years, taking its mix of classes to be lognormal too."""
        variables = self.settings.variables.values()
        center, spread = self._moments(case, YEARS_AHEAD)[..., -1].T
        weights = [x.weight * (x.drives == "investment_return") for x in variables]
        means = weights * np.exp(center + spread**2 / 2)
        covariance = np.expm1(np.outer(spread, spread) * self.settings.correlation_matrix())
        return float(means.sum() / np.sqrt(1 + means @ covariance @ means / means.sum() ** 2) - 1)

    def _run(self, case: Case) -> _Run:
        """The first is kept, since it is as a rule the valuation, which is asked for twice."""
        if self._first and self._first.case is case:
            return self._first
        outside = value(case).outside

        def funds(fund: Fund, streams: list[Stream]) -> tuple[Floats, Floats, Floats]:
            solvent = sufficient = fund.solvent_fund(streams)
            if solvent[..., 1:].min() < 0:
                sufficient = fund.solvent_fund(streams, may_borrow=False)
            closing = fund.roll_forward(case.opening_assets, [*streams, *outside])
            return solvent[..., 0].copy(), sufficient[..., 0].copy(), closing[..., 1:]

        run = _Run(case, *map(np.concatenate, zip(*self._in_futures(funds, case), strict=True)))
        self._first = self._first or run
        return run

    def _solvent_funds(self, case: Case, paths: Integers | None = None) -> Floats:
        def needed(fund: Fund, streams: list[Stream]) -> Floats:
            return fund.solvent_fund(streams)[..., 0].copy()

        return np.concatenate(list(self._in_futures(needed, case, paths)))

    def _in_futures(
        self, work: Callable[[Fund, list[Stream]], T], case: Case, paths: Integers | None = None
    ) -> Iterator[T]:
        """The work's result for the fund and the cash flows of each block of paths."""
        expected = project(case)
        if paths is None and self.settings.paths >= _MANY_PATHS:
            _log.info(f"Simulating {self.settings.paths:,} paths")
        assumed = assumed_economy(case, expected.years)
        variables = list(self.settings.variables.values())
        moments = self._moments(case, expected.years)

        def priced(normals: Floats) -> T:
            rates = moments[:, 1, :, None] * normals
            rates += moments[:, 0, :, None]
            np.expm1(rates, out=rates)
            economy = _economy(assumed, variables, np.swapaxes(rates, 1, 2))
            returns = np.broadcast_to(economy.investment_return, normals.shape[:0:-1])
            return work(Fund(returns, case.assumptions), cash_flows(case, expected, economy))

        return self._draws.by_block(priced, expected.years, paths)

    def _moments(self, case: Case, years: int) -> Floats:
        variables = self.settings.variables.values()
        return np.array([self.log_moments(case, variable, years) for variable in variables])

    def log_moments(self, case: Case, variable: Variable, years: int) -> tuple[Floats, Floats]:
        """Mean and deviation of log(1 + rate), matched to the rate's own mean and deviation.

        A stated mean keeps its distance from the assumed rate, so it moves with a scenario.
        """
        first = case.calendar.first_increase_year if variable.index else case.year + 1
        rate = np.array(_driven(case.assumptions, variable).over(first, years))
        deviation = np.array(variable.deviation.over(first, years))
        if variable.mean is None:
            spread = (deviation / (1 + rate)) ** 2
            return np.log1p(rate), np.sqrt(np.log((1 + np.sqrt(1 + 4 * spread)) / 2))
        mean = rate + variable.mean - _driven(self.assumed, variable).ultimate
        variance = np.log1p((deviation / (1 + mean)) ** 2)
        return np.log1p(mean) - variance / 2, np.sqrt(variance)


def _driven(assumptions: Assumptions, variable: Variable) -> Rates:
    if variable.index:
        return assumptions.tuition_growth[variable.index]
    rates: Rates = getattr(assumptions, variable.drives)
    return rates


def _economy(assumed: Economy, variables: list[Variable], rates: Floats) -> Economy:
    growth = dict(assumed.tuition_growth)
    drawn: dict[str, Floats] = {}
    for variable, paths in zip(variables, rates, strict=True):
        if variable.index:
            growth[variable.index] = paths
        elif variable.drives == "investment_return":
            drawn[variable.drives] = drawn.get(variable.drives, 0) + variable.weight * paths
        else:
            drawn[variable.drives] = paths
    return replace(assumed, tuition_growth=growth, **drawn)
