"""What a later valuation needs to know about an earlier one."""

from typing import Any, Self

from pydantic import model_validator

from valuation_core.files.fields import Amount, Params, Positive, Rate, Year
from valuation_core.inputs.params.assumptions import Assumptions
from valuation_core.inputs.params.plan import Terms
from valuation_core.inputs.params.simulation import Simulation


class Position(Params):
    """The results of an earlier valuation. Give the three values, or at least the surplus."""

    liability: Amount | None = None
    """Present value of tuition, refunds and expenses."""
    pv_contract_payments: Amount | None = None
    """Present value of future installments."""
    assets: Amount | None = None
    """On the valuation basis, with other receivables."""
    surplus: Amount | None = None
    """Only when the three values are not known."""
    market_value: Amount | None = None
    """Of invested assets."""
    other_receivables: Amount | None = None
    """Those counted in `assets`. If given, their change has its own line in gain and loss."""
    contracts: Amount | None = None
    """The number in force."""
    contracts_before_entrance: Amount | None = None
    """Those whose entrance year was after the valuation year."""
    contracts_frozen: Amount | None = None
    """Those whose value had stopped growing."""
    average_years_to_entrance: float | None = None
    """Negative when entrance has passed."""
    depletion_year: Year | None = None
    """The first fiscal year projected to close below zero."""
    actual_return: Rate | None = None
    """Earned in the year to that valuation."""

    @model_validator(mode="after")
    def _has_a_surplus(self) -> Self:
        known = [v is not None for v in (self.liability, self.pv_contract_payments, self.assets)]
        if known != [self.surplus is None] * 3:
            raise ValueError("needs liability, pv_contract_payments and assets, or surplus alone.")
        return self

    @property
    def total_assets(self) -> float | None:
        if self.assets is None or self.pv_contract_payments is None:
            return None
        return self.assets + self.pv_contract_payments

    @property
    def net(self) -> float:
        """The surplus, however it was given."""
        return self.surplus or (self.total_assets or 0) - (self.liability or 0)

    @property
    def funded_ratio(self) -> float | None:
        return (self.total_assets or 0) / self.liability if self.liability else None


class Prior(Params):
    """Last year's basis, when that valuation was made elsewhere. Its results go in `history`."""

    first_year: bool = False
    """The plan began during the year, so every contract is a new sale."""
    assumptions: dict[str, Any]
    """Those that differed from this year's. Select rates begin with the year just ended."""
    terms: dict[str, Any] = {}
    """Those that differed from this year's."""
    simulation: dict[str, Any] = {}
    """The settings that differed from this year's, where the simulation sets the liability."""
    tuition: dict[str, Positive] = {}
    """Last year's tuition, by payout."""
    tuition_paid: dict[str, Positive] = {}
    """Last year's level paid, by payout, where a growth cap held it below tuition."""
    tuition_increase: dict[str, Rate] = {}
    """Or the actual increase since then, by tuition index."""
    expected_payments: Amount | None = None
    """Tuition, refunds and expenses that it projected for the year just ended."""
    expected_contract_payments: Amount = 0
    """Installments that it projected for that year."""
    break_even_return: Rate | None = None
    """The level return that would then have left no surplus or deficit."""
    reported_gains: dict[str, Amount] = {}
    """Gains that need data not held here, by label. They are marked "as reported"."""
    restated_surplus: Amount | None = None
    """Last year's surplus as this model values it. The difference is shown as a change of model,
    apart from the year's gain."""
    parallel_surplus: Amount | None = None
    """Or this year's surplus as last year's model values it."""

    @model_validator(mode="after")
    def _one_comparison(self) -> Self:
        given = [x for x in (self.restated_surplus, self.parallel_surplus) if x is not None]
        if given and self.first_year:
            raise ValueError("compares two models, but a first year has no earlier one. Remove it.")
        if len(given) > 1:
            raise ValueError("has both `restated_surplus` and `parallel_surplus`. Keep one.")
        return self


class ExpectedFlow(Params):
    """One kind of payment in the first projected year; positive into the fund."""

    amount: float
    with_interest: float


class Expectation(Params):
    """Where a valuation expected to stand a year later."""

    flows: dict[str, ExpectedFlow]
    liability: float
    pv_contract_payments: float
    assets: float
    equivalent_return: float | None = None
    """The return at which the liability was carried forward, where a simulation set it."""


class YearEnd(Params):
    """All that next year's gain and loss starts from."""

    position: Position
    terms: Terms
    assumptions: Assumptions
    tuition: dict[str, float]
    tuition_paid: dict[str, float] = {}
    expected: Expectation | None = None
    simulation: Simulation | None = None
    """Only one that set the liability."""

    @property
    def names_its_simulation(self) -> bool:
        """Whether None means that there was none. The first release's records do not say."""
        return "simulation" in self.model_fields_set
