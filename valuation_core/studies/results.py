"""results.json: unrounded dollars, and rates as fractions."""

from typing import Any

import numpy as np

from valuation_core.inputs.records.figures import RESULTS_FORMAT
from valuation_core.model.result import Result
from valuation_core.studies.gain_loss.analysis import GainLoss
from valuation_core.studies.gain_loss.expected_year import Values
from valuation_core.studies.present_values import present_values
from valuation_core.studies.tiers.study import Combined
from valuation_core.studies.tiers.total import Total
from valuation_core.studies.valuation import Valuation

GAIN_SOURCES = (
    "new_sales", "investment", "tuition", "behavior", "expenses",
    "outside_contributions", "plan_changes", "assumptions",
)  # fmt: skip
_RARER_SOURCES = ("receivables", "asset_method", "resimulation", "model_change")
_FIGURES = (
    "liability", "assets", "pv_contract_payments", "surplus", "funded_ratio", "pv_contributions",
    "surplus_with_contributions", "funded_ratio_with_contributions", "depletion_year",
)  # fmt: skip
_POSITION = ("liability", "total_assets", "surplus", "funded_ratio")


def results(v: Valuation) -> dict[str, Any]:
    found: dict[str, Any] = {
        "format": RESULTS_FORMAT,
        "plan": v.settings.plan_id,
        "year": v.year,
        "valuation_date": v.date.isoformat(),
        "tuition": {} if v.combined else v.case.tuition,
        "pricing": v.pricing and v.pricing.results(),
        "audit": v.audit and v.audit.results(),
    }
    if v.combined:
        found |= _combined(v.combined)
        states = {name: {"standing": tier.state} for name, tier in v.combined.tiers.items()}
        found["tiers"] = {name: results(tier) | states[name] for name, tier in v.tiers.items()}
    if v.params.has_benefits:
        found |= _valuation(v)
    plain: dict[str, Any] = _plain(found)
    return plain


def summary(result: Result) -> dict[str, Any]:
    """The keys that the valuation and each scenario share."""
    benefits = result.fund.present_values(result.of("tuition", "refunds"))
    columns = {
        "fiscal_year": result.fiscal_years,
        "tuition": result.paid("tuition"),
        "refunds": result.paid("refunds"),
        "expenses": result.expenses,
        "contract_payments": result.paid("contract_payments"),
        "contributions": result.contributions.amounts,
        "assets_end": result.balances[1:],
        "benefits_at_year_start": benefits / np.append(1, result.fund.discount[:-1]),
    }
    return {name: getattr(result, name) for name in _FIGURES} | {"projection": _rows(columns)}


def _combined(combined: Combined) -> dict[str, Any]:
    """Under the keys that a single plan has, with each pool's beside them."""
    base, pools = combined.total, combined.settings.valuation.pools

    def with_pools(total: Total) -> dict[str, Any]:
        alone = {frozenset(f.results): Total(f.results, (f,)) for f in total.funds}
        by_pool = {key: _total(alone[frozenset(pool.tiers)]) for key, pool in pools.items()}
        return _total(total) | {"pools": by_pool}

    scenarios = {
        name: with_pools(total) | {"surplus_change": total.surplus - base.surplus}
        for name, total in combined.scenarios.items()
    }
    return with_pools(base) | {"scenarios": scenarios}


def _total(total: Total) -> dict[str, Any]:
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
    return {name: getattr(total, name) for name in _FIGURES} | {
        "unfunded_payments": total.shortfall.total,
        "depleted_tiers": [key for fund in total.depleted for key in fund.results],
        "projection": _rows(columns),
    }


