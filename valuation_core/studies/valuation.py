"""One plan's valuation for one year. Each study runs when it is first asked for."""

import datetime
from functools import cached_property
from typing import Self

from valuation_core.errors import Problems, UserError
from valuation_core.inputs.data.census_file import CensusFile
from valuation_core.inputs.data.needs import check_needs
from valuation_core.inputs.load import Inputs, load_inputs
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.combined import ONE_PLAN_ONLY
from valuation_core.inputs.params.history import Position, YearEnd
from valuation_core.inputs.params.outlooks import OutlookParams
from valuation_core.inputs.params.plan import Plan, Terms
from valuation_core.inputs.params.report import current_name
from valuation_core.inputs.params.year import ValuationParams
from valuation_core.inputs.records.issued import Standing, standing
from valuation_core.inputs.settings import Settings
from valuation_core.model.case import Case
from valuation_core.model.result import Result
from valuation_core.model.smoothing import Smoothed
from valuation_core.studies import deficit
from valuation_core.studies.audit.study import Audit
from valuation_core.studies.base_case import asset_year, base_case, smoothed_assets
from valuation_core.studies.data_review.review import DataReview
from valuation_core.studies.data_review.sales import sold_in_year
from valuation_core.studies.doubts.evidence import Evidence
from valuation_core.studies.doubts.study import Doubts
from valuation_core.studies.experience.study import Study
from valuation_core.studies.funding_policy import PolicyAction
from valuation_core.studies.gain_loss import year_end
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.last_year import LastYear
from valuation_core.studies.measure import Measure
from valuation_core.studies.present_values import Shortfall, shortfall
from valuation_core.studies.pricing.study import Pricing
from valuation_core.studies.risk import measures
from valuation_core.studies.risk.outlooks import Outlook, outlook
from valuation_core.studies.risk.scenarios import under
from valuation_core.studies.risk.standard import COMPARABLE, RiskTest, standard_tests
from valuation_core.studies.simulation import Simulated, Simulator
from valuation_core.studies.tiers.study import Combined, Tier
from valuation_core.studies.tiers.total import Total
from valuation_core.studies.units import Units


