"""What an actuary sees on opening each example in JupyterLab."""

import re

import pytest

from tests.support.desk import ROOT
from tests.support.reading import EXPRESSION
from valuation_core import load
from valuation_core.narrative.drafting.conditions import facts_in, holds, split_condition
from valuation_core.narrative.drafting.drafts import draft

EXAMPLES = [(p.parts[-3], int(p.parts[-2])) for p in sorted(ROOT.glob("params/*/*/valuation.yaml"))]


def drafted(plan, year):
    v = load(plan, year, ROOT)

    def is_true(condition):
        return holds(condition, {name: getattr(v.figures, name) for name in facts_in(condition)})

    drafts = (draft(v.settings.workspace, plan, year, s, is_true) for s in v.params.report.sections)
    return v, is_true, [cell for each in drafts for cell in each.notebook.cells]


@pytest.mark.parametrize(("plan", "year"), EXAMPLES)
def test_every_paragraph_of_a_draft_applies_and_every_figure_in_it_exists(plan, year):
    v, is_true, cells = drafted(plan, year)
    for cell in cells:
        condition, text = split_condition(cell.kind, cell.source)
        assert is_true(condition), cell.place
        for name in EXPRESSION.findall(text):
            assert re.fullmatch(r"\w+(\.\w+)*", name), cell.place
            assert not name.startswith("f.") or eval(name, {"f": v.figures}), cell.place


def test_at_most_a_fifth_of_a_draft_is_inside_expressions():
    text = "".join(cell.source for cell in drafted("kapt", 2021)[2] if cell.kind == "markdown")
    assert 0 < sum(len(found[0]) for found in EXPRESSION.finditer(text)) <= len(text) / 5


def test_what_a_valuation_holds_is_shown_briefly():
    v = load("kapt", 2021, ROOT)
    held = [v, v.figures, v.result, v.case, v.inputs, v.plan, v.params, v.gain_loss, v.simulation]
    assert max(len(repr(each)) for each in [*held, v.data_review, *v.scenarios.values()]) < 450
