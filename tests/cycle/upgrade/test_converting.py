"""A notebook that was edited under release 1.0, merged with today's standard wording."""

import json
from fnmatch import filter as matching

import pytest

from scripts.first_release import contents
from tests.support.desk import ROOT, Desk
from tests.support.office import Office
from valuation_core.cycle.upgrade.lineage import first_cells, lineage, referred_to_by, shown_by
from valuation_core.narrative.drafting.library import find_sources, merged, search_path
from valuation_core.narrative.drafting.stored import read_stored
from valuation_core.publish.first_release import first_release
from valuation_core.workspace import Workspace


def standard(section):
    return read_stored((ROOT / f"notebooks/{section}.ipynb").read_bytes(), section).cells


class Old:
    """A notebook of release 1.0 to edit, whose cells are named by their ids."""

    def __init__(self, desk, section, folder=""):
        self.desk, self.section, self.name = desk, section, f"notebooks/{folder}{section}.ipynb"
        self.notebook = json.loads(first_release()[f"notebooks/{section}.ipynb"])
        self.cells = self.notebook["cells"]

    def at(self, id):
        return [cell["id"] for cell in self.cells].index(str(id))

    def append(self, id, text):
        self.cells[self.at(id)]["source"].append(text)
        return "".join(self.cells[self.at(id)]["source"])

    def add(self, after, text, id="added", kind="markdown"):
        cell = {"cell_type": kind, "id": id, "metadata": {}, "source": [text]}
        self.cells.insert(self.at(after) + 1, cell)

    def delete(self, id):
        return self.cells.pop(self.at(id))

    def save(self):
        self.desk.put(self.name, json.dumps(self.notebook))

    def upgraded(self):
        """The text of each paragraph that could print, by its id, and what the command said."""
        self.save()
        said, workspace = Office(self.desk.root).run("upgrade"), Workspace(self.desk.root)
        sources = find_sources(workspace, search_path(workspace, "tiny", 2030), self.section, "")
        paragraphs = merged(sources)
        assert len({each.text for each in paragraphs}) == len(paragraphs)
        return {each.id: each.text for each in paragraphs}, said


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "params").mkdir()
    return Desk(tmp_path.resolve())


def test_the_package_carries_just_what_the_first_release_wrote():
    assert first_release() == contents()


@pytest.mark.parametrize("section", first_cells())
def test_the_lineage_names_paragraphs_that_exist(section):
    """If this fails, a standard paragraph was renamed or removed: mend lineage.yaml."""
    ids, entries = [cell.id for cell in standard(section)], lineage()["sections"][section]
    patterns = " ".join(entries.values()).replace("|", "").split()
    assert [x for x in patterns if not matching(ids, x)] == []
    assert {*map(str, entries)} <= {cell.id for cell in first_cells()[section]}


DIVISIBLE = [
    (section, number, entry.split("|"))
    for section, entries in lineage()["sections"].items()
    for number, entry in entries.items()
    if "|" in entry
]


@pytest.mark.parametrize(("section", "number", "parts"), DIVISIBLE)
def test_an_edit_to_one_paragraph_lets_the_rest_of_its_cell_move_on(desk, section, number, parts):
    old = Old(desk, section)
    ours = old.append(number, " Our auditors agree.").split("\n\n")[-1]
    texts, _ = old.upgraded()
    ids = [cell.id for cell in standard(section)]
    first, *others = (id for id in ids if any(matching([id], x) for x in parts[-1].split()))
    assert [*texts] == [id for id in ids if id not in others]
    assert texts[first].endswith(ours)
    assert sum("Our auditors agree." in text for text in texts.values()) == 1


def test_paragraphs_stay_added_to_a_cell_and_deleted_from_it(desk):
    letter = Old(desk, "letter")
    purpose, data, _, uncertainty = letter.append(6, "").split("\n\n")
    ours = [purpose, "Nobody else may rely on it.", data, uncertainty]
    letter.cells[letter.at(6)]["source"] = ["\n\n".join(ours)]
    texts, _ = letter.upgraded()
    assert [*texts.values()][[*texts].index("purpose") + 1] == ours[1]
    assert "model" not in texts and "The data come from" in texts["data"]


