"""The report command: what it writes, and what is left when it fails."""

import hashlib
import json
import re
import shutil
import signal
import subprocess

import nbformat
import psutil
import pytest
from pypdf import PdfReader

from tests.support.desk import PLAN, VALUATION, Code, eventually, has_ended, page_texts
from valuation_core.publish.manifest import git_commit
from valuation_core.workspace import Workspace

HANG = Code("import time; open('../running', 'w').close(); time.sleep(600)")


@pytest.fixture
def rebuilt(finished, tmp_path):
    """A copy of a workspace that holds a good report."""
    return finished[0].copy(tmp_path / "another place")


def test_a_build_shows_progress_and_ends_with_the_headlines_and_the_path(finished):
    desk, done = finished
    results = json.loads((desk.folder / "results.json").read_text())
    assert "Running summary\n" in done.stderr
    assert f"{results['funded_ratio']:.1%}" in done.stdout
    assert done.stdout.endswith("Report (7 pages): reports/tiny/2030/tiny-2030.pdf\n")
    (warning,) = (line for line in done.stderr.splitlines() if line.startswith("Warning"))
    assert warning.startswith("Warning: notebooks/summary.ipynb, cell 5  $25 is typed in")


def test_the_executed_notebook_is_valid_and_holds_the_figures(finished):
    notebook = nbformat.read(finished[0].output(".ipynb"), 4)
    nbformat.validate(notebook)
    assert any(cell.source.startswith(r"Assets are \$700,000.") for cell in notebook.cells)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.data["text/plain"] for output in outputs] == ["Figure 1", "Table 1", "Table 2"]


def test_the_manifest_records_every_input_notebook_template_and_output(finished):
    desk = finished[0]
    manifest = json.loads((desk.folder / "manifest.json").read_text())

    def hashes(base, *patterns):
        paths = (path for pattern in patterns for path in base.glob(pattern) if path.is_file())
        return {
            path.relative_to(base).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in paths
        }

    assert manifest["inputs"] == hashes(desk.root, "params/**/*", "notebooks/*.png")
    assert manifest["notebooks"] == hashes(desk.root, "notebooks/*.ipynb")
    assert manifest["templates"] == hashes(desk.root, "templates/*")
    assert manifest["outputs"] == hashes(desk.folder, "tiny*", "results.json")
    assert manifest["versions"]["nbformat"] == nbformat.__version__
    assert (manifest["format"], manifest["git"], manifest["seed"]) == (1, None, None)
    assert manifest["fingerprint"][:12] in page_texts(desk.output(".pdf"))[-1]


def test_the_manifest_knows_the_commit_and_whether_it_was_modified(desk):
    def git(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *identity, *arguments], cwd=desk.root, text=True)

    git("init", "-q")
    assert git_commit(Workspace(desk.root)) is None
    git("add", ".")
    git("commit", "-qm", "Start")
    head = git("rev-parse", "HEAD").strip()
    assert git_commit(Workspace(desk.root)).model_dump() == {"id": head, "modified": False}
    desk.edit(VALUATION, "700,000", "1")
    assert git_commit(Workspace(desk.root)).modified


def test_the_manifest_records_the_seed(built_example):
    example = built_example("kapt", 2021)
    params = (example.workspace / "params/kapt/2021/valuation.yaml").read_text()
    seed = json.loads((example.folder / "manifest.json").read_text())["seed"]
    assert re.search(rf"seed: {seed}\b", params)


def test_the_results_are_attached_and_the_census_is_not(finished):
    results = (finished[0].folder / "results.json").read_bytes()
    assert dict(PdfReader(finished[0].output(".pdf")).attachments) == {"results.json": [results]}


def test_every_output_is_identical_in_another_folder_time_zone_and_locale(finished, rebuilt):
    shutil.rmtree(rebuilt.root / "reports")
    foreign = {"argv": ["false"], "display_name": "Foreign", "language": "python"}
    rebuilt.put("jupyter/kernels/python3/kernel.json", json.dumps(foreign))
    rebuilt.build(
        *("--docx", "--briefing"),
        TZ="Asia/Tokyo",
        LC_ALL="C",
        LANGUAGE="tr",
        PYTHONUTF8="0",
        SOURCE_DATE_EPOCH="1",
        JUPYTER_PATH=str(rebuilt.root / "jupyter"),
    )
    assert rebuilt.files() == finished[0].files()


