"""What results.json holds for the total of some tiers."""

from typing import Any

from valuation_core.studies.tiers.study import Combined
from valuation_core.studies.tiers.total import Total

_FIGURES = (
    "liability", "assets", "pv_contract_payments", "surplus", "funded_ratio", "pv_contributions",
    "surplus_with_contributions", "funded_ratio_with_contributions", "depletion_year",
)  # fmt: skip


def combined_results(combined: Combined) -> dict[str, Any]:
    """Under the keys that a single plan has, with each pool's beside them."""
    base, pools = combined.total, combined.settings.valuation.pools

    def with_pools(total: Total) -> dict[str, Any]:
        alone = {frozenset(f.results): Total(f.results, (f,)) for f in total.funds}
        by_pool = {key: _summary(alone[frozenset(pool.tiers)]) for key, pool in pools.items()}
        return _summary(total) | {"pools": by_pool}

    scenarios = {
        name: with_pools(total) | {"surplus_change": total.surplus - base.surplus}
        for name, total in combined.scenarios.items()
    }
    return with_pools(base) | {"scenarios": scenarios}


def _summary(total: Total) -> dict[str, Any]:
    columns = {
        "fiscal_year": total.fiscal_years,
        "tuition": total.paid("tuition"),
        "refunds": total.paid("refunds"),
        "expenses": total.expenses,
        "contract_payments": total.paid("contract_payments"),
        "contributions": total.contributions,
        "assets_end": total.balances[1:],
        "unfunded_payments": total.unfunded,
    }
    rows = zip(*columns.values(), strict=True)
    return {name: getattr(total, name) for name in _FIGURES} | {
        "unfunded_payments": total.shortfall.total,
        "depleted_tiers": [key for fund in total.depleted for key in fund.results],
        "projection": [dict(zip(columns, row, strict=True)) for row in rows],
    }