class Valuation:
    """The studies of one plan and year. One that the params do not call for is None."""

    def __init__(self, settings: Settings, *, read_later: bool = False) -> None:
        self.settings = settings
        if not read_later:
            self.inputs = load_inputs(settings)
        self.year: int = settings.year
        self.date: datetime.date = settings.date
        self.plan: Plan = settings.plan
        self.terms: Terms = settings.terms
        self.params: ValuationParams = settings.valuation
        self.assumptions: Assumptions = settings.valuation.assumptions

    @cached_property
    def inputs(self) -> Inputs:
        return load_inputs(self.settings)

    def has_section(self, name: str) -> bool:
        return current_name(name) in map(current_name, self.params.report.sections)

    @cached_property
    def standing(self) -> Standing:
        return standing(self.settings)

    @cached_property
    def case(self) -> Case:
        return base_case(self.inputs)

    @cached_property
    def measure(self) -> Measure:
        by_median = self.params.simulation and self.params.simulation.sets_liability
        return Measure(self._simulator if by_median else None)

    @cached_property
    def result(self) -> Result:
        where = self.settings.locate("data")
        if self.params.tiers:
            raise UserError.at("", ONE_PLAN_ONLY)
        if not self.params.has_benefits:
            raise UserError.at(where, "data: there is nothing to value. Add a `census`.")
        result = self.measure(self.case)
        if not result.paid("tuition", "refunds").any():
            raise UserError.at(where, "data: no contract in force has any benefit left to pay.")
        return result

    @cached_property
    def tiers(self) -> dict[str, Self]:
        """In a report on tiers, each one's own valuation."""
        problems, found = Problems(), {}
        for name, settings in self.settings.tiers.items():
            with problems.gathering():
                found[name] = type(self)(settings)
        problems.raise_any()
        return found

    @cached_property
    def combined(self) -> Combined | None:
        tiers = {
            name: Tier(v.settings, v.result, v.scenarios, v.prior, v.standing, v.doubts)
            for name, v in self.tiers.items()
        }
        return Combined(self.settings, tiers, self._last_year.issued) if tiers else None

    @property
    def _whole(self) -> Result | Total:
        return self.combined.total if self.combined else self.result

    @property
    def liability(self) -> float:
        return self._whole.liability

    @property
    def assets(self) -> float:
        return self.combined.total.assets if self.combined else self.case.assets

    @property
    def pv_contract_payments(self) -> float:
        return self._whole.pv_contract_payments

    @property
    def total_assets(self) -> float:
        return self._whole.total_assets

    @property
    def surplus(self) -> float:
        return self._whole.surplus

    @property
    def funded_ratio(self) -> float:
        return self._whole.funded_ratio

    @property
    def pv_contributions(self) -> float:
        """Of outside money still to come, which `assets` and `surplus` leave out."""
        return self._whole.pv_contributions

    @property
    def surplus_with_contributions(self) -> float:
        return self._whole.surplus_with_contributions

    @property
    def funded_ratio_with_contributions(self) -> float:
        return self._whole.funded_ratio_with_contributions

    @property
    def depletion_year(self) -> int | None:
        return self._whole.depletion_year

    @property
    def final_year(self) -> int:
        """The fiscal year of the last payment."""
        return int(self._whole.fiscal_years[-1])

    def assets_at(self, fiscal_year: int) -> float:
        """Projected assets at the end of a fiscal year."""
        return float(self._whole.balances[fiscal_year - self.year])

    @cached_property
    def position(self) -> Position:
        return year_end.position(self.result, self.settings)

    @cached_property
    def shortfall(self) -> Shortfall:
        return self.combined.total.shortfall if self.combined else shortfall(self.result)

    @cached_property
    def smoothed(self) -> Smoothed | None:
        return smoothed_assets(self.settings)

    @property
    def market_surplus(self) -> float:
        return self.surplus + self.case.unrecognized

    @property
    def market_funded_ratio(self) -> float:
        return 1 + self.market_surplus / self.liability

    @cached_property
    def scenarios(self) -> dict[str, Result]:
        declared = self.params.scenarios.items()
        return {name: self.measure(under(self.case, scenario)) for name, scenario in declared}

    @cached_property
    def outlooks(self) -> dict[str, Outlook]:
        return {name: outlook(self.result, each) for name, each in self.params.outlooks.items()}

    @cached_property
    def expected_outlook(self) -> Outlook:
        """Later valuations, if events follow the assumptions."""
        return outlook(self.result, OutlookParams(label="As assumed"))

    @cached_property
    def break_even_return(self) -> float | None:
        return measures.break_even_return(self.case, self.measure)

    @cached_property
    def break_even_tuition(self) -> dict[str, float] | None:
        return measures.break_even_tuition(self.case, self.measure)

    @cached_property
    def duration(self) -> float:
        """The percentage by which a point more of return lowers the liability."""
        return measures.duration(self.result.case)

    @property
    def average_wait(self) -> float:
        return measures.average_wait(self.result)

    @cached_property
    def risks(self) -> dict[str, RiskTest]:
        """The standard tests, which do not depend on the scenarios that the params declare."""
        return standard_tests(self.result, self.measure)

    @property
    def largest_risk(self) -> RiskTest:
        tests = (test for key, test in self.risks.items() if key in COMPARABLE)
        return min(tests, key=lambda test: test.change)

    @property
    def lump_sum(self) -> float:
        return self.combined.total.lump_sum if self.combined else deficit.lump_sum(self.result)

    def level_amount(self, years: int) -> deficit.LevelAmount | None:
        """The yearly amount that would close the deficit over so many years."""
        return deficit.level_amount(self.result, years)

    @property
    def net_cash_flow(self) -> float:
        return measures.net_cash_flow(self.result)

    @cached_property
    def low_risk(self) -> Result | None:
        """Assets, liability and surplus at the low-default-risk rate."""
        rate = self.params.low_risk_rate
        return None if rate is None else measures.at_level_return(self.case, rate)

    @property
    def low_risk_liability(self) -> float | None:
        return self.low_risk.liability if self.low_risk else None

    @cached_property
    def simulation(self) -> Simulated | None:
        return self._simulator.simulate(self.result) if self._simulator else None

    @property
    def equivalent_return(self) -> float | None:
        """The level return that gives the median liability, where the median sets it."""
        return self.result.equivalent_return if self.measure.simulator else None

    @cached_property
    def policy(self) -> PolicyAction | None:
        policy = self.plan.funding_policy
        if policy is None or self.year < (policy.adopted or 0):
            return None
        years = self.depletion_year and self.depletion_year - self.year
        contributions = self.params.assets.state_contributions
        return PolicyAction(policy, self.total_assets, self.liability, years, contributions)

    @cached_property
    def pricing(self) -> Pricing | None:
        if not self.params.pricing:
            return None
        # The policy follows the funded ratio, so it needs contracts to value.
        band = self.policy.band if self._result_if_any and self.policy else None
        premiums, locate = band.premium if band else {}, self.settings.locate
        return Pricing(self.params.pricing, self.case, self._result_if_any, premiums, locate)

    @cached_property
    def audit(self) -> Audit | None:
        if not (params := self.params.audit):
            return None
        tuition = self.inputs.schools, self.inputs.tuition_history
        return Audit(params, self.case, self._result_if_any, self.pricing, *tuition)

    @property
    def _result_if_any(self) -> Result | None:
        return self.result if self.params.has_benefits else None

    @cached_property
    def year_end(self) -> YearEnd:
        """What next year's valuation starts from."""
        return year_end.year_end(self.result, self.settings)

    @cached_property
    def last_year_end(self) -> YearEnd | None:
        """As described in `prior`; else as issued; else as last year's params give it today."""
        if self.params.prior:
            return year_end.as_described(self.params.prior, self.settings, self.case)
        return self._last_year.year_end()

    @cached_property
    def _last_year(self) -> LastYear:
        return LastYear(self.settings, self.inputs.issued.get(self.year - 1), Valuation)

    @property
    def last_year_is_draft(self) -> bool:
        described = self.params.prior or self.year - 1 in self.inputs.issued
        return not described and self.last_year_end is not None

    @cached_property
    def history(self) -> dict[int, Position]:
        """Earlier results by year, oldest first. Issued figures come before any others."""
        issued = self.inputs.issued.items()
        known = self.params.history | {y: r.year_end.position for y, r in issued if r.year_end}
        if self.last_year_is_draft and self.last_year_end:
            known[self.year - 1] = self.last_year_end.position
        return dict(sorted(known.items()))

    @property
    def prior(self) -> Position | None:
        """Last year's results."""
        return self.combined.prior if self.combined else self.history.get(self.year - 1)

    @cached_property
    def last_census(self) -> CensusFile | None:
        return self._last_year.census()

    @cached_property
    def data_review(self) -> DataReview:
        file = self.inputs.census
        last = self.last_census if file and "id" in file.table else None  # only ids can be matched
        return DataReview(self.settings, file, last, self.prior)

    @cached_property
    def units(self) -> Units | None:
        """For a plan that sells units, and has a census that shows some."""
        file = self.inputs.census
        if not (
            self.plan.sells_units and file and file.in_force.count @ file.in_force.units_remaining
        ):
            return None
        return Units(self.result, file, self.data_review.reconciliation)

    @cached_property
    def study(self) -> Study:
        """The experience study. Without two consecutive censuses that have ids, it says so."""
        return Study(self)

    @cached_property
    def doubts(self) -> Doubts:
        """What was left unread, assumed or found amiss in the inputs."""
        if self.combined:
            return self.combined.doubts
        known = (self.inputs, self.case, self._result_if_any, self.data_review, self.last_year_end)
        return Doubts.drawn_from(Evidence(*known))

    @cached_property
    def gain_loss(self) -> GainLoss | None:
        if self.last_year_end is None:
            return None
        if census := self.inputs.census:
            check_needs(self.settings, census, self.inputs.payment_options, self.last_year_end)
        return GainLoss(
            result=self.result,
            last=self.last_year_end,
            asset_year=asset_year(self.settings),
            described=self.params.prior,
            revalued=self._last_year.revalued(),
            measure=self.measure,
            smoothed=self.smoothed,
            sold=sold_in_year(self.case, census, self.data_review.reconciliation)
            if census
            else None,
        )

    @cached_property
    def _simulator(self) -> Simulator | None:
        settings = self.params.simulation
        return Simulator(settings, self.params.assumptions) if settings else None
