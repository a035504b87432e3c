"""One synthetic plan, whose years each test writes out in full."""

import pytest
import yaml

# A thousand four-year contracts that begin in 2040, so that nothing is paid for years.
DISTANT = "type,entrance_year,units_used,count\nfour_year,2040,0,1000\n"
ASSUMED = {"investment_return": "6%", "tuition_growth": {"university": "5%"}}


@pytest.fixture
def year(office):
    """`year(2030, assets={...})` writes that year and loads it. Tuition rises as assumed."""
    office.put("tiny/plan.yaml", {"open": "false"})

    def written(year, census=DISTANT, assumptions=None, **params):
        office.path(f"tiny/{year}").mkdir(exist_ok=True)
        office.path(f"tiny/{year}/census.csv").write_text(census)
        usual = {
            "format": 1,
            "report": {"sections": ["summary"]},
            "data": {"census": "census.csv"},
            "tuition": {"university": 10_000 * 1.05 ** (year - 2030)},
            "assumptions": ASSUMED | (assumptions or {}),
        }
        text = yaml.safe_dump(usual | params, sort_keys=False)
        office.path(f"tiny/{year}/valuation.yaml").write_text(text)
        return office.load("tiny", year)

    return written