def test_without_harfbuzz_subset_the_build_is_quiet_and_still_reproduces(desk):
    hide = """import cffi
real = cffi.FFI.dlopen
def dlopen(self, name, *flags):
    if "subset" in str(name):
        raise OSError(name)
    return real(self, name, *flags)
cffi.FFI.dlopen = dlopen"""
    desk.put("site/sitecustomize.py", hide)
    environment = {"PYTHONPATH": str(desk.root / "site"), "PYTHONWARNINGS": "default:HarfBuzz"}
    done = desk.build(**environment)
    assert "harfbuzz" not in done.stderr.lower()
    assert "Warning" not in done.stderr
    assert '"font subsetter": "fontTools"' in (desk.folder / "manifest.json").read_text()
    assert desk.run("verify", "tiny", "2030", **environment).returncode == 0


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (VALUATION, "investment_return: 5%", "investment_return: 5", "5 means 500%"),
        (VALUATION, "summary,", "sumary,", "valuation.yaml:3  There is no section notebook named"),
        ("params/tiny/2030/census.csv", "2033,8", "2033,x", "params/tiny/2030/census.csv, row 3"),
        ("notebooks/method.ipynb", "midyear", "\\u2603", "notebooks/method.ipynb, cell 4  "),
    ],
)
def test_a_failed_build_leaves_the_last_good_report(finished, rebuilt, name, old, new, message):
    rebuilt.edit(name, old, new)
    done = rebuilt.run("report", "tiny", "2030")
    assert done.returncode == 1
    assert message in done.stderr
    assert rebuilt.files() == finished[0].files()
    assert not list(rebuilt.folder.parent.glob("*.partial"))


def test_a_params_error_imports_no_notebook_or_pdf_library(desk):
    desk.edit(PLAN, "short_name", "short_nam")
    done = desk.run("report", "tiny", "2030", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pydantic" in imported
    assert not imported & {"pandas", "nbformat", "papermill", "weasyprint", "jupyter_client"}


def test_an_input_that_changes_during_the_build_stops_it(desk):
    desk.write("summary", "# Summary", Code(f"open('../{VALUATION}', 'a').write('# later');"))
    assert f"{VALUATION}  changed during the build" in desk.run("report", "tiny", "2030").stderr
    assert not desk.folder.exists()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_build_leaves_the_last_report_and_no_process(finished, rebuilt, stop, tmp_path):
    rebuilt.write("letter", HANG)
    process = rebuilt.start("report", "tiny", "2030")
    eventually((rebuilt.root / "running").exists)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(stop)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode != 0
    assert len(children) >= 2
    eventually(lambda: all(map(has_ended, children)))
    assert rebuilt.files() == finished[0].files()


def test_a_cell_that_hangs_meets_the_time_limit(author, monkeypatch):
    author.html("# Summary")  # so that the limit applies to no slow start
    monkeypatch.setenv("PREPAID_CELL_SECONDS", "2")
    error = author.page("# Summary", HANG).error
    assert "cell 4  did not finish within the time limit of 2 seconds" in error


def test_a_cell_that_kills_the_kernel_is_named(author):
    error = author.page("# Summary", Code("import os; os._exit(0)")).error
    assert "cell 4  stopped the Python kernel" in error


def test_two_builds_at_once_both_succeed_and_clear_what_is_stale(finished, rebuilt):
    rebuilt.put("reports/tiny/.2030.partial/left by a killed build", "")
    builds = [rebuilt.start("report", "tiny", "2030") for _ in range(2)]
    said = [process.communicate()[1] for process in builds]
    assert [process.returncode for process in builds] == [0, 0], said
    assert sum("Waiting for another build" in each for each in said) == 1
    assert rebuilt.output(".pdf").read_bytes() == finished[0].output(".pdf").read_bytes()
    assert sorted(rebuilt.files()) == [
        *("manifest.json", "results.json"),
        *(f"tiny-2030.{suffix}" for suffix in ("html", "ipynb", "pdf", "xlsx")),
    ]


def test_reports_builds_every_valuation_and_carries_on_past_a_failure(desk):
    for plan in ("broken", "twin"):
        shutil.copytree(desk.root / "params/tiny", desk.root / "params" / plan)
    desk.write("broken/summary", "# Summary", Code("1 / 0"))
    done = desk.run("reports", cold=True)
    assert done.returncode == 1
    assert "notebooks/broken/summary.ipynb, cell 4  ZeroDivisionError" in done.stderr
    assert [line.split()[:3] for line in done.stdout.splitlines()[2:]] == [
        ["broken", "2030", "FAILED"],
        ["tiny", "2030", "built"],
        ["twin", "2030", "built"],
    ]
    assert "Assets are $700,000." in page_texts(desk.root / "reports/twin/2030/twin-2030.pdf")[3]
