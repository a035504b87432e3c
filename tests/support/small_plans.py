"""Plans small enough to value by hand. Tuition is $10,000, and nothing grows or earns."""

import yaml

YEARS = {"contract_types": {"four": {"label": "4 years", "years": {"u": 4}}}}
UNITS = {
    "unit": {"name": "units", "per_year": 100},
    "contract_types": {"any": {"label": "Units", "years": {"u": 1}}},
}
_PLAN = {
    "format": 1,
    "name": "Small Synthetic Plan",
    "short_name": "the Plan",
    "tuition_indexes": {"u": "Universities"},
    "payouts": {"u": {"label": "University", "index": "u"}},
}
_VALUATION = {
    "format": 1,
    "report": {"sections": ["summary"]},
    "data": {"census": {"file": "census.csv"}},
    "tuition": {"u": 10_000},
    "assets": {"market_value": 100_000},
    "assumptions": {"investment_return": "0%", "tuition_growth": {"u": "0%"}},
}


def small_plan(office, census, plan=YEARS, year=2030, **valuation):
    """Load the plan `small`. In the census, a space ends a row and ~ is a space."""
    folder = office.path(f"small/{year}")
    folder.mkdir(parents=True, exist_ok=True)
    (folder.parent / "plan.yaml").write_text(yaml.safe_dump(_PLAN | plan, sort_keys=False))
    params = _merged(_VALUATION, valuation)
    (folder / "valuation.yaml").write_text(yaml.safe_dump(params, sort_keys=False))
    (folder / "census.csv").write_text("\n".join(census.split()).replace("~", " ") + "\n")
    return office.load("small", year)


def _merged(old, new):
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: _merged(old.get(key), value) for key, value in new.items()}
