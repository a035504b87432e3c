"""Each row of the merge table in docs/editing.md, on disk and in a build's memory."""

import json

import nbformat
import pytest

from tests.support.desk import VALUATION, Code, soup
from tests.support.office import Office
from valuation_core import load, millions

DRAFT = "notebooks/tiny/2030/summary.ipynb"
SURPLUS, DEFICIT = "market_value: 900,000", "market_value: 100,000"
SIGNS = ("deficit", "surplus")
LIBRARY = {
    "figures": Code("f = v.figures"),
    "title": "# Summary",
    "opening": "The liability is {eval}`f.liability`.",
    "position-deficit": "{eval}`only_if(f.has_deficit)`The plan is short by {eval}`f.deficit`.",
    "position-surplus": "{eval}`only_if(f.has_surplus)`The plan has enough.",
    "middle": "Results will differ.",
    "depletion": "{eval}`only_if(f.runs_out)`It runs out in {eval}`f.depletion_year`.",
    "unfunded": Code("only_if(f.runs_out)\nv.depletion_year + 1;"),
    "closing": "That is all.",
}
IN_SURPLUS = ["The liability", "The plan has enough.", "Results will differ.", "That is all."]


class Season:
    """An actuary's work on one section. The plan starts in surplus."""

    def __init__(self, author):
        self.author, self.desk = author, author.desk
        self.office = Office(self.desk.root)
        self.library(LIBRARY)
        self.inputs("market_value: 700,000", SURPLUS)

    def library(self, cells):
        self.desk.write("summary", *cells.values())
        path = self.desk.root / "notebooks/summary.ipynb"
        notebook = json.loads(path.read_bytes())
        for cell, id in zip(notebook["cells"], ["parameters", "setup", *cells], strict=True):
            cell["id"] = id
        path.write_text(json.dumps(notebook))

    def inputs(self, old, new):
        self.desk.edit(VALUATION, old, new)
        self.author.live.forget({self.desk.root / VALUATION})

    def draft(self):
        return self.office.run("draft", "tiny", 2030, "summary")

    def cells(self, name=DRAFT):
        return nbformat.read(self.desk.root / name, 4).cells

    def texts(self, name=DRAFT):
        return [cell.source for cell in self.cells(name) if cell.cell_type == "markdown"][1:]

    def change(self, action, name=DRAFT):
        notebook = nbformat.read(self.desk.root / name, 4)
        action(notebook.cells, {cell.id: n for n, cell in enumerate(notebook.cells)})
        nbformat.write(notebook, self.desk.root / name)

    def edit(self, id, text, name=DRAFT):
        self.change(lambda cells, at: cells[at[id]].update(source=text), name)

    def delete(self, id):
        self.change(lambda cells, at: cells.pop(at[id]))

    def add_after(self, id, text):
        new = nbformat.v4.new_markdown_cell(text)
        self.change(lambda cells, at: cells.insert(at[id] + 1, new))

    def page(self):
        return self.author.live.page()

    def printed(self):
        page = self.page()
        assert not page.error, page.error
        return [each.text for each in soup(page.html).select("main .chapter p")]


@pytest.fixture
def season(author):
    return Season(author)


def assert_opens(texts, openings):
    assert len(texts) == len(openings), texts
    assert all(map(str.startswith, texts, openings)), texts


def test_a_draft_has_only_what_applies_and_prints_as_the_library_does(season):
    from_library = season.printed()
    assert f"Drafted {DRAFT}" in season.draft()
    assert_opens(season.texts(), IN_SURPLUS)
    assert not any("only_if(" in cell.source for cell in season.cells())
    assert season.cells()[0].source == 'plan = "tiny"\nyear = 2030'
    assert season.printed() == from_library
    assert not season.page().warnings
    written = (season.desk.root / DRAFT).read_bytes()
    assert season.draft() == "The drafts are up to date.\n"
    assert (season.desk.root / DRAFT).read_bytes() == written


def test_an_untouched_paragraph_is_replaced_and_one_that_newly_applies_is_inserted(season):
    season.draft()
    written = (season.desk.root / DRAFT).read_bytes()
    season.inputs(SURPLUS, DEFICIT)
    now = ["The liability", "The plan is short by", "Results", "It runs out in", "That is all."]
    assert_opens(season.printed(), now)
    assert "draft on disk is behind for summary" in season.page().warnings[0]
    assert (season.desk.root / DRAFT).read_bytes() == written

    said = season.draft()
    assert 'cell 8 is new: "It runs out in [f.depletion_year]."' in said
    assert 'removed, as it does not apply: "The plan has enough."' in said
    assert_opens(season.texts(), now)
    assert "v.depletion_year + 1;" in [cell.source for cell in season.cells()]
    assert not season.page().warnings


