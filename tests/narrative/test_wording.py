"""The standard wording is plain words, and what it says follows the figures."""

import json
import re
from functools import cache
from pathlib import Path

import pytest

from tests.support.plans import EDGES, SIGNED, tiny_plan
from tests.support.reading import EXPRESSION, read_section
from valuation_core import UserError, load
from valuation_core.cycle.issue import _in_words
from valuation_core.exhibits.words import told_apart
from valuation_core.narrative.figures.namespace import NAMES
from valuation_core.narrative.figures.naming import FalseClaim
from valuation_core.outputs.html.export import curled

ROOT = Path(__file__).parents[2]
NOTEBOOKS = ROOT / "notebooks"
EVERY_PLAN = (
    "letter", "summary", "funded_status", "discussion", "funding_policy", "financial_statements",
    "gain_loss", "risk", "projections", "assumptions", "glossary",
)  # fmt: skip
NEEDS = {"sensitivity": "scenarios", "simulation": "simulation", "outlooks": "outlooks"}
EXAMPLES = [
    f"{path.parts[-3]} {path.parts[-2]}"
    for path in sorted(ROOT.glob("params/*/*/valuation.yaml"))
    if "\naudit:" not in path.read_text(encoding="utf-8")
]


@pytest.fixture(scope="module")
def valued(tmp_path_factory):
    @cache
    def value(name):
        if name in EDGES:
            return tiny_plan(tmp_path_factory.mktemp("edge"), **EDGES[name])
        plan, year = name.split()
        return load(plan, int(year), ROOT)

    return value


def sections_of(v):
    optional = [name for name, key in NEEDS.items() if getattr(v.params, key)]
    return [
        *EVERY_PLAN,
        *optional,
        *filter(v.has_section, ("scenario_projections", "experience_study")),
    ]


def read(v, *sections):
    return [x for name in sections for x in read_section(v, NOTEBOOKS / f"{name}.ipynb")]


def text(v, *sections):
    shown = read(v, *sections or sections_of(v))
    return "\n".join(x if isinstance(x, str) else getattr(x, "title", "") for x in shown)


def decisions(v):
    return text(v, "summary").partition("decision\n")[2]


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.rglob("*.ipynb")), ids=lambda path: path.stem)
def test_an_expression_is_a_figure_or_a_leading_condition_of_facts(path):
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        if leading := re.match(r"(?:\{eval\}`)?only_if\(([^`\n]*)\)`?", source):
            for word in set(re.findall(r"[^\s()]+", leading[1])) - {"and", "or", "not"}:
                assert word.startswith("f.")
                assert NAMES[word[2:]].is_fact, word
            source = source[leading.end() :]
        for expression in EXPRESSION.findall(source):
            name = re.fullmatch(r"f\.(\w+)(\.\w+)*", expression)
            assert name, expression
            assert not NAMES[name[1]].is_fact, expression


def test_every_name_says_what_it_means():
    assert [name for name, named in NAMES.items() if not named.meaning.endswith((".", '"'))] == []


@pytest.mark.parametrize("name", [*EXAMPLES, *EDGES])
def test_every_section_reads_for_any_plan(valued, name):
    v = valued(name)
    shown = read(v, *sections_of(v))
    prose = "\n".join(x for x in shown if isinstance(x, str))
    exhibits = [x.id for x in shown if not isinstance(x, str)]
    assert len(set(exhibits)) == len(exhibits)
    assert set(re.findall(r"\]\(#([\w-]+)\)", prose)) <= set(exhibits)
    assert re.findall(r"\bNone\b|\bnan\b|\$0 |\N{MINUS SIGN}\$| [,.]|  |\.\.", prose) == []
    assert text(v, "letter").count("**The plan has a") == 1
    assert decisions(v).startswith("**")
    assert decisions(v) in text(v, "briefing")


@pytest.mark.parametrize("name", [*EDGES, "mpact 2012"])
def test_a_name_gives_words_or_says_why_it_does_not_apply(valued, name):
    f = valued(name).figures
    for each, named in NAMES.items():
        try:
            value = getattr(f, each)
        except FalseClaim:
            assert not named.is_fact
        else:
            assert isinstance(value, bool) if named.is_fact else value not in ("", "None"), each


def test_a_name_carries_its_claim(valued):
    f = valued("thin surplus").figures
    # The fund lost $70,000 where 5% of $850,000 was assumed.
    assert f.investment_loss.value == pytest.approx(112_500)
    with pytest.raises(UserError, match=r"gain from investments, but .* a loss of \$113,000"):
        _ = f.investment_gain


