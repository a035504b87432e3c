"""An audit's analyses."""

from functools import cached_property
from statistics import fmean, geometric_mean
from typing import Any

import numpy as np

from valuation_core.brief import brief
from valuation_core.inputs.data.schools import Schools
from valuation_core.inputs.params.audit import AuditParams, Reported
from valuation_core.inputs.params.pricing import AGES, ExpenseMethod
from valuation_core.inputs.params.scenarios import Shift
from valuation_core.model.case import Case
from valuation_core.model.economy import accumulation
from valuation_core.model.result import Result, value
from valuation_core.studies.audit.bias import Averages
from valuation_core.studies.audit.capital_markets import Horizon, normalized_return
from valuation_core.studies.audit.comparison import JUDGED, SideBySide
from valuation_core.studies.audit.runoff import scaled_to
from valuation_core.studies.audit.tuition_review import TuitionReview, tuition_reviews
from valuation_core.studies.pricing.lump_sum import Price
from valuation_core.studies.pricing.study import Pricing
from valuation_core.studies.risk.measures import at_level_return
from valuation_core.studies.risk.scenarios import shifted

NO_EXPENSES, CURRENT_METHOD = "No expenses", "Current method"


class SelectPath:
    """Rates by years since purchase, over the years until a newborn enters college."""

    def __init__(self, rates: tuple[float, ...]) -> None:
        self.rates = [rates[min(k, len(rates) - 1)] for k in range(len(AGES))]
        self.cumulative: list[float] = (accumulation(np.array(self.rates))[1:] - 1).tolist()
        self.arithmetic = fmean(self.rates)
        self.geometric = geometric_mean(1 + rate for rate in self.rates) - 1


