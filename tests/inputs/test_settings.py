"""Faults in the two YAML files: each is refused with its file, its line and a way to mend it."""

import datetime

import pytest
import yaml

from valuation_core.errors import UserError
from valuation_core.inputs.calendar import Calendar
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.inputs.params.assumptions import overlay
from valuation_core.inputs.params.rates import Rates
from valuation_core.workspace import Workspace

FILES = {
    "plan": """
        format: 1
        name: Synthetic Plan
        short_name: the Plan
        unit: {name: credit hours, per_year: 30}
        tuition_indexes: {university: Universities}
        payouts: {university: {label: University, index: university}}
        contract_types: {four_year: {label: 4 years, years: {university: 4}}}
        payment_plans: {lump_sum: {label: Lump sum}, monthly: {label: Monthly, payments: 60}}
    """,
    "valuation": """
        format: 1
        report: {sections: [letter]}
        data: {census: census.csv}
        tuition: {university: 10000}
        assets: {market_value: 700000}
        assumptions: {investment_return: 5%, tuition_growth: {university: 4%}}
    """,
}
PATHS = {"plan": "params/synthetic/plan.yaml", "valuation": "params/synthetic/2030/valuation.yaml"}


def read(folder, changes):
    """Write both files, one key a line, with `dotted.key: value` changes separated by ` ; `."""
    files = {name: yaml.safe_load(text) for name, text in FILES.items()}
    for change in filter(None, changes.split(" ; ")):
        dotted, value = change.split(": ", 1)
        *keys, last = dotted.split(".")
        block = files if keys[:1] == ["plan"] else files["valuation"]
        for key in keys:
            block = block.setdefault(key, {})
        block[last] = yaml.safe_load(value)
    (folder / "params/synthetic/2030").mkdir(parents=True)
    (folder / "params/synthetic/2030/census.csv").touch()
    for name, content in files.items():
        (folder / PATHS[name]).write_text(yaml.safe_dump(content, sort_keys=False))
    return read_settings(Workspace(folder), "synthetic", 2030)


def line_of(path, keys):
    """The line of a key, or of the nearest one above it that was written."""
    node, line = yaml.compose(path.read_text()), 0
    for key in keys:
        if isinstance(node, yaml.SequenceNode):
            node = node.value[int(key)]
            line = node.start_mark.line
        elif found := [pair for pair in node.value if pair[0].value == key]:
            line, node = found[0][0].start_mark.line, found[0][1]
    return line + 1


A, USE, SET = "assumptions", "assumptions.utilization", "scenarios.s.set"
SCENARIO = f"scenarios.s.label: What if ; {SET}"
SHIFT = "scenarios.s.label: What if ; scenarios.s.shift"
OUTLOOK = "outlooks.e.label: Setback ; outlooks.e"
SCHEDULE = "data: {schedule: census.csv}"
SMOOTHING = "assets.smoothing: {years: 3, assumed_return: 5%, opening_value: 600000}"
SMOOTHED = f"assets.opening: 600000 ; assets.flows.tuition: 100 ; {SMOOTHING}"
POOL = "{opening_market_value: 9, opening_value: 9, market_value: 9, receipts: 2, payments: %s}"
PRIOR = (
    "history: {2029: {surplus: 5}} ; "
    "prior: {assumptions: {}, tuition_increase: {university: 3%}} ; prior"
)
BANDS = "plan.funding_policy.target: 115% ; plan.funding_policy.risk_premiums"
VARIABLES = "simulation.variables"
SIMULATION = (
    "simulation.seed: 1 ; "
    f"{VARIABLES}.stocks: {{label: Stocks, drives: investment_return, deviation: 15%}} ; "
    f"{VARIABLES}.prices: {{label: Prices, drives: inflation, deviation: 2%}} ; "
    f"{VARIABLES}.fees: {{label: Fees, drives: tuition_growth, index: university, deviation: 3%}}"
    f" ; {VARIABLES}"
)