def test_a_cell_that_cannot_be_divided_takes_the_place_of_all_that_it_has_become(desk):
    letter = Old(desk, "letter")
    ours = letter.append(6, "[^1]\n\n[^1]: Our auditors agree.")
    texts, said = letter.upgraded()
    replaced = {"data", "data-illustration", "model", "uncertainty"}
    assert [*texts] == [cell.id for cell in standard("letter") if cell.id not in replaced]
    assert texts["purpose"] == ours
    assert 'It takes the place of "Uncertainty.' in said
    assert (desk.root / ".prepaid/before-upgrade" / letter.name).read_text() == json.dumps(
        letter.notebook
    )


@pytest.mark.parametrize("is_renumbered", [False, True])
def test_cells_stay_added_moved_edited_and_deleted(desk, is_renumbered):
    summary = Old(desk, "summary")
    summary.add(4, "Our own remark.")
    summary.delete(11)
    summary.cells.append(summary.delete(3))
    summary.append(14, " We ran it twice.")
    for number, cell in enumerate(summary.cells if is_renumbered else ()):
        cell["id"] = str(number)
    texts, said = summary.upgraded()
    ids = [id if text != "Our own remark." else "ours" for id, text in texts.items()]
    assert ids[ids.index("ours") - 1 :][:3] == ["position-no-assets", "ours", "position-chart"]
    assert not {"year-gain", "year-loss", "year-even"} & {*ids}
    assert ids[ids.index("risk-simulated") + 1] == "headlines"
    assert texts["risk-simulated"].endswith("We ran it twice.")
    assert 'left out, with what you had deleted: "The year brought a net gain' in said


def test_an_added_paragraph_that_the_standard_now_has_too_is_pointed_out(desk):
    letter = Old(desk, "letter")
    letter.add(6, "**Opinion.** We think the assumptions sound.")
    assert "It may repeat cell" in letter.upgraded()[1]


def test_names_that_an_edited_cell_uses_are_still_defined(desk):
    section = Old(desk, "audit_results")
    section.add(3, "They agree: {eval}`str(bool(compared))`.")
    texts, _ = section.upgraded()
    assert texts["names"].endswith("audit = v.audit\ncompared = audit.comparison")
    assert [*texts].index("names") < [*texts].index("added")


def test_no_paragraph_is_left_referring_to_an_exhibit_that_is_not_shown(desk):
    section = Old(desk, "sensitivity")
    section.delete(4)
    section.append(5, " See how it falls.")
    section.upgraded()
    cells = read_stored((desk.root / section.name).read_bytes(), "").cells
    shown = {id for cell in cells for id in shown_by(cell)}
    assert "run-off-chart" in shown and "sensitivity-table" not in shown
    assert {id for cell in cells for id in referred_to_by(cell)} <= shown


def test_a_plans_copy_of_an_edited_notebook_prints_each_edit_once(desk):
    shared, own = Old(desk, "risk"), Old(desk, "risk", "tiny/")
    for notebook in (shared, own):
        notebook.append(5, " In both.")
        notebook.add(4, "Added to both.")
    shared.add(2, "Added later, for other plans.", "later")
    shared.save()
    own.append(7, " For this plan.")
    text = " ".join(own.upgraded()[0].values())
    counts = [text.count(x) for x in ("In both", "Added to both", "For this plan", "Added later")]
    assert counts == [1, 1, 1, 0]


def test_a_section_written_afresh_is_left_alone(desk):
    desk.write("summary", "# Summary", "All of this is ours.")
    before = (desk.root / "notebooks/summary.ipynb").read_bytes()
    Office(desk.root).run("upgrade")
    assert (desk.root / "notebooks/summary.ipynb").read_bytes() == before