def test_an_edited_paragraph_is_kept_while_its_condition_holds(season):
    season.draft()
    season.edit("position-surplus", "The plan is in good health.")
    season.inputs(SURPLUS, "market_value: 950,000")
    season.draft()
    assert season.texts()[1] == season.printed()[1] == "The plan is in good health."
    assert len(season.texts()) == 4


@pytest.fixture
def disputed(season):
    season.draft()
    season.edit("position-surplus", "The plan is in good health.")
    season.inputs(SURPLUS, DEFICIT)
    return season


def test_an_edit_whose_condition_fails_stops_the_build_until_it_is_deleted(disputed):
    assert f"{DRAFT}, cell 6  was edited when `f.has_surplus` was true" in disputed.page().error
    assert "cell 7 is yours, but its case no longer holds" in disputed.draft()
    standard, own = disputed.texts()[1:3]
    assert standard.startswith("The plan is short by")
    assert "TO SETTLE" in own and own.endswith("The plan is in good health.")
    assert "delete its" in disputed.page().error
    disputed.draft()
    assert disputed.texts()[2] == own
    disputed.delete("position-surplus")
    assert "health" not in " ".join(disputed.printed())


def test_a_disputed_edit_can_be_rewritten_and_is_then_held_to_the_new_case(disputed):
    disputed.draft()
    disputed.edit("position-surplus", "The plan is in poor health.")
    disputed.delete("position-deficit")
    for _ in ("in memory", "on disk"):
        assert_opens(disputed.printed()[:3], ["The liability", "The plan is in poor", "Results"])
        disputed.draft()
    disputed.inputs(DEFICIT, SURPLUS)
    assert "was edited when `not f.has_surplus` was true" in disputed.page().error
    disputed.draft()
    assert "The plan has enough." in disputed.texts()


def test_a_dispute_ends_by_itself_when_the_inputs_are_put_back(disputed):
    disputed.draft()
    disputed.inputs(DEFICIT, SURPLUS)
    assert disputed.printed()[1] == "The plan is in good health."
    disputed.draft()
    assert disputed.texts()[1] == "The plan is in good health."


def test_what_was_added_or_deleted_stays_so_and_a_variant_keeps_its_place(season):
    season.draft()
    season.add_after("opening", "Our own remark.")
    season.delete("middle")
    for old, new in ((SURPLUS, DEFICIT), (DEFICIT, SURPLUS)):
        season.inputs(old, new)
        in_memory = season.printed()
        season.draft()
        assert season.printed() == in_memory
        assert_opens(in_memory[:3], ["The liability", "Our own remark.", "The plan "])
        assert "Results will differ." not in in_memory


def test_a_moved_paragraph_stays_moved_and_takes_its_variant_along(season):
    season.draft()
    season.change(lambda cells, at: cells.append(cells.pop(at["position-surplus"])))
    season.inputs(SURPLUS, DEFICIT)
    season.draft()
    assert season.texts()[-1].startswith("The plan is short by")


def test_later_wording_reaches_untouched_paragraphs_and_is_noted_for_edited_ones(season):
    season.draft()
    season.edit("closing", "We thank the staff.")
    later = LIBRARY | {"middle": "Results will vary.", "closing": "The end.", "more": "New."}
    del later["opening"]
    season.library(later)
    now = ["The plan has enough.", "Results will vary.", "We thank the staff.", "New."]
    assert season.printed() == now
    said = season.draft()
    assert "is reworded" in said and "is yours, and the standard wording has changed" in said
    assert season.texts() == now


def test_a_draft_takes_the_plans_own_wording_under_the_same_conditions(season):
    season.office.run("customize", "tiny", "summary")
    plans = "notebooks/tiny/summary.ipynb"
    assert "only_if(f.has_deficit)" in season.texts(plans)[1]
    season.edit("position-deficit", "{eval}`only_if(f.has_deficit)`We owe more.", plans)
    season.draft()
    assert_opens(season.texts(), IN_SURPLUS)
    season.inputs(SURPLUS, DEFICIT)
    assert season.printed()[1] == "We owe more."


