"""What the board's funding policy calls for at a given funded ratio."""

from dataclasses import dataclass

from valuation_core.brief import brief
from valuation_core.inputs.params.plan import FundingPolicy, PremiumBand


@brief("target_met", "appropriation")
@dataclass(frozen=True)
class PolicyAction:
    """The policy applied to one valuation."""

    policy: FundingPolicy
    total_assets: float
    liability: float
    years_to_depletion: int | None = None
    state_contributions: float = 0

    @property
    def margin(self) -> float:
        """The funded ratio less the target, rounded so that a boundary is met exactly."""
        return round(self.total_assets / self.liability - self.policy.target, 10)

    @property
    def target_met(self) -> bool:
        return self.margin >= 0

    @property
    def shortfall(self) -> float:
        """The assets needed to reach the target."""
        return max(self.policy.target * self.liability - self.total_assets, 0)

    @property
    def band(self) -> PremiumBand | None:
        """The farthest band from the target that has been reached."""
        reached = [
            band
            for band in self.policy.risk_premiums
            if 0 <= band.margin <= self.margin or self.margin <= band.margin <= 0 or not band.margin
        ]
        return max(reached, key=lambda band: abs(band.margin), default=None)

    @property
    def urgent(self) -> bool:
        """Depletion in the nth fiscal year from now comes in less than n years."""
        rule, years = self.policy.appropriation, self.years_to_depletion
        if rule is None or rule.urgent_share is None or years is None:
            return False
        return years <= rule.urgent_within_years

    @property
    def appropriation_share(self) -> float:
        if not (rule := self.policy.appropriation) or self.target_met:
            return 0
        return (rule.urgent_share or 0) if self.urgent else rule.share

    @property
    def appropriation(self) -> float:
        return self.appropriation_share * self.shortfall

    @property
    def returned_to_state(self) -> float:
        if (floor := self.policy.return_state_money_above) is None:
            return 0
        return min(max(self.total_assets - floor * self.liability, 0), self.state_contributions)
