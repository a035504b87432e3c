"""The stochastic valuation: the same projection, priced on many correlated lognormal paths."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from valuation_core.arrays import Floats, Integers
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.rates import Rates
from valuation_core.inputs.params.simulation import Simulation, Variable
from valuation_core.model.case import Case
from valuation_core.model.cash_flows import Stream, cash_flows
from valuation_core.model.economy import Economy, assumed_economy
from valuation_core.model.fund import Fund
from valuation_core.model.projection import project
from valuation_core.model.result import HALF_A_CENT, Result

# Each stream of draws is seeded apart, so its size is part of what a seed means.
_STREAM = 1000
# Paths are priced a block at a time, so that the arrays stay in the processor's cache.
_BLOCK = 8 * _STREAM
_MOST_KEPT = 30_000_000
"""Draws that are kept for the next case, rather than made again: 240 MB."""
_LONG_PATHS = 25_000
_log = logging.getLogger(__name__)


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
        return float(np.mean(self.sufficient_fund <= fund + HALF_A_CENT))

    @cached_property
    def probability_depleted(self) -> Floats:
        """That the fund has closed some year below zero, by each fiscal year."""
        depleted = np.logical_or.accumulate(self.closing_assets < -HALF_A_CENT, axis=1)
        return np.asarray(depleted.mean(axis=0))


class Simulator:
    """Every case meets the same draws, so that a difference between two is not sampling noise."""

    def __init__(self, settings: Simulation, assumed: Assumptions) -> None:
        self.settings = settings
        self.assumed = assumed
        self._kept: list[Floats] = []
        self._runs = count(1)

    def variant(self, settings: Simulation, assumed: Assumptions) -> "Simulator":
        return Simulator(settings, assumed)

    def simulate(self, result: Result) -> Simulated:
        required, sufficient, closing = [], [], []
        opening, installments = result.case.opening_assets, result.pv_contract_payments
        for fund, streams in self._futures(result.case):
            solvent = fund.solvent_fund(streams)
            required.append(solvent[..., 0])
            if solvent[..., 1:].min() < 0:
                solvent = fund.solvent_fund(streams, may_borrow=False)
            sufficient.append(solvent[..., 0])
            closing.append(fund.roll_forward(opening, [*streams, *result.outside])[..., 1:])
        losses = float(result.fund.present_values([result.adjustments]).sum())
        return Simulated(
            np.concatenate(required) + installments,
            np.concatenate(closing),
            result.fiscal_years,
            opening + installments + result.pv_contributions + losses,
            np.concatenate(sufficient) + installments,
        )

    def median_solvent_fund(self, case: Case) -> float:
        """The assets that, with future contract payments, are enough on half the paths."""
        needs = [fund.solvent_fund(streams)[..., 0] for fund, streams in self._futures(case)]
        return float(np.median(np.concatenate(needs)))

    def _futures(self, case: Case) -> Iterator[tuple[Fund, list[Stream]]]:
        expected = project(case)
        if self.settings.paths >= _LONG_PATHS:
            _log.info(f"Simulating {self.settings.paths:,} paths (run {next(self._runs)})")
        assumed = assumed_economy(case, expected.years)
        variables = list(self.settings.variables.values())
        moments = np.array([self.log_moments(case, v, expected.years) for v in variables])
        for normals in self._normals(expected.years):
            rates = moments[:, 1, :, None] * normals
            rates += moments[:, 0, :, None]
            np.expm1(rates, out=rates)
            economy = _economy(assumed, variables, np.swapaxes(rates, 1, 2))
            returns = np.broadcast_to(economy.investment_return, normals.shape[:0:-1])
            yield Fund(returns, case.assumptions), cash_flows(case, expected, economy)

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

    def _normals(self, years: int) -> Iterator[Floats]:
        """Blocks of correlated standard normals, by variable, year and path."""
        if self._kept and self._kept[0].shape[1] >= years:
            yield from (block[:, :years] for block in self._kept)
            return
        settings, blocks = self.settings, []
        values, vectors = np.linalg.eigh(settings.correlation_matrix())
        # The symmetric square root is unique, and exists for a singular matrix too.
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        keep = settings.paths * years * len(root) <= _MOST_KEPT
        for first in range(0, settings.paths, _BLOCK):
            block = np.empty((len(root), years, min(_BLOCK, settings.paths - first)))
            for start in range(0, block.shape[2], _STREAM):
                # Years come first in each stream, so a longer projection only adds draws.
                stream = np.swapaxes(block[..., start : start + _STREAM], 0, 1)
                random = np.random.default_rng([settings.seed, first + start])
                np.matmul(root, random.standard_normal(stream.shape), out=stream)
            if keep:
                blocks.append(block)
            yield block
        self._kept = blocks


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
