"""The benefit rules as an actuary writes them, in each study and in the report's words."""

import re
import shutil

import pytest
import yaml

from tests.model.cases import to_the_cent
from tests.support.office import ROOT
from valuation_core import UserError, exhibits

FILES = {"plan": "tiny/plan.yaml", "valuation": "tiny/2030/valuation.yaml"}
CENSUS = """type,entrance_year,units_used,paid_in,payment_plan
four_year,2018,0,20000,lump_sum
four_year,2033,0,60000,lump_sum
one_year,2031,0,5000,lump_sum
"""
RECIPES = re.findall(
    r'## "(.*?)"\n.*?```yaml\n(.*?)```', (ROOT / "docs/recipes.md").read_text("utf-8"), re.DOTALL
)


def merged(old, new):
    both = isinstance(old, dict) and isinstance(new, dict)
    return old | {key: merged(old.get(key), x) for key, x in new.items()} if both else new


def write(office, name, changes):
    path = office.path(name)
    path.write_text(yaml.safe_dump(merged(yaml.safe_load(path.read_text()), changes)))


def valued(office, plan="{}", valuation="{}", census=CENSUS):
    office.path("tiny/2030/census.csv").write_text(census)
    write(office, FILES["plan"], {"payment_plans": {"lump_sum": {"label": "Lump sum"}}})
    for name, text in {"plan": plan, "valuation": valuation}.items():
        write(office, FILES[name], yaml.safe_load(text))
    return office.load("tiny", 2030)


def words(*tables):
    return " ".join(str(cell) for t in tables if t for row in t.rows for cell in row.cells)


@pytest.mark.parametrize("recipe", [pytest.param(text, id=rule) for rule, text in RECIPES])
def test_each_recipe_is_valid_and_changes_the_liability_and_the_report(office, recipe):
    def seen(v):
        return v.liability, words(exhibits.assumption_table(v), exhibits.outcomes(v))

    before = seen(valued(office))
    after = seen(valued(office, **dict(re.findall(r"# (\w+)\.yaml\n([^#]*)", recipe))))
    assert after[0] != pytest.approx(before[0], abs=1) and after[1] != before[1]
    assert not re.search(r"[a-z]_[a-z]|[{}]", after[1])


def pays(formula):
    return f"assumptions: {{outcomes: [{{label: All, share: 1, pays: {formula}}}]}}"


@pytest.mark.parametrize(
    ("plan", "valuation", "message"),
    [
        ("{}", pays("balanse"), r"outcomes.0.pays: .* Did you mean balance\?"),
        ("{}", pays("0.9 of tuition"), "needs a percentage"),
        ("{}", pays("-5% of tuition"), "needs a percentage"),
        ("{}", pays("balance at university"), "only tuition has one"),
        ("{}", pays("tuition at universty"), r"pays: .* Did you mean university\?"),
        ("{}", pays("[tuition, balance]"), "is a list. Say which"),
        ("{}", pays("{greater_of: [tuition]}"), "two or more amounts"),
        ("{}", pays("{greatest_of: [tuition, balance]}"), r"Did you mean greater_of\?"),
        ("{}", pays("{lesser_of: [tuition, 5000]}"), "5000 is not an amount"),
        ("terms: {cancellation: tuition at x}", "{}", r"plan.yaml:\d+ +terms.cancellation: x is"),
        ("{}", "amendments: {contract_types: {on_year: {}}}", r"Did you mean one_year\?"),
        ("contract_types: {one_year: {terms: {expires: 3}}}", "{}", "one_year.terms.expires: Unk"),
        ("contract_types: {one_year: {also_pays: [university]}}", "{}", "would be paid twice"),
        ("payouts: {university: {growth_cap: 6}}", "{}", "Write 6%"),
        ("{}", "tuition: {university: {value: 9000, paid: 8000}}", "needs a `growth_cap`"),
        ("{}", "assumptions: {refunds: {rates: [0.5]}}", "could mean 50% or 0.5%"),
        ("{}", "assumptions: {utilization: {units_drawn_per_year: 200}}", "Give it in years"),
        (
            "{}",
            "assumptions: {outcomes: [{label: All, share: 1, types: [one_year]}]}",
            "shares for four_year add up to 0%",
        ),
    ],
)
def test_a_faulty_rule_is_refused_where_it_is_written(office, plan, valuation, message):
    with pytest.raises(UserError, match=message):
        valued(office, plan, valuation)


def test_a_rule_asks_the_census_only_for_the_facts_that_it_will_use(office):
    census, expiry = "type,entrance_year\nfour_year,2033\n", "terms: {expires_after_years: %d}"
    assert valued(office, expiry % 4, census=census).liability > 0
    with pytest.raises(UserError, match="Refunds need paid_in or account_balance"):
        assert valued(office, expiry % 3, census=census).liability
    census = "type,entrance_year,account_balance\nfour_year,2033,900\n"
    with pytest.raises(UserError, match="rests on paid_in"):
        assert valued(office, valuation=pays("paid_in"), census=census).liability


def test_a_scenario_replaces_a_formula_and_so_does_an_amendment(office):
    v = valued(
        office,
        "terms: {expires_after_years: 5, refund: {greater_of: [tuition, paid_in]}}",
        """
        amendments: {refund: {lesser_of: [tuition, paid_in]}}
        assumptions: {investment_return: 0%, tuition_growth: {university: 0%}}
        scenarios:
          floor: {label: Floor, set: {outcomes: [{label: All, share: 1, pays: {greater_of: [tuition, paid_in]}}]}}
        """,  # noqa: E501
    )
    assert v.liability == to_the_cent(20_000 + 40_000 + 10_000)
    assert v.scenarios["floor"].liability == to_the_cent(20_000 + 60_000 + 10_000)