def _valuation(v: Valuation) -> dict[str, Any]:
    found = summary(v.result)  # first, since a simulation of the valuation guides the others
    break_even = v.break_even_tuition
    return found | {
        "contracts": v.position.contracts,
        "units": v.units and v.units.results(),
        "market_value": v.params.assets.market_value,
        "market_funded_ratio": v.market_funded_ratio,
        "actual_return": v.position.actual_return,
        "present_values": {
            kind: {"short_term": by_year[0], "long_term": by_year[1:].sum(), "total": by_year.sum()}
            for kind, by_year in vars(present_values(v.result)).items()
        },
        "unfunded_payments": v.shortfall.total,
        "scenarios": {
            name: summary(result) | {"surplus_change": result.surplus - v.surplus}
            for name, result in v.scenarios.items()
        },
        "gain_loss": v.gain_loss and _gain_loss(v.gain_loss),
        "gain_loss_detail": v.gain_loss and _gain_loss_detail(v.gain_loss),
        "break_even": {
            "return": v.break_even_return,
            "tuition": break_even and next(iter(break_even.values())),
            "tuition_by_index": break_even,
        },
        "duration": v.duration,
        "average_wait": v.average_wait,
        "low_risk_liability": v.low_risk_liability,
        "low_risk": v.low_risk and {name: getattr(v.low_risk, name) for name in _POSITION},
        "gain_for_year": v.gain_loss and v.gain_loss.gain_for_year,
        "smoothing": _smoothing(v),
        "funding_policy": _policy(v),
        "stochastic": _stochastic(v),
        "experience": _outlooks(v),  # the key is fixed by format 1
        "cash_flows": _cash_flows(v.result),
    }


def _gain_loss(analysis: GainLoss) -> dict[str, float]:
    """These add up to this year's surplus."""
    return {
        "prior_surplus": analysis.opening.surplus,
        "restatement": analysis.restatement.surplus,
        "interest": analysis.interest.surplus,
        **{source: analysis.gain(source) for source in GAIN_SOURCES},
        **{key: analysis.gain(key) for key in _RARER_SOURCES if key in analysis.lines},
        "as_reported": sum(analysis.reported.values()),
        "other": analysis.other.surplus,
    }


def _gain_loss_detail(analysis: GainLoss) -> dict[str, Any]:
    def with_surplus(values: Values) -> dict[str, float]:
        return vars(values) | {"surplus": values.surplus}

    lines = {key.replace(".", "_"): with_surplus(line) for key, line in analysis.lines.items()}
    return lines | {"as_reported": analysis.reported}


def _smoothing(v: Valuation) -> dict[str, Any] | None:
    steps = (
        "market_income", "assumed_income", "recognized_gains", "value",
        "recognized_return", "market_return", "plan_income", "plan_value", "bases",
    )  # fmt: skip
    return {step: getattr(v.smoothed, step) for step in steps} if v.smoothed else None


def _policy(v: Valuation) -> dict[str, Any] | None:
    if not v.policy:
        return None
    return {
        "target": v.policy.policy.target,
        "target_met": v.policy.target_met,
        "risk_premium": v.policy.band and v.policy.band.premium,
        "appropriation": v.policy.appropriation,
        "returned_to_state": v.policy.returned_to_state,
    }


def _stochastic(v: Valuation) -> dict[str, Any] | None:
    if not (simulated := v.simulation) or not (settings := v.params.simulation):
        return None
    funds = np.array(settings.funding_levels) * simulated.median
    return {
        "seed": settings.seed,
        "paths": settings.paths,
        "median_reserve": simulated.median,
        "standard_error": simulated.standard_error,
        "probability_sufficient": simulated.probability_sufficient(),
        "equivalent_return": v.equivalent_return,
        "table": _rows(
            {
                "funding_level": settings.funding_levels,
                "fund": funds,
                "probability_sufficient": [simulated.probability_sufficient(f) for f in funds],
            }
        ),
        "depletion": _rows(
            {"fiscal_year": simulated.fiscal_years, "probability": simulated.probability_depleted}
        ),
    }


def _outlooks(v: Valuation) -> dict[str, Any]:
    return {
        name: {
            "depletion_year": outlook.depletion_year,
            "projection": _rows(
                {
                    "fiscal_year": outlook.fiscal_years,
                    "outside_contributions": outlook.contributions,
                    "assets_end": outlook.assets[1:],
                    "liability_end": outlook.liability[1:],
                    "surplus_end": outlook.surplus[1:],
                }
            ),
        }
        for name, outlook in v.outlooks.items()
    }


def _cash_flows(result: Result) -> dict[str, Any]:
    """All that a spreadsheet needs to rebuild the projection and the liability."""
    assumptions = result.case.assumptions
    return {
        "fiscal_years": result.fiscal_years,
        "returns": result.fund.returns,
        "assumed_returns": result.assumed.returns,
        "interest": assumptions.timing.interest,
        "opening_assets": result.case.opening_assets,
        "investment_expense": {
            "rate": assumptions.expenses.investment,
            "at": result.fund.expense_time,
        },
        "streams": [vars(s) for s in (*result.streams, *result.outside) if s.amounts.any()],
    }


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _plain(value: Any) -> Any:
    """NumPy's types as Python's own."""
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
