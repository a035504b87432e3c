"""Small synthetic plans at the edges, each a few changes to the tiny one."""

import shutil
from pathlib import Path

import yaml

from valuation_core import load

TINY = Path(__file__).parents[1] / "fixtures" / "tiny" / "params"
FILES = {
    "schedule.csv": "fiscal_year,university\n2031,10\n2032,20\n2033,20\n",
    "late.csv": "fiscal_year,contract_payments\n2031,0\n2032,0\n2033,0\n2034,900000\n",
    "soon.csv": "fiscal_year,contract_payments\n2031,200000\n2032,200000\n",
    "young.csv": "type,entrance_year,count\nfour_year,2045,20\n",
    "huge.csv": "type,entrance_year,count\nfour_year,2033,80000\n",
    "units.csv": "id,type,entrance_year,units_bought\n1,units,2033,250\n2,units,2035,150\n",
    "untidy.csv": (
        "id,type,entrance_year,Units Purchased\n"
        "1,four_year,2033,2\n1,four_year,2033,2\n2,one_year,2031,1\n"
    ),
}


def tiny_plan(folder, plan=None, **valuation):
    """The tiny plan with some keys replaced. A block's other keys are kept."""
    params = shutil.copytree(TINY, folder / "params") / "tiny"
    for name, text in FILES.items():
        (params / "2030" / name).write_text(text)
    for name, changes in {"plan.yaml": plan or {}, "2030/valuation.yaml": valuation}.items():
        values = yaml.safe_load((params / name).read_text())
        for key, new in changes.items():
            is_block = new and isinstance(new, dict)
            values[key] = values.get(key, {}) | new if is_block else new
        (params / name).write_text(yaml.safe_dump(values, sort_keys=False))
    return load("tiny", 2030, folder)


def _year(opening, income, **flows):
    closing = opening + income + flows.get("outside_contributions", 0) - flows.get("tuition", 0)
    flows["investment_income"] = income
    return {"market_value": closing, "opening": opening, "flows": flows}


def _last_year(surplus, tuition, **prior):
    return {
        "history": {2029: {"surplus": surplus}},
        "prior": {"assumptions": {}, "tuition": {"university": tuition}} | prior,
    }


def _policy(**rules):
    return {"funding_policy": {"target": "110%"} | rules}


def _first_year(tuition):
    prior = {"first_year": True, "assumptions": {}, "tuition": {"university": tuition}}
    flows = {"contract_payments": 800_000}
    return {"prior": prior, "assets": {"market_value": 800_000, "opening": 0, "flows": flows}}


def _simulation(deviation):
    fund = {"label": "Fund", "drives": "investment_return", "deviation": deviation}
    return {"seed": 1, "paths": 500, "variables": {"fund": fund}}


SIGNED = {"signatories": [{"name": "Signing Actuary"}]}
BANDS = [{"margin": "0%", "premium": {"university": "3%"}, "action": "Fees are reviewed."}]
REQUEST = {"share": "10%", "urgent_share": "20%"}
EDGES = {
    "deficit": {"plan": _policy(appropriation=REQUEST), "assets": {"market_value": 600_000}},
    "surplus": {
        "plan": _policy(appropriation=REQUEST, return_state_money_above="120%"),
        "assets": _year(1_500_000, 200_000, outside_contributions=50_000)
        | {"state_contributions": 50_000},
        **_last_year(800_000, 9_900, restated_surplus=790_000),
        "low_risk_rate": "6%",
        "report": SIGNED,
        "opinion": {"assumptions": "reasonable"},
    },
    "thin surplus": {
        "plan": {"guarantor": "the State", "soundness_law": "the State Code"},
        "assets": _year(850_000, -70_000),
        **_last_year(100_000, 9_000, terms={"closes": 2034, "refund": "nothing"}),
        "simulation": _simulation("15%"),
        "opinion": {"assumptions": "reasonable_with_exceptions", "exceptions": ["It is high"]},
    },
    "committee": {
        "plan": {"addressee": ["Tuition Trust Committee"], "soundness_law": "the State Code"}
        | _policy(risk_premiums=BANDS, appropriation=REQUEST, return_state_money_above="120%"),
        "assets": {"market_value": 50_000},
        "opinion": {"assumptions": "not_assessed", "reason": "They are set by law."},
    },
    "empty": {"assets": {"market_value": 0}, "opinion": {"assumptions": "not_assessed"}},
    "overdrawn": {
        "assets": _year(-10_000, 0, tuition=90_000),
        **_last_year(-700_000, 9_600),
        "simulation": _simulation("5%"),
    },
    "first year": _first_year(9_000),
    "no scenarios": {"scenarios": {}, "plan": _policy(), "illustrates": "a published report"},
    "schedule only": {"data": {"census": None, "schedule": "schedule.csv"}},
    "late installments": {
        "data": {"contract_payments": "late.csv"},
        "assets": {"market_value": 150_000},
    },
    "appropriated": {
        "assets": {"market_value": 500_000, "scheduled_contributions": {2032: 400_000}}
    },
    "young": {
        "data": {"census": "young.csv", "contract_payments": "soon.csv"},
        "assets": {"market_value": 100_000},
    },
    "billions": {"data": {"census": "huge.csv"}, "assets": {"market_value": 3_500_000_000}},
    "units": {
        "plan": {
            "unit": {"name": "units", "per_year": 100},
            "contract_types": {"units": {"label": "Units", "years": {"university": 1}}},
        },
        "data": {"census": "units.csv"},
        "assets": {"market_value": 30_000},
    },
    "no payments yet": {"data": {"census": "young.csv"}},
    "untidy": {"data": {"census": "untidy.csv"}},
}