def test_use_may_be_given_as_used_or_as_remaining_and_rows_grouped_or_not(office):
    rules = """
    assumptions:
      outcomes: [{label: All, share: 1, pays: {greater_of: [tuition, balance]}}]
    scenarios:
      slow: {label: Slow, set: {utilization: {units_drawn_per_year: 0.5}}}
    """

    def figures(census):
        v = valued(office, "terms: {expires_after_years: 6}", rules, census)
        return [v.liability, *(scenario.liability for scenario in v.scenarios.values())]

    early, late = "four_year,2033,{},30000", "four_year,2028,{},70000"
    used = ["type,entrance_year,units_used,paid_in", early.format(0.1), *[late.format(1)] * 2]
    left = ["type,entrance_year,units_remaining,paid_in,count", early.format(3.9) + ",1"]
    grouped = figures("\n".join([*left, late.format(3) + ",2"]))
    assert figures("\n".join(used)) == to_the_cent(grouped)
    assert len(set(grouped)) == 3


def test_an_issued_year_hands_on_its_rules_and_a_change_in_them_is_a_plan_change(office):
    rules = """
    payouts: {university: {growth_cap: 2%}}
    contract_types: {four_year: {terms: {refund: {greater_of: [paid_in, 10% of tuition]}}}}
    """
    flat = "assumptions: {investment_return: 0%, tuition_growth: {university: 10%}}"
    valued(office, rules, flat, "type,entrance_year,paid_in\none_year,2032,5000\n")
    office.sign("tiny", 2030)
    office.issue("tiny", 2030)
    shutil.copytree(
        office.path("tiny/2030"), office.path("tiny/2031"), ignore=lambda *_: ["issued.json"]
    )
    this_year = {"tuition": {"university": {"value": 11_000, "paid": 10_200}}}
    write(office, "tiny/2031/valuation.yaml", this_year | {"report": {"date": "2031-09-15"}})
    v = office.load("tiny", 2031)
    assert v.last_year_end.terms == v.terms
    assert [v.gain_loss.gain(key) for key in ("tuition", "plan_changes")] == to_the_cent([0, 0])

    changes = "{payouts: {university: {growth_cap: 5%}}, contract_types: {one_year: {terms: {expires_after_years: 6}}}}"  # noqa: E501
    write(office, FILES["plan"], yaml.safe_load(changes))
    v = office.load("tiny", 2031)
    assert v.gain_loss.gain("plan_changes") == to_the_cent(-10_200 * 0.03)
    assert [row.cells for row in exhibits.amendments(v).rows] == [
        ("Benefits expire (1 year)", "Never", "Six years after entrance"),
        ("Cap on the yearly rise (university)", "2%", "5%"),
    ]


@pytest.mark.parametrize("is_issued", [False, True])
@pytest.mark.parametrize(
    ("last_paid", "now", "most"),
    [
        (9_000, {"value": 11_000}, 9_180),
        (None, {"value": 11_000}, 10_200),  # the cap binds for the first time
        (None, {"value": 10_200}, None),
        (9_000, {"value": 11_000, "paid": 9_180}, None),
        (9_000, {"value": 11_000, "paid": 11_000}, None),
    ],
)
def test_a_capped_level_never_restarts_in_silence(office, is_issued, last_paid, now, most):
    """The coming year of tuition is owed, with no interest, so the liability is the level paid."""
    last = {"tuition": {"university": {"value": 10_000, "paid": last_paid}}}
    last["assumptions"] = {"investment_return": "0%", "tuition_growth": {"university": "0%"}}
    census = "type,entrance_year,paid_in\none_year,2031,5000\n"
    valued(office, "payouts: {university: {growth_cap: 2%}}", yaml.safe_dump(last), census)
    shutil.copytree(office.path("tiny/2030"), office.path("tiny/2031"))
    if is_issued:
        office.sign("tiny", 2030)
        office.issue("tiny", 2030)
    write(office, "tiny/2031/valuation.yaml", {"tuition": {"university": {"paid": None} | now}})

    v = office.load("tiny", 2031)
    assert v.liability == to_the_cent(now.get("paid", now["value"]))
    said = [each for each in v.doubts.printed if each.key == "tuition_paid"]
    assert [v.liability + each.size.change for each in said] == to_the_cent([most] if most else [])
    if most:
        assert f"whole charge of $11,000. If the cap has held it to ${most:,}," in v.figures.guesses
        assert f"give `paid`: {most:,}," in office.run("check", "tiny", 2031)


def test_a_price_holds_the_fees_the_cap_and_a_floor_on_the_price_itself(office):
    plan = """
    payouts: {university: {growth_cap: 0%}, fee: {label: Fee, index: university}}
    contract_types: {one_year: {also_pays: [fee]}}
    """
    valuation = """
    tuition: {university: {value: 10000, paid: 9000}, fee: 1000}
    assumptions:
      investment_return: 0%
      tuition_growth: {university: 0%}
      outcomes:
        - {label: Attends, share: 90%}
        - {label: Leaves, share: 10%, pays: {greater_of: [tuition, 150% of paid_in]}}
    pricing: {contract_types: [one_year]}
    """
    # The price is 90% of $10,000, and 10% of one and a half times itself.
    price = valued(office, plan, valuation).pricing.example["newborn"]
    assert price.total == to_the_cent(9_000 / 0.85)