@brief()
class Audit:
    """What `Valuation.audit` holds. An analysis that lacks its inputs is empty."""

    def __init__(
        self,
        params: AuditParams,
        case: Case,
        result: Result | None,
        pricing: Pricing | None,
        schools: dict[str, Schools],
        tuition_history: dict[str, dict[int, float]],
    ) -> None:
        """`result` is our own valuation, if there is a census to value."""
        self.params, self.case, self.pricing, self.schools = params, case, pricing, schools
        self._result, self._history = result, tuition_history

    @cached_property
    def comparison(self) -> SideBySide:
        params = self.params
        reviewing = params.reviewing or Reported.model_construct(
            **{name: getattr(self._result, name) for name in Reported.model_fields}
        )
        return SideBySide(params.retained, reviewing, params.tolerance)

    @cached_property
    def horizons(self) -> list[Horizon]:
        if not (markets := self.params.capital_markets):
            return []
        assumed, first = self.case.assumptions.investment_return, self.case.year + 1
        return [Horizon.of(markets, assumed.over(first, years)) for years in markets.horizons]

    @property
    def mean_return(self) -> float | None:
        """The consultants' average for one year, at the common rate of inflation."""
        if not (markets := self.params.capital_markets):
            return None
        return fmean(normalized_return(x, markets.inflation) for x in markets.consultants.values())

    @cached_property
    def projected(self) -> Result | None:
        """The fund on the assumed rates: from the census, or else from the pattern of payments."""
        if runoff := self.params.runoff:
            return value(scaled_to(self.params.retained, runoff, self.case))
        return value(self.case) if self._result else None

    @property
    def other_return(self) -> float:
        """As given; else the median outlook; else a point below the long-term assumption."""
        if self.params.other_return is not None:
            return self.params.other_return
        if self.horizons:
            return round(self.horizons[0].average.median, 3)
        return self.case.assumptions.investment_return.ultimate - 0.01

    @cached_property
    def at_other_return(self) -> Result | None:
        return self.projected and at_level_return(self.projected.case, self.other_return)

    @cached_property
    def point_lower(self) -> Result | None:
        """With a percentage point less of return in every year."""
        lower = Shift(investment_return=-0.01)
        return self.projected and value(shifted(self.projected.case, lower))

    @cached_property
    def tuition_reviews(self) -> dict[str, TuitionReview]:
        """By tuition index."""
        return tuition_reviews(self.params, self.case, self._history)

    @cached_property
    def averages(self) -> dict[str, Averages]:
        """By payout, for those with a table of schools."""
        share = self.params.share_at_listed_schools
        return {name: Averages.of(x, share) for name, x in self.schools.items()}

    @property
    def biases(self) -> dict[str, Averages]:
        """Those of the averages for which participants were counted."""
        return {name: x for name, x in self.averages.items() if x.bias is not None}

    @cached_property
    def select_paths(self) -> dict[str, SelectPath]:
        """By tuition index, and under `investment_return`."""
        if not (select := self.params.select_rates):
            return {}
        paths = {**select.tuition_growth, "investment_return": select.investment_return}
        return {name: SelectPath(rates) for name, rates in paths.items() if rates}

    @cached_property
    def select_prices(self) -> dict[str, Price]:
        """By age, with the illustrative select rates as the implicit margin."""
        select = self.params.select_rates
        return self._repriced(tuple(AGES), implicit_margin=select) if select else {}

    @property
    def select_changes(self) -> dict[str, float]:
        """By age, what those rates would add to the price, as a share of today's."""
        now = self.pricing.example if self.pricing else {}
        return {age: x.total / now[age].total - 1 for age, x in self.select_prices.items()}

    @cached_property
    def expense_prices(self) -> dict[str, dict[str, Price]]:
        """By method and age: with no expenses, as the plan prices now, and each alternative."""
        if not (pricing := self.pricing):
            return {}
        methods = {NO_EXPENSES: ExpenseMethod(), CURRENT_METHOD: pricing.params.expenses}
        return {
            name: self._repriced(self.params.ages, expenses=method)
            for name, method in (methods | self.params.expense_methods).items()
        }

    def expense_share(self, age: str, method: str = CURRENT_METHOD) -> float:
        """What a method adds to the price with no expenses, before flat fees."""
        prices = self.expense_prices
        return prices[method][age].before_fees / prices[NO_EXPENSES][age].before_fees - 1

    @property
    def price_omissions(self) -> list[str]:
        """The costs that the audit finds and prices do not cover, as they read in a sentence."""
        if not (pricing := self.pricing):
            return []
        loads, example = pricing.basis.assumptions.bias_load, pricing.params.delinquency
        late_fee = example.late_fee if example else 0
        found = {
            "the way that schools bill": any(x.excess > 1e-9 for x in pricing.mismatches.values()),
            "participants’ choice of more expensive schools": any(
                round(x.pricing_load, 3) > loads.get(name, 0) for name, x in self.biases.items()
            ),
            "the income lost on late payments": pricing.arrears
            and pricing.arrears.charge > late_fee,
        }
        return [cost for cost, omitted in found.items() if omitted]

    def reserve_prices(self, reserve: float) -> dict[str, Price]:
        return self._repriced(self.params.ages, claims_reserve=reserve)

    def needed_for(self, reserve: float) -> float:
        """What the fund lacks of the retained actuary's liability with a claims reserve."""
        retained = self.params.retained
        return max((1 + reserve) * retained.liability - retained.total_assets, 0)

    @property
    def missing_reserve(self) -> float | None:
        """The smallest of the illustrated reserves that the fund does not hold."""
        return min(filter(self.needed_for, self.params.claims_reserves), default=None)

    def _repriced(self, ages: tuple[str, ...], **changes: object) -> dict[str, Price]:
        if not (pricing := self.pricing):
            return {}
        basis = pricing.basis.changing(**changes)
        return {age: basis(pricing.types[0], age) for age in ages}

    def results(self) -> dict[str, Any]:
        """Its part of results.json."""
        compared, figures = self.comparison, (*JUDGED, "surplus", "funded_ratio")
        tuition = ("all_students", "latest_year", "participants", "bias")
        return {
            "retained": {key: getattr(compared.retained, key) for key in figures},
            "reviewing": {key: getattr(compared.reviewing, key) for key in figures},
            "reviewing_is_reported": self.params.reviewing is not None,
            "difference": {key: compared.difference(key) for key in (*JUDGED, "surplus")},
            "replicated": compared.replicated,
            "mean_return": self.mean_return,
            "horizons": {
                horizon.years: {
                    "average": vars(horizon.average),
                    "consultants": {name: vars(x) for name, x in horizon.ranges.items()},
                }
                for horizon in self.horizons
            },
            "select_rates": {
                name: vars(path) | {"cumulative": dict(enumerate(path.cumulative, 1))}
                for name, path in self.select_paths.items()
            },
            "expense_methods": {
                name: {age: price.before_fees for age, price in prices.items()}
                for name, prices in self.expense_prices.items()
            },
            "tuition": {
                name: {key: getattr(x, key) for key in (*tuition, "pricing_load", "valuation_load")}
                for name, x in self.averages.items()
            },
            "returns": {
                name: {key: getattr(x, key) for key in (*figures, "depletion_year")}
                for name in ("projected", "at_other_return", "point_lower")
                if (x := getattr(self, name))
            },
            "claims_reserves": [
                {"reserve": reserve, "needed": self.needed_for(reserve)}
                for reserve in self.params.claims_reserves
            ],
        }
