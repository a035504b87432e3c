"""Results as DataFrames, in unrounded dollars."""

from typing import Any

import numpy as np
import pandas as pd

from valuation_core.errors import UserError, suggest
from valuation_core.inputs.data.census import UNKNOWN, Status
from valuation_core.model.result import HALF_A_CENT
from valuation_core.studies.allocation import Key, liability_by
from valuation_core.studies.results import summary
from valuation_core.studies.valuation import Valuation

_PARTS: dict[str, Key] = {
    "type": "contract_type",
    "payout": "payout",
    "entrance_year": "entrance_year",
    "payment_plan": "payment_plan",
}
_RESULTS = ("liability", "assets", "pv_contract_payments", "surplus", "funded_ratio")


def projection_frame(v: Valuation) -> pd.DataFrame:
    frame = pd.DataFrame(summary(v.result)["projection"]).set_index("fiscal_year")
    frame.insert(0, "assets_start", v.result.balances[:-1])
    paid = frame[["tuition", "refunds", "expenses"]].sum(axis=1)
    known = frame.assets_start + frame.contract_payments + frame.contributions - paid
    income = frame.assets_end - known - v.result.adjustments.amounts
    frame.insert(list(frame).index("assets_end"), "investment_income", income)
    if v.result.adjustments.amounts.any():
        frame.insert(
            list(frame).index("assets_end"), "deferred_losses", -v.result.adjustments.amounts
        )
    return frame.drop(columns="benefits_at_year_start")


def scenario_frame(v: Valuation) -> pd.DataFrame:
    labeled = [("base", "Valuation assumptions", v.result)]
    labeled += [(id, v.params.scenarios[id].label, result) for id, result in v.scenarios.items()]
    rows = [
        {"scenario": id, "label": label}
        | {name: getattr(result, name) for name in _RESULTS}
        | {"surplus_change": result.surplus - v.surplus, "depletion_year": result.depletion_year}
        for id, label, result in labeled
    ]
    return pd.DataFrame(rows).set_index("scenario").astype({"depletion_year": "Int64"})


def census_frame(v: Valuation) -> pd.DataFrame:
    file, census = v.inputs.census, v.case.census
    if file is None or census is None:
        raise UserError.at(v.settings.locate("data"), "data: this valuation has no census.")
    columns: dict[str, Any] = {}
    if "id" in file.table and census is file.in_force:
        columns["id"] = file.table["id"][file.census.in_force]
    codes = {
        "contract_type": list(v.plan.contract_types),
        "payment_plan": list(v.plan.payment_plans),
        "status": [status.name.lower() for status in Status],
    }
    for name, values in vars(census).items():
        if name in codes:
            columns[name] = pd.Categorical.from_codes(values, pd.Index(codes[name]))
        else:
            columns[name] = values
    columns["years_since_purchase"] = pd.Series(census.years_since_purchase).replace(
        UNKNOWN, np.nan
    )
    frame = pd.DataFrame(columns).rename(columns={"contract_type": "type"})
    return frame.assign(units_remaining=census.units_remaining).dropna(axis=1, how="all")


def liability_frame(v: Valuation, key: str) -> pd.DataFrame:
    if key not in _PARTS:
        raise UserError.at("", f"The liability has no parts by {key}. {suggest(key, _PARTS)}")
    parts = liability_by(v.result, _PARTS[key])
    columns: dict[str, list[Any]] = {key: list(parts.codes), "label": list(parts.labels)}
    if parts.contracts is not None:
        columns["contracts"] = parts.contracts.tolist()
    rows = pd.DataFrame(columns | {"liability": parts.amounts.tolist()}).to_dict("records")
    if abs(parts.remainder) >= HALF_A_CENT:
        rows.append({key: "unallocated", "label": "Not allocated", "liability": parts.remainder})
    return pd.DataFrame(rows, columns=[*columns, "liability"]).set_index(key)
