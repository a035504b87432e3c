"""Whatever was stored with release 1.0 opens whole, and gives the same figures."""

import hashlib
import json
import subprocess
import sys

import pytest

from tests.promises.release import EXAMPLES, RELEASE, leaves, old_workspace
from tests.support.desk import page_texts
from valuation_core import UserError, Valuation, load
from valuation_core.inputs.consistency.checks import read_settings
from valuation_core.model.projection import project
from valuation_core.publish.manifest import read_manifest
from valuation_core.workspace import Workspace

# Figures that the release had wrong. docs/upgrading.md gives each.
CORRECTED = {
    # The duration held fixed the benefits that follow the fund, and so disagreed with scenarios.
    "virginia-2018.json": [".duration"],
}


def assert_same_figures(results, stored):
    was, now = leaves(json.loads(stored.read_bytes())), leaves(results)
    for key in CORRECTED.get(stored.name, ()):
        assert was.pop(key) != pytest.approx(now[key])
    assert {key: now.get(key, "absent") for key in was} == {
        key: pytest.approx(x, rel=1e-8, abs=1e-4) if isinstance(x, float) else x
        for key, x in was.items()
    }


def test_the_fixture_is_as_the_release_left_it():
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(RELEASE).as_posix() for path in RELEASE.rglob("*")):
        if (RELEASE / name).is_file():
            digest.update(name.encode() + (RELEASE / name).read_bytes())
    assert digest.hexdigest() == "637197442a70afa32b4d048232b12b527745022e8b1d281619ab75ef0e117e90"


@pytest.mark.parametrize(("year", "is_issued"), [(2026, True), (2027, False)])
def test_each_year_builds_with_its_own_words_its_figures_and_its_standing(
    tmp_path, year, is_issued
):
    desk, folder = old_workspace(tmp_path), f"reports/trust/{year}"
    filed = read_manifest(desk.root / folder, Workspace(desk.root))
    done = desk.run("report", "trust", str(year))
    assert done.returncode == 0, done.stderr

    results = json.loads((desk.root / folder / "results.json").read_bytes())
    assert_same_figures(results, RELEASE / "workspace" / folder / "results.json")
    assert read_manifest(desk.root / folder, Workspace(desk.root)).fingerprint == filed.fingerprint
    if is_issued:
        signed = RELEASE / "workspace" / folder / "trust-2026.pdf"
        kept = desk.root / "issued/trust/2026/revision-1/trust-2026.pdf"
        assert kept.read_bytes() == signed.read_bytes()
    pages = page_texts(desk.root / folder / f"trust-{year}.pdf")
    assert {"DRAFT" in page.replace(" ", "") for page in pages} == {not is_issued}
    text = " ".join(pages)
    assert f"The Trust’s own words: it owes ${results['liability']:,.0f}" in text
    assert "A remark for this year" in text
    assert "Projection: A poor start" in text


@pytest.mark.parametrize(("plan", "year"), EXAMPLES)
def test_its_examples_give_the_same_figures(plan, year, monkeypatch):
    if plan == "kapt":
        # The one corrected result, tested below. With it undone, nothing else may have moved.
        monkeypatch.setattr(project, "_share_payments", lambda x: (None, x.contract_payments))
    results = Valuation(read_settings(Workspace(RELEASE / "workspace"), plan, year)).results()
    assert_same_figures(results, RELEASE / "results" / f"{plan}-{year}.json")


def test_kapt_now_refunds_the_supplied_installments_of_those_who_cancel():
    """Release 1.0 counted them as receipts, and never paid them back."""
    was = json.loads((RELEASE / "results" / "kapt-2021.json").read_bytes())
    now = load("kapt", 2021, RELEASE / "workspace").results()
    more = now["projection"][0]["refunds"] - was["projection"][0]["refunds"]
    assert more == pytest.approx(0.0075 * 30_292)
    assert 0 < now["liability"] - was["liability"] < 500
    assert now["pv_contract_payments"] == pytest.approx(was["pv_contract_payments"])


def test_a_fault_under_an_old_key_is_found_there_and_both_keys_at_once_are_refused(tmp_path):
    desk, params = old_workspace(tmp_path), "params/trust/2026/valuation.yaml"
    desk.edit(params, "{2029: 5000}", "{2020: 5000}")
    with pytest.raises(UserError, match=r"experience\.slump\.outside_contributions\.2020: has"):
        load("trust", 2026, desk.root)
    desk.edit(params, "label: A poor", "lable: A poor")
    with pytest.raises(UserError, match=r"experience\.slump\.lable: .* Did you mean label"):
        load("trust", 2026, desk.root)
    desk.edit(params, "\nexperience:", "\noutlooks: {}\nexperience:")
    with pytest.raises(UserError, match="old name of `outlooks`"):
        load("trust", 2026, desk.root)


def test_the_git_filter_runs_under_its_first_name():
    stored = (RELEASE / "workspace/notebooks/letter.ipynb").read_bytes()
    ran = stored.replace(b'"execution_count": null', b'"execution_count": 7')
    command = [sys.executable, "-m", "valuation_core.scaffold.stripping"]
    assert ran != stored
    assert subprocess.run(command, input=ran, capture_output=True, check=True).stdout == stored