def test_a_plan_moved_into_surplus_says_so_everywhere(office):
    office.take("kapt")
    params = office.path("kapt/2021/valuation.yaml")
    written = params.read_text(encoding="utf-8")
    # The Commonwealth pays in $40 million.
    written = written.replace("market_value: 33,142,370", "market_value: 73,142,370")
    written = written.replace("Cash: 9,955,153", "Cash: 49,955,153")
    written = written.replace("  flows:\n", "  flows:\n    outside_contributions: 40,000,000\n", 1)
    params.write_text(written, encoding="utf-8")
    v = office.load("kapt", 2021)
    report = text(v).replace("**", "")
    for claim in (
        "The plan has a surplus of $10.2 million and is 116.2% funded.",
        "the fund will pay every benefit",
        "It therefore has a surplus of $10.2 million",
        "The fund is projected to pay every benefit",
        "exceed the liability of $63.0 million by $10.2 million",
        "valuation showed a surplus of $10.2 million",
        "received outside contributions worth $40.",
        "No outside money is needed",
    ):
        assert claim in report
    for stale in (
        "29.8 million",
        "33.7 million",
        "52.7%",
        "run out",
        "fall short",
        "close call",
        "would fall to the Commonwealth",
        "deficit paid in",
        "could be closed",
    ):
        assert stale not in report
    # The only deficits left are last year's, and the one that the stress would bring.
    stressed = f"{-v.risks['stress'].result.surplus / 1e6:.1f}"
    assert set(re.findall(r"deficit of \$([\d.]+)", report)) == {"34.0", stressed}


@pytest.mark.parametrize(
    ("name", "opinion"),
    [
        (
            "surplus",
            "reasonable for the purpose of this valuation, both one by one and taken together.",
        ),
        ("thin surplus", "except as follows. It is high."),
        ("committee", "we give no opinion on them. They are set by law."),
        ("empty", "We have not assessed"),
        ("deficit", "This report gives no opinion on the assumptions."),
    ],
)
def test_the_letter_gives_the_opinion_in_the_params_and_no_other(valued, name, opinion):
    (paragraph,) = (x for x in read(valued(name), "letter") if x.startswith("**Opinion"))
    assert opinion in paragraph


def test_only_a_signer_certifies_and_an_illustration_never_does(valued, tmp_path):
    assert "We certify" in text(valued("surplus"), "letter")
    assert "We certify" not in text(valued("deficit"), "letter")
    letter = text(tiny_plan(tmp_path, illustrates="a published report", report=SIGNED), "letter")
    assert "certify" not in letter
    assert "**Opinion" not in letter


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"opinion": {"assumptions": "reasonable_with_exceptions"}}, "states none"),
        ({"opinion": {"assumptions": "reasonable", "exceptions": ["One."]}}, "states exceptions"),
        ({"opinion": {"assumptions": "reasonable", "reason": "Why."}}, "goes only with"),
        ({"opinion": {"assumptions": "reasonable"}, "illustrates": "a report"}, "gives no opinion"),
    ],
)
def test_an_opinion_that_contradicts_itself_is_refused(tmp_path, changes, message):
    with pytest.raises(UserError, match=message):
        tiny_plan(tmp_path, **changes)


def test_soundness_is_found_either_way_where_the_law_asks(valued):
    assert "The plan is actuarially sound" in text(valued("thin surplus"), "letter")
    assert "The plan is not actuarially sound" in text(valued("committee"), "letter")
    assert "sound" not in text(valued("surplus"), "letter")


def test_the_letter_names_what_was_not_read_and_what_was_wrong(valued):
    assert "did not use the column “Units Purchased”" in text(valued("untidy"), "letter")
    assert "apparent errors in seven records" in text(valued("sample 2025"), "letter")


def test_a_committee_is_never_called_a_board(valued):
    report = text(valued("committee"), *EVERY_PLAN, "briefing")
    assert "For the Committee's decision" in report
    assert "board" not in report.lower()


def test_the_yearly_amounts_are_worth_the_deficit(valued):
    v = valued("young")
    for years, amount in ((5, v.figures.over_5_years), (10, v.figures.over_10_years)):
        assert sum(amount.value / 1.05**k for k in range(years)) == pytest.approx(-v.surplus)
        assert f"{amount} a year" in decisions(v)
    assert "too slowly" not in decisions(v)
    assert "too slowly" in decisions(valued("overdrawn"))


def test_the_reserve_that_is_offered_would_just_withstand_the_stress(valued, tmp_path):
    v = valued("thin surplus")
    richer = tiny_plan(tmp_path, assets={"market_value": v.assets + v.figures.stress_reserve.value})
    assert richer.risks["stress"].result.surplus == pytest.approx(0, abs=0.01)


