import json

from tests.support.desk import VALUATION


def test_an_untouched_report_reproduces_and_is_left_alone(finished, tmp_path):
    desk = finished[0].copy(tmp_path / "desk")
    done = desk.run("verify", "tiny", "2030")
    assert done.returncode == 0, done.stdout
    assert "reproduces: every output is identical" in done.stdout
    assert desk.files() == finished[0].files()


def test_verify_names_the_input_notebook_output_figure_and_version_that_differ(finished, tmp_path):
    desk = finished[0].copy(tmp_path / "desk")
    desk.edit(VALUATION, "700,000", "710,000")
    desk.edit("notebooks/method.ipynb", "midyear", "yearly")
    desk.edit("reports/tiny/2030/tiny-2030.html", "$700,000", "$900,000")
    manifest = json.loads((desk.folder / "manifest.json").read_text())
    installed, manifest["versions"]["weasyprint"] = manifest["versions"]["weasyprint"], "1.0"
    desk.put("reports/tiny/2030/manifest.json", json.dumps(manifest))
    done = desk.run("verify", "tiny", "2030")
    assert done.returncode == 1
    assert "does not reproduce" in done.stdout
    assert {
        f"  Input {VALUATION} has changed since the build.",
        "  Notebook notebooks/method.ipynb has changed since the build.",
        "  Output tiny-2030.html has changed since the build.",
        "  Figure assets: was 700,000.00, is now 710,000.00.",
        f"  Version of weasyprint: was 1.0, is now {installed}.",
    } <= set(done.stdout.splitlines())


def test_a_missing_damaged_or_newer_manifest_is_refused(desk):
    assert "manifest.json  is missing" in desk.run("verify", "tiny", "2030").stderr
    for content, message in [("{", "is damaged"), ('{"format": 2}', "has format 2. Upgrade")]:
        desk.put("reports/tiny/2030/manifest.json", content)
        assert message in desk.run("verify", "tiny", "2030").stderr