# The changes, the key blamed, and words of the message.
# fmt: off
FAULTS = [
    # plan.yaml
    ("plan.payouts.university.index: universty", "plan.payouts.university.index",
     "universty is not one of the tuition indexes. Did you mean university?"),
    ("plan.contract_types.four_year.years: {college: 4}",
     "plan.contract_types.four_year.years.college", "not one of the payouts. Choose from: univ"),
    (f"{SCHEDULE} ; plan.payouts.tuition: {{label: T, index: university}} ; tuition.tuition: 5",
     "plan.payouts.tuition", "is also a schedule's column of dollars"),
    ("plan.fiscal_year_end: February 29", "plan.fiscal_year_end", "not a day of every year"),
    ("plan.fiscal_year_end: 6/30", "plan.fiscal_year_end", "Write it like June 30."),
    ("plan.terms.closes: 2030", "plan.terms.closes", "the plan closed in 2030"),
    ("plan.terms.value_frozen_after_years: 2038", "plan.terms.value_frozen_after_years",
     "2038 is too large"),
    ("plan.funding_policy.target: 115", "plan.funding_policy.target", "Write 115% or 1.15."),
    ("plan.funding_policy.target: -5%", "plan.funding_policy.target", "is negative"),
    (f"{BANDS}: [{{margin: 2%, premium: {{university: 1%}}}}]",
     "plan.funding_policy.risk_premiums", "one with a margin of 0%"),
    (f"{BANDS}: [{{margin: 0, premium: {{university: 0}}}}, {{margin: 0%, premium: "
     "{university: 1%}}]", "plan.funding_policy.risk_premiums", "one band for each margin"),
    (f"{BANDS}: [{{margin: 0%, premium: {{}}}}]", "plan.funding_policy.risk_premiums.0.premium",
     "has nothing for university"),
    # Data, tuition and history
    ("data.census: censsus.csv", "data.census", "does not exist. Did you mean census.csv?"),
    ("data.census: {file: census.csv, encoding: ansi-x}", "data.census.encoding",
     "is not an encoding"),
    ("tuition: {}", "tuition", "has nothing for university"),
    ("tuition.college: 4000", "tuition.college", "college is not one of the payouts"),
    ("tuition.university: {enrollment_years: 2}", "tuition.university", "either a `value` or"),
    ("tuition.university: 0", "tuition.university", "0 must be more than zero."),
    ("sources.return: {set_by: the Board}", "sources.return", "not one of the assumptions"),
    ("amendments.closes: 2029", "amendments.closes", "nothing to value in 2030"),
    ("amendments.close: 2040", "amendments.close", "Unknown key. Did you mean closes?"),
    ("amendments.refund: acount_balance", "amendments.refund", "account_balance"),
    ("history: {2030: {surplus: 1}}", "history.2030", "is not before this valuation. Use 2029."),
    ("history: {2029: {liability: 1}}", "history.2029", "or surplus alone"),
    # Assets
    ("assets.market_value: 1.2m", "assets.market_value", "is not a number"),
    ("assets.flows.tuition: 5", "assets", "has flows but no `opening`"),
    ("assets.opening: 5 ; assets.flows.tuition: (1,200)", "assets", "has negative tuition"),
    ("assets.deferred_losses: {2030: 5}", "assets.deferred_losses.2030", "has passed"),
    ("assets.allocation: [{heading: Now, weights: {Stocks: 60%, Bonds: 30%}}]",
     "assets.allocation.0", "The weights add up to 90%."),
    (SMOOTHING, "assets.smoothing", "needs the year's `opening` market value and `flows`"),
    (f"assets.opening: 5 ; {SMOOTHING}", "assets.smoothing", "and `flows` under assets"),
    (f"{SMOOTHED} ; assets.smoothing.bases: {{2030: 5}}", "assets.smoothing.bases.2030",
     "is not an earlier year"),
    (f"{SMOOTHED} ; assets.smoothing.pool: {POOL % -3}", "assets.smoothing.pool.payments",
     "-3 is negative"),
    (f"{SMOOTHED} ; assets.smoothing.corridor: 120%", "assets.smoothing.corridor",
     "is not a share"),
    # Rates
    (f"{A}.investment_return: 3.3", f"{A}.investment_return", "Write 3.3% or 0.033."),
    (f"{A}.investment_return: five", f"{A}.investment_return", "'five' is not a rate"),
    (f"{A}.investment_return: -100%", f"{A}.investment_return", "is not a yearly rate"),
    (f"{A}.investment_return: {{2031: 3%}}", f"{A}.investment_return", "Add `ultimate`"),
    (f"{A}.investment_return: {{later: 3%}}", f"{A}.investment_return", "neither a year nor"),
    (f"{A}.investment_return: {{2031: 3%, 2033: 3%, ultimate: 3%}}", f"{A}.investment_return",
     "skips 2032"),
    (f"{A}.investment_return: {{2031: 3.3, ultimate: 3%}}", f"{A}.investment_return.2031",
     "3.3 means 330%"),
    *((f"{A}.{name}: {{2030: 3%, ultimate: 2%}}", f"{A}.{name}", "must begin with 2031")
      for name in ("investment_return", "crediting_rate", "inflation")),
    (f"{A}.tuition_growth: {{}}", f"{A}.tuition_growth", "has nothing for university"),
    (f"{A}.tuition_growth.university: {{2031: 3%, ultimate: 2%}}",
     f"{A}.tuition_growth.university", "begin with 2031, but must begin with 2032"),
    # A percentage under 1 that has lost its sign
    (f"{A}.forfeiture_rate: 0.5", f"{A}.forfeiture_rate", "0.5 could mean 50% or 0.5%."),
    (f"{A}.expenses.investment: 0.2", f"{A}.expenses.investment", "could mean 20% or 0.2%."),
    (f"{A}.expenses.growth_over_inflation: 0.25", f"{A}.expenses.growth_over_inflation",
     "0.25 could mean 25% or 0.25%"),
    (f"{A}.cancellation_rates: {{lump_sum: [1%], monthly: [2%, 1]}}",
     f"{A}.cancellation_rates.monthly.1", "1 could mean 100% or 1%"),
    (f"{SHIFT}.investment_return: -0.25", "scenarios.s.shift.investment_return", "-25% or -0.25%"),
    # Behavior
    (f"{A}.bias_load: {{universty: 2%}}", f"{A}.bias_load.universty", "Did you mean university?"),
    (f"{USE}.units_per_year: {{college: 24}}", f"{USE}.units_per_year.college", "the payouts"),
    (f"{USE}.part_term_units: {{college: 12}}", f"{USE}.part_term_units.college", "the payouts"),
    (f"{USE}.units_per_year: {{university: 0.8}}", f"{USE}.units_per_year.university",
     "0.8 is far from the 30 in a contract year. Give it in credit hours"),
    (f"{USE}.start_rates: [{{rates: [80%, 15%]}}]", f"{USE}.start_rates.0", "add up to 95%"),
    (f"{USE}.start_rates: [{{up_to_years: 2, rates: [100%]}}]", USE, "to a band without"),
    (f"{USE}.overdue_start_rates: [75%, 75%]", USE, "must end with 100%"),
    (f"{USE}.share_using: 92%", f"{A}.refunds", "add `after_years`"),
    (f"{USE}.within_contract_years: true", f"{A}.refunds", "add `after_years`"),
    (f"{A}.refunds.past_due: at_closure", f"{A}.refunds.past_due", "needs `terms.closes`"),
    (f"{A}.refunds.after_years: 2038", f"{A}.refunds.after_years", "2038 is too large"),
    (f"{A}.refunds.dormant: {{share: 80%, anniversary: 2040}}",
     f"{A}.refunds.dormant.anniversary", "2040 is too large"),
    (f"{A}.cancellation_rates: {{monthly: [1%]}}", f"{A}.cancellation_rates",
     "has nothing for lump_sum"),
    (f"{A}.outcomes: [{{label: Public, share: 76%}}]", f"{A}.outcomes", "shares add up to 76%"),
    (f"{A}.outcomes: [{{label: Private, share: 1, cap: 1}}]", f"{A}.outcomes.0",
     "Add `pays: balance`."),
    (f"{A}.outcomes: [{{label: Private, share: 1, pays: balance, cap: 0}}]", f"{A}.outcomes.0",
     "has a cap of 0"),
    (f"{A}.outcomes: [{{label: Private, share: 1, pays: balance, cap: 177}}]",
     f"{A}.outcomes.0.cap", "Write 177% or 1.77."),
    (f"{A}.timing.tuition: [9, 2]", f"{A}.timing.tuition", "earliest first"),
    (f"{A}.expenses.per_contract: -60", f"{A}.expenses.per_contract", "-60 is negative"),
    (f"{SCHEDULE} ; {A}.expenses.per_contract: 60", f"{A}.expenses", "need a census"),
    # Scenarios and other futures
    (f"{SHIFT}.years: 2034", "scenarios.s.shift.years", "2034 is too large"),
    (f"{SCENARIO}.refund: {{}}", f"{SET}.refund", "Unknown key. Did you mean refunds?"),
    (f"{SCENARIO}.refunds.dormant: {{shares: 5%, anniversary: 10}}",
     f"{SET}.refunds.dormant.shares", "Unknown key. Did you mean share?"),
    (f"{SCENARIO}.outcomes: [{{label: All, share: 1, pay: balance}}]", f"{SET}.outcomes.0.pay",
     "Unknown key. Did you mean pays?"),
    (f"{SCENARIO}.investment_return: 4", f"{SET}.investment_return", "Write 4% or 0.04."),
    (f"{SCENARIO}.tuition_growth: 4%", f"{SET}.tuition_growth", "Expected a block"),
    (f"{SCENARIO}.bias_load.college: 1%", f"{SET}.bias_load.college", "not one of the payouts"),
    (f"{SCENARIO}.utilization.share_using: 90%", f"{SET}.refunds", "add `after_years`"),
    (f"plan.fiscal_year_end: March 31 ; {SCENARIO}.timing.tuition: [2, 10]",
     f"{SET}.timing.tuition", "another academic year"),
    (f"{SCHEDULE} ; {SCENARIO}.outcomes: [{{label: All, share: 1, pays: balance}}]",
     f"{SET}.outcomes", "can pay balances only if"),
    (f"{OUTLOOK}.investment_return: {{2032: 0%, ultimate: 5%}}",
     "outlooks.e.investment_return", "must begin with 2031"),
    (f"{OUTLOOK}.tuition_growth.college: 5%", "outlooks.e.tuition_growth.college",
     "not one of the tuition indexes"),
    (f"{OUTLOOK}.tuition_growth.university: {{2031: 9%, ultimate: 4%}}",
     "outlooks.e.tuition_growth.university", "must begin with 2032"),
    (f"{OUTLOOK}.outside_contributions: {{2030: 5}}",
     "outlooks.e.outside_contributions.2030", "has passed"),
    # The simulation
    (f"{SIMULATION}.stocks.weight: 60%", "simulation", "weights add up to 60%"),
    (f"{SIMULATION}.prices.weight: 60%", f"{VARIABLES}.prices", "only an asset class"),
    (f"{SIMULATION}.stocks.deviation: -1%", f"{VARIABLES}.stocks", "negative deviation"),
    (f"{SIMULATION}.stocks.index: university", f"{VARIABLES}.stocks", "if, and only if"),
    (f"{SIMULATION}.fees.index: college", f"{VARIABLES}.fees.index", "the tuition indexes"),
    (f"{SIMULATION}.fees.deviation: {{2031: 1%, ultimate: 3%}}", f"{VARIABLES}.fees.deviation",
     "must begin with 2032"),
    (f"{SIMULATION}.wages: {{label: Wages, drives: inflation, deviation: 1%}}", "simulation",
     "two variables that drive one assumption"),
    (f"{SIMULATION}.stocks.correlations.prices: 25", f"{VARIABLES}.stocks", "Give -1 to 1."),
    (f"{SIMULATION}.stocks.correlations.price: 0.2", "simulation", "name another variable"),
    (f"{SIMULATION}.stocks.correlations.fees: 0.2 ; {VARIABLES}.fees.correlations.stocks: 0.3",
     "simulation", "each give their correlation"),
    (f"{SIMULATION}.stocks.correlations: {{prices: 0.9, fees: 0.9}} ; "
     f"{VARIABLES}.prices.correlations.fees: -0.9", "simulation",
     "not positive semi-definite (eigenvalue -0.800). Check those between fees"),
    # Last year
    (f"{PRIOR}.terms: {{}} ; history: {{}}", "prior", "Add 2029 under `history`."),
    (f"{PRIOR}.tuition_increase: {{}}", "prior", "needs last year's `tuition` for university"),
    (f"{PRIOR}.tuition.college: 5", "prior.tuition.college", "not one of the payouts"),
    (f"{PRIOR}.tuition_increase.college: 5%", "prior.tuition_increase.college", "tuition indexes"),
    (f"{PRIOR}.terms.closed: 2040", "prior.terms.closed", "Did you mean closes?"),
    (f"{PRIOR}.{A}.investment_return: {{2031: 3%, ultimate: 2%}}",
     f"prior.{A}.investment_return", "must begin with 2030"),
    (f"{PRIOR}.{A}.tuition_growth.university: {{2032: 3%, ultimate: 2%}}",
     f"prior.{A}.tuition_growth.university", "must begin with 2031"),
    (f"{PRIOR}.{A}.tuition_growth.college: 3%", f"prior.{A}.tuition_growth.college",
     "not one of the tuition indexes"),
    (f"{PRIOR}.{A}.bias_load.universty: 3%", f"prior.{A}.bias_load.universty", "Did you mean"),
    (f"{PRIOR}.{A}.cancellation_rates.montly: [3%]", f"prior.{A}.cancellation_rates.montly",
     "Did you mean monthly?"),
]
# fmt: on


