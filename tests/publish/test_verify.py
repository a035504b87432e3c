import hashlib
import json

from pypdf import PdfWriter
from pypdf.annotations import FreeText
from typer.testing import CliRunner

from tests.support.desk import VALUATION
from tests.support.signing import KEPT, build_year, verifier
from valuation_core.cli import app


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


def test_other_bytes_with_the_same_words_and_figures_pass(desk):
    """As another machine would have left them."""
    build_year(desk)
    results = json.loads((desk.folder / "results.json").read_text())
    results["liability"] *= 1 + 1e-14
    others = {
        "results.json": json.dumps(results).encode(),
        "tiny-2030.pdf": desk.output(".pdf").read_bytes() + b"\n",
    }
    manifest = json.loads((desk.folder / "manifest.json").read_text())
    for name, content in others.items():
        desk.put(f"reports/tiny/2030/{name}", content)
        manifest["outputs"][name] = hashlib.sha256(content).hexdigest()
    manifest["templates"]["templates/Thumbs.db"] = "0"
    desk.put("reports/tiny/2030/manifest.json", json.dumps(manifest))
    for litter in ("templates/desktop.ini", "templates/.DS_Store", "reports/tiny/2030/desktop.ini"):
        desk.put(litter, "")
    verdict = verifier(desk).latest_build()
    assert (verdict.kind, verdict.other_bytes, verdict.notes) == ("same contents", [*others], [])


def test_a_kept_revision_that_was_altered_or_has_lost_its_census_does_not_reproduce(signed):
    signed.put(f"{KEPT}/tiny-2030.pdf", "Another")
    signed.edit(f"{KEPT}/sources/notebooks/letter.ipynb", "solvent", "insolvent")
    signed.edit("params/tiny/2030/census.csv", "2033,8", "2033,9")
    output, source, rebuild = verifier(signed).revision(1).differences
    assert output == "Output tiny-2030.pdf has changed since the build."
    assert source == "Notebook sources/notebooks/letter.ipynb has changed since the build."
    assert "census.csv  was not kept, and no file has its hash" in rebuild


def test_a_pdf_that_a_trustee_was_sent_is_checked_against_the_kept_one(signed, finished, tmp_path):
    def check(pdf):
        words = ["verify", "tiny", "2030", "--pdf", str(pdf), "--workspace", str(signed.root)]
        done = CliRunner().invoke(app, words)
        return done.exit_code, done.stdout or str(done.exception)

    code, said = check(signed.output(".pdf"))
    assert code == 0 and "revision 1" in said and "byte for byte" in said
    copy = PdfWriter(clone_from=signed.output(".pdf"))
    copy.write(sent := tmp_path / "sent.pdf")
    code, said = check(sent)
    assert code == 0 and "the same figures and words, in other bytes" in said
    copy.add_annotation(1, FreeText(text="Insolvent", rect=(50, 50, 200, 80)))
    copy.write(sent)
    code, said = check(sent)
    assert code == 1 and "comments or marks, on page 2" in said
    code, said = check(finished[0].output(".pdf"))
    assert code == 1 and "does not match" in said and "The plan is solvent." in said
    other = PdfWriter()
    other.add_attachment("results.json", b'{"year": 2029}')
    other.write(sent)
    code, said = check(sent)
    assert code == 1 and said.splitlines()[1:] == ["  It holds the results of another year, 2029."]
    assert "cannot be read as a PDF" in check(signed.output(".html"))[1]