def test_scheduled_money_is_not_asked_for_again(valued):
    report = text(valued("appropriated"))
    assert "No money is needed beyond the contributions already scheduled" in report
    assert "could be closed" not in report
    assert "pay every benefit** from its own resources" not in report


def test_only_what_is_unusual_draws_comment(valued, tmp_path):
    assert "refunds ($1.7 million against $893,000)" in text(valued("sample 2025"), "discussion")
    assert "make up 51% of total assets" in text(valued("mpact-horizon 2015"), "risk")
    assert "far from last year's projection" not in text(valued("kapt 2021"), "discussion")
    # Tuition rose by the assumed 4%, to the nearest cent.
    prior = {"assumptions": {}, "tuition": {"university": 9615.38}}
    v = tiny_plan(tmp_path, history={2029: {"surplus": 0}}, prior=prior)
    assert v.gain_loss.gain("tuition") != 0
    assert "**Tuition.**" not in text(v, "discussion")


def test_billions_read_as_billions(valued):
    assert "assets of $3.50 billion" in text(valued("billions"), "summary")
    assert re.findall(r"\d,\d{3}\.\d million", text(valued("billions"))) == []


def test_issue_warns_of_a_missing_opinion_and_roll_never_carries_one(office):
    def warns():
        return any("no opinion" in line for line in _in_words(office.load("tiny", 2030), 1))

    assert warns()
    office.put("tiny/2030/valuation.yaml", {"opinion": "{assumptions: reasonable}"})
    assert not warns()
    assert "Give it afresh" in office.run("roll", "tiny", 2030)
    assert "opinion" not in office.path("tiny/2031/valuation.yaml").read_text()


def test_a_unit_plan_is_reported_in_units(valued):
    v = valued("units")
    assert "covers 400 units outstanding" in text(v, "summary")
    (table,) = (x for x in read(v, "funded_status") if getattr(x, "id", "") == "principal-results")
    assert [row.cells[1] for row in table.rows[1:3]] == [400, 100]  # a hundredth of $10,000


@pytest.mark.parametrize(
    ("name", "sold", "held"),
    [("sample-units 2025", "units", "accounts"), ("kapt 2021", "contracts", "contracts")],
)
def test_prose_names_what_the_plan_sells_and_what_it_counts(valued, name, sold, held):
    said = text(valued(name), "letter", "funded_status", "discussion", "projections", "glossary")
    assert set(re.findall(r"(\w+) already sold", said)) == {sold}
    assert set(re.findall(r"the (\w+) in force", said)) == {held}


def test_a_rounding_error_is_no_deficit(valued, tmp_path):
    v = tiny_plan(tmp_path, assets={"market_value": valued("deficit").liability - 1e-6})
    assert "100.0% funded" in text(v, "letter")
    assert "deficit" not in text(v, "letter") + decisions(v)


def test_assets_and_a_liability_that_differ_never_print_alike(valued, tmp_path):
    for gap in (-20_000, -200, 3):
        assets = {"market_value": valued("deficit").liability + gap}
        f = tiny_plan(tmp_path / str(gap), assets=assets).figures
        assert f.total_assets != f.liability
    assert told_apart(1_262_000, 1_338_000) == "$1.26 million"
    assert told_apart(1_262_000, 1_500_000) == "$1.3 million"


def test_contracts_missing_from_the_census_are_not_called_explained(valued):
    assert "left or joined the census" in text(valued("sample 2025"), "gain_loss")
    assert "Nothing of consequence" not in text(valued("sample 2025"), "gain_loss")
    assert "Nothing of consequence" in text(valued("sample-units 2025"), "gain_loss")


def test_a_plan_without_installments_prints_no_line_for_them(valued):
    for name, printed in (("sample-units 2025", False), ("sample 2025", True)):
        shown = read(valued(name), "funded_status", "gain_loss")
        tables = [x for x in shown if hasattr(x, "rows")]
        labels = {row.cells[0] for x in tables for row in x.rows}
        headings = {column.heading for x in tables for column in x.columns}
        assert ("Future contract payments" in labels) == printed
        assert ("Contract payments" in headings) == printed


def test_an_audit_tells_the_board_of_the_deficit_and_when_the_money_ends(valued):
    summary = text(valued("mpact 2012"), "audit_summary").partition("decision\n")[2]
    assert "a deficit of $94.4 million" in summary
    assert "run out in about fiscal 2022" in summary


def test_apostrophes_from_params_curl_in_words_and_nowhere_else():
    assert curled("<td>the state&#x27;s and the schools' fees</td>") == (
        "<td>the state’s and the schools’ fees</td>"
    )
    kept = "<style>a's</style><a title=\"it's\"><code>it's</code>the 'units' column</a>"
    assert curled(kept) == kept