@pytest.mark.parametrize(("changes", "key", "words"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_a_fault_is_told_once_at_its_file_and_line(tmp_path, changes, key, words):
    with pytest.raises(UserError) as refusal:
        read(tmp_path, changes)
    path, key = PATHS["plan" if key.startswith("plan.") else "valuation"], key.removeprefix("plan.")
    [problem] = refusal.value.problems
    assert problem.message.startswith(f"{key}: ")
    assert words in problem.message
    assert problem.where == f"{path}:{line_of(tmp_path / path, key.split('.'))}"


def test_the_faults_of_both_files_are_told_together(tmp_path):
    with pytest.raises(UserError) as refusal:
        read(tmp_path, f"plan.opened: true ; {A}.investment_return: 5 ; assets.market_value: n/a")
    places = [problem.where for problem in refusal.value.problems]
    assert places == [f"{PATHS['plan']}:24", f"{PATHS['valuation']}:10", f"{PATHS['valuation']}:12"]


def test_a_fault_in_the_assumptions_is_not_repeated_for_each_scenario(tmp_path):
    with pytest.raises(UserError) as refusal:
        read(tmp_path, f"{A}.bias_load.college: 1% ; {SCENARIO}.inflation: 1%")
    assert len(refusal.value.problems) == 1


def test_rates_may_be_percentages_or_fractions(tmp_path):
    outcomes = "[{label: Private, share: 100%, pays: balance, cap: 177%}]"
    changes = (
        f"{A}.forfeiture_rate: 0.005 ; {A}.expenses.investment: 25% ; {A}.outcomes: {outcomes}"
    )
    assumed = read(tmp_path, changes).valuation.assumptions
    assert (assumed.forfeiture_rate, assumed.expenses.investment) == (0.005, 0.25)
    assert assumed.outcomes[0].cap == 1.77
    assert overlay(assumed, {"catch_up": False}) == assumed


def test_a_pooled_plan_with_its_own_cash_flow_needs_no_statement(tmp_path):
    changes = f"{SMOOTHING} ; assets.smoothing.pool: {POOL % 3} ; assets.smoothing.cash_flow: 7"
    assert read(tmp_path, changes).valuation.assets.smoothing.cash_flow == 7


def test_amendments_change_only_the_terms_that_they_name(tmp_path):
    changes = "plan.terms: {refund: nothing, closes: 2030} ; amendments.closes: 2035"
    terms = read(tmp_path, changes).terms
    assert (terms.refund, terms.closes) == ("nothing", 2035)


def test_an_overlay_merges_blocks_but_replaces_a_table_by_year(tmp_path):
    changes = f"{A}.expenses: {{tuition_load: 5%, one_time: {{2031: 10, 2032: 20}}}}"
    assumed = read(tmp_path, changes).valuation.assumptions
    expenses = overlay(assumed, {"expenses": {"one_time": {2033: 30}}}).expenses
    assert (expenses.tuition_load, expenses.one_time) == (0.05, {2033: 30})


def test_select_rates_run_into_the_ultimate_rate_and_can_be_shifted():
    rates = Rates.model_validate({2031: "3%", 2032: "4%", "ultimate": "5%"})
    assert rates.over(2031, 4) == [0.03, 0.04, 0.05, 0.05]
    assert rates.since(2032).select == {2032: 0.04}
    assert rates.shifted(0.01, 2031).over(2031, 4) == pytest.approx([0.04, 0.05, 0.06, 0.06])
    assert rates.shifted(0.01, 2031, 3).over(2031, 4) == pytest.approx([0.04, 0.05, 0.06, 0.05])


@pytest.mark.parametrize(
    ("year_end", "academic_year", "first_term", "months_to_each_payment"),
    [
        ((2030, 6, 30), 2030, 0, [2, 6]),
        ((2030, 8, 31), 2030, 0, [0, 4]),
        ((2030, 9, 30), 2030, 1, [3, 11]),
        ((2030, 12, 31), 2030, 1, [0, 8]),
        ((2030, 3, 31), 2030, 0, [5, 9]),
        ((2030, 2, 28), 2030, 0, [6, 10]),
        ((2032, 2, 28), 2032, 0, [6, 10]),
    ],
)
def test_september_and_january_terms_fall_in_any_fiscal_year(
    year_end, academic_year, first_term, months_to_each_payment
):
    calendar = Calendar(datetime.date(*year_end), (2, 6))
    assert (calendar.academic_year, calendar.first_term) == (academic_year, first_term)
    assert [12 * time for time in calendar.tuition_times] == pytest.approx(months_to_each_payment)