def test_a_name_whose_claim_is_false_stops_the_build_and_says_what_is_so(season):
    season.draft()
    season.add_after("opening", "We lack {eval}`f.deficit`.")
    error = season.page().error
    assert f"{DRAFT}, cell 6  speaks of a deficit, but the plan now has a surplus of $" in error


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        ("{eval}`f.liabilty`", "Did you mean liability?"),
        ("{eval}`only_if(f.run_out)`Words.", "Did you mean runs_out?"),
        (Code("v = v.what_if(investment_return='1%')"), "`v` is now a what-if on tiny 2030"),
        (Code("f = v.what_if().figures"), "`f` is now a what-if"),
        (Code("v = load('other', 2030)"), "`v` is now other 2030"),
    ],
)
def test_a_misspelt_name_or_another_valuations_figures_stop_the_build(season, cell, fault):
    for name in ("plan.yaml", "2030/valuation.yaml", "2030/census.csv"):
        tiny = season.desk.root / "params/tiny" / name
        season.desk.put(f"params/other/{name}", tiny.read_bytes())
    season.library(
        {"figures": LIBRARY["figures"], "title": "# S", "x": cell, "y": LIBRARY["opening"]}
    )
    assert fault in season.page().error


def test_a_parameters_cell_that_lost_its_tag_still_chooses_this_valuation(season):
    expected = season.printed()
    season.change(lambda cells, _: cells[0].metadata.clear(), "notebooks/summary.ipynb")
    assert season.printed() == expected


def test_rolling_carries_the_edits_and_names_them(desk):
    office = Office(desk.root)
    desk.write("summary", "# Summary", "Standard words.", "More words.")
    office.run("draft", "tiny", 2030)
    desk.edit(DRAFT, "Standard words.", "Our words.")
    desk.edit("notebooks/summary.ipynb", "More words.", "Better words.")
    said = office.run("roll", "tiny", 2030)
    assert 'Reread what you wrote for last year:\n  cell 4: "Our words."' in said
    assert "letter" not in said
    cells = nbformat.read(desk.root / DRAFT.replace("2030", "2031"), 4).cells
    assert cells[0].source == 'plan = "tiny"\nyear = 2031'
    assert [cell.source for cell in cells[3:]] == ["Our words.", "Better words."]


@pytest.mark.parametrize("metadata", [{}, {"draft": True, "copy_of": "summary"}])
def test_a_section_of_ones_own_opens_on_the_year_that_it_was_rolled_to(desk, metadata):
    cell = nbformat.v4.new_code_cell('plan = "x"\nyear = 2030', metadata={"tags": ["parameters"]})
    own = nbformat.v4.new_notebook(cells=[cell], metadata={"prepaid": metadata})
    desk.put("notebooks/tiny/2030/ours.ipynb", json.dumps(own))
    desk.put("notebooks/tiny/2030/held.csv", "Value\n1\n")
    assert "2031/held.csv. Replace it if" in Office(desk.root).run("roll", "tiny", 2030)
    (rolled,) = nbformat.read(desk.root / "notebooks/tiny/2031/ours.ipynb", 4).cells
    assert rolled.source == 'plan = "tiny"\nyear = 2031'


def test_a_variant_that_opens_alike_is_said_to_be_reworded(season):
    opening = "The position of the plan, once every one of its promises has been counted, is"
    season.library(
        LIBRARY | {f"position-{x}": f"{{eval}}`only_if(f.has_{x})`{opening} a {x}." for x in SIGNS}
    )
    season.draft()
    season.inputs(SURPLUS, DEFICIT)
    said = season.draft()
    assert said.count("The position") == 1 and "cell 6 is reworded to fit the results" in said


def test_a_figure_joins_text_but_refuses_arithmetic(desk):
    f = load("tiny", 2030, workspace=desk.root).figures
    assert "Just " + f.total_assets + "." == "Just $700,000."
    for slip in (
        lambda: f.total_assets * 2,
        lambda: f.total_assets + f.liability,
        lambda: f.total_assets > f.liability,
        lambda: sum([f.liability]),
        lambda: 2 * f.fiscal_year,
        lambda: millions(f.liability),
    ):
        with pytest.raises(TypeError, match="is text, ready to print"):
            slip()


def test_figures_lists_each_name_with_its_value_and_meaning(office):
    office.put("tiny/2030/valuation.yaml", {"assets.market_value": "900,000"})
    lines = {
        line.split()[0]: line for line in office.run("figures", "tiny", 2030).splitlines() if line
    }
    assert "$900,000" in lines["f.total_assets"] and "Invested assets" in lines["f.total_assets"]
    assert "False" in lines["f.runs_out"]
    assert "f.deficit" not in lines
    assert "(does not apply)" in office.run("figures", "tiny", 2030, "deficit")
    gains = office.run("figures", "tiny", 2030, "gain")
    assert "f.net_gain" in gains and "f.tests_return" not in gains  # which says "against"
