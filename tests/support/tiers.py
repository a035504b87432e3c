"""Three synthetic tiers whose every payment is $1,000 at a year's end, and the manual's example.

At 10%, with nothing else to pay:

    legacy    pays in 2031, 2032 and 2033, worth 2,486.85, and holds 1,000
    horizon   pays in 2034, worth 683.01, and holds 1,500
    college   pays in 2031, worth 909.09, and holds 5,000
"""

import re
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/tiers.md").read_text("utf-8")
PROGRAM = "program/2030/valuation.yaml"

_PLAN = """format: 1
name: Synthetic {name} Plan
short_name: the {name} Tier
tuition_indexes: {{university: Universities}}
payouts: {{university: {{label: University, index: university}}}}
contract_types: {{one_year: {{label: 1 year, years: {{university: 1}}}}}}
"""
_VALUATION = """format: 1
report:
  sections: [letter, summary]
data:
  schedule: schedule.csv
tuition:
  university: 10,000
assets:
  market_value: {assets}
assumptions:
  investment_return: 10%
  tuition_growth: {{university: 0%}}
  timing:
    refunds: 12
scenarios:
  flat:
    label: No return
    shift: {{investment_return: -10%}}
"""


def write(office, name, text):
    office.path(name).parent.mkdir(parents=True, exist_ok=True)
    office.path(name).write_text(text, "utf-8")


def add_tier(office, name, assets, paid, year=2030):
    write(office, f"{name}/plan.yaml", _PLAN.format(name=name.title()))
    write(office, f"{name}/{year}/valuation.yaml", _VALUATION.format(assets=assets))
    rows = [f"{y},0,{1000 * (y in paid)}\n" for y in range(year + 1, max(paid) + 1)]
    write(office, f"{name}/{year}/schedule.csv", "".join(["fiscal_year,tuition,refunds\n", *rows]))


def add_program(office, pooled=True):
    add_tier(office, "legacy", 1000, (2031, 2032, 2033))
    add_tier(office, "horizon", 1500, (2034,))
    add_tier(office, "college", 5000, (2031,))
    for name, text in re.findall(r"```yaml\n# params/(\S+)\n(.*?)```", PAGE, re.DOTALL):
        write(office, name, text if pooled else text.partition("pools:")[0])
