"""The public names are the documented ones, so that none is added or lost by accident."""

import re
from pathlib import Path

import valuation_core
from valuation_core import exhibits, load

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def names_under(heading, column):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = [line.split("|") for line in section.splitlines() if line.startswith("|")][2:]
    return {name for row in rows for name in re.findall(r"`(\w+)`", row[column])}


def test_the_package_exports_what_the_manual_lists():
    others = {"load", "exhibits", "Valuation", "UserError"}
    others |= names_under("Your own content", 1)
    assert set(valuation_core.__all__) == names_under("Words and figures", 1) | others
    assert all(getattr(valuation_core, name) for name in valuation_core.__all__)
    assert set(dir(exhibits)) == names_under("Exhibits", 2)


def test_notebooks_use_only_the_documented_attributes_and_all_of_those_exist():
    documented = names_under("A valuation", 1)
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("notebooks/**/*.ipynb"))
    assert set(re.findall(r"\bv\.(\w+)", text)) <= documented
    assert documented <= set(dir(load("kapt", 2021)))


def test_results_hold_the_documented_keys():
    assert set(load("mpact-horizon", 2015).results()) == names_under("results.json", 1)


def test_a_link_to_nothing_among_the_params_does_not_stop_a_load(office):
    """Emacs leaves one beside a file that is being edited."""
    office.path("tiny/.#plan.yaml").symlink_to("nowhere")
    assert office.load("tiny", 2030) is office.load("tiny", 2030)
